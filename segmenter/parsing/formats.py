"""Tagged lines in; trees, or their noun phrases, out."""

import json
from typing import Any

from segmenter.base.errors import line_error, quoted
from segmenter.parsing.clauses import Parse

FORMATS = ("penn", "jsonl", "tree")


def spelled(parse: Parse, format: str, noun_phrases: bool) -> str:
    """One line, but for a drawing. An empty line stays empty."""
    tree = parse.tree
    if format == "jsonl":
        record: dict[str, Any] = {"tree": tree.to_dict(), "edges": parse.edges}
        record |= {"noun_phrases": tree.noun_phrases()} if noun_phrases else {}
        return json.dumps(record, ensure_ascii=False, separators=(",", ":")) + "\n"
    if noun_phrases or not tree.children:
        return " ".join(tree.noun_phrases()) + "\n"
    return f"{tree.draw() if format == 'tree' else tree}\n"


def words_and_tags(lines: list[str], source: str, first_line: int) -> tuple[list[list[str]], list[list[str]]]:
    rows = [[item.rpartition("/") for item in line.split()] for line in lines]
    for number, row in enumerate(rows, first_line):
        for item in row:
            if not all(item):
                cause = f"{quoted(''.join(item))} is not word/tag. For words alone, use --pretokenized."
                raise line_error(source, number, cause)
    return [[item[0] for item in row] for row in rows], [[item[2] for item in row] for row in rows]
