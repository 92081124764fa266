"""The Backend that needs no machine code."""

from itertools import pairwise

from segmenter.cutting.backend import Backend
from segmenter.cutting.passage import Passage, decoded, holds_invisible, padded
from segmenter.cutting.plain.chart import chart_of
from segmenter.cutting.segmentation import Segmentation
from segmenter.text.properties import to_codes

_SHORT_TEXT = 4000  # characters


class PlainBackend(Backend):
    def best_path(self, data: bytes, keep_chart: bool, from_file: bool) -> Segmentation:
        text = data.decode() if from_file else decoded(data)
        passage = Passage.of(text, self.settings.weights.reach, hiding=True)
        chart, _ = chart_of(passage.codes, self.settings)
        return Segmentation.of_cuts(passage, chart.cuts, chart)

    def cut(self, text: str) -> list[str]:
        """For a sentence, a Segmentation would cost as much as the cutting."""
        if len(text) > _SHORT_TEXT or self.settings.joins_long_words:
            return super().cut(text)
        spaced = padded(text, self.settings.weights.reach)
        codes = to_codes(spaced)
        if holds_invisible(codes) or len((chart := chart_of(codes, self.settings)[0]).forbidden):
            return super().cut(text)
        words = [spaced[start:end] for start, end in pairwise(chart.cuts.nonzero()[0].tolist())]
        return [word for word in words if not word.isspace()]
