"""Cutting by whichever path is quicker for the work that has come so far."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from segmenter.decoding import plain
from segmenter.decoding.separator import FIELD_SEPARATOR
from segmenter.decoding.setup import Setup
from segmenter.errors import InputError
from segmenter.text.reading import MAX_LINE_BYTES

if TYPE_CHECKING:
    from segmenter.decoding.fast.engine import Engine

# Work is counted in characters. The plain path does this much in the time that loading a kernel takes.
PLAIN_BUDGET = 100_000
CALL_COST = 200


class Decoder:
    def __init__(self, setup: Setup, budget: float = PLAIN_BUDGET) -> None:
        self.setup = setup
        self.budget = budget
        self.engine: Engine | None = None

    def engine_for(self, work: int) -> "Engine | None":
        """The compiled engine, if it is loaded or `work` more characters make it worth loading."""
        if self.engine is None:
            self.budget -= work + CALL_COST
            if self.budget < 0:
                from segmenter.decoding.fast.engine import Engine

                self.engine = Engine(self.setup)
        return self.engine

    def words(self, text: str) -> list[str]:
        if len(text) > MAX_LINE_BYTES // 4:
            _refuse_long_lines(text)
        engine = self.engine or self.engine_for(len(text))
        if engine is None:
            return plain.analyse(text, self.setup).words()
        separated = engine.separate(text)
        if "\n" in separated:
            return [word for line in separated.split("\n") if line for word in line.split(FIELD_SEPARATOR)]
        return separated.split(FIELD_SEPARATOR) if separated else []

    def words_of_each(self, texts: Sequence[str]) -> list[list[str]]:
        joined = "\n".join(texts)
        if joined.count("\n") != len(texts) - 1 or len(joined) > MAX_LINE_BYTES // 4:
            return list(map(self.words, texts))
        engine = self.engine or self.engine_for(len(joined))
        if engine is None:
            return plain.words_by_line(joined, self.setup)
        return [line.split(FIELD_SEPARATOR) if line else [] for line in engine.separate(joined).split("\n")]


def _refuse_long_lines(text: str) -> None:
    for line in text.split("\n"):
        if len(line) > MAX_LINE_BYTES or len(line.encode("utf-8", "surrogatepass")) > MAX_LINE_BYTES:
            raise InputError("a line is longer than 256 MiB. Break it into shorter lines.")
