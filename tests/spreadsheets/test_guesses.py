"""Whether a first row is a header, and whether a TSV is quoted."""

import csv
import io
import json

import pytest

from tests.support import run_process, write

LONG = "这家店的菜很好吃而且服务也非常热情周到"


@pytest.mark.parametrize(
    ("content", "rows", "warning"),
    [
        ("北京天气\t新闻\n上海天气\t新闻\n", 2, ""),
        ("编号\t名次\n甲\t1\n乙\t2\n", 2, ""),
        ("用户评论\n北京天气\n", 1, ""),
        ("body\n北京天气\n", 1, ""),
        ("北京天气\n上海的天气\n", 2, "taken for a text"),
        (f"心得\n{LONG}\n", 1, "taken for a header"),
    ],
)
def test_no_first_row_is_lost_in_silence(cli, tmp_path, content, rows, warning):
    outcome = cli("keywords", write(tmp_path / "a.tsv", content), "--column", "1")
    assert outcome.out.count("\n") == rows and warning in outcome.err and bool(outcome.err) == bool(warning)


@pytest.mark.parametrize("filler", [0, 40_000])
@pytest.mark.parametrize("form", ["{}\t{}\n", "{1}\n"])
def test_stray_quotes_merge_no_rows(cli, tmp_path, filler, form):
    cells = ["text", '"好"', *["北京"] * filler, '"很好', "上海", '不错"']
    path = write(tmp_path / "a.tsv", "".join(form.format(*pair) for pair in enumerate(cells)))
    outcome = cli("cut", path, "--column", "text")
    assert [line.split("\t")[-1].replace(" ", "") for line in outcome.out.splitlines()] == [
        "words",
        *cells[1:],
    ]
    assert outcome.err.count("\n") == 1 and f"line {filler + 3}: a quotation mark" in outcome.err


def test_a_pipe_is_judged_alike():
    result = run_process("cut", "--column", "b", stdin='a\tb\n1\t"很好\n2\t不错"\n'.encode())
    assert result.stdout.count(b"\n") == 3 and b"line 2" in result.stderr


def test_a_spreadsheets_quoted_line_breaks_stay(cli, tmp_path):
    outcome = cli("cut", write(tmp_path / "a.tsv", 'id\ttext\n1\t"北京\n上海"\n'), "--column", "text")
    assert (outcome.out, outcome.err) == ('id\ttext\twords\n1\t"北京\n上海"\t北京 上海\n', "")


@pytest.mark.parametrize("line_break", ["\n", "\r", "\r\n"])
def test_nothing_matches_across_a_cells_line_break(cli, tmp_path, line_break):
    path = write(tmp_path / "a.csv", f'text\n"《北京{line_break}上海》"\n')
    words = write(tmp_path / "words", "北京 上海\t\n")
    cli(
        "cut",
        path,
        "--column",
        "text",
        "--pattern",
        "《[^》]+》",
        "-u",
        words,
        "-d",
        "|",
        "-o",
        tmp_path / "b.csv",
    )
    rows = list(csv.reader(io.StringIO((tmp_path / "b.csv").read_bytes().decode(), newline="")))
    assert rows[1:] == [[f"《北京{line_break}上海》", "《|北京|上海|》"]]
    path = write(tmp_path / "a.jsonl", json.dumps({"text": f"北京{line_break}上海"}))
    assert cli("count", path, "--column", "text", "--pattern", ".+").out == "上海\t1\n北京\t1\n"
