"""Having a teacher label raw text. What it is unsure of stays unlabelled."""

from collections.abc import Callable, Sequence
from itertools import accumulate, pairwise

import numpy as np

from segmenter.base.progress import OnProgress, Progress
from segmenter.cutting.lattice import windows, word_lattice
from segmenter.cutting.passage import encoded
from segmenter.cutting.pipeline import Pipeline, batches
from segmenter.cutting.settings import Settings
from segmenter.files.corpora.sentence import Sentence
from segmenter.model.model import Model
from segmenter.recipes.distilling.choosing import labelling_order
from segmenter.recipes.distilling.label_cache import LabelCache
from segmenter.text.gaps import B, S
from segmenter.text.invisible import without_invisible
from segmenter.text.properties import SPACE, properties_of

_CERTAIN = 255


def _cut_chances(sentences: Sequence[str], teacher: Pipeline) -> dict[str, bytes]:
    tokens = teacher.segment(encoded("\n".join(sentences) + "\n"), keep_chart=True)
    assert tokens.chart
    passage, chances = tokens.passage, np.zeros(len(tokens.passage.codes), np.uint8)
    for start, end in windows(
        passage.codes, tokens.chart.cuts, passage.line_starts[0], passage.line_ends[-1]
    ):
        tags = word_lattice(tokens.chart, start, end, teacher.settings).tag_probabilities()
        chances[start:end] = np.rint(_CERTAIN * (tags[:, B] + tags[:, S]))
    shown = properties_of(passage.codes) & SPACE == 0
    lines = zip(sentences, passage.line_starts.tolist(), passage.line_ends.tolist(), strict=True)
    return {sentence: chances[start:end][shown[start:end]].tobytes() for sentence, start, end in lines}


def as_sentence(text: str, chances: bytes, sure: float) -> Sentence:
    """A stretch between two sure cuts is a word if every gap in it is surely joined, else unlabelled."""
    text, doubt = "".join(without_invisible(text).split()), (1 - sure) * _CERTAIN
    spans = list(
        pairwise([0, *(at for at in range(1, len(text)) if chances[at] >= _CERTAIN - doubt), len(text)])
    )
    unsure = frozenset(
        at for at, (start, end) in enumerate(spans) if max(chances[start + 1 : end], default=0) > doubt
    )
    return Sentence([text[start:end] for start, end in spans], unlabelled=unsure)


def labelled(
    by_file: Sequence[Sequence[str]],
    teacher: Model,
    student: Callable[[], Model],
    most_characters: int,
    on_progress: OnProgress,
) -> dict[str, bytes]:
    """As in a LabelCache, in the order of the files. Cached ones count first toward `most_characters`."""
    cache, everything = LabelCache(teacher.checksum), list(dict.fromkeys(s for file in by_file for s in file))
    present = set(everything)
    order, room = [s for s in cache.labels if s in present], most_characters or sum(map(len, everything))
    if sum(map(len, order)) < room and len(order) < len(everything):
        waiting = [[sentence for sentence in file if sentence not in cache.labels] for file in by_file]
        if teacher.scorer or most_characters:  # otherwise all are labelled in moments, and order is moot
            order += labelling_order(waiting, Pipeline(Settings(student())))
        else:
            order += dict.fromkeys(sentence for file in waiting for sentence in file)
    order = [s for s, size in zip(order, accumulate(map(len, order)), strict=True) if size - len(s) < room]
    total, pipeline = sum(map(len, order)), Pipeline(Settings(teacher))
    done = sum(len(sentence) for sentence in order if sentence in cache.labels)
    on_progress(
        Progress(
            "Labelling", done, total, note=f"The teacher labels {total:,} characters; {done:,} are cached."
        )
    )
    for batch in batches([sentence for sentence in order if sentence not in cache.labels]):
        cache.add(_cut_chances(batch, pipeline))
        on_progress(Progress("Labelling", done := done + sum(map(len, batch)), total))
    chosen = set(order)
    return {sentence: cache.labels[sentence] for sentence in everything if sentence in chosen}
