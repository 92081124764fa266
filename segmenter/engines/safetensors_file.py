"""A model with a pretrained encoder, as one safetensors file.

The tensor `segmenter` holds the bytes of an ordinary model file, which has everything but the network.
That file's metadata has the network's configuration, and a checksum of the other tensors.
"""

import hashlib
import os
from dataclasses import replace
from typing import Any

import numpy as np

from segmenter.base.arrays import Array
from segmenter.base.extras import require_extra
from segmenter.base.storage import StrPath
from segmenter.base.writing import atomic_write
from segmenter.model.archive import Archive, ForeignArchiveError, archive_bytes, parse_archive

_INNER = "segmenter"


def _checksum(tensors: dict[str, Array]) -> str:
    digest = hashlib.sha256()
    for name in sorted(tensors):
        digest.update(f"{name} {tensors[name].dtype} {tensors[name].shape}".encode())
        digest.update(np.ascontiguousarray(tensors[name]).data)
    return digest.hexdigest()


def write_safetensors(
    path: StrPath, metadata: Any, arrays: dict[str, Array], tensors: dict[str, Array]
) -> None:
    from safetensors.numpy import save

    inner = archive_bytes(metadata | {"tensors": _checksum(tensors)}, arrays)
    with atomic_write(path) as file:
        file.write(save(tensors | {_INNER: np.frombuffer(inner, np.uint8)}))


def read_safetensors(path: StrPath) -> Archive:
    """Raises as `read_archive` does."""
    require_extra("neural", f"{path}: this model")
    from safetensors import SafetensorError
    from safetensors.numpy import load_file

    try:
        tensors = load_file(path)
    except SafetensorError as error:
        raise ValueError("it is cut short or altered") from error
    if _INNER not in tensors:
        raise ForeignArchiveError
    archive = parse_archive(tensors.pop(_INNER).data)
    if archive.metadata["tensors"] != _checksum(tensors):
        raise ValueError("it is altered: its checksum does not match")
    return replace(archive, tensors=tensors, path=os.path.abspath(path))
