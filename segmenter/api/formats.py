"""One line's result in each output format."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from segmenter.api.pipeline import MODES, MOST_ALTERNATIVES
from segmenter.api.tokens import Token, entities_of
from segmenter.corpus.chunk_labels import bioes_labels
from segmenter.corpus.sentence import Chunk
from segmenter.errors import OptionError, require_choice
from segmenter.text.gaps import spell_tags

FORMATS = ("text", "jsonl", "bmes", "conllu")
_UPOS = frozenset(
    "ADJ ADP ADV AUX CCONJ CONJ DET INTJ NOUN NUM PART PRON PROPN PUNCT SCONJ SYM VERB X".split()
)


@dataclass(frozen=True)
class Style:
    format: str = "text"
    delimiter: str = " "
    mode: str = "words"
    confidence: bool = False
    nbest: int | None = None
    tags: bool = False
    entities: bool = False
    pretokenized: bool = False

    def __post_init__(self) -> None:
        require_choice("--format", self.format, FORMATS)
        require_choice("--mode", self.mode, MODES)
        if "\n" in self.delimiter or "\r" in self.delimiter:
            raise OptionError("--delimiter cannot hold a line break. For a word a line, use --format conllu.")
        if self.nbest is not None and not 1 <= self.nbest <= MOST_ALTERNATIVES:
            raise OptionError(f"--nbest must be from 1 to {MOST_ALTERNATIVES}; got {self.nbest}.")
        if self.mode == "search" and (self.confidence or self.nbest):
            raise OptionError(
                "--mode search gives words that have no probability. Leave out one of the two options."
            )
        overlapping = self.mode == "search" or self.nbest
        if (overlapping and self.format in ("bmes", "conllu")) or (self.confidence and self.format == "bmes"):
            raise OptionError(f"--format {self.format} has no place for what you ask. Use text or jsonl.")
        if self.nbest and self.confidence and self.format == "text":
            raise OptionError("--nbest and --confidence go together only in --format jsonl.")


@dataclass(slots=True)
class Line:
    number: int
    text: str
    tokens: Sequence[Token]
    confidences: Sequence[float] = ()
    nbest: Sequence[tuple[list[str], float]] = ()
    tags: Sequence[str] = ()
    chunks: Sequence[Chunk] = ()


def _as_text(line: Line, style: Style) -> str:
    if style.nbest:
        return (
            "".join(
                f"{probability:.6g}\t{style.delimiter.join(words)}\n" for words, probability in line.nbest
            )
            + "\n"
        )
    items = [token.text for token in line.tokens]
    if suffixes := line.tags or [f"{confidence:.2f}" for confidence in line.confidences]:
        items = [f"{word}/{suffix}" for word, suffix in zip(items, suffixes, strict=True)]
    for start, end, kind in line.chunks:
        items[start] = f"[{items[start]}"
        items[end - 1] += f"]{kind}"
    return style.delimiter.join(items) + "\n"


def _as_json(line: Line, style: Style) -> str:
    tokens = [token._asdict() for token in line.tokens]
    for token, tag in zip(tokens, line.tags, strict=False):
        token["tag"] = tag
    for token, confidence in zip(tokens, line.confidences, strict=False):
        token["confidence"] = round(confidence, 6)
    record: dict[str, Any] = {"text": line.text, "tokens": tokens}
    if style.nbest:
        record["nbest"] = [{"words": words, "probability": probability} for words, probability in line.nbest]
    if style.entities:
        record["entities"] = [entity._asdict() for entity in entities_of(line.text, line.tokens, line.chunks)]
    return json.dumps(record, ensure_ascii=False, separators=(",", ":")) + "\n"


def _as_bmes(line: Line, style: Style) -> str:
    """Any part of speech and chunk label stand between the character and its tag."""
    labels = bioes_labels(line.chunks, len(line.tokens)) if style.entities else ()
    rows = []
    for at, token in enumerate(line.tokens):
        word, between = "".join(token.text.split()), [*line.tags[at : at + 1], *labels[at : at + 1]]
        rows += [
            "\t".join([character, *between, tag])
            for character, tag in zip(word, spell_tags(word), strict=True)
        ]
    return "\n".join(rows) + "\n\n" if rows else ""


def _as_conllu(line: Line, style: Style) -> str:
    labels = bioes_labels(line.chunks, len(line.tokens))
    rows = [f"# sent_id = {line.number}", f"# text = {' '.join(line.text.split())}"]
    for at, token in enumerate(line.tokens):
        tag = line.tags[at] if line.tags else "_"
        notes = [f"Confidence={line.confidences[at]:.4f}"] if line.confidences else []
        notes += [f"NER={labels[at]}"] if style.entities else []
        notes += [] if line.text[token.end : token.end + 1].isspace() else ["SpaceAfter=No"]
        upos, xpos = (tag, "_") if tag in _UPOS else ("_", tag)
        form = " ".join(token.text.split())
        rows.append(
            "\t".join([str(at + 1), form, "_", upos, xpos, "_", "_", "_", "_", "|".join(notes) or "_"])
        )
    return "\n".join(rows) + "\n\n" if line.tokens else ""


def format_line(line: Line, style: Style) -> str:
    return {"text": _as_text, "jsonl": _as_json, "bmes": _as_bmes, "conllu": _as_conllu}[style.format](
        line, style
    )
