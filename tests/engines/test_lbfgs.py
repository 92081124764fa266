import numpy as np
import pytest
from sklearn.linear_model import ElasticNet

from benchmarks.crfsuite import our_path, shared_problem, their_path
from segmenter.engines.catalog import HiddenStates, trainer_of
from segmenter.engines.lbfgs.descent import Objective
from segmenter.engines.lbfgs.quasi_newton import minimise
from segmenter.files.corpora.reading import read_corpus
from segmenter.training.options import SegmenterOptions
from segmenter.training.prepared import Data
from segmenter.training.segmenting import prepare_segmenting


@pytest.mark.parametrize("l1", [0.0, 8.0])
def test_it_solves_an_elastic_net_as_scikit_learn_does(l1):
    random = np.random.default_rng(0)
    inputs = random.normal(size=(60, 25)) * random.uniform(0.2, 3, 25)
    targets = inputs[:, :5].sum(axis=1) + random.normal(size=60)

    def squares(x, gradient):
        gradient[:] = inputs.T @ (errors := inputs @ x - targets)
        return errors @ errors / 2

    *_, (found, _) = minimise(squares, np.zeros(25, np.float32), np.ones(25, np.float32), l1, 2.0)
    peer = ElasticNet(
        alpha=(l1 + 2) / 60, l1_ratio=max(l1 / (l1 + 2), 1e-9), fit_intercept=False, tol=1e-10, max_iter=10**5
    )
    expected = peer.fit(inputs, targets).coef_
    assert found == pytest.approx(expected, abs=5e-3)
    assert ((found == 0) == (expected == 0)).all() and (found == 0).any() == bool(l1)


@pytest.mark.parametrize("engine", ["crf", "memm", "ldcrf"])
def test_the_whole_gradient_numerically(engine, toy_corpus):
    options, random = SegmenterOptions(engine=engine, own=HiddenStates()), np.random.default_rng(0)
    problem, variant = (
        prepare_segmenting(Data(read_corpus(toy_corpus)[:9]), options).problem,
        trainer_of(engine),
    )
    objective = Objective(variant.problem_for(problem, options, bool) if variant else problem, 1.0)
    x, direction = 0.1 * random.normal(size=(2, objective.size)).astype(np.float32)
    objective.parts(x)[0][0] = objective.parts(direction)[0][0] = 0  # the row for no feature
    gradient, spare = np.zeros((2, objective.size), np.float32)
    objective(x, gradient)
    slope = (objective(x + direction / 100, spare) - objective(x - direction / 100, spare)) * 50
    assert gradient @ direction == pytest.approx(slope, rel=1e-3)


@pytest.mark.parametrize("l1", [0, 0.2])
def test_it_reaches_crfsuites_objective(l1, toy_corpus):
    problem = shared_problem(read_corpus(toy_corpus)[:60])
    assert our_path(problem, l1, 2)[-1][1] == pytest.approx(their_path(problem, l1, 2)[-1][1], rel=1e-3)
