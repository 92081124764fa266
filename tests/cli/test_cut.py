import errno
import gzip
import json
import os
import signal
import subprocess
import sys
import time

import conllu
import pytest

from segmenter.cli import platform
from segmenter.files.corpora.reading import read_corpus
from tests.support import COMMAND, ROOT, plain_path, run_process, write

SAMPLE = (ROOT / "corpora/sample.txt").read_text("utf-8")
AWKWARD = SAMPLE + '\n  他说"a\\b"\t\x01 Nova Pad\u2028完 \n' + "长" * 1200 + "\n"


@pytest.fixture
def large(tmp_path):
    """Enough for the kernel, and for several blocks."""
    return write(tmp_path / "large.txt", AWKWARD * 300)


def test_a_line_out_for_each_line_in():
    result = run_process(
        "cut", stdin="我爱北京\r\n\r\n \t\n上海".encode("gbk"), env={"LC_ALL": "C", "PYTHONUTF8": "0"}
    )
    assert (result.stdout.decode(), result.stderr) == ("我 爱 北京\n\n\n上海\n", b"")


def test_text_in_an_ascii_locale():
    environment = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    assert (
        run_process("cut", "-t", "我爱北京", "-d", "｜", env=environment).stdout.decode() == "我｜爱｜北京\n"
    )


@pytest.mark.parametrize(
    "arguments",
    [
        "cut",
        "cut -d ||",
        "cut --format jsonl --mode search",
        "cut --format bmes --no-punct",
        "cut --confidence",
        "tag",
        "tag --entities --format jsonl --no-punct",
    ],
)
def test_kernels_and_threads_write_the_bytes_that_python_does(cli, large, tmp_path, arguments):
    arguments = [*arguments.split(), "-u", write(tmp_path / "words", "nova pad")]
    with plain_path():
        once = cli(*arguments, write(tmp_path / "small.txt", AWKWARD)).out
    for jobs in (1, 3):
        assert cli(*arguments, large, "-j", jobs).out.split("\n") == (once * 300).split("\n")


def test_jsonl_offsets_point_into_the_line(cli, tmp_path):
    rows = cli("cut", write(tmp_path / "in", AWKWARD), "--format", "jsonl", "--mode", "search").out.split(
        "\n"
    )[:-1]
    records = list(map(json.loads, rows))
    assert [record["text"] for record in records] == AWKWARD.split("\n")[:-1]
    assert all(r["text"][t["start"] : t["end"]] == t["text"] for r in records for t in r["tokens"])


@pytest.mark.parametrize("command", ["cut", "tag"])
@pytest.mark.parametrize("format", ["bmes", "conllu"])
def test_corpus_formats_read_back(cli, tmp_path, command, format):
    words, output = write(tmp_path / "words", "nova pad"), tmp_path / "out"
    cli(command, "-t", "我用Nova Pad 学习\n\n# 好", "-u", words, "--format", format, "-o", output)
    assert [sentence.words for sentence in read_corpus(output)] == [
        ["我", "用", "NovaPad", "学习"],
        ["#", "好"],
    ]


def test_conllu_keeps_the_spaces(cli):
    (sentence,) = conllu.parse(cli("cut", "-t", "我用 Python 3写作。", "--format", "conllu").out)
    rebuilt = "".join(token["form"] + " " * (token["misc"] is None) for token in sentence)
    assert rebuilt == sentence.metadata["text"] == "我用 Python 3写作。"


def test_confidence_and_nbest(cli):
    scored = [
        item.split("/") for item in cli("cut", "-t", "我爱北京。", "--confidence", "--no-punct").out.split()
    ]
    assert [word for word, _ in scored] == ["我", "爱", "北京"] and all(
        len(p) == 4 and float(p) > 0.5 for _, p in scored
    )
    lines = cli("cut", "-t", "我爱北京", "--nbest", 2).out.split("\n")
    assert [line.partition("\t")[2] for line in lines[::2]] == ["我 爱 北京", ""] and len(lines) == 4
    record = json.loads(cli("cut", "-t", "北京", "--nbest", 2, "--confidence", "--format", "jsonl").out)
    assert record["nbest"][0] == {
        "words": ["北京"],
        "probability": pytest.approx(record["tokens"][0]["confidence"], abs=1e-6),
    }


def test_tag(cli):
    assert (
        cli("tag", "-t", "王建国去了上海。", "--entities", "--no-punct").out
        == "[王建国/nr]nr 去/v 了/u [上海/ns]ns\n"
    )
    assert cli("tag", "-t", "上 海", "--pretokenized").out.count("/") == 2
    record = json.loads(cli("tag", "-t", " 去上海", "--entities", "--format", "jsonl").out)
    assert record["entities"] == [{"text": "上海", "start": 2, "end": 4, "type": "ns"}]
    assert record["tokens"][1] == {"text": "上海", "start": 2, "end": 4, "tag": "ns"}


