"""One parser for each corpus format. Each takes numbered lines and the file's name for errors."""

import re
from collections.abc import Iterable, Iterator
from sys import intern

from segmenter.base.errors import line_error, quoted
from segmenter.files.corpora.chunk_labels import Chunk, chunks_of, is_chunk_label
from segmenter.files.corpora.sentence import Sentence

Lines = Iterable[tuple[int, str]]

LINE_ID = re.compile(r"\d{8}-\d\d-\d{3}-\d{3}(/m)?")
TAGGED_WORD = re.compile(r"(.+)/([A-Za-z][\w$:+-]*|[#$])(?:\]/?([A-Za-z]\w*))?", re.ASCII)
POSITION_TAGS = ("B", "B2", "B3", "M", "I", "E", "S")
_UNER_TYPES = {"PER": "nr", "LOC": "ns", "ORG": "nt"}
UNLABELLED_OPEN, UNLABELLED_CLOSE = "⟦", "⟧"
_PARTIAL_ITEM = re.compile(r"⟦([^⟦⟧]*)⟧|([^\s⟦⟧]+)|(\S)")


def parse_words(lines: Lines, source: str) -> Iterator[Sentence]:
    for number, line in lines:
        if words := line.split():
            yield Sentence(list(map(intern, words)), number)


def parse_partial(lines: Lines, source: str) -> Iterator[Sentence]:
    for number, line in lines:
        words: list[str] = []
        unlabelled = set()
        for stretch, word, stray in _PARTIAL_ITEM.findall(line):
            if stray:
                raise line_error(source, number, f"{stray} has no partner. Write unlabelled text as ⟦text⟧.")
            for piece in stretch.split():
                unlabelled.add(len(words))
                words.append(piece)
            if word:
                words.append(word)
        if words:
            yield Sentence(words, number, unlabelled=frozenset(unlabelled))


def _parse_item(item: str) -> tuple[str, str, bool, str | None] | None:
    """A word, its tag, whether it opens a bracket, and the type of the bracket that it closes."""
    match = TAGGED_WORD.fullmatch(item)
    if not match:
        return None
    word, tag, closes = match.groups()
    opens = len(word) > 1 and word[0] == "["
    return intern(word[opens:]), intern(tag), opens, closes


def parse_tagged(lines: Lines, source: str) -> Iterator[Sentence]:
    parsed: dict[str, tuple[str, str, bool, str | None] | None] = {}
    for number, line in lines:
        items = line.split()
        if items and LINE_ID.fullmatch(items[0]):
            del items[0]
        words: list[str] = []
        tags: list[str] = []
        opened: list[int] = []
        chunks: list[Chunk] = []
        for item in items:
            found = parsed.get(item) or parsed.setdefault(item, _parse_item(item))
            if found is None:
                cause = f"{quoted(item)} has no tag. Write word/tag, or pass --format words."
                raise line_error(source, number, cause)
            word, tag, opens, closes = found
            if opens:
                opened.append(len(words))
            words.append(word)
            tags.append(tag)
            if closes and opened:
                start = opened.pop()
                if not opened:  # of nested brackets, the outermost counts
                    chunks.append((start, len(words), closes))
        if words:
            yield Sentence(words, number, tags, chunks or None)


def _paragraphs(lines: Lines) -> Iterator[list[tuple[int, str]]]:
    rows: list[tuple[int, str]] = []
    for number, line in lines:
        if line.strip():
            rows.append((number, line))
        elif rows:
            yield rows
            rows = []
    if rows:
        yield rows


def parse_conllu(lines: Lines, source: str) -> Iterator[Sentence]:
    for rows in _paragraphs(lines):
        words, tags, first = [], [], 0
        for number, line in rows:
            if line.startswith("#"):
                continue
            fields = line.strip().split("\t")
            if len(fields) != 10 or not fields[1].strip() or not re.fullmatch(r"\d+([-.]\d+)?", fields[0]):
                cause = f"a CoNLL-U row is an id, a word and 8 more fields; found {len(fields)} fields."
                raise line_error(source, number, f"{cause} Mend it, or pass --format.")
            if fields[0].isdigit():
                first = first or number
                words.append(intern("".join(fields[1].split())))
                tags.append(intern(fields[3] if fields[3] != "_" else fields[4]))
        if words:
            yield Sentence(words, first, None if "_" in tags else tags)


