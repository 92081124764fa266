"""XlsxWriter and openpyxl write the inputs, and openpyxl reads the outputs."""

import datetime
import os
import re
import zipfile

import openpyxl
import pytest
import xlsxwriter
from python_calamine import CalamineWorkbook

from tests.support import FIXTURES, write

SHEET = "xl/worksheets/sheet1.xml"
PICTURE = bytes.fromhex(
    "89504e470d0a1a0a0000000d49484452000000010000000108000000003a7e9b550000000a49444154789c6360000000020001"
    "48afa4710000000049454e44ae426082"
)


@pytest.fixture
def book(tmp_path):
    """Gives a sheet whose first rows are filled, and a function that saves it and returns its path."""
    book = xlsxwriter.Workbook(tmp_path / "in.xlsx")
    sheet = book.add_worksheet()
    sheet.write_column("A1", ["评论", "我爱北京", "天气很好"])
    sheet.bold, sheet.date = book.add_format({"bold": True}), book.add_format({"num_format": "yyyy-mm-dd"})
    return sheet, lambda: book.close() or tmp_path / "in.xlsx"


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def rewritten(path, change):
    content = parts(path)
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in content.items():
            archive.writestr(name, change(data) if name == SHEET else data)
    return path


def values(path, **options):
    return list(openpyxl.load_workbook(path, **options).active.values)


def test_all_but_the_new_cells_is_copied_as_it_is(cli, tmp_path, book):
    sheet, save = book
    sheet.write_formula("B2", "=1+1", None, 2)
    sheet.insert_image("F1", write(tmp_path / "a.png", PICTURE))
    sheet.insert_textbox("F9", "说明")
    sheet.add_sparkline("E5", {"range": "B1:B3"})
    path, output = save(), tmp_path / "out.xlsx"
    assert cli("cut", path, "--column", "评论", "-o", output).err == ""
    before, after = parts(path), parts(output)
    assert after.keys() == before.keys() and [n for n in before if before[n] != after[n]] == [SHEET]
    added = rb'<c r="C\d" t="inlineStr">.*?</c>| spans="[^"]*"|<dimension[^>]*>'
    assert re.sub(added, b"", after[SHEET]) == re.sub(added, b"", before[SHEET])
    assert values(output, read_only=True, data_only=True)[1] == ("我爱北京", 2, "我 爱 北京")


def without_addresses(xml):
    return re.sub(rb' r="\w+"', b"", xml)