def test_output_encodings(cli, tmp_path):
    cli("cut", "-t", "我爱北京", "--output-encoding", "gbk", "-o", tmp_path / "out.gz")
    assert gzip.decompress((tmp_path / "out.gz").read_bytes()) == "我 爱 北京\n".encode("gbk")
    assert cli("cut", "-t", "好\n👍", "--output-encoding", "gbk").failed_with("line 2", "U+1F44D")


def test_a_bad_byte_leaves_the_output_as_it_was(cli, large, tmp_path):
    large.write_bytes(large.read_bytes() + b"\xff\n")
    output = write(tmp_path / "out", "precious")
    assert cli("cut", large, "-o", output).failed_with(
        f"line {AWKWARD.count(chr(10)) * 300 + 1}:", "--errors replace"
    )
    assert output.read_text() == "precious" and len(list(tmp_path.iterdir())) == 2
    outcome = cli("cut", large, "--errors", "replace")
    assert outcome.status == 0 and outcome.out.endswith("\ufffd\n") and "replaced 1 " in outcome.err


def test_a_tree_is_mirrored(cli, tmp_path):
    write(tmp_path / "in/a/one.txt", "我爱北京", "gbk")
    write(tmp_path / "in/.hidden", "不要")
    write(tmp_path / "in/0.pdf", "%PDF-1.4")
    assert cli("cut", tmp_path / "in", "-o", tmp_path / "out").failed_with("0.pdf", "PDF")
    written = {path: path.read_text("utf-8") for path in (tmp_path / "out").rglob("*") if path.is_file()}
    assert written == {tmp_path / "out/a/one.txt": "我 爱 北京\n"}


def test_an_input_is_never_overwritten(cli, tmp_path):
    text = write(tmp_path / "in/text", "我爱北京")
    assert cli("cut", text, "-o", text).failed_with("both an input and the output")
    assert cli("cut", "-t", "好", "-u", text, "-o", text).failed_with("both an input and the output")
    assert cli("cut", text.parent, "-o", text.parent).failed_with("replace the input")
    with text.open("ab") as appended:
        assert (
            subprocess.run([*COMMAND, "cut", text], stdout=appended, stderr=subprocess.PIPE).returncode == 1
        )
    assert text.read_text("utf-8") == "我爱北京"


@pytest.mark.parametrize(
    ("arguments", "fragment"),
    [
        (["absent[bold]\x1b.txt"], "absent[bold]\\x1b.txt: no such file"),
        (["-t", "好", "-m", "absent"], "no such model"),
        (["-t", "好", "--encoding", "klingon"], "unknown encoding"),
        (["-t", "好", "--format", "xml"], "--format must be"),
        (["-t", "好", "--nbest", "101"], "--nbest must be"),
        (["-t", "好", "--format", "bmes", "--mode", "search"], "no place"),
        (["-t", "好", "-o", "absent/out"], "does not exist"),
        (["我爱北京"], "put -t before it"),
        (["-t", "好", "-o", "absent/"], "is a folder"),
        (["--unheard-of"], "No such option"),
    ],
)
def test_mistakes_get_one_line(cli, arguments, fragment):
    assert cli("cut", *arguments).failed_with(fragment)


def start(*arguments, **options):
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen([*COMMAND, *map(str, arguments)], **pipes, **options)


def test_as_a_co_process_on_both_paths():
    with start("cut", "-j", 2) as process:
        for _ in range(700):
            process.stdin.write("我爱北京\n".encode())
            process.stdin.flush()
            assert process.stdout.readline().decode() == "我 爱 北京\n"


def test_a_closed_pipe_ends_quietly(large):
    with start("cut", large) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.wait(), process.stderr.read()) == (0, b"")


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_ctrl_c_leaves_no_half_written_file(tmp_path):
    def heed_ctrl_c():  # a shell's background jobs inherit "ignore"
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with start("cut", "-o", tmp_path / "out", preexec_fn=heed_ctrl_c) as process:
        while not list(tmp_path.iterdir()) and process.poll() is None:
            time.sleep(0.02)
        time.sleep(0.2)
        process.send_signal(signal.SIGINT)
        assert (process.wait(30), process.stderr.read()) == (130, b"")
    assert not list(tmp_path.iterdir())


