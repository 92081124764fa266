"""A treebank as one array of binary nodes. Each phrase grows outward from its head, first to the right."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from segmenter.base.arrays import I64
from segmenter.files.corpora.trees import Tree
from segmenter.parsing.grammar import NOTHING

_MANY_TAGS = 60  # beyond this, tags are taken to be a hierarchy whose first two letters name a family

Category = tuple[str, ...]  # a kind, and names
TAG, PHRASE, PARTIAL = "0 tag", "1 phrase", "2 partial"  # in the order of the categories


@dataclass(frozen=True)
class Nodes:
    """Children come before their parents, and words in their order."""

    names: list[Category]
    tags: list[str]
    families: I64  # of each tag
    categories: I64  # of each node
    children: I64  # (nodes, 2), NOTHING where there is none
    spans: I64  # (nodes, 2), in the words of the whole treebank
    tops: I64  # each tree's node
    word_tags: I64


def _families(tags: set[str]) -> dict[str, str]:
    return {tag: re.sub(r"(?<=.)[\d\W]", "", tag[:2]) if len(tags) > _MANY_TAGS else tag for tag in tags}


def binarised(trees: Sequence[Tree]) -> Nodes:
    word_tags = [leaf.label for tree in trees for leaf in tree.leaves()]
    family_of = _families(set(word_tags))
    rows = list[tuple[int, ...]]()
    names = list[Category]()
    words = 0

    def add(name: Category, left: int, right: int) -> int:
        nonlocal words
        span = (
            (words, words + 1)
            if left == NOTHING
            else (rows[left][2], rows[left if right == NOTHING else right][3])
        )
        words += left == NOTHING
        rows.append((left, right, *span))
        names.append(name)
        return len(rows) - 1

    def visit(tree: Tree) -> int:
        if tree.text:
            return add((TAG, family_of[tree.label]), NOTHING, NOTHING)
        chain = [tree.label]
        while len(tree.children) == 1 and tree.children[0].children:
            tree = tree.children[0]
            chain.append(tree.label)
        children = list(map(visit, tree.children))
        node = children[tree._head]
        others = [*range(tree._head + 1, len(children)), *reversed(range(tree._head))]
        for at in others:
            name = (PHRASE, *chain) if at == others[-1] else (PARTIAL, tree.label)
            node = add(name, node, children[at]) if at > tree._head else add(name, children[at], node)
        return node if others else add((PHRASE, *chain), node, NOTHING)

    tops, table = np.array(list(map(visit, trees))), np.array(rows)
    number_of, tags = {name: at for at, name in enumerate(sorted(set(names)))}, sorted(family_of)
    families = np.array([number_of[TAG, family_of[tag]] for tag in tags])
    categories = np.array([number_of[name] for name in names])
    children, spans = table[:, :2].copy(), table[:, 2:].copy()
    return Nodes(
        list(number_of), tags, families, categories, children, spans, tops, np.searchsorted(tags, word_tags)
    )
