"""Compiled tables on disk. Mapping them spares a compilation, and lets processes share their pages."""

from contextlib import suppress
from pathlib import Path
from typing import Any, get_type_hints
from weakref import WeakKeyDictionary

import numpy as np
import regex

from segmenter.arrays import Array
from segmenter.decoding.fast.hashing import HashTable
from segmenter.decoding.fast.tables import Tables, compile_tables
from segmenter.errors import OutputError
from segmenter.jit.stamp import code_stamp
from segmenter.model.archive import read_archive, write_archive
from segmenter.model.model import Model
from segmenter.model.weights import Weights
from segmenter.storage import cache_folder

_FILES_KEPT = 8
_loaded: WeakKeyDictionary[Weights, Tables] = WeakKeyDictionary()


def _flatten(fields: Any, prefix: str = "") -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for name, value in fields._asdict().items():
        flat |= _flatten(value, f"{name}.") if isinstance(value, HashTable) else {prefix + name: value}
    return flat


def _assemble(kind: Any, flat: dict[str, Any], prefix: str = "") -> Any:
    fields = get_type_hints(kind).items()
    return kind(
        *(_assemble(t, flat, f"{name}.") if t is HashTable else flat[prefix + name] for name, t in fields)
    )


def _read(path: Path) -> Tables | None:
    try:
        archive = read_archive(path)
    except (OSError, ValueError):
        return None
    return _assemble(Tables, archive.metadata | archive.arrays)


def _write(path: Path, tables: Tables) -> None:
    flat = _flatten(tables)
    arrays: dict[str, Array] = {name: value for name, value in flat.items() if isinstance(value, np.ndarray)}
    with suppress(OutputError, OSError):
        write_archive(path, {name: value for name, value in flat.items() if name not in arrays}, arrays)
        for old in sorted(path.parent.glob("*.npz"), key=lambda file: -file.stat().st_mtime)[_FILES_KEPT:]:
            old.unlink()


def _load(model: Model, weights: Weights) -> Tables:
    folder = cache_folder("tables") if model.checksum else None
    if folder is None:
        return compile_tables(model, weights)
    engine = "crf" if weights is model.crf else "hmm"
    path = folder / f"{model.checksum[:24]}-{engine}-{code_stamp()}-{regex.__version__}.npz"
    if tables := _read(path):
        return tables
    tables = compile_tables(model, weights)
    _write(path, tables)
    return _read(path) or tables


def tables_for(model: Model, weights: Weights) -> Tables:
    if weights not in _loaded:
        _loaded[weights] = _load(model, weights)
    return _loaded[weights]
