"""Named arrays and JSON in one uncompressed .npz file, sealed by a checksum and read without a copy.

The zip comment is `segmenter:` and the SHA-256 of every byte before that digest. What only writing needs is
imported late, since every cut reads an archive.
"""

import io
import json
import math
import mmap
import os
import re
import struct
from collections.abc import Callable
from dataclasses import field, replace
from pathlib import Path
from typing import Any

import numpy as np

from segmenter.base.arrays import Array
from segmenter.base.records import record
from segmenter.base.storage import StrPath

_METADATA = "segmenter.json"
_SEAL = b"segmenter:"
_GZIP = b"\x1f\x8b"
_DIGEST_SIZE = 64
_HEADER_SIZE = 30  # of a zip member, before its name
_ALIGNMENT = 64  # a cache line
_NPY_HEADER = re.compile(
    rb"(?s)\x93NUMPY\x01\x00..\{'descr': '(?P<dtype>[<|][biuf]\d)', 'fortran_order': False, "
    rb"'shape': \((?P<shape>[\d, ]*)\), \} *\n"
)
_WORTH_MAPPING = 1 << 20
_MAY_MAP = os.name != "nt"  # Windows lets no one replace or delete a file that is mapped

Digest = Callable[[memoryview], str]


class ForeignArchiveError(ValueError):
    pass


@record
class Archive:
    metadata: Any
    arrays: dict[str, Array]
    checksum: str
    path: str = ""
    is_trusted: bool = False  # it came with the package, so nothing in it is checked
    tensors: dict[str, Array] = field(default_factory=dict)  # of a network that is stored around it


def sha256(content: memoryview) -> str:
    import hashlib

    return hashlib.sha256(content).hexdigest()


def archive_bytes(metadata: Any, arrays: dict[str, Array], digest: Digest = sha256) -> memoryview:
    import zipfile

    def _member(name: str) -> zipfile.ZipInfo:
        member = zipfile.ZipInfo(name)
        member.create_system = 3  # Unix, so that every system writes the same bytes
        return member

    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr(_member(_METADATA), json.dumps(metadata, indent=1))
        for name, array in arrays.items():
            member = _member(f"{name}.npy")
            padding = -(buffer.tell() + _HEADER_SIZE + len(member.filename) + 4) % _ALIGNMENT
            member.extra = struct.pack("<HH", 0xD935, padding) + bytes(padding)
            with archive.open(member, "w") as stream:
                np.save(stream, np.ascontiguousarray(array), allow_pickle=False)
        archive.comment = _SEAL + bytes(_DIGEST_SIZE)
    content = buffer.getbuffer()
    content[-_DIGEST_SIZE:] = digest(content[:-_DIGEST_SIZE]).encode()
    return content


def write_archive(path: StrPath, metadata: Any, arrays: dict[str, Array], digest: Digest = sha256) -> None:
    from segmenter.base.writing import atomic_write

    with atomic_write(path) as file:
        file.write(archive_bytes(metadata, arrays, digest))


def _array_in(member: memoryview) -> Array:
    """numpy's own reader would parse each header as Python, which takes a tenth of a short run."""
    if not (header := _NPY_HEADER.match(member)):
        raise ValueError("an array's header is broken")
    shape = tuple(map(int, header["shape"].replace(b",", b" ").split()))
    return np.frombuffer(member, header["dtype"].decode(), math.prod(shape), header.end()).reshape(shape)


def _members(content: memoryview) -> dict[str, memoryview]:
    """Each follows its own header, which has its size and its name."""
    members, at = {}, 0
    while bytes(content[at : at + 4]) == b"PK\x03\x04":
        size, name_size, extra_size = struct.unpack_from("<IHH", content, at + _HEADER_SIZE - 8)
        name, at = content[at + _HEADER_SIZE :][:name_size], at + _HEADER_SIZE + name_size + extra_size + size
        members[str(name, "utf-8")] = content[at - size : at]
    if bytes(content[at : at + 4]) != b"PK\x01\x02" or not bytes(
        content[-_DIGEST_SIZE - len(_SEAL) :]
    ).startswith(_SEAL):
        raise struct.error
    return members


def parse_archive(content: memoryview, digest: Digest | None = sha256) -> Archive:
    """Raises ValueError if it is not as it was written."""
    if _METADATA.encode() not in bytes(content[:64]) and _SEAL not in bytes(content[-128:]):
        raise ForeignArchiveError
    checksum = str(content[-_DIGEST_SIZE:], "latin-1")
    if digest and digest(content[:-_DIGEST_SIZE]) != checksum:
        raise ValueError("it is cut short or altered: its checksum does not match")
    try:
        members = _members(content)
        metadata = json.loads(bytes(members.pop(_METADATA)))
    except (KeyError, struct.error) as error:
        raise ValueError("its table of contents is broken") from error
    arrays = {name.removesuffix(".npy"): _array_in(member) for name, member in members.items()}
    return Archive(metadata, arrays, checksum, is_trusted=digest is None)


def _inflated(content: bytes | mmap.mmap) -> bytes:
    """A wheel holds most of its models so."""
    import zlib

    try:
        return zlib.decompress(content, 16 + zlib.MAX_WBITS)
    except zlib.error:
        raise ValueError("it is cut short or altered: it cannot be inflated") from None


def read_archive(path: StrPath, digest: Digest | None = sha256) -> Archive:
    """Raises OSError too. Without a digest the file is trusted."""
    with open(path, "rb") as file:
        large = Path(path).stat().st_size >= _WORTH_MAPPING and _MAY_MAP
        content = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) if large else file.read()
    whole = _inflated(content) if content[:2] == _GZIP else content
    return replace(parse_archive(memoryview(whole), digest), path=os.path.abspath(path))
