"""Reading trees: the Sinica Treebank's, and Penn brackets as in the Chinese Treebank."""

import re
from collections.abc import Iterator

from segmenter.base.errors import line_error, quoted
from segmenter.files.corpora.formats import Lines
from segmenter.files.corpora.sentence import Sentence
from segmenter.files.corpora.trees import ESCAPES, ROOT, Tree, base_noun_phrases

SINICA_LINE = re.compile(r"(#\S+ +)?[^\s()|]+\([^\s()|]+:\S+\)")
PENN_LINE = re.compile(r"\s*(\(\s*\(?[^\s()]+\s+\(|\([^\s()]+ [^\s()]+\)|</?\w[^<>]*>\s*$)")
_DEEPEST = 100
_WRAPPERS = ("", ROOT, "TOP")
_SINICA_TOKEN, _PENN_TOKEN = re.compile(r"[^()|]+\(?|[()|]"), re.compile(r"[()]|[^\s()]+")


class _Malformed(Exception):
    pass


def _sentence(tree: Tree, line: int) -> Sentence:
    leaves = tree.leaves()
    return Sentence(
        [w.text for w in leaves], line, [w.label for w in leaves], base_noun_phrases(tree), tree=tree
    )


def _headed(label: str, children: list[tuple[str, Tree]]) -> Tree:
    """`Head` marks the syntactic head and `head` the semantic one. Of several, the last counts."""
    ranks = [{"Head": 2, "head": 1}.get(role, 0) for role, _ in children]
    return Tree(
        label,
        tuple(child for _, child in children),
        "",
        max(range(len(ranks)), key=lambda at: (ranks[at], at)),
    )


def _sinica_tree(text: str) -> Tree:
    """What follows the tree is its closing punctuation, which is no part of it."""
    stack: list[tuple[list[str], list[tuple[str, Tree]]]] = []
    for match in _SINICA_TOKEN.finditer(text):
        fields = (token := match[0]).removesuffix("(").strip().split(":")
        if token.endswith("(") and fields[-1] and len(stack) < _DEEPEST:
            stack.append((fields, []))
        elif token == ")" and stack and stack[-1][1]:
            fields, children = stack.pop()
            if stack:
                stack[-1][1].append((fields[0], _headed(fields[-1], children)))
            elif text[match.end() :].lstrip()[:1] in "#":
                return _headed(fields[-1], children)
            else:
                raise _Malformed(f"{quoted(text[match.end() :])} follows the tree")
        elif stack and len(fields) > 2 and all(fields[-2:]) and not token.endswith("("):
            stack[-1][1].append((fields[0], Tree(fields[-2], text="".join(fields[-1].split()))))
        elif token != "|":
            raise _Malformed(
                f"{quoted(token)} is out of place" if len(stack) < _DEEPEST else "it is too deep"
            )
    raise _Malformed("a bracket is not closed")


def parse_sinica(lines: Lines, source: str) -> Iterator[Sentence]:
    for number, line in lines:
        if text := re.sub(r"^#\S*", "", line).strip():
            try:
                yield _sentence(_sinica_tree(text), number)
            except _Malformed as error:
                cause = f"malformed tree: {error}. Write it as NP(role:tag:word|Head:tag:word)."
                raise line_error(source, number, cause) from None


def _unescaped(text: str) -> str:
    for bracket, escape in ESCAPES.items():
        text = text.replace(escape, bracket)
    return text


def _penn_node(items: list[str | Tree | None]) -> Tree | None:
    """Function tags and indices are dropped, and so are empty elements, for which this gives None."""
    label, rest = (items[0], items[1:]) if items and isinstance(items[0], str) else ("", items)
    if len(rest) == 1 and isinstance(rest[0], str):
        return None if label == "-NONE-" else Tree(label, text=_unescaped(rest[0]))
    if not rest or any(isinstance(item, str) for item in rest):
        raise _Malformed(f"the node {quoted(label)} holds neither one word nor only nodes")
    children = tuple(item for item in rest if isinstance(item, Tree))
    if label in _WRAPPERS and len(children) == 1 and children[0].children:
        return children[0]
    return Tree(re.sub(r"(?<=.)[-=].*", "", label) or ROOT, children) if children else None


def parse_penn(lines: Lines, source: str) -> Iterator[Sentence]:
    """A tree may take several lines. SGML tags between trees are skipped."""
    stack: list[list[str | Tree | None]] = []
    first = number = 0
    try:
        for number, line in lines:
            for token in _PENN_TOKEN.findall(line) if stack or not line.lstrip().startswith("<") else ():
                if token == "(":
                    first = first if stack else number
                    stack.append([])
                    if len(stack) > _DEEPEST:
                        raise _Malformed("it is too deep, or a bracket is not closed")
                elif not stack:
                    first = number
                    raise _Malformed(f"{quoted(token)} is outside any bracket")
                elif token != ")":
                    stack[-1].append(token)
                elif len(stack) > 1:
                    node = _penn_node(stack.pop())
                    stack[-1].append(node)
                elif tree := _penn_node(stack.pop()):
                    yield _sentence(tree if tree.children else Tree(ROOT, (tree,)), first)
        if stack:
            raise _Malformed("a bracket is not closed")
    except _Malformed as error:
        raise line_error(source, first, f"malformed tree: {error}. Write it as (NP (tag word) …).") from None
