"""A CoNLL-U sentence for each line that has words."""

from collections.abc import Generator, Iterable, Iterator

import numpy as np

from segmenter.cutting.output import token_fields
from segmenter.cutting.output.fields import Field, Fields, join, joined_lines, numbers, table
from segmenter.cutting.output.long_lines import LongLine, Piece
from segmenter.cutting.segmentation import Labels, Segmentation
from segmenter.text.properties import LINE_FEED, SPACE, properties_of

_UPOS = frozenset(
    "ADJ ADP ADV AUX CCONJ CONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X".split()
)
_EMPTY = "\t_\t_\t_\t_\t"


def _forms(tokens: Segmentation) -> Field:
    """Whitespace inside a word becomes one space."""
    codes, field = tokens.passage.codes, token_fields.words(tokens)
    blanks = ((properties_of(codes) & SPACE != 0) & (codes != LINE_FEED)).nonzero()[0]
    rows = tokens.starts.searchsorted(blanks, "right") - 1
    rows = rows[(rows >= 0) & (blanks < tokens.ends[rows])]
    forms = tokens.passage.texts(tokens.starts[rows], tokens.ends[rows])
    return field.replaced(rows, [" ".join(form.split()) for form in forms]) if forms else field


def _tag_columns(tag: str) -> str:
    return f"\t_\t{tag}\t_{_EMPTY}" if tag in _UPOS else f"\t_\t_\t{tag}{_EMPTY}"


class _Sentences:
    """The lines that have words. Their text is rebuilt from those, with a space for whatever was dropped."""

    def __init__(self, tokens: Segmentation) -> None:
        self._found = tokens = tokens.with_invisible()
        self.lines = np.diff(tokens.line_rows).nonzero()[0]
        self.line_rows, self._forms = np.append(tokens.line_rows[self.lines], len(tokens)), _forms(tokens)
        self._has_space = np.append(tokens.starts[1:] > tokens.ends[:-1], False)  # after each word
        self._has_space[self.line_rows[1:] - 1] = False

    def texts(self) -> Field:
        return joined_lines(self.line_rows, [self._forms, table("", " ").chosen(self._has_space)])

    def rows(self, words_before: int, ends_in_space: bool) -> Fields:
        tokens, spaced, last = self._found, self._has_space.copy(), self.line_rows[1:] - 1
        after = tokens.passage.codes[tokens.ends[last]]
        spaced[last] = ((properties_of(after) & SPACE != 0) & (after != LINE_FEED)) | ends_in_space
        ids = (
            np.arange(1, len(tokens) + 1, dtype=np.int32)
            - tokens.by_row(tokens.line_rows[:-1])
            + words_before
        )
        tags = tokens.tags and Labels(list(map(_tag_columns, tokens.tags.names)), tokens.tags.numbers)
        notes = (
            []
            if tokens.confidences is None
            else [token_fields.fractions(tokens.confidences, 4, "Confidence=")]
        )
        if tokens.chunks:
            notes.append(
                token_fields.labels(token_fields.chunk_labels(tokens), "|NER={}" if notes else "NER={}")
            )
        endings = table("|SpaceAfter=No\n", "\n") if notes else table("SpaceAfter=No\n", "_\n")
        tag_columns = token_fields.labels(tags) if tags else _tag_columns("_")
        return [*numbers(ids), "\t", self._forms, tag_columns, *notes, endings.chosen(spaced)]


def _heading(line: LongLine, number: int) -> Generator[bytes | memoryview, None, list[bool]]:
    """All the text comes before any row. Returns whether a space follows each piece that has words."""
    gaps, has_gap = list[bool](), False
    for tokens, *_ in line:
        if len(tokens):
            gaps.append(has_gap or bool(tokens.starts[0] > tokens.passage.line_starts[0]))
            text = _Sentences(tokens).texts()
            yield b" " * gaps[-1] if len(gaps) > 1 else f"# sent_id = {number}\n# text = ".encode()
            yield text.pool[: text.ends[0]].data
        has_gap = not len(tokens) or bool(tokens.ends[-1] < tokens.passage.line_ends[0])
    yield b"\n" * bool(gaps)
    return gaps[1:]


def write(pieces: Iterable[Piece], first_line: int) -> Iterator[bytes | memoryview]:
    gaps = iter((yield from _heading(pieces, first_line)) if isinstance(pieces, LongLine) else ())
    for tokens, words_before, _, ends_line in pieces:
        if len(tokens):
            own, opening = _Sentences(tokens), list[Field | str]()
            if not isinstance(pieces, LongLine):
                opening = ["# sent_id = ", *numbers(own.lines + first_line), "\n# text = ", own.texts(), "\n"]
            yield from join(
                own.line_rows, opening, own.rows(words_before, next(gaps, False)), "", ["\n" * ends_line]
            )
        elif ends_line and words_before:
            yield b"\n"
