"""An analyser for Whoosh: `TEXT(analyzer=analyzer())`."""

from bisect import bisect_right
from collections.abc import Iterator
from typing import Any

from whoosh import analysis

from segmenter import Segmenter


class Tokenizer(analysis.Tokenizer):  # type: ignore[misc]
    """Indexes search terms, and cuts queries into plain words. It is pickled into the index."""

    def __init__(self, segmenter: Segmenter | None = None) -> None:
        self._given = segmenter

    def _cutter(self) -> Segmenter:
        self._given = self._given or Segmenter()
        return self._given

    def __call__(
        self,
        value: str,
        positions: bool = False,
        chars: bool = False,
        removestops: bool = True,
        start_pos: int = 0,
        start_char: int = 0,
        tokenize: bool = True,
        mode: str = "",
        **others: Any,
    ) -> Iterator[Any]:
        """A term has the position of the word that it starts in, so that phrases can be searched for."""
        token = analysis.Token(positions, chars, removestops=removestops, mode=mode, **others)
        # Whoosh's `highlight` calls its text a query too, but no query's parser asks for both of these.
        is_query = mode == "query" and not (chars and not removestops)
        cut = self._cutter().tokenize(value, mode="words" if is_query else "search")
        terms = (
            [term for term in cut if any(map(str.isalnum, term.text))]
            if tokenize
            else [(value, 0, len(value))]
        )
        starts = [word.start for word in self._cutter().tokenize(value) if any(map(str.isalnum, word.text))]
        for text, start, end in sorted(terms, key=lambda term: (term[1], -term[2])):
            position = max(bisect_right(starts, start) - 1, 0)
            token.text = token.original = text
            token.boost, token.stopped, token.pos = 1.0, False, start_pos + position
            token.startchar, token.endchar = start_char + start, start_char + end
            yield token


def analyzer(segmenter: Segmenter | None = None) -> Any:
    return Tokenizer(segmenter) | analysis.LowercaseFilter()
