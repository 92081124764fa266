import numpy as np
import pytest

from segmenter.native import kernel
from segmenter.native import vectors as v
from toolchain.trials import compiling_on_demand


@kernel
def integers(source, indices, target) -> None:
    a, b = v.load(source, 1, 8), v.gather(source, indices, 2, 8)
    v.store(target, 0, v.where(a > b, a - b, (a ^ b) >> 1))
    v.store(target, 8, v.maximum(a, b) * 3 + v.minimum(a, 5))
    v.store(target, 16, v.window(a, b, 3))
    v.store(target, 24, v.concat(v.shuffle(a, "7 0 0 2"), v.vector_of((1, 2, 3, 4), np.int16)))
    v.store(target, 32, v.bitcast(v.convert(a, np.int8), np.int16))
    target[36], target[37], target[38] = v.max_of_lanes(a), v.or_of_lanes(b), v.bits(a < 0)


@kernel
def reals(source, indices, target) -> None:
    a = v.convert(v.load(source, 0, 4), np.float32)
    v.store(target, 0, v.sqrt(a * a + v.splat(9, np.float32, 4)) / 0.25)


@pytest.mark.parametrize("function", [integers, reals])
@compiling_on_demand()
def test_compiled_vectors_mean_what_numpy_means(function):
    for seed in range(20):
        random, (ours, numpys) = np.random.default_rng(seed), np.zeros((2, 40), np.int64)
        inputs = random.integers(-(2**15), 2**15, 16).astype(np.int16), random.integers(16, size=10)
        function(*inputs, ours)
        function.__wrapped__(*inputs, numpys)
        assert ours.any() and (ours == numpys).all()
