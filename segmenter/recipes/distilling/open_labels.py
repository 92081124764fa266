"""What the open teacher's kept labels teach a second segmenter, a tagger and a chunker."""

import zlib
from collections.abc import Iterable
from itertools import accumulate, takewhile

from segmenter.base.errors import InputError
from segmenter.base.storage import bundled_folder
from segmenter.files.corpora.chunk_labels import chunks_of
from segmenter.files.corpora.sentence import Sentence
from segmenter.recipes.distilling.kept_labels import NAME_LABELS, TAGS, UNSURE, Labels, read_labels
from segmenter.training.counts import spans_of

_HALF = 128  # in 255ths


def open_labels(sentences: Iterable[str]) -> dict[str, Labels]:
    path = bundled_folder("models") / "open.labels"
    if not (labels := read_labels(path, sentences)):
        raise InputError(
            f"{path}: has none of these sentences. Rebuild in a clone, from the recipe's corpora."
        )
    return labels


def agreed(own: bytes, other: bytes) -> bytes:
    """Two teachers' chances of each cut. A gap on which they differ is left in doubt."""
    return bytes(a if (a < _HALF) == (b < _HALF) else _HALF for a, b in zip(own, other, strict=True))


def share_for(task: str, sentences: Iterable[str], characters: int) -> list[str]:
    """The tagger and the chunker draw from opposite ends, so that the chunker sees the tagger err."""
    order = sorted(sentences, key=lambda each: zlib.crc32(each.encode()), reverse=task == "chunk")
    return order[: len(list(takewhile(characters.__ge__, accumulate(map(len, order)))))]


def tagged(words: list[str], labels: Labels) -> Sentence:
    """Of a student's own cut. A word that the teacher cuts otherwise, or is unsure of, stays unlabelled."""
    cuts = {0, *(at for at, chance in enumerate(labels.cuts) if chance >= _HALF), len(labels.cuts)}
    tags = [
        TAGS[tag]
        if (tag := labels.tags[start]) != UNSURE and cuts & {*range(start, end + 1)} == {start, end}
        else ""
        for start, end in spans_of(words)
    ]
    return Sentence(words, tags=tags, unlabelled=frozenset(at for at, tag in enumerate(tags) if not tag))


def with_names(words: list[str], tags: list[str], labels: Labels) -> Sentence:
    """Likewise. The words of a name that the cut crosses stay unlabelled."""
    word_at = [at for at, word in enumerate(words) for _ in word]
    bounds, chunks = {0, *accumulate(map(len, words))}, []
    unlabelled = {word_at[at] for at, label in enumerate(labels.names) if label == UNSURE}
    for start, end, kind in chunks_of(
        "O" if label == UNSURE else NAME_LABELS[label] for label in labels.names
    ):
        if {start, end} <= bounds:
            chunks.append((word_at[start], word_at[end - 1] + 1, kind))
        else:
            unlabelled.update(word_at[start:end])
    return Sentence(words, tags=tags, chunks=chunks, unlabelled=frozenset(unlabelled))
