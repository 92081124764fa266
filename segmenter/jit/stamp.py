"""A name for this exact code, so that nothing cached is ever stale."""

import hashlib
from functools import cache

from segmenter.storage import PACKAGE

_COMPILED_PACKAGES = ("chain", "decoding", "features", "jit", "model", "text", "training")


@cache
def code_stamp() -> str:
    # numba alone would watch one file per kernel, and miss a change in a step that it calls.
    digest = hashlib.sha256()
    for package in _COMPILED_PACKAGES:
        for source in sorted((PACKAGE / package).rglob("*.py")):
            digest.update(source.read_bytes())
    return digest.hexdigest()[:16]
