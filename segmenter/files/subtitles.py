"""Subtitles in SRT and WebVTT, of which only the cues' text is language; and telling other markup."""

import re
from collections.abc import Callable, Iterable, Iterator

from segmenter.base.records import record
from segmenter.files.blocks import Block

SUBTITLES = ("SRT", "WebVTT")
_TIMES = r"[ \t]*(?:\d+:)?\d\d?:\d\d[,.:]\d+[ \t]*-->"
_KINDS = {  # how each begins, and the suffixes that say the same
    "WebVTT": (r"WEBVTT\s", ()),
    "SRT": (rf"(?:\d+[ \t]*\n)?{_TIMES}", (".srt",)),
    "HTML": (r"(?i)(?:<\?xml[^>]*>\s*)?<(?:!doctype html|html[\s>])", (".html", ".htm", ".xhtml")),
    "ASS": (r"\[Script Info]", (".ass", ".ssa")),
}
_MARKUP = r"(?:</?[A-Za-z0-9][^<>]*>|\{\\[^{}]*}|&#?[A-Za-z0-9]+;)"  # <i>, <v Name>, {\an8}, &amp;


def markup_kind(head: bytes, name: str) -> str:
    """A key of _KINDS, or "" for plain text."""
    text, name = head[:256].decode("latin-1").lstrip(), name.lower().removesuffix(".gz")
    if not (text[:1] in "W<[0123456789" or name.endswith(("srt", "htm", "html", "ass", "ssa"))):
        return ""  # without compiling any pattern
    return next(
        (kind for kind, (start, ends) in _KINDS.items() if re.match(start, text) or name.endswith(ends)), ""
    )


@record
class Cues(Block):
    """`data` has the text of each line, without markup. A line that is no cue's text is empty there."""

    parts: list[list[str]]  # of each line: text, markup, text … in turn

    def pieces(self) -> Block:
        """With a line for each text between markup."""
        return Block(
            "".join(f"{text}\n" for line in self.parts for text in line[::2]).encode(), self.first_line
        )

    def framed(self, results: bytes, delimiter: str) -> bytes:
        """The lines again, with each line of `results` in its piece's place."""
        texts, written = iter(results.decode("utf-8", "surrogateescape").split("\n")), []
        for line in self.parts:
            has_words = False
            for markup in ["", *line[1::2]]:
                text = next(texts)
                gap = delimiter * (has_words and bool(text))
                written.append(markup + gap + text if markup.startswith("</") else gap + markup + text)
                has_words |= bool(text)
            written.append("\n")
        return "".join(written).encode("utf-8", "surrogateescape")


def _is_number(line: str) -> bool:
    return line.strip().lstrip("\ufeff").isdigit()


def cue_blocks(blocks: Iterable[Block], decode: Callable[[Block], str], kind: str) -> Iterator[Cues]:
    """In SRT all is text but for times and the number before them. In WebVTT, only what follows times is."""
    is_times, split = re.compile(_TIMES).match, re.compile(f"({_MARKUP}+)").split
    in_cue, waiting, number = False, list[str](), 1

    def cues(lines: list[str]) -> Cues:
        nonlocal in_cue, number
        parts = []
        for line, following in zip(lines, [*lines[1:], ""], strict=True):
            is_text = (
                (in_cue and bool(line))
                if kind == "WebVTT"
                else not (_is_number(line) and is_times(following))
            )
            parts.append(split(line) if is_text and not is_times(line) else ["", line, ""])
            in_cue = bool(is_times(line) or (in_cue and line))
        number += len(lines)
        return Cues(
            "".join(" ".join(filter(None, line[::2])) + "\n" for line in parts).encode(),
            number - len(lines),
            parts,
        )

    for block in blocks:
        lines = waiting + decode(block).split("\n")[:-1]
        waiting = [lines.pop()] if _is_number(lines[-1]) else []  # until the next line says what it is
        if lines:
            yield cues(lines)
    if waiting:
        yield cues(waiting)
