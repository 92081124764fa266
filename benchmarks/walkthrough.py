"""One sentence through the kernel, for docs/design.md. The columns are read from the kernel's own memory."""

from benchmarks.common import table
from segmenter.api.loading import load_model
from segmenter.cutting.kernel.backend import KernelBackend
from segmenter.cutting.kernel.workspace import COLUMN_AT
from segmenter.cutting.passage import MARGIN
from segmenter.cutting.settings import Settings
from segmenter.cutting.stages.dropping import WordFilter
from segmenter.model.doubts import leads_of
from segmenter.model.features.columns import spelled
from segmenter.text.gaps import TAGS, tags_of

SENTENCE = "研究生命起源"


def rows():
    backend = KernelBackend(settings := Settings(load_model("general")), WordFilter())
    chart = backend.best_path(f"{SENTENCE}\n".encode(), keep_chart=True, from_file=False).chart
    (batch, _, tile), own = backend._idle[0].workspace.fields, slice(MARGIN, MARGIN + len(SENTENCE))
    yield "1. Offset in bytes", *batch.offsets[own]
    yield "1. Id", *tile.ids[own]
    so_far = tile.scores[own].view("int16").reshape(-1, 4)
    yield from ((f"2. {tag} so far", *so_far[:, at]) for at, tag in enumerate(TAGS))
    for name in ("starts_kind", "ends_kind", "margin"):
        yield (
            f"3. `{name}`",
            *(spelled(name, value) for value in tile.columns[COLUMN_AT[name] :][own].tolist()),
        )
    weights = settings.weights
    columns = {name: tile.columns[COLUMN_AT[name] :][: own.stop + MARGIN] for name in weights.columns}
    columns["char"] = tile.folded[: own.stop + MARGIN]
    first, in_all = weights.stages[0].scores(columns), weights.scores(columns)
    yield from ((f"4. {tag} so far", *first[own, at]) for at, tag in enumerate(TAGS))
    yield "5. Lead of a cut before it", "", *leads_of(first[own])
    yield from ((f"5. {tag} in all", *in_all[own, at]) for at, tag in enumerate(TAGS))
    yield "6. Best path", *(TAGS[tag] for tag in tags_of(chart.cuts)[own])


def main():
    table("One sentence", ["Step", *SENTENCE], rows())
