"""Template files in CRF++'s syntax."""

import re
from typing import NamedTuple

from segmenter.base.errors import InputError, line_error, quoted
from segmenter.base.storage import StrPath
from segmenter.files.reading import Reader
from segmenter.model.features.templates import MAX_REACH, Template, template_name

_MACRO = re.compile(r"%x\[\s*([-+]?\d+)\s*,\s*(\d+)\s*\]")
_COLUMNS = ("char", "class")
_MOST_TEMPLATES = 150


class UserTemplates(NamedTuple):
    """Each under its name, such as U03. A U template scores a tag, and a B template a pair of tags."""

    named: tuple[tuple[str, Template], ...] = ()

    def _of_kind(self, kind: str) -> tuple[Template, ...]:
        return tuple(dict.fromkeys(template for name, template in self.named if name.startswith(kind)))

    @property
    def of_tags(self) -> tuple[Template, ...]:
        return self._of_kind("U")

    @property
    def of_transitions(self) -> tuple[Template, ...]:
        return self._of_kind("B")

    def names(self) -> dict[str, str]:
        """By kind and atoms, as in "U char[0]"."""
        return {f"{name[0]} {template_name(template)}": name for name, template in reversed(self.named)}


def _parse_line(line: str) -> Template:
    """Raises ValueError with the cause."""
    if not line.startswith(("U", "B")) or "%" in _MACRO.sub("", line):
        raise ValueError(f"{quoted(line)} is not a template. Write one as U01:%x[-1,0]/%x[0,0].")
    atoms = [(int(row), int(column)) for row, column in _MACRO.findall(line)]
    if not atoms:
        raise ValueError(f"a {line[0]} template needs a macro, such as %x[0,0].")
    if any(abs(row) > MAX_REACH for row, _ in atoms):
        raise ValueError(f"offsets must lie between -{MAX_REACH} and {MAX_REACH}.")
    if any(column >= len(_COLUMNS) for _, column in atoms):
        raise ValueError("only columns 0 (the character) and 1 (its class) exist.")
    return tuple((_COLUMNS[column], row) for row, column in sorted(set(atoms)))


def read_templates(path: StrPath) -> UserTemplates:
    reader, templates = Reader(path), []
    for number, raw in enumerate(reader.lines(), 1):
        line = re.sub(r"(^|\s)#.*", "", raw).strip()
        if not line or re.fullmatch(r"B\w*:?", line):
            continue
        try:
            templates.append((re.split("[:%]", line)[0].strip(), _parse_line(line)))
        except ValueError as error:
            raise line_error(reader.name, number, str(error)) from None
        if len(templates) > _MOST_TEMPLATES:
            raise line_error(reader.name, number, f"more than {_MOST_TEMPLATES} templates. Remove some.")
    if not templates:
        raise InputError(f"{reader.name}: holds no U template. Write one as U01:%x[0,0].")
    return UserTemplates(tuple(templates))
