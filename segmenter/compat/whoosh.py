"""An analyser for Whoosh: `TEXT(analyzer=analyzer())`."""

from bisect import bisect_right
from collections.abc import Iterator
from typing import Any

from whoosh import analysis

from segmenter import OptionError, Segmenter, Token

_FIRST_HAN = "\u3400"


class Tokenizer(analysis.Tokenizer):  # type: ignore[misc]
    """In the mode "search" it cuts queries into plain words; in "terms", as it does documents.

    It is pickled into the index.
    """

    _mode = "search"  # for an index of release 2

    def __init__(self, segmenter: Segmenter | None = None, mode: str = "search") -> None:
        if mode not in ("search", "terms"):
            raise OptionError(f"mode must be search or terms; got {mode!r}.")
        self._given, self._mode = segmenter, mode

    def _cutter(self) -> Segmenter:
        self._given = self._given or Segmenter()
        return self._given

    def _tokens(self, text: str, mode: str) -> list[Token]:
        """Sorted by start, the longest first."""
        tokens = (
            each for each in self._cutter().tokenize(text, mode=mode) if any(map(str.isalnum, each.text))
        )
        return sorted(tokens, key=lambda token: (token.start, -token.end))

    def _units(self, text: str) -> list[Token]:
        """What has a position of its own: words or, among terms, Han characters and other whole tokens."""
        if self._mode == "search":
            return self._tokens(text, "words")
        units: list[Token] = []
        for term in self._tokens(text, "terms"):
            if (len(term.text) == 1 or max(term.text) < _FIRST_HAN) and (
                not units or term.start >= units[-1].end
            ):
                units.append(term)
        return units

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
        """A term has the position of the unit that it starts in, so that phrases can be searched for."""
        token = analysis.Token(positions, chars, removestops=removestops, mode=mode, **others)
        # Whoosh's `highlight` calls its text a query too, but no query's parser asks for both of these.
        is_query = mode == "query" and not (chars and not removestops)
        units = self._units(value)
        is_plain = is_query and (self._mode == "search" or chars)  # only a phrase's parser asks for `chars`
        terms = (
            (units if is_plain else self._tokens(value, self._mode)) if tokenize else [(value, 0, len(value))]
        )
        starts = [unit.start for unit in units]
        for text, start, end in terms:
            position = max(bisect_right(starts, start) - 1, 0)
            token.text = token.original = text
            token.boost, token.stopped, token.pos = 1.0, False, start_pos + position
            token.startchar, token.endchar = start_char + start, start_char + end
            yield token


def analyzer(segmenter: Segmenter | None = None, *, mode: str = "search") -> Any:
    """With the mode "terms", give the field `multitoken_query="or"`."""
    return Tokenizer(segmenter, mode) | analysis.LowercaseFilter()
