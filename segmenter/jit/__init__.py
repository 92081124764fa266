"""Write a loop once, and run it interpreted or as machine code.

A function marked `@step` is plain Python that numba can compile. A *kernel* is a function compiled with
every step that it calls. It takes numbers, arrays, tuples of those and `Struct`s, returns a number, and
never allocates. Its machine code is made when the package is built, and llvmlite alone loads it.
"""

from segmenter.jit.arguments import Struct
from segmenter.jit.kernels import NoKernel, announcing_compilations, compiled
from segmenter.jit.steps import compiled_as, inlined, step
from segmenter.jit.tier import Tier

__all__ = [
    "NoKernel",
    "Struct",
    "Tier",
    "announcing_compilations",
    "compiled",
    "compiled_as",
    "inlined",
    "step",
]
