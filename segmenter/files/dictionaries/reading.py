"""Reading a dictionary file, whichever tool it was written for, and adding to one."""

import os
import warnings
from array import array
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path

from segmenter.base.errors import InputWarning, OptionError, OutputError, line_error
from segmenter.base.storage import StrPath
from segmenter.base.writing import atomic_write
from segmenter.files.cell_dictionaries import is_cell_dictionary
from segmenter.files.dictionaries.entries import FORBID, FORCE, HINT, HINT_STRENGTH, Dictionary, Entry, Usual
from segmenter.files.dictionaries.fields import BadLine, Doubt, Lines, Rows, Run
from segmenter.files.dictionaries.line_formats import list_rows
from segmenter.files.dictionaries.pronounced import cedict_rows, is_cedict
from segmenter.files.dictionaries.rime import is_rime, rime_rows
from segmenter.files.dictionaries.spreadsheets import as_table, table_rows
from segmenter.files.dictionaries.usual_lines import usual_line, usual_of
from segmenter.files.reading import Reader
from segmenter.text.folding import matching_keys


def _numbered(lines: Iterable[str]) -> Lines:
    lines = (line.lstrip("\ufeff") for line in lines)  # files may have been joined end to end
    return [(number, line) for number, line in enumerate(lines, 1) if line and not line.isspace()]


def filled_lines(reader: Reader) -> Lines:
    return _numbered(reader.lines())


def structured_rows(lines: Lines, name: str) -> Rows | None:
    """The rows of CC-CEDICT, a Rime dictionary or a spreadsheet's table. None for a plain list."""
    if not lines:
        return None
    if is_cedict(lines):
        return cedict_rows(lines)
    if is_rime(lines):
        return rime_rows(lines)
    table = as_table(lines, Path(name.lower().removesuffix(".gz")).suffix)
    return table_rows(table) if table else None


def _of_run(run: Run, action: int) -> Dictionary:
    counts = array("d", [float(count or 0) for count in run.frequencies])
    actions = [
        FORBID if text and not count else action for text, count in zip(run.frequencies, counts, strict=True)
    ]
    strengths = array("d", [HINT_STRENGTH]) * len(counts)
    return Dictionary(run.words, bytearray(actions), run.tags, counts, strengths)


def _parse(lines: Lines, name: str, action: int) -> tuple[Dictionary, list[Doubt]]:
    dictionary, doubts, line = Dictionary(), [], 0
    usual = {number: found for number, text in lines if "~" in text and (found := usual_of(text))}
    lines = [each for each in lines if each[0] not in usual] if usual else lines
    try:
        for row in structured_rows(lines, name) or list_rows(lines):
            if isinstance(row, Doubt):
                doubts.append(row)
                continue
            if isinstance(row, Run):
                dictionary.extend(_of_run(row, action))
                continue
            line, word, count, tag, zero_forbids, parts = row
            own_action = FORCE if parts else FORBID if count == 0 and zero_forbids else action
            dictionary.add(word, own_action, tag, count or 0, parts or ())
        for line in usual:
            dictionary.add_usual(usual[line])
    except (BadLine, OptionError) as error:
        raise line_error(name, getattr(error, "line", line), str(error)) from None
    return dictionary, doubts


def read_dictionary(path: StrPath, action: int = FORCE) -> Dictionary:
    reader = Reader(path)
    dictionary, doubts = _parse(filled_lines(reader), reader.name, action)
    if doubts:
        others = f" Lines in doubt: {len(doubts):,}." * (len(doubts) > 1)
        warnings.warn(f"{reader.name}, line {doubts[0].line}: {doubts[0].reading}{others}", InputWarning, 4)
    return dictionary


def _line_of(entry: Entry) -> str:
    if entry.parts and entry.action == FORCE:
        return f"{entry.word} = {' '.join(entry.parts)}"
    count = "0" if entry.action == FORBID else f"{entry.frequency:.15g}" if entry.frequency else ""
    line = "\t".join(filter(None, [entry.word, count, entry.tag]))
    return line if line != entry.word or len(line.split()) == 1 else line + "\t"


def _in_force(dictionary: Dictionary) -> dict[str, Entry]:
    """Each word's last entry, with the last tag that it was given."""
    found: dict[str, Entry] = {}
    for at, key in enumerate(matching_keys(dictionary.words)):
        if (entry := dictionary[at]).action != HINT:
            earlier = found.pop(key, entry)
            found[key] = entry._replace(tag=entry.tag or earlier.tag)
    return found


def _kept_lines(path: StrPath, replacing: Collection[str]) -> list[str]:
    if not os.path.isfile(path):
        return []
    with suppress(OSError), open(path, "rb") as stored:
        if is_cell_dictionary(stored.read(4), os.fspath(path)):
            raise OutputError(f"{path}: a cell dictionary cannot be written. Save to a new NAME.txt.")
    return [line for line in Reader(path).lines() if line not in replacing]


def _append(path: StrPath, kept: list[str], added: list[str]) -> list[str]:
    name = os.fspath(path)
    before, after = (_numbered(each) for each in (kept, kept + added))
    held = _parse(before, name, FORCE)[0]
    is_structured = structured_rows(before, name) or structured_rows(after, name)
    if added and (is_structured or not set(held.words) <= set(_parse(after, name, FORCE)[0].words)):
        raise OutputError(f"{name}: entries added to this file would be misread. Save to a new NAME.txt.")
    with atomic_write(path) as file:
        file.writelines(f"{line}\n".encode("utf-8", "replace") for line in [*kept, *added])
    return added


def add_to_file(dictionary: Dictionary, path: StrPath, replacing: Collection[str]) -> list[str]:
    """Append the entries that the file does not have in force, and return their lines. Hints stay out."""
    kept = _kept_lines(path, replacing)
    in_force = _in_force(_parse(_numbered(kept), os.fspath(path), FORCE)[0])
    added = [
        _line_of(entry)
        for key, entry in _in_force(dictionary).items()
        if key not in in_force or in_force[key] != entry._replace(tag=entry.tag or in_force[key].tag)
    ]
    return _append(path, kept, added)


def add_usual_to_file(answers: list[Usual], path: StrPath, replacing: Collection[str]) -> list[str]:
    """Likewise."""
    kept = _kept_lines(path, replacing)
    in_force = {usual.text: usual for usual in map(usual_of, kept) if usual}
    return _append(path, kept, [usual_line(usual) for usual in answers if in_force.get(usual.text) != usual])
