"""The sentences of `models/written`, as they are and as frames."""

import re
from collections.abc import Iterator
from pathlib import Path

from segmenter.base.storage import bundled_folder
from segmenter.recipes.made_files import as_file

_PERSON = re.compile(r"(?<!\S)(?<!@/w )([\u4e00-\u9fff]{1,3})/nr(?!\S)")
_CLAUSE = re.compile(r".+?(?: [，。！？：；]/w|$)")
_NICKNAME = re.compile(r"[阿小老大].|(.)\1|.[儿哥姐子]")


def _slot(person: re.Match[str]) -> str:
    name = person[1]
    return (
        "{surname}/nr" if len(name) == 1 else "{nickname}/nr" if _NICKNAME.fullmatch(name) else "{person}/nr"
    )


def _frames(line: str) -> Iterator[str]:
    """Each clause that names someone, with a slot for the name."""
    clauses = (clause.strip() for clause in _CLAUSE.findall(line))
    return (_PERSON.sub(_slot, clause) for clause in clauses if _PERSON.search(clause))


def written_corpus(split: str) -> Path:
    """`all` or `frames`."""
    fields = sorted((bundled_folder("models") / "written").glob("*.txt"))
    lines = [line for field in fields for line in field.read_text("utf-8").splitlines()]
    return as_file(
        f"written-{split}", lines if split == "all" else (f for line in lines for f in _frames(line))
    )
