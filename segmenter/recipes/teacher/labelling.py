"""From the teacher's logits to labels. It cuts first, and each word then gets one tag and one name label."""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise

import numpy as np
import torch

from segmenter.base.arrays import F32, U8, Array
from segmenter.files.corpora.chunk_labels import chunks_of
from segmenter.recipes.distilling.kept_labels import NAME_LABELS, TAGS, UNSURE, Labels
from segmenter.recipes.teacher.network import Teacher
from segmenter.recipes.word_tags import possible_tags
from segmenter.text.folding import Folding
from segmenter.text.invisible import without_invisible
from segmenter.text.pieces import batches
from segmenter.text.properties import to_codes, to_text

_TOKENS_AT_ONCE = 768
_SURE = 0.7  # of a tag or a name label


@cache
def _allowed(tags: tuple[str, ...]) -> Array:
    return np.isin(TAGS, tags)


def _labels(text: str, cuts: F32, tags: F32, names: F32) -> Labels:
    """From each character's probabilities."""
    starts = np.append(0, 1 + (cuts[1:] > 0.5).nonzero()[0])
    bounds = [*starts.tolist(), len(text)]
    lengths, tags = np.diff(bounds), np.add.reduceat(tags, starts)
    for row, (start, end) in zip(tags, pairwise(bounds), strict=True):
        if listed := possible_tags().get(text[start:end]):
            row *= _allowed((*listed, "nr", "ns", "nt"))
    # A word is of the type that its characters have on average, and begins a name if its first one does.
    by_type = np.add.reduceat(np.c_[names[:, 0], names[:, 1::2] + names[:, 2::2]], starts) / lengths[:, None]
    kinds, begins = by_type.argmax(axis=1), names[starts, 1::2].sum(axis=1) > names[starts, 2::2].sum(axis=1)
    is_sure = by_type.max(axis=1) >= _SURE
    word_tags = np.where(tags.max(axis=1) >= _SURE * tags.sum(axis=1), tags.argmax(axis=1), UNSURE)
    by_character: U8 = np.zeros(len(text), np.uint8)
    for first, end, kind in chunks_of(NAME_LABELS[at] for at in np.maximum(2 * kinds - begins, 0)):
        by_character[bounds[first] : bounds[end]] = NAME_LABELS.index(f"I-{kind}")
        by_character[bounds[first]] = NAME_LABELS.index(f"B-{kind}")
        is_sure[first:end] = is_sure[first:end].all()
    by_character[~is_sure.repeat(lengths)] = UNSURE
    return Labels(
        *(
            each.astype(np.uint8).tobytes()
            for each in (np.rint(255 * cuts), word_tags.repeat(lengths), by_character)
        )
    )


def label(teacher: Teacher, sentences: Sequence[str], folding: Folding) -> dict[str, Labels]:
    """Each sentence must fit in one piece."""
    texts = [to_text(folding(to_codes("".join(without_invisible(each).split())))) for each in sentences]
    labels = {}
    for batch in batches(list(map(len, texts)), _TOKENS_AT_ONCE):
        with torch.inference_mode():
            gaps, tags, names = teacher.logits([texts[at] for at in batch])
        rows = zip(batch, gaps.sigmoid().cpu(), tags.softmax(2).cpu(), names.softmax(2).cpu(), strict=True)
        for at, *heads in rows:
            labels[sentences[at]] = _labels(texts[at], *(each[: len(texts[at])].numpy() for each in heads))
    return {sentence: labels[sentence] for sentence in sentences}