def with_a_prefix(xml):
    return re.sub(rb"<(/?)(?=[a-z])", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x=")


def indented(xml):
    return re.sub(rb"(<c |</?row)", rb"\n  <!-- <row> -->\1", xml)


@pytest.mark.parametrize("change", [bytes, without_addresses, with_a_prefix, indented])
def test_sheets_as_other_programs_write_them(cli, tmp_path, book, change):
    sheet, save = book
    for cell in ("B1", "B2", "C2"):
        sheet.write_blank(cell, None, sheet.bold)
    assert cli("cut", rewritten(save(), change), "--column", 1, "-o", tmp_path / "out.xlsx").err == ""
    assert [row[1] for row in values(tmp_path / "out.xlsx")] == ["words", "我 爱 北京", "天气 很 好"]


def test_a_formatted_empty_cell_is_no_row(cli, book):
    sheet, save = book
    sheet.write_blank("A1048576", None, sheet.bold)
    assert cli("cut", save(), "--column", "评论").out.count("\n") == 3


def test_a_stray_cell_far_away_is_refused(cli, book):
    sheet, save = book
    sheet.write("XFD1048576", 1)
    assert cli("count", save(), "--column", "评论").failed_with("XFD1048576", "stray")


def test_values_are_spelled_as_a_spreadsheet_shows_them(cli, book):
    sheet, save = book
    sheet.write_row("B1", list("abcd"))
    sheet.write_row("B2", [7, 2.5])
    sheet.write_datetime("D2", datetime.datetime(2031, 1, 2), sheet.date)
    sheet.write_formula("E2", "=1/0", None, "#DIV/0!")
    assert "我爱北京,7,2.5,2031-01-02,#DIV/0!,我 爱 北京" in cli("cut", save(), "--column", "评论").out


def test_escapes_are_read_and_written(cli, tmp_path, book):
    sheet, save = book
    sheet.write("A2", "北京\r\n北京")
    path = save()
    assert b"_x000D_" in parts(path)["xl/sharedStrings.xml"]
    assert cli("count", path, "--column", "评论").out == "北京\t2\n天气\t1\n好\t1\n很\t1\n"
    cli("cut", write(tmp_path / "in.csv", "a\n_x0041_\x01<&"), "--column", "a", "-o", tmp_path / "out.xlsx")
    assert (
        CalamineWorkbook.from_path(tmp_path / "out.xlsx").get_sheet_by_index(0).to_python()[1][0]
        == "_x0041_\x01<&"
    )


def test_a_formula_without_a_value_is_warned_of(cli, tmp_path):
    book = openpyxl.Workbook()
    for row in (["评论", "分"], ["好", "=1"], ["=A2", 1], ["=A2", 1]):
        book.active.append(row)
    book.save(tmp_path / "in.xlsx")
    outcome = cli("count", tmp_path / "in.xlsx", "--column", "评论")
    assert outcome.out == "好\t1\n" and "2 formula(s)" in outcome.err and "first is A3" in outcome.err


@pytest.mark.parametrize(
    ("row", "message"), [("好," * 16_383 + "好", "16,384 columns"), ("𠮷" * 16_384, "32,767 characters")]
)
def test_excels_limits(cli, tmp_path, row, message):
    header = ",".join(f"列{number}" for number in range(row.count(",") + 1))
    table = write(tmp_path / "in.csv", f"{header}\n{row}\n")
    assert cli("cut", table, "--column", "列0", "-o", tmp_path / "out.xlsx").failed_with(message, ".csv")
    assert not (tmp_path / "out.xlsx").exists()


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_is_no_damage(cli, tmp_path, book):
    (tmp_path / "out.xlsx").symlink_to("/dev/full")
    assert cli("cut", book[1](), "--column", 1, "-o", tmp_path / "out.xlsx").failed_with("out.xlsx", "space")


def test_macros_are_not_dropped(cli, tmp_path, book):
    with zipfile.ZipFile(path := book[1](), "a") as archive:
        archive.writestr("xl/vbaProject.bin", b"code")
    assert cli("cut", path, "--column", 1, "-o", tmp_path / "out.xlsx").failed_with("macros", ".xlsm")
    assert cli("cut", path, "--column", 1, "-o", tmp_path / "out.xlsm").status == 0
    assert b"macroEnabled" in parts(tmp_path / "out.xlsm")["[Content_Types].xml"]


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_each_kind_and_its_merged_labels(cli, tmp_path, kind):
    path = FIXTURES / "workbooks" / f"merged.{kind}"
    trained = cli("train", path, "--task", "classify", "-o", tmp_path / "m")
    assert "5 texts in 2 classes: '好评' 3, '差评' 2." in trained.err
    written = cli("cut", path, "--column", "评论", "-o", tmp_path / "out.xlsx")
    assert ("only the values" in written.err) == (kind != "xlsx")
    assert values(tmp_path / "out.xlsx")[1] == ("味道很好", "好评", "味道 很 好")


@pytest.mark.parametrize("format", ["yyyy-mm-dd", "[h]:mm:ss", "General"])
def test_a_huge_number_keeps_its_digits_in_any_format(cli, tmp_path, format):
    book = openpyxl.Workbook()
    for row in (
        ["评论", "编号"],
        ["好", -(10**15)],
        ["好", 13812345678],
        ["好", 2.02401011234567e17],
        ["好", 7e20],
    ):
        book.active.append(row)
        book.active.cell(book.active.max_row, 2).number_format = format
    book.save(path := tmp_path / "in.xlsx")
    rewritten(path, lambda xml: xml.replace(b"7e+20", b"110101199003071234"))
    outcome = cli("cut", path, "--column", "评论")
    ids = [line.split(",")[1] for line in outcome.out.splitlines()[1:]]
    assert outcome.err == "" and ids == [
        "-1" + "0" * 15,
        "13812345678",
        "202401011234567000",
        "110101199003071234",
    ]


def test_a_panic_in_another_format_is_one_line(cli, tmp_path):
    content = (FIXTURES / "workbooks/huge-date.xls").read_bytes()
    assert cli("cut", write(tmp_path / "a.xls", content), "--column", "评论").failed_with(
        "row 2", "too large"
    )


@pytest.mark.parametrize("column", ["评论", "1"])
def test_hidden_empty_and_overgrown_sheets_lose_to_a_plain_one(cli, tmp_path, column):
    with xlsxwriter.Workbook(path := tmp_path / "in.xlsx") as book:
        hidden, _, wanted, stray = (book.add_worksheet() for _ in range(4))
        hidden.write_column("A1", ["评论", "旧的"])
        wanted.write_column("A1", ["评论", "我爱北京"])
        stray.write("XFD1048576", "x")
        wanted.activate(), hidden.hide()
    assert "我 爱 北京" in cli("cut", path, "--column", column).out
    assert cli("cut", path, "--column", "1", "--sheet", "4").failed_with("XFD1048576")


def test_the_new_column_is_not_hidden(cli, tmp_path, book):
    sheet, save = book
    sheet.set_column("B:XFD", None, None, {"hidden": True})
    cli("cut", save(), "--column", "评论", "-o", output := tmp_path / "out.xlsx")
    columns = openpyxl.load_workbook(output).active.column_dimensions
    assert [(each.min, each.max, each.hidden) for each in columns.values()] == [
        (2, 2, False),
        (3, 16384, True),
    ]


def test_a_filter_takes_in_the_new_column(cli, tmp_path, book):
    sheet, save = book
    sheet.autofilter("A1:A3")
    cli("cut", save(), "--column", "评论", "-o", output := tmp_path / "out.xlsx")
    assert openpyxl.load_workbook(output).active.auto_filter.ref == "A1:B3"
    assert b"!$A$1:$B$3<" in parts(output)["xl/workbook.xml"]


@pytest.mark.parametrize("has_neighbour", [False, True])
def test_a_table_takes_in_the_new_column_or_says_that_it_cannot(cli, tmp_path, book, has_neighbour):
    sheet, save = book
    sheet.add_table("A1:A3", {"columns": [{"header": "评论"}]})
    sheet.write("C2", "旁注" * has_neighbour)
    outcome = cli("cut", save(), "--column", "评论", "-o", output := tmp_path / "out.xlsx")
    table = openpyxl.load_workbook(output).active.tables["Table1"]
    assert ("outside the table 'Table1'" in outcome.err) == has_neighbour
    assert table.ref == table.autoFilter.ref == ("A1:A3" if has_neighbour else "A1:B3")
    assert table.column_names == ["评论", "words"][: 2 - has_neighbour]


def repacked(source, target, change):
    with zipfile.ZipFile(target, "w") as archive:
        for name, data in parts(source).items():
            archive.writestr(*change(name, data))
    return target


def test_backslashes_in_the_archives_names(cli, tmp_path, book):
    path = repacked(book[1](), tmp_path / "a.xlsx", lambda name, data: (name.replace("/", "\\"), data))
    assert cli("cut", path, "--column", "评论", "-o", tmp_path / "out.xlsx").err == ""
    assert values(tmp_path / "out.xlsx")[1] == ("我爱北京", "我 爱 北京")


def test_an_ods_with_a_stray_cell(cli, tmp_path):
    cell = b'<table:table-cell office:value-type="string"><text:p>x</text:p></table:table-cell>'
    far = b"""</table:table><table:table table:name="far"><table:table-row>%b</table:table-row>
        <table:table-row table:number-rows-repeated="999999"><table:table-cell/></table:table-row>
        <table:table-row><table:table-cell table:number-columns-repeated="999"/>%b
        </table:table-row></table:table>"""
    path = repacked(
        FIXTURES / "workbooks/merged.ods",
        tmp_path / "a.ods",
        lambda name, data: (name, data.replace(b"</table:table>", far % (cell, cell), 1)),
    )
    assert "味道 很 好" in cli("cut", path, "--column", "评论").out
    assert cli("cut", path, "--column", "1", "--sheet", "far").failed_with("'far'", "stray cell")


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.xlsx", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + "EncryptedPackage".encode("utf-16-le"), "password"),
        ("a.xls", "\ufeff<html><table><tr><td>评论</td></tr></table>".encode(), "HTML"),
        (
            "a.xls",
            b'<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet">',
            "2003",
        ),
        ("a.parquet", b"PAR1\x15\x04\x15\x8c\x01", "Parquet"),
    ],
)
@pytest.mark.parametrize("options", [[], ["--column", "1"]])
def test_the_cause_is_named(cli, tmp_path, name, content, cause, options):
    assert cli("cut", write(tmp_path / name, content), *options).failed_with(cause)