def test_a_name_that_ends_in_a_slash_is_a_folder(cli, tmp_path):
    texts = [write(tmp_path / name, "我爱北京") for name in ("a.txt", "b.txt")]
    assert cli("cut", *texts, "-o", f"{tmp_path}/out/").status == 0
    assert [file.read_text("utf-8") for file in (tmp_path / "out").iterdir()] == ["我 爱 北京\n"] * 2


def test_explain_takes_t(cli):
    assert cli("explain", "-t", "我爱北京").out == cli("explain", "我爱北京").out != ""
    assert cli("explain").failed_with("one text")


def test_as_on_windows(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(platform, "ON_WINDOWS", True)
    monkeypatch.chdir(tmp_path)
    for name in ("b.txt", "a[1].txt"):
        write(tmp_path / name, "好")
    given = ["cut", "*.txt", "a[1].*", "*.csv", "-d", "*"]
    assert platform.arguments_as_meant(given) == ["cut", "a[1].txt", "b.txt", "a[1].txt", "*.csv", "-d", "*"]

    def fail(*arguments, **options):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr("segmenter.api.files.cut_files", fail)
    monkeypatch.setattr("segmenter.cli._abandon_output", lambda: None)
    assert vars(cli("cut", "b.txt")) == {"status": 0, "out": "", "err": ""}


@pytest.mark.parametrize(
    "arguments",
    [
        "-t 我爱北京",
        "FILE FILE",
        "FILE -t 我",
        "-t -t",
        "nowhere",
        "-t 我 -o FILE/x",
        "FILE -u FILE -m ud",
        "-t 我 -u nowhere -u FILE",
        "-t 我的书，你好世界 --no-punct --stopwords default --stopwords FILE",
        "-t 中国科学院在北京 OWN --granularity long",
    ],
)
@pytest.mark.parametrize("command", ["cut", "tag"])
def test_the_shortcut_does_what_typer_does(cli, tmp_path, monkeypatch, command, arguments):
    arguments = arguments.replace("OWN", "--entities" if command == "tag" else "--mode search")
    line = [command, *arguments.replace("FILE", str(write(tmp_path / "in", "你好世界\n"))).split()]
    by_typer = cli(*line, "--errors", "strict")
    monkeypatch.delattr("segmenter.cli.app.dispatch")
    assert cli(*line) == by_typer


@pytest.mark.parametrize(
    "line", ["cut -t 我 -t 你", "cut in.csv --column 1 --column=2", "count --pos n --pos v"]
)
def test_an_option_that_chooses_the_input_is_refused_twice(cli, line):
    assert cli(*line.split()).failed_with("is given twice")


@pytest.mark.parametrize(
    "line", ["cut -t 好 -o w.xlsx", "tag -t 好 -o w.docx", "count -t 好 -o c.xls", "keywords -t 好 -o k.ods"]
)
def test_text_is_not_written_under_another_formats_name(cli, tmp_path, monkeypatch, line):
    monkeypatch.chdir(tmp_path)
    assert cli(*line.split()).failed_with(line.split()[-1], "Name") and not list(tmp_path.iterdir())


def test_a_folders_system_files_are_left_out(cli, tmp_path):
    for name in ("a.txt", "desktop.ini", "Thumbs.db", "~$a.xlsx", "__MACOSX/a.txt"):
        write(tmp_path / "in" / name, "北京")
    assert cli("count", tmp_path / "in").out == "北京\t1\n"


def test_an_output_that_excel_holds_open(cli, tmp_path, monkeypatch):
    def refuse(*arguments):
        raise PermissionError(errno.EACCES, "Access is denied")

    monkeypatch.setattr("segmenter.base.writing.ON_WINDOWS", True)
    monkeypatch.setattr("pathlib.Path.replace", refuse)
    assert cli("count", "-t", "好", "-o", write(tmp_path / "a.csv", "old")).failed_with("a.csv", "Close it")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.skipif(os.name == "nt", reason="needs a POSIX shell")
def test_closed_streams(tmp_path):
    def run(tail):
        script = f'"$0" -m segmenter {tail}'
        return subprocess.run(
            ["sh", "-c", script, sys.executable], capture_output=True, text=True, cwd=tmp_path
        )

    for command in ("cut -t 北京", "count -t 北京", "explain 北京", "--version"):
        closed = run(f"{command} >&-")
        assert closed.returncode == 1 and closed.stderr.count("\n") == 1 and "is closed" in closed.stderr
    assert (
        run("cut -t 北京 -o a >&- <&- 2>&-").returncode == 0
        and (tmp_path / "a").read_text("utf-8") == "北京\n"
    )
    assert run("cut missing 2>&-").stdout == ""
