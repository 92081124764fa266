"""Plain writing to a terminal. It does without rich, so that a short command starts fast."""

import json
import os
import re
import sys
from itertools import cycle

WORD_BREAK = "\x1f"  # whitespace that is never part of a word

# Controls, bidirectional overrides and lone surrogates: whatever a terminal would obey or choke on.
_UNSAFE = re.compile("[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_CYAN = "\x1b[36m{}\x1b[0m"


def visible(text: str) -> str:
    """`text` with each unsafe character spelled out."""
    return _UNSAFE.sub(lambda match: ascii(match[0])[1:-1], text)


def note(message: str) -> None:
    print(visible(message), file=sys.stderr, flush=True)


def print_json(value: object) -> None:
    print(json.dumps(value, ensure_ascii=False, indent=2))


def wants_colour() -> bool:
    return not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def for_terminal(output: str, delimiter: str) -> str:
    """Output that has WORD_BREAK between words, made safe, with every other word in colour."""
    forms = ["{}", _CYAN if wants_colour() else "{}"]

    def paint(column: str) -> str:
        words = map(visible, column.split(WORD_BREAK))
        return delimiter.join(form.format(word) for form, word in zip(cycle(forms), words, strict=False))

    return "\n".join("\t".join(map(paint, line.split("\t"))) for line in output.split("\n"))


class ColouredOutput:
    """A binary stream that shows on the terminal what `for_terminal` makes of its bytes."""

    def __init__(self, delimiter: str) -> None:
        self._delimiter = delimiter

    def write(self, data: bytes) -> None:
        sys.stdout.buffer.write(
            for_terminal(str(data, "utf-8-sig", "replace").replace("\r\n", "\n"), self._delimiter).encode(
                "utf-8", "replace"
            )
        )

    def flush(self) -> None:
        sys.stdout.buffer.flush()
