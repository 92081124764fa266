"""Template files in CRF++'s syntax."""

import re

from segmenter.base.errors import InputError, line_error, quoted
from segmenter.base.storage import StrPath
from segmenter.files.reading import Reader
from segmenter.model.features.templates import MAX_REACH, Template

_MACRO = re.compile(r"%x\[\s*([-+]?\d+)\s*,\s*(\d+)\s*\]")
_COLUMNS = ("char", "class")
_MOST_TEMPLATES = 150


def _parse_line(line: str) -> Template:
    """Raises ValueError with the cause."""
    if line.startswith("B"):
        raise ValueError("B templates with macros are not supported. A bare B gives the tag transitions.")
    if not line.startswith("U") or "%" in _MACRO.sub("", line):
        raise ValueError(f"{quoted(line)} is not a template. Write one as U01:%x[-1,0]/%x[0,0].")
    atoms = [(int(row), int(column)) for row, column in _MACRO.findall(line)]
    if not atoms:
        raise ValueError("a U template needs a macro, such as %x[0,0].")
    if any(abs(row) > MAX_REACH for row, _ in atoms):
        raise ValueError(f"offsets must lie between -{MAX_REACH} and {MAX_REACH}.")
    if any(column >= len(_COLUMNS) for _, column in atoms):
        raise ValueError("only columns 0 (the character) and 1 (its class) exist.")
    return tuple((_COLUMNS[column], row) for row, column in sorted(set(atoms)))


def read_templates(path: StrPath) -> tuple[Template, ...]:
    reader, templates = Reader(path), []
    for number, raw in enumerate(reader.lines(), 1):
        line = re.sub(r"(^|\s)#.*", "", raw).strip()
        if not line or re.fullmatch(r"B\w*:?", line):
            continue
        try:
            templates.append(_parse_line(line))
        except ValueError as error:
            raise line_error(reader.name, number, str(error)) from None
        if len(templates) > _MOST_TEMPLATES:
            raise line_error(reader.name, number, f"more than {_MOST_TEMPLATES} templates. Remove some.")
    if not templates:
        raise InputError(f"{reader.name}: holds no U template. Write one as U01:%x[0,0].")
    return tuple(dict.fromkeys(templates))
