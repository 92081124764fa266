"""A parser's model: a grammar, and a segmenter, tagger and chunker in its treebank's convention.

Each part is a model file of its own, compressed, as one array of the outer file.
"""

import lzma
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from segmenter.base.arrays import U8, Array
from segmenter.base.storage import StrPath
from segmenter.model.archive import Archive, archive_bytes, parse_archive, write_archive
from segmenter.model.checks import require
from segmenter.model.file import FORMAT_VERSION, restored_segmenter, stored_model
from segmenter.model.model import Model
from segmenter.parsing.grammar import Grammar
from segmenter.tagging.model import TaggerModel, restored_tagger

_PARTS = {"segmenter": "segment", "tagger": "pos", "chunker": "chunk"}
_LARGEST_PART = 1 << 30


@dataclass(frozen=True, eq=False)
class ParserModel:
    grammar: Grammar
    segmenter: Model
    tagger: TaggerModel
    chunker: TaggerModel
    provenance: dict[str, Any] = field(default_factory=dict)
    checksum: str = ""
    path: str = ""
    task: str = "parse"

    def description(self) -> dict[str, Any]:
        grammar = self.grammar
        labels = sorted({label for chain in grammar.phrases for label in chain})
        sizes = {"tags": len(grammar.tags), "symbols": len(grammar.categories), "rules": len(grammar.rules)}
        return sizes | {"labels": labels, "engines": ["pcfg"]}


def _packed(metadata: dict[str, Any], arrays: dict[str, Array]) -> U8:
    return np.frombuffer(lzma.compress(archive_bytes(metadata, arrays)), np.uint8)


def _unpacked(part: Array) -> Archive:
    try:
        return parse_archive(memoryview(lzma.LZMADecompressor().decompress(part.tobytes(), _LARGEST_PART)))
    except lzma.LZMAError:
        raise ValueError("a part cannot be unpacked") from None


def save_parser(model: ParserModel, path: StrPath) -> None:
    arrays = {name: _packed(*stored_model(getattr(model, name))) for name in _PARTS}
    metadata = {"format_version": FORMAT_VERSION, "task": model.task, "provenance": model.provenance}
    write_archive(path, metadata, arrays | {"grammar": _packed(*model.grammar.stored())})


def restored_parser(archive: Archive) -> ParserModel:
    stored = _unpacked(archive.arrays["grammar"])
    grammar = Grammar.restored(stored.metadata, stored.arrays)
    parts = [_unpacked(archive.arrays[name]) for name in _PARTS]
    require([part.metadata["task"] for part in parts] == list(_PARTS.values()), "parts")
    segmenter, tagger, chunker = restored_segmenter(parts[0]), *map(restored_tagger, parts[1:])
    require(set(tagger.labels) <= set(grammar.tags), "tags")
    provenance = dict(archive.metadata["provenance"])
    return ParserModel(grammar, segmenter, tagger, chunker, provenance, archive.checksum, archive.path)
