"""The zip archive of an xlsx workbook: finding a sheet in it, copying it with one part changed, a new one."""

import io
import posixpath
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from urllib.parse import unquote
from xml.etree import ElementTree

from segmenter.base.errors import OutputError
from segmenter.files.tables.sheet_xml import cell_xml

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


def sheet_part(archive: zipfile.ZipFile, title: str) -> str:
    """The name of the member that holds a sheet."""
    sheets = ElementTree.fromstring(archive.read(WORKBOOK_PART)).iterfind(".//{*}sheet")
    sheet = next(each for each in sheets if each.get("name") == title)
    relation = next(value for name, value in sheet.items() if name.endswith("}id"))
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    target = next(each.attrib["Target"] for each in relations if each.get("Id") == relation)
    wanted = posixpath.normpath(posixpath.join("/xl", unquote(target)))[1:].lower()
    return next(name for name in archive.namelist() if name.replace("\\", "/").lower() == wanted)


def _zipped(parts: Mapping[str, Iterable[bytes]]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=_COMPRESSION) as archive:
        for name, pieces in parts.items():
            with archive.open(name, "w") as member, io.BufferedWriter(member, 1 << 20) as buffered:
                buffered.writelines(pieces)
    return buffer.getvalue()


def copy_with_part(parts: Mapping[str, bytes], name: str, content: Iterable[bytes], suffix: str) -> bytes:
    """A workbook's parts as they are, but for one."""
    if suffix == ".xlsx" and any(part.endswith("vbaProject.bin") for part in parts):
        raise OutputError("the workbook has macros, which an .xlsx file cannot hold. Name the output .xlsm.")
    copied: dict[str, Iterable[bytes]] = {part: [data] for part, data in parts.items()}
    if suffix in _TYPES and _TYPES_PART in parts:
        (other,) = set(_TYPES.values()) - {_TYPES[suffix]}
        copied[_TYPES_PART] = [parts[_TYPES_PART].replace(other.encode(), _TYPES[suffix].encode())]
    return _zipped(copied | {name: content})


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
