"""Adding a column to a sheet of an xlsx workbook, so that it shows and is sorted with its rows."""

import re
from collections.abc import Mapping
from typing import cast
from xml.sax.saxutils import quoteattr

from segmenter.spreadsheets.sheet_xml import SheetXml, column_letters, column_of
from segmenter.spreadsheets.xlsx_archive import WORKBOOK_PART, related, sheet_parts

_PREFIX = rb"(?:[\w.-]+:)?"
_RANGE = rb"\$?(?P<left>[A-Z]+)\$?(?P<top>\d+)(?::\$?(?P<right>[A-Z]+)\$?(?P<bottom>\d+))?"
_HIDING = re.compile(rb"""\s(?:hidden=["'](?:1|true)|(?:custom)?[wW]idth=["']0(?:\.0*)?)["']""")


def _ranges_in(elements: bytes) -> re.Pattern[bytes]:
    return re.compile(rb"(?P<tag><%b(?:%b)\b[^>]*?\sref=[\"'])%b" % (_PREFIX, elements, _RANGE))


def _columns(found: re.Match[bytes]) -> range:
    return range(column_of(found["left"]), column_of(found["right"] or found["left"]) + 1)


def _widened(xml: bytes, pattern: re.Pattern[bytes], source: int, column: int, sign: str = "") -> bytes:
    """With each range that holds the column `source` taken on to `column`."""

    def widen(found: re.Match[bytes]) -> bytes:
        if source not in _columns(found) or column in _columns(found):
            return found[0]
        left, top, bottom = (
            each.decode() for each in (found["left"], found["top"], found["bottom"] or found["top"])
        )
        return found["tag"] + f"{sign}{left}{sign}{top}:{sign}{column_letters(column)}{sign}{bottom}".encode()

    return pattern.sub(widen, xml)


def _shown(xml: bytes, column: int) -> bytes:
    """Sheets often hide all their unused columns at once. The others stay hidden."""

    def split(found: re.Match[bytes]) -> bytes:
        first, last = (int(re.findall(rb"\s%b=.(\d+)" % name, found[0])[0]) for name in (b"min", b"max"))
        if not (first <= column + 1 <= last and _HIDING.search(found[0])):
            return found[0]
        bare = re.sub(rb"""\s(?:min|max)=["']\d+["']""", b"", found[2])
        visible = (
            re.sub(rb"""\s(?:hidden|collapsed|width|customWidth)=["'][^"']*["']""", b"", bare) + b' width="9"'
        )
        spans = (first, column, bare), (column + 1, column + 1, visible), (column + 2, last, bare)
        return b"".join(
            b'%b min="%d" max="%d"%b/>' % (found[1], *span) for span in spans if span[0] <= span[1]
        )

    return re.sub(rb"(<%bcol)(\s[^>]*?)\s*(?:/>|>\s*</%bcol>)" % (_PREFIX, _PREFIX), split, xml)


def _grown_table(xml: bytes, found: re.Match[bytes], heading: str, source: int, column: int) -> bytes | None:
    """None if it cannot take the column. Excel wants each column's name to be the text of its heading."""
    has_headings = not re.search(rb"""headerRowCount=["']0""", xml)
    names = {name.lower() for name in re.findall(rb"""\sname=("[^"]*"|'[^']*')""", xml)}
    name = quoteattr(heading if has_headings else f"Column {column_letters(column)}").encode()
    if _columns(found).stop != column or b"queryTable" in xml or name == b'""' or name.lower() in names:
        return None
    ids = list(map(int, re.findall(rb"""<%btableColumn\s(?:[^>]*?\s)?id=["'](\d+)""" % _PREFIX, xml)))
    xml = re.sub(rb"""(tableColumns\s+count=["'])\d+""", lambda old: old[1] + b"%d" % (len(ids) + 1), xml)
    xml = re.sub(
        rb"</(%b)tableColumns>" % _PREFIX,
        lambda end: b'<%btableColumn id="%d" name=%b/>%b' % (end[1], max(ids) + 1, name, end[0]),
        xml,
    )
    return _widened(xml, _ranges_in(b"table|autoFilter|sortState"), source, column)


def add_column(
    parts: dict[str, bytes], part: str, sheet: SheetXml, texts: Mapping[int, str], source: int
) -> str:
    """Change `parts`, so that a filter or a table that holds the column `source` holds the new one too.

    `texts` are by row. Returns the name of a table that could not be made to.
    """
    column, xml = sheet.first_free_column(), bytearray()  # changed in place, since it may be huge
    for piece in sheet.with_column(texts):
        xml += piece
    start, end = xml.index(b"sheetData"), xml.rindex(b"sheetData")
    xml[end:] = _widened(bytes(xml[end:]), _ranges_in(b"autoFilter|sortState"), source, column)
    xml[:start] = _shown(bytes(xml[:start]), column)
    parts[part] = cast(bytes, xml)
    # The workbook has a hidden name for each sheet's filter.
    number = list(sheet_parts(parts).values()).index(part)
    named = rb"""(?P<tag><%bdefinedName(?=[^>]*_FilterDatabase)[^>]*localSheetId=["']%d["'][^>]*>[^<]*!)%b"""
    filters = re.compile(named % (_PREFIX, number, _RANGE))
    parts[WORKBOOK_PART] = _widened(parts[WORKBOOK_PART], filters, source, column, "$")
    left_out = ""
    for name in related(parts, part).values():
        if (found := _ranges_in(b"table").search(parts[name][:4096])) and source in _columns(found):
            if grown := _grown_table(parts[name], found, texts.get(int(found["top"]), ""), source, column):
                parts[name] = grown
            else:
                left_out = re.findall(rb"""displayName=["']([^"']*)""", parts[name])[0].decode()
    return left_out
