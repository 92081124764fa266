"""The Backend that needs no machine code. It is the oracle against which the kernel is tested."""

from segmenter.cutting.passage import Passage, decoded
from segmenter.cutting.plain.chart import chart_of
from segmenter.cutting.segmentation import Segmentation
from segmenter.cutting.settings import Settings


class PlainBackend:
    fast_cutter = None

    def __init__(self, settings: Settings) -> None:
        self._settings = settings

    def best_path(self, data: bytes, keep_chart: bool, from_file: bool) -> Segmentation:
        text = data.decode() if from_file else decoded(data)
        passage = Passage.of(text, self._settings.weights.reach, hiding=True)
        chart, _ = chart_of(passage.codes, self._settings)
        return Segmentation.of_cuts(passage, chart.cuts, chart)
