"""Trees, and their noun phrases."""

import json
from typing import Any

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
