"""A trie as one sorted array, built and walked a level at a time."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np

from segmenter.base.arrays import I64, Array, spread
from segmenter.base.records import record
from segmenter.model.features.templates import RADIX, find, search
from segmenter.text.properties import to_codes, to_text

_NO_CODE = RADIX - 1  # ends every walk


def flatten(words: Sequence[str]) -> tuple[Array, I64]:
    """The words' code points end to end, and each word's length."""
    return to_codes("".join(words)), np.fromiter(map(len, words), np.int64, len(words))


@record
class Strings:
    """Many strings, none of them empty, end to end."""

    codes: Array
    lengths: I64

    @classmethod
    def of(cls, words: Sequence[str]) -> "Strings":
        return cls(*flatten(words))

    def __len__(self) -> int:
        return len(self.lengths)

    @cached_property
    def starts(self) -> I64:
        return np.cumsum(self.lengths) - self.lengths

    def all_of(self, by_character: Array) -> Array:
        """For each string, the bitwise and of its characters' values."""
        return np.bitwise_and.reduceat(by_character, self.starts) if len(self) else by_character

    def any_of(self, by_character: Array) -> Array:
        return np.bitwise_or.reduceat(by_character, self.starts) if len(self) else by_character

    def taken(self, which: Array) -> "Strings":
        starts, lengths = self.starts[which], self.lengths[which]
        return Strings(self.codes.take(spread(starts, starts + lengths)), lengths)

    def lines(self) -> list[str]:
        """`texts`, quickly, if none holds a line feed."""
        return to_text(np.insert(self.codes, self.starts, ord("\n"))).split("\n")[1:]

    def texts(self, joined: str | None = None) -> list[str]:
        text = to_text(self.codes) if joined is None else joined
        return [text[start:end] for start, end in pairwise([*self.starts.tolist(), len(text)])]


@record
class Trie:
    """Node i is reached by edges[i] = (parent + 1) · RADIX + code. The root is node -1."""

    edges: I64

    @classmethod
    def build(cls, codes: Array, lengths: I64, starts: I64 | None = None) -> tuple["Trie", I64]:
        """The trie of some strings that lie in `codes`, and the node of each."""
        starts = np.cumsum(lengths) - lengths if starts is None else starts
        nodes = np.full(len(lengths), -1)
        alive = np.flatnonzero(lengths)
        levels, size = [np.zeros(0, np.int64)], 0
        while len(alive):
            keys = (nodes[alive] + 1) * RADIX + codes[starts[alive] + len(levels) - 1]
            level, inverse = np.unique(keys, return_inverse=True)
            nodes[alive] = size + inverse
            alive = alive[lengths[alive] > len(levels)]
            levels.append(level)
            size += len(level)
        return cls(np.concatenate(levels)), nodes

    def __len__(self) -> int:
        return len(self.edges)

    @property
    def parents(self) -> I64:
        return self.edges // RADIX - 1

    @property
    def codes(self) -> I64:
        return self.edges - self.edges // RADIX * RADIX  # numpy's % is several times slower

    def level_ends(self) -> list[int]:
        """Nodes before level_ends[d] spell strings of at most d characters."""
        ends = [0]
        while ends[-1] < len(self):
            ends.append(int(np.searchsorted(self.edges, (ends[-1] + 1) * RADIX)))
        return ends

    def first_level_size(self) -> int:
        return int(np.searchsorted(self.edges, RADIX))

    def pair_keys(self) -> I64:
        """For each node of the second level, the key of its two characters."""
        first = self.first_level_size()
        second = self.edges[first : np.searchsorted(self.edges, (first + 1) * RADIX)]
        return self.edges[second // RADIX - 1] * RADIX + second % RADIX

    def depths(self) -> I64:
        ends = self.level_ends()
        return np.repeat(np.arange(1, len(ends)), np.diff(ends))

    def walk(self, codes: Array, first_nodes: Array | None = None) -> Iterator[tuple[int, I64, I64]]:
        """For each length in turn: where in `codes` a node's string starts, and that node.

        `first_nodes` is each character's own node or -1, if the caller knows that.
        """
        if first_nodes is None:
            first_nodes = find(self.edges[: self.first_level_size()], codes.astype(np.int64))
        starts = (first_nodes >= 0).nonzero()[0]
        nodes, length, codes = first_nodes.take(starts).astype(np.int64), 1, np.append(codes, _NO_CODE)
        while len(starts):
            yield length, starts, nodes
            keys = nodes * RADIX
            keys += codes[length:].take(starts) + RADIX
            nodes = search(self.edges, keys)
            found = (self.edges.take(nodes, mode="clip") == keys).nonzero()[0]
            starts, nodes, length = starts.take(found), nodes.take(found), length + 1

    def find(self, strings: Strings, folded: Array) -> I64:
        """Each string's node, or -1. `folded` stands for their code points."""
        found, alive = np.full(len(strings), -1), np.arange(len(strings))
        nodes, length = found.copy(), 0
        while len(alive):
            nodes = find(self.edges, (nodes + 1) * RADIX + folded.take(strings.starts.take(alive) + length))
            length += 1
            whole = strings.lengths.take(alive) == length
            found[alive[whole]], going = nodes[whole], ~whole & (nodes >= 0)
            alive, nodes = alive[going], nodes[going]
        return found

    def strings(self) -> list[str]:
        """What each node spells."""
        spelled: list[str] = []
        for parent, character in zip(self.parents.tolist(), to_text(self.codes), strict=True):
            spelled.append(character if parent < 0 else spelled[parent] + character)
        return spelled


class StringSet:
    def __init__(self, words: Sequence[str]) -> None:
        self._trie, nodes = Trie.build(*flatten(words))
        self._is_member = np.zeros(len(self._trie) + 1, np.bool_)
        self._is_member[nodes[nodes >= 0]] = True

    def holds(self, strings: Strings, folded: Array) -> Array:
        return self._is_member[self._trie.find(strings, folded)]
