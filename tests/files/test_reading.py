import gzip
import random

import pytest

from segmenter import InputError
from segmenter.files import reading
from segmenter.files.encodings import guess_encoding
from segmenter.files.reading import Reader
from tests.support import corpus, write

SIMPLIFIED = "今天的会议改在下午三点举行，请大家准时参加。\n第二行"
TRADITIONAL = "今天的會議改在下午三點舉行，請大家準時參加。\n第二行"


def read(tmp_path, data, **options):
    return list(Reader(write(tmp_path / "in.txt", data), **options).lines())


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *(
            (SIMPLIFIED, name)
            for name in ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "gbk"]
        ),
        (SIMPLIFIED + "𠮷", "gb18030"),
        (TRADITIONAL, "gbk"),
        (TRADITIONAL, "cp950"),
        (TRADITIONAL + "嘅啲", "big5hkscs"),
        ("plain English\n", "utf-16-le"),
        ("café Привет, мир 안녕 😀", "utf-8"),
        ("学校", "gbk"),  # also valid UTF-8
    ],
)
def test_detection(tmp_path, text, encoding, pack):
    assert read(tmp_path, pack(text.encode(encoding))) == text.splitlines()


def test_ascii_settles_nothing(tmp_path):
    assert read(tmp_path, b"plain words\n" * 100_000 + SIMPLIFIED.encode("gbk"))[-2:] == SIMPLIFIED.split(
        "\n"
    )


def test_only_lf_crlf_and_cr_end_a_line(tmp_path):
    assert read(tmp_path, "一\r\n二\r三\n\n四\x0b\x0c\x85\u2028五") == [
        "一",
        "二",
        "三",
        "",
        "四\x0b\x0c\x85\u2028五",
    ]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "gb18030"])
@pytest.mark.parametrize("chunk", [5, 6, 7])
def test_characters_and_crlf_across_chunks(tmp_path, monkeypatch, encoding, chunk):
    monkeypatch.setattr(reading, "_CHUNK", chunk)
    assert read(tmp_path, ("你好世界\r\n" * 900).encode(encoding)) == ["你好世界"] * 900


def test_damaged_utf8_is_an_error_and_not_mojibake(tmp_path):
    data = SIMPLIFIED.encode() + b"\xff" + "结束".encode()
    with pytest.raises(InputError, match=r"in\.txt, line 2: not valid UTF-8"):
        read(tmp_path, data)
    assert read(tmp_path, data, errors="replace")[1] == "第二行\ufffd结束"


def test_a_bad_byte_in_a_legacy_encoding_names_its_line(tmp_path):
    with pytest.raises(InputError, match="line 3: not valid GB18030"):
        read(tmp_path, SIMPLIFIED.encode("gbk") + b"\n\x81\n")


def test_the_given_encoding_wins(tmp_path):
    assert read(tmp_path, "北京".encode("utf-16-be"), encoding="utf-16") == ["北京"]
    assert read(tmp_path, "こんにちは".encode("shift_jis"), encoding="shift_jis") == ["こんにちは"]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"PK\x03\x04rest", "docx"),
        (b"%PDF-1.7\n", "PDF"),
        (b"\x89PNG\r\n\x1a\n", "PNG"),
        (random.Random(1).randbytes(5000), "--encoding"),
        (gzip.compress(SIMPLIFIED.encode())[:-9], "gzip"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_text_is_refused(tmp_path, data, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, data)


def test_the_line_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(reading, "MAX_LINE_BYTES", 1 << 19)
    assert len(read(tmp_path, b"a" * (1 << 19))[0]) == 1 << 19
    with pytest.raises(InputError, match="line 2: longer than"):
        read(tmp_path, b"ok\n" + b"a" * ((1 << 19) + 1))


@pytest.mark.parametrize(("name", "differing"), [("pku", 0), ("msr", 0), ("as", 0), ("cityu", 1)])
def test_the_bakeoffs_legacy_files(name, differing):
    twin = corpus(name, "raw")
    if not (legacy := twin.with_suffix(".txt")).exists():
        pytest.skip(f"needs the bakeoff's {legacy.name} beside its UTF-8 twin")
    lines = list(Reader(twin).lines())
    assert sum(a != b for a, b in zip(Reader(legacy).lines(), lines, strict=True)) == differing
    singles = [
        pair for pair in zip(legacy.read_bytes().splitlines(), lines, strict=True) if len(pair[1]) >= 10
    ]
    right = sum(data.decode(guess_encoding(data, "", True), "replace") == line for data, line in singles)
    assert right >= 0.99 * len(singles)


@pytest.mark.parametrize(
    "encoding", [[], ["--encoding", "gbk"], ["--encoding", "gb18030"], ["--encoding", "gb2312"]]
)
def test_the_euro_as_windows_writes_it_in_gbk(cli, tmp_path, encoding):
    content = "这本书的价格是".encode("gbk") + b"\x805\n" + "那本书".encode("gbk") + b"\x80"
    cli(
        "cut",
        write(tmp_path / "a", content),
        *encoding,
        "-d",
        "",
        "-o",
        tmp_path / "b",
        "--output-encoding",
        "gbk",
    )
    assert cli("cut", tmp_path / "a", *encoding, "-d", "").out == "这本书的价格是€5\n那本书€\n"
    assert (tmp_path / "b").read_bytes() == content + b"\n"
