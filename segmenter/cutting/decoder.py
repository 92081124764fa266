"""Cutting by whichever path is quicker for the work that has come so far."""

from dataclasses import replace
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from segmenter.base.errors import InputError
from segmenter.cutting.passage import Passage, decoded, holds_invisible, padded
from segmenter.cutting.plain.chart import chart_of
from segmenter.cutting.segmentation import Chart, Segmentation
from segmenter.cutting.settings import Settings
from segmenter.files.reading import MAX_LINE_BYTES
from segmenter.jit import NoKernel, Tier
from segmenter.jit.host import obstacle
from segmenter.jit.tier import LOADING
from segmenter.text.properties import LINE_FEED, to_codes

if TYPE_CHECKING:
    from segmenter.cutting.kernel.backend import Engine

# The plain path's work, in microseconds: for a call, for a character, and to compile a user's entry.
_CALL_WORK, _CHARACTER_WORK, _ENTRY_WORK = 350, 2.5, 3
_NEAR, _SHORT_TEXT = 2000, 4000  # characters


def new_engine(settings: Settings, tier: Tier) -> "Engine":
    if reason := obstacle():  # the engine's modules import llvmlite
        raise tier.missed(NoKernel(reason))
    from segmenter.cutting.kernel.backend import Engine

    return Engine(settings, tier)


class Decoder:
    def __init__(self, settings: Settings, tier: Tier) -> None:
        self.settings, self.tier = settings, tier
        self.engine: Engine | None = None
        # After each change to a dictionary, the kernel's tables of it must earn their cost again.
        self._debt = _ENTRY_WORK * settings.user.size + 5000 if settings.user and not tier.is_patient else 0.0

    def engine_for(self, characters: int) -> "Engine | None":
        """The compiled engine, if it is ready, and is worth loading for so many more characters."""
        if self.engine is None:
            work = _CALL_WORK + _CHARACTER_WORK * characters
            self._debt -= work
            if self.tier.spend(work) and not self.settings.scorer and self._debt < 0:
                try:
                    self.engine = new_engine(self.settings, self.tier)
                except NoKernel:
                    self._debt = self.tier.work / 4  # more work may make building or compiling worth it
        return self.engine

    def expect(self, characters: int) -> None:
        """Load the kernel at once if a job of this size would come to need it."""
        if characters * _CHARACTER_WORK > max(LOADING - self.tier.work, self._debt):
            self.engine_for(characters)

    def words(self, text: str) -> list[str] | None:
        """The bare cut, without a Segmentation. None if the text needs one."""
        if engine := self.engine or self.engine_for(len(text)):
            return engine.words(text)
        if len(text) > _SHORT_TEXT:
            return None
        spaced = padded(text, self.settings.weights.reach)
        codes = to_codes(spaced)
        if holds_invisible(codes) or len((chart := chart_of(codes, self.settings)[0]).bans):
            return None
        words = [spaced[start:end] for start, end in pairwise(chart.cuts.nonzero()[0].tolist())]
        return [word for word in words if not word.isspace()]

    def cut(self, data: bytes, keep_chart: bool = False, from_file: bool = False) -> Segmentation:
        """Lines of UTF-8 that end in LF. Raises UnicodeDecodeError; only a str may hold surrogates."""
        if len(data) > MAX_LINE_BYTES and max(map(len, data.split(b"\n"))) > MAX_LINE_BYTES:
            raise InputError("a line is longer than 256 MiB. Break it into shorter lines.")
        engine = self.engine_for(len(data) // 3)
        found = engine.cut(data, keep_chart, surrogates=not from_file) if engine else None
        if found is None:
            passage = Passage.of(
                data.decode() if from_file else decoded(data), self.settings.weights.reach, hiding=True
            )
            chart, _ = chart_of(passage.codes, self.settings)
            found = Segmentation.of_cuts(passage, chart.cuts, chart)
        if found.chart and len(found.chart.bans):
            found = self._without_forbidden(found, found.chart)
        return found if keep_chart or not found.chart else replace(found, chart=None)

    def _without_forbidden(self, found: Segmentation, chart: Chart) -> Segmentation:
        """Search again, in each line whose best path holds a forbidden word."""
        from segmenter.cutting.lattice import WordLattice, windows

        passage, (starts, lengths) = found.passage, chart.bans.T
        rows = found.starts.searchsorted(starts).clip(max=len(found) - 1)
        held = starts[(found.starts[rows] == starts) & (found.ends[rows] == starts + lengths)]
        if not len(held):
            return found
        lines = passage.line_ends.searchsorted(held)
        # Lines near each other share a lattice, which costs less than setting one up for each.
        apart = (np.diff(held) > _NEAR) & (np.diff(lines) > 0)
        firsts, lasts = lines[np.append(True, apart)], lines[np.append(apart, True)]
        for first, last in zip(
            passage.line_starts[firsts].tolist(), passage.line_ends[lasts].tolist(), strict=True
        ):
            for start, end in windows(passage.codes, chart.cuts, first, last):
                mended = WordLattice(chart, start, end, self.settings, self.tier).best_cuts()
                line_of = np.cumsum(passage.codes[start : end + 1] == LINE_FEED)
                own = held[slice(*held.searchsorted([start, end]))] - start
                wanted = np.isin(line_of, line_of[own])  # a tie must not change the other lines
                chart.cuts[start : end + 1][wanted] = mended[wanted]
        return Segmentation.of_cuts(passage, chart.cuts, chart)
