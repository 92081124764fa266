"""A dictionary's lines for usual cuts:  STRING ~ PARTS [TAG] [STRENGTH],  with a dash for no word."""

import re
from itertools import accumulate

from segmenter.files.dictionaries.entries import USUAL_STRENGTH, Usual

_LINE = re.compile(r"(\S{2,})\s+~\s+(.+?)(?:\s+([0-9]{1,4}(?:\.[0-9]+)?))?")
_NO_WORD = "-"


def usual_of(line: str) -> Usual | None:
    """None for a line of another kind, such as the entry `1 ~ 10`."""
    if "~" not in line or not (found := _LINE.fullmatch(line.strip())):
        return None
    text, fields, number = found[1], found[2].split(), found[3]
    if fields == [_NO_WORD]:
        return Usual(text, (), "", float(number or USUAL_STRENGTH))
    fields += [number] if number else []  # which may be the last part
    spelled = list(accumulate(fields))
    if text not in spelled:
        return None
    parts, rest = fields[: (size := spelled.index(text) + 1)], fields[size:]
    strength = float(rest.pop()) if rest and number else USUAL_STRENGTH
    return Usual(text, tuple(parts), " ".join(rest), strength)


def usual_line(usual: Usual) -> str:
    fields = usual.text, "~", *(usual.parts or [_NO_WORD]), usual.tag, f"{usual.strength:g}"
    return " ".join(filter(None, fields))
