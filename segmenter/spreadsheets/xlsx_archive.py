"""The zip archive of an xlsx workbook: its parts, a copy of them, and a new one."""

import io
import posixpath
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from urllib.parse import unquote
from xml.etree import ElementTree

from segmenter.base.errors import OutputError
from segmenter.spreadsheets.sheet_xml import cell_xml

_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN, _RELATIONS = f"{_SCHEMAS}/spreadsheetml/2006/main", f"{_SCHEMAS}/officeDocument/2006/relationships"
_MEDIA = "application/vnd.openxmlformats-officedocument.spreadsheetml"
# Excel refuses a workbook whose declared type is not that of its suffix.
_TYPES = {
    ".xlsx": f"{_MEDIA}.sheet.main+xml",
    ".xlsm": "application/vnd.ms-excel.sheet.macroEnabled.main+xml",
}
_TYPES_PART, WORKBOOK_PART = "[Content_Types].xml", "xl/workbook.xml"
_COMPRESSION = 2  # a third of the default's time, for a file that is a little larger


def parts_of(path: str) -> dict[str, bytes]:
    """By their proper names: some programs write backslashes in them."""
    with zipfile.ZipFile(path) as archive:
        return {name.replace("\\", "/"): archive.read(name) for name in archive.namelist()}


def related(parts: Mapping[str, bytes], part: str) -> dict[str, str]:
    """The parts that one refers to, by the id of each relationship."""
    (folder, name), by_lower_case = posixpath.split(part), {each.lower(): each for each in parts}
    relations = ElementTree.fromstring(parts.get(f"{folder}/_rels/{name}.rels", b"<none/>"))
    targets = {each.attrib["Id"]: unquote(each.attrib["Target"]).replace("\\", "/") for each in relations}
    paths = {
        key: posixpath.normpath(posixpath.join("/", folder, to))[1:].lower() for key, to in targets.items()
    }
    return {key: by_lower_case[path] for key, path in paths.items() if path in by_lower_case}


def sheet_parts(parts: Mapping[str, bytes]) -> dict[str, str]:
    """The part that holds each sheet, by its title and in their order."""
    targets, found = related(parts, WORKBOOK_PART), {}
    for sheet in ElementTree.fromstring(parts[WORKBOOK_PART]).iterfind(".//{*}sheet"):
        relation = next((value for name, value in sheet.items() if name.endswith("}id")), "")
        found[sheet.attrib["name"]] = targets.get(relation, "")
    return found


def stored(parts: Mapping[str, bytes]) -> io.BytesIO:
    """An archive without compression, for a library to read."""
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    buffer.seek(0)
    return buffer


def _zipped(parts: Mapping[str, Iterable[bytes]]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=_COMPRESSION) as archive:
        for name, pieces in parts.items():
            with archive.open(name, "w") as member, io.BufferedWriter(member, 1 << 20) as buffered:
                buffered.writelines(pieces)
    return buffer.getvalue()


def copy_of(parts: Mapping[str, bytes], suffix: str) -> bytes:
    if suffix == ".xlsx" and any(part.endswith("vbaProject.bin") for part in parts):
        raise OutputError("the workbook has macros, which an .xlsx file cannot hold. Name the output .xlsm.")
    copied: dict[str, Iterable[bytes]] = {part: [data] for part, data in parts.items()}
    if suffix in _TYPES and _TYPES_PART in parts:
        (other,) = set(_TYPES.values()) - {_TYPES[suffix]}
        copied[_TYPES_PART] = [parts[_TYPES_PART].replace(other.encode(), _TYPES[suffix].encode())]
    return _zipped(copied)


def _relation(kind: str, target: str) -> str:
    relation = f'<Relationship Id="rId1" Type="{_RELATIONS}/{kind}" Target="{target}"/>'
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{relation}</Relationships>'


def _new_sheet(rows: Sequence[Sequence[str | float]]) -> Iterator[bytes]:
    yield f'<worksheet xmlns="{_MAIN}"><sheetData>'.encode()
    for number, row in enumerate(rows, 1):
        if cells := [cell_xml(number, column, value) for column, value in enumerate(row) if value != ""]:
            yield f'<row r="{number}">{"".join(cells)}</row>'.encode()
    yield b"</sheetData></worksheet>"


def new_workbook(rows: Sequence[Sequence[str | float]], suffix: str = ".xlsx") -> bytes:
    """One sheet of texts and numbers."""
    sheet = "worksheets/sheet1.xml"
    parts = {
        _TYPES_PART: f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Override PartName="/{WORKBOOK_PART}" ContentType="{_TYPES.get(suffix, _TYPES[".xlsx"])}"/>'
        f'<Override PartName="/xl/{sheet}" ContentType="{_MEDIA}.worksheet+xml"/></Types>',
        "_rels/.rels": _relation("officeDocument", WORKBOOK_PART),
        WORKBOOK_PART: f'<workbook xmlns="{_MAIN}" xmlns:r="{_RELATIONS}">'
        '<sheets><sheet name="Sheet1" sheetId="1" r:id="rId1"/></sheets></workbook>',
        "xl/_rels/workbook.xml.rels": _relation("worksheet", sheet),
    }
    return _zipped({name: [xml.encode()] for name, xml in parts.items()} | {f"xl/{sheet}": _new_sheet(rows)})
