"""Tagging sentences that are lists of words already, as a corpus has them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from segmenter.cutting.pipeline import pretokenized
from segmenter.cutting.segmentation import Labels, Segmentation
from segmenter.cutting.vocabulary import Vocabulary
from segmenter.files.corpora.chunk_labels import Chunk
from segmenter.tagging.taggers import Taggers

Sentences = Sequence[Sequence[str]]
_AT_ONCE = 2000


def _blocks(sentences: Sentences) -> Iterator[tuple[slice, Segmentation]]:
    vocabulary = Vocabulary()
    for first in range(0, len(sentences), _AT_ONCE):
        own = slice(first, first + _AT_ONCE)
        tokens = pretokenized(
            "".join(" ".join("".join(w.split()) for w in words) + "\n" for words in sentences[own])
        )
        yield own, tokens.numbered(vocabulary)


def tags_of(sentences: Sentences, taggers: Taggers) -> list[list[str]]:
    tags = []
    for _, tokens in _blocks(sentences):
        labels = taggers.with_tags(tokens, None).tags
        assert labels
        tags += tokens.by_line(labels.spelled())
    return tags


def chunks_of(sentences: Sentences, tags: Sentences | None, taggers: Taggers) -> list[list[Chunk]]:
    """Without `tags`, a chunker that needs some gets the tagger's."""
    chunks: list[list[Chunk]] = [[] for _ in sentences]
    if tags is None and taggers.chunker.needs_tags:
        tags = tags_of(sentences, taggers)
    for own, tokens in _blocks(sentences):
        number_of: dict[str, int] = {}
        numbers = [number_of.setdefault(tag, len(number_of)) for row in (tags or [])[own] for tag in row]
        marked = taggers.with_chunks(
            replace(tokens, tags=Labels(list(number_of), np.array(numbers, int)))
        ).chunks
        assert marked
        lines = tokens.line_rows.searchsorted(marked.firsts, "right") - 1
        firsts, ends = ((rows - tokens.line_rows[lines]).tolist() for rows in marked[:2])
        for line, *chunk in zip(lines.tolist(), firsts, ends, marked.types.spelled(), strict=True):
            chunks[own.start + line].append((chunk[0], chunk[1], chunk[2]))
    return chunks
