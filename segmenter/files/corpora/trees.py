"""A phrase-structure tree."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

NOUN_PHRASE = "NP"
ROOT = "ROOT"  # holds several clauses, or the fragments of one
ESCAPES = {"(": "-LRB-", ")": "-RRB-"}
_SPECIAL = re.compile(r"[()\s]")

Bracket = tuple[int, int, str]  # first word, one past the last, label


def _escaped(text: str) -> str:
    """A space keeps a last backslash from escaping the bracket after it."""
    return _SPECIAL.sub(lambda match: ESCAPES.get(match[0], "_"), text) + " " * text.endswith("\\")


def _width(text: str) -> int:
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in text)


@dataclass(frozen=True)
class Tree:
    """A phrase, with a `label` and `children`; or a word, with `text`, whose label is its part of speech."""

    label: str
    children: tuple["Tree", ...] = ()
    text: str = ""
    _head: int = field(default=0, compare=False, repr=False)  # which child, where a treebank says

    def leaves(self) -> list["Tree"]:
        """Returns the words, in order."""
        return [self] if self.text else [leaf for child in self.children for leaf in child.leaves()]

    def noun_phrases(self) -> list[str]:
        """Returns the text of each base noun phrase, which is one that holds no other."""
        words = [leaf.text for leaf in self.leaves()]
        return ["".join(words[first:end]) for first, end, _ in base_noun_phrases(self)]

    def to_dict(self) -> dict[str, Any]:
        """Returns it as `parse --format jsonl` writes it."""
        if self.text:
            return {"label": self.label, "text": self.text}
        return {"label": self.label, "children": [child.to_dict() for child in self.children]}

    def __str__(self) -> str:
        """Penn brackets, on one line."""
        return f"({_escaped(self.label)} {_escaped(self.text) or ' '.join(map(str, self.children))})"

    def _rows(self) -> Iterator[str]:
        if not self.children:
            yield f"{self.label} {self.text}".rstrip()
        for at, child in enumerate(self.children):
            is_last = at == len(self.children) - 1
            branch = ("─" if is_last else "┬") if at == 0 else "└" if is_last else "├"
            for row, text in enumerate(child._rows()):
                lead = " " * (_width(self.label) + 2) if at or row else f"{self.label} ─"
                yield lead + ((" " if is_last else "│") + "  " if row else f"{branch}─ ") + text

    def draw(self) -> str:
        """Returns a drawing, with a word on each line."""
        return "\n".join(self._rows())


def brackets(tree: Tree) -> list[Bracket]:
    """Every phrase, after those inside it."""
    found: list[Bracket] = []

    def end_of(node: Tree, first: int) -> int:
        end = first + bool(node.text)
        for child in node.children:
            end = end_of(child, end)
        if node.children:
            found.append((first, end, node.label))
        return end

    end_of(tree, 0)
    return found


def base_noun_phrases(tree: Tree) -> list[Bracket]:
    found: list[Bracket] = []
    for first, end, label in brackets(tree):
        if label == NOUN_PHRASE and not (found and found[-1][1] > first):
            found.append((first, end, label))
    return found
