import csv
import io
import json
import zipfile

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import segmenter
from tests.support import run_process, write

ROWS = [
    ["编号", "评论", "分"],
    ["007", '他说"好",\r\n我爱北京', "1.50"],
    ["008", "", ""],
    [],
    ["009", "=北京天气", "5"],
]
WORDS = ['他 说 " 好 " , 我 爱 北京', "", None, "'= 北京 天气"]
WANTED = [[*row, new] if row else [] for row, new in zip(ROWS, ["words", *WORDS], strict=True)]


def spelled(rows, delimiter=","):
    csv.writer(text := io.StringIO(), delimiter=delimiter).writerows(rows)
    return text.getvalue()


def parsed(path, delimiter=","):
    return list(
        csv.reader(io.StringIO(path.read_bytes().decode("utf-8-sig"), newline=""), delimiter=delimiter)
    )


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


@pytest.mark.parametrize("column", ["评论", "2"])
@pytest.mark.parametrize("title", [[], [["十二月的评论"], []]])
@pytest.mark.parametrize(
    ("encoding", "delimiter"), [("utf-8", ","), ("gbk", ","), ("utf-16", "\t"), ("utf-8-sig", ";")]
)
def test_files_as_people_save_them(cli, tmp_path, encoding, delimiter, title, column):
    path, output = write(tmp_path / "in", spelled(title + ROWS, delimiter), encoding), tmp_path / "out"
    assert cli("cut", path, "--column", column, "-o", output).err == ""
    rows = parsed(output, delimiter)
    assert rows[len(title) :] == WANTED and [list(filter(None, row)) for row in rows[: len(title)]] == title
    assert output.read_bytes().startswith(b"\xef\xbb\xbf")


cells = st.text('我爱北京 ,;"\r\n\t=a0', max_size=8)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=60)
@given(st.lists(st.lists(cells, min_size=2, max_size=2), max_size=20), st.sampled_from(",;\t"))
def test_every_cell_survives_any_block_size(tmp_path, monkeypatch, rows, delimiter):
    monkeypatch.setattr("segmenter.files.reading._CHUNK", 16)
    monkeypatch.setattr("segmenter.spreadsheets.delimited._SAMPLE", 2)
    path = write(tmp_path / "in", spelled([["a", "text"], *rows], delimiter))
    segmenter.cut_files(path, tmp_path / "out", column="text", encoding="utf-8")
    written = parsed(tmp_path / "out", delimiter)[1:]
    assert [row[:2] for row in written] == rows
    assert [row[2].removeprefix("'").split() for row in written] == [
        segmenter.cut(text.replace("\n", " ")) for _, text in rows
    ]


def test_a_table_without_a_header_and_tsv_without_quoting(cli, tmp_path):
    path = write(tmp_path / "in.tsv", '1\t"我爱北京\n2\t好"\n3\t"好"吗\n')
    assert [line.split("\t")[1] for line in cli("cut", path, "--column", 2).out.splitlines()] == [
        '"我爱北京',
        '好"',
        '"好"吗',
    ]


def test_json_lines(cli, tmp_path):
    lines = ['{"id": 1.50, "text": "我爱\\n\\"北京\\"\\u0001"}', "", '{"text": null, "words": 1}', "{}"]
    output = (
        run_process("cut", "--column", "text", stdin="\n".join(lines).encode()).stdout.decode().split("\n")
    )
    assert output[0].startswith(lines[0][:-1]) and output[1] == ""
    assert [json.loads(output[n])["words_2"] for n in (0, 2, 3)] == [
        ["我", "爱", '"', "北京", '"', "\x01"],
        [],
        [],
    ]
    deep = write(tmp_path / "deep", '{"a":' * 100_000 + "1" + "}" * 100_000)
    assert cli("cut", deep, "--column", "a").failed_with("line 1", "nested too deeply")
    assert cli("cut", write(tmp_path / "bad", '{"a":"b"}\n{"a":'), "--column", "a").failed_with(
        "line 2", "JSON"
    )


def test_a_workbook_keeps_all_that_it_held(cli, tmp_path):
    rows = [["标题"], ["编号", "评论", "和"], ["007", "-北京天气", "=1+1"], [8, 3.5, None]]
    path = workbook(tmp_path / "in.xlsx", notes=[["说明"]], data=rows)
    assert cli("tag", path, "--column", "评论", "-o", tmp_path / "out.xlsx").err == ""
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    written = list(map(list, book["data"].values))
    assert book.sheetnames == ["notes", "data"] and [row[:3] for row in written[1:]] == rows[1:]
    assert [row[3] for row in written] == [None, "tags", "-/w 北京/ns 天气/n", "3.5/m"]
    as_text = cli("cut", path, "--column", 2, "--sheet", "data")
    assert "007,-北京天气,,'- 北京 天气" in as_text.out and "The first is C3" in as_text.err
    assert cli("cut", path).failed_with("--column") and cli(
        "cut", path, "--column", 1, "--sheet", "x"
    ).failed_with("'notes', 'data'")


def test_text_never_becomes_a_formula_in_a_workbook(cli, tmp_path):
    cli("cut", write(tmp_path / "in.csv", spelled(ROWS)), "--column", "评论", "-o", tmp_path / "out.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "out.xlsx").active
    assert [(cell.value, cell.data_type) for cell in sheet[5][1::2]] == [
        ("=北京天气", "s"),
        ("= 北京 天气", "s"),
    ]


def test_a_workbook_that_expands_or_is_damaged_is_refused(cli, tmp_path, monkeypatch):
    path = workbook(tmp_path / "in.xlsx", data=[["a"], ["好"]])
    with zipfile.ZipFile(tmp_path / "bad.xlsx", "w") as archive:
        archive.writestr("xl/workbook.xml", "<")
    assert cli("count", tmp_path / "bad.xlsx", "--column", "a").failed_with("damaged workbook")
    monkeypatch.setattr("segmenter.spreadsheets.books.MOST_BYTES", 1000)
    assert cli("count", path, "--column", "a").failed_with("unpacks to over")


@pytest.mark.parametrize(
    ("text", "column", "message"),
    [
        ("id,评论\n1,好\n", "内容", "no column '内容'. Choose by name or number: 1 'id', 2 '评论'"),
        ('id,评论\n1,好\n2,"好\n3,好\n', "评论", "line 3: a quotation mark"),
        ("id,评论\n1,好\n2,好,很好\n", "评论", "line 3: has 3 cells"),
        ("", "评论", "no column"),
    ],
)
def test_a_bad_table_gets_one_line_and_no_output(cli, tmp_path, text, column, message):
    assert cli(
        "cut", write(tmp_path / "in.csv", text), "--column", column, "-o", tmp_path / "out"
    ).failed_with(message)
    assert not (tmp_path / "out").exists()


def test_without_a_column_it_is_text_with_a_hint(cli, tmp_path):
    outcome = cli("cut", write(tmp_path / "in.csv", "1,我爱北京\n"))
    assert (outcome.status, outcome.out) == (0, "1 , 我 爱 北京\n") and "--column" in outcome.err
