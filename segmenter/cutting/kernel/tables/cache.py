"""A model's tables on disk. Mapping them spares building them, and lets processes share their pages."""

from contextlib import suppress
from pathlib import Path
from typing import Any, get_type_hints
from weakref import WeakKeyDictionary

import numpy as np

from segmenter.base.arrays import Array
from segmenter.base.cache import place_for, places
from segmenter.base.errors import OutputError
from segmenter.base.storage import bundled_folder
from segmenter.cutting.kernel.tables.layout import Tables
from segmenter.model.archive import read_archive, sha256, write_archive
from segmenter.model.model import Model
from segmenter.model.weights import Weights
from segmenter.native import library

_FILES_KEPT = 12
_PAGE = 4096
_loaded: WeakKeyDictionary[Model, dict[Weights, Tables]] = WeakKeyDictionary()


def _quick_digest(content: memoryview) -> str:
    """Of each page's sum. That finds damage too, and hashing all would take as long as cutting 2 MB."""
    whole = len(content) - len(content) % _PAGE
    sums = np.frombuffer(content[:whole], np.uint64).reshape(-1, _PAGE // 8).sum(axis=1)
    return sha256(memoryview(sums.tobytes() + content[whole:]))


def _flatten(fields: Any, prefix: str = "") -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for name, value in fields._asdict().items():
        flat |= _flatten(value, f"{name}.") if isinstance(value, tuple) else {prefix + name: value}
    return flat


def _assemble(kind: Any, flat: dict[str, Any], prefix: str = "") -> Any:
    fields = get_type_hints(kind).items()
    return kind(
        *(
            _assemble(t, flat, f"{name}.") if hasattr(t, "_fields") else flat[prefix + name]
            for name, t in fields
        )
    )


def _read(name: str) -> Tables | None:
    """The archive's checksum vouches for its content, and the name inside for its being the right one."""
    for path in places(f"tables/{name}"):
        with suppress(OSError, ValueError):
            archive = read_archive(path, None if path.parent == bundled_folder("compiled") else _quick_digest)
            if archive.metadata.get("name") == name:
                return _assemble(Tables, archive.metadata | archive.arrays)
    return None


def write_tables(path: Path, tables: Tables) -> None:
    flat = _flatten(tables) | {"name": path.name}
    arrays: dict[str, Array] = {key: value for key, value in flat.items() if isinstance(value, np.ndarray)}
    write_archive(
        path, {key: value for key, value in flat.items() if key not in arrays}, arrays, _quick_digest
    )


def file_name(model: Model, engine: str) -> str:
    return f"{model.checksum[:24]}-{engine}-{library.loaded().stamp}.npz"


def _load(model: Model, weights: Weights) -> Tables:
    name = file_name(model, "crf" if weights is model.crf else "hmm")
    if model.checksum and (tables := _read(name)):  # a model without a file has no checksum
        return tables
    from segmenter.cutting.kernel.tables.building import build_tables

    tables = build_tables(model, weights)
    if model.checksum and (path := place_for(f"tables/{name}", _FILES_KEPT)):
        with suppress(OutputError):
            write_tables(path, tables)
        return _read(name) or tables
    return tables


def tables_for(model: Model, weights: Weights) -> Tables:
    loaded = _loaded.setdefault(model, {})
    if weights not in loaded:
        loaded[weights] = _load(model, weights)
    return loaded[weights]
