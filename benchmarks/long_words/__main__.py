"""Make the table. With --tune, score other thresholds instead."""

import sys

from benchmarks.common import table
from benchmarks.long_words import building, scores
from segmenter import Segmenter
from segmenter.base.storage import bundled_folder
from segmenter.cutting.long_words import stage
from segmenter.cutting.long_words.table import FILE_NAME
from segmenter.model.archive import write_archive


def build():
    fields = building.table_of(*building.weights(), building.Thresholds())._asdict()
    numbers = {name: fields.pop(name) for name in list(fields) if isinstance(fields[name], int)}
    write_archive(bundled_folder("models") / FILE_NAME, numbers, fields)


def tuning_rows():
    """Keep the thresholds with the most whole words, of those with 90% of both ends on a cut."""
    weights, usual, cutter = building.weights(), building.Thresholds(), Segmenter(granularity="long")
    changes = [{name: value + step} for name, value in usual._asdict().items() for step in (-0.3, 0.3)]
    for thresholds in (usual._replace(**change) for change in [{}, *changes]):
        own = building.table_of(*weights, thresholds)
        stage.bundled_table = lambda own=own: own
        cuts = scores.shares(lambda texts: ([t.text for t in line] for line in cutter.tokenize_many(texts)))
        yield str(thresholds), *cuts


if "--tune" in sys.argv:
    table("Thresholds", ["", *scores.HEADERS], tuning_rows())
else:
    build()
