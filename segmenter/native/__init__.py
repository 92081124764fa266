"""Loops that are written in Python, and run as machine code.

A *kernel* takes numbers, arrays, tuples of those and `Struct`s, returns a number, and never allocates.
A *step* is a function that a kernel calls. Building the package compiles the kernels of
`toolchain/catalog.py` into one shared library. If that is there, a kernel runs in it; if not, Python
interprets the kernel.
"""

from segmenter.native.arguments import Packed, Struct
from segmenter.native.kernels import item_kernel, kernel
from segmenter.native.library import is_loaded
from segmenter.native.steps import inlined, step, twin_of

__all__ = ["Packed", "Struct", "inlined", "is_loaded", "item_kernel", "kernel", "step", "twin_of"]