def _labelled_rows(rows: list[tuple[int, str]]) -> list[tuple[int, list[str]]]:
    """With their fields. A row whose character is blank or invisible has only a label, and is left out."""
    split = ((number, line, line.replace("\ufeff", " ").split()) for number, line in rows)
    return [
        (n, fields)
        for n, line, fields in split
        if len(fields) > 1 or not (line[0].isspace() or line[0] == "\ufeff")
    ]


def parse_bmes(lines: Lines, source: str) -> Iterator[Sentence]:
    """Any of the usual tag sets: B and I; B, M or I, E and S; or six tags, with B2 and B3."""
    paragraphs = list(filter(None, map(_labelled_rows, _paragraphs(lines))))
    used = {fields[-1].upper() for rows in paragraphs for _, fields in rows}
    marks_ends = not (used <= {"B", "I"} or used == {"B", "I", "S"})
    for rows in paragraphs:
        words, is_open = list[str](), False
        for number, fields in rows:
            tag = fields[-1].upper()
            if len(fields) < 2 or len(fields[0]) != 1 or tag not in POSITION_TAGS:
                cause = f"expected one character and B, M, E or S; found {quoted(' '.join(fields))}. Mend it."
                raise line_error(source, number, cause)
            starts = tag in ("B", "S")
            if (is_open and starts and marks_ends) or not (is_open or starts):
                rule = "S, or B, any M, then E" if marks_ends else "B, then any I"
                raise line_error(source, number, f"{tag} cannot stand here. A word is {rule}.")
            words.append(fields[0] if starts else words.pop() + fields[0])
            is_open = tag not in ("E", "S")
        if is_open and marks_ends:
            raise line_error(
                source, rows[-1][0], "the sentence ends inside a word. Its last tag must be E or S."
            )
        yield Sentence(list(map(intern, words)), rows[0][0])


def parse_columns(lines: Lines, source: str) -> Iterator[Sentence]:
    """A word, perhaps its part of speech and more, and last a chunk label."""
    width = 0
    for rows in _paragraphs(line for line in lines if not line[1].startswith("-DOCSTART-")):
        if not (numbered := _labelled_rows(rows)):
            continue
        table = [fields for _, fields in numbered]
        width = width or len(table[0])
        for number, fields in numbered:
            if len(fields) != width or width < 2:
                cause = f"{len(fields)} columns where {max(width, 2)} are expected. Make all rows alike."
                raise line_error(source, number, cause)
            if not is_chunk_label(fields[-1]):
                cause = f"{quoted(fields[-1])} is no chunk label. Use O, or B-, I-, E- or S- and a type."
                raise line_error(source, number, cause)
        tags = [fields[1] for fields in table] if width > 2 else None
        yield Sentence([fields[0] for fields in table], rows[0][0], tags, chunks_of(row[-1] for row in table))


def parse_uner(lines: Lines, source: str) -> Iterator[Sentence]:
    """Universal NER's rows: an id, a word, a label and two more fields. Types get People's Daily's names."""
    for paragraph in _paragraphs(lines):
        rows = [(number, line.split("\t")) for number, line in paragraph if not line.startswith("#")]
        for number, fields in rows:
            if len(fields) < 3 or not fields[1].strip() or not is_chunk_label(fields[2].strip()):
                raise line_error(
                    source, number, "expected an id, a word and a chunk label, with TABs between."
                )
        chunks = [
            (a, b, _UNER_TYPES.get(kind, kind)) for a, b, kind in chunks_of(f[2].strip() for _, f in rows)
        ]
        if rows:
            yield Sentence(["".join(fields[1].split()) for _, fields in rows], rows[0][0], None, chunks)
