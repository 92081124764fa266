"""What builds the library of kernels. Only this needs numba and llvmlite, and no wheel holds it.

    catalog ─▶ compiler (numba) ─▶ LLVM bitcode ─▶ an object for each target ─▶ linker ─▶ compiled/

`python -m toolchain` builds what has changed, and `python -m toolchain.wheels` builds every wheel.
"""
