"""Rime's dictionaries: a YAML header that ends in `...`, then rows of text, code and weight."""

import re

from segmenter.files.dictionaries.fields import BadLine, Lines, Row, Rows, most, number

_DEFAULT_COLUMNS = ["text", "code", "weight"]
_CODE = re.compile(r"[a-zü-ǜà-ú]+\d?([ ']+[a-zü-ǜà-ú]+\d?)+")
_LONGEST_HEADER = 2000  # lines


def _header_size(lines: Lines) -> int:
    top = [line.rstrip() for _, line in lines[:_LONGEST_HEADER]]
    size = top.index("...") + 1 if "..." in top else 0
    return size if any(line.startswith("name:") for line in top[:size]) else 0


def is_rime(lines: Lines) -> bool:
    """Its tables of phrases have no header, and are told by their comments or their syllables."""
    if _header_size(lines) or any(line.startswith(("# Rime", "#@/db_")) for _, line in lines[:20]):
        return True
    codes = [fields[1].strip() for _, line in lines[:1000] if len(fields := line.split("\t")) > 1]
    spelled = [code for code in codes if _CODE.fullmatch(code)]
    return most(len(spelled), len(codes))


def _columns(header: Lines) -> list[str]:
    text = "\n".join(re.sub(r"(^|\s)#.*", "", line) for _, line in header)
    listed = re.search(r"(?m)^columns:\s*(\[[^\]]*\]|(?:\s*-[ \t]+\S+)+)", text)
    columns = re.findall(r"\w+", listed[1]) if listed else _DEFAULT_COLUMNS
    if "text" not in columns:
        raise BadLine(header[0][0], "this Rime dictionary has no column `text`. Add it to `columns`.")
    return columns


def rime_rows(lines: Lines) -> Rows:
    size, comments = _header_size(lines), True
    columns = _columns(lines[:size])
    for at, line in lines[size:]:
        if comments and line.startswith("#"):
            comments = line.strip() != "# no comment"
            continue
        cells = dict(zip(columns, line.split("\t"), strict=False))
        # A weight may be a percentage of the word's usual one, which is no count.
        yield Row(at, cells.get("text", ""), number(cells.get("weight", "").strip()), zero_forbids=False)
