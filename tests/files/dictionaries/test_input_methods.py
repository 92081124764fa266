"""Cell dictionaries, and lists that carry pinyin."""

import random
import struct

import pytest

from segmenter import InputError, OutputError, Segmenter, read_lines
from segmenter.compat import jieba
from segmenter.files.corpora.catalog import data_folder
from segmenter.files.corpora.word_lists import read_word_list
from segmenter.files.dictionaries.reading import read_dictionary
from tests.support import write

GROUPS = [["看书吧", "看树吧"], ["云边协同"]]
WORDS = [word for group in GROUPS for word in group]


def cell_dictionary():
    def string(data):
        return struct.pack("<H", len(data)) + data

    head = b"@\x15\0\0DCS\1".ljust(0x120, b"\0") + struct.pack("<II", len(GROUPS), len(WORDS))
    body = struct.pack("<IH", 1, 0) + string("a".encode("utf-16-le"))
    for words in GROUPS:
        body += struct.pack("<H", len(words)) + string(bytes(2 * len(words[0])))
        body += b"".join(string(word.encode("utf-16-le")) + string(bytes(10)) for word in words)
    return head.ljust(0x1540, b"\0") + body


@pytest.mark.parametrize("name", ["a.scel", "a.qcel", "download"])
def test_it_is_read_wherever_a_dictionary_goes(tmp_path, name):
    path, text = write(tmp_path / name, cell_dictionary()), "一起看书吧"
    assert read_dictionary(path).words == read_word_list(path).words == WORDS
    (tokenizer := jieba.Tokenizer()).load_userdict(path)
    assert "看书吧" not in Segmenter().cut(text)
    assert Segmenter(user_dict=path).cut(text) == tokenizer.lcut(text) == ["一起", "看书吧"]
    assert Segmenter(user_dict=path, stopwords=path).cut(text) == ["一起"]
    with pytest.raises(OutputError, match="cell dictionary"):
        Segmenter(user_dict=["别的"]).save_dictionary(path)
    assert path.read_bytes() == cell_dictionary()


def test_a_real_one():
    if not (path := data_folder() / "samples/tang-poems.scel").exists():
        pytest.skip("needs samples/tang-poems.scel under SEGMENTER_DATA")
    assert len(words := read_dictionary(path).words) == 3563 and all(map(str.isalpha, words))


def test_a_damaged_one_gives_an_error_or_as_many_words(tmp_path):
    pick, whole, refused = random.Random(0), cell_dictionary(), 0
    for size in [0, 3, 0x124, *range(0x1540, len(whole))]:
        with pytest.raises(InputError, match="damaged cell dictionary"):
            read_dictionary(write(tmp_path / "a.scel", whole[:size]))
    for _ in range(400):
        altered = bytearray(whole)
        altered[pick.choice([*range(4), *range(0x120, 0x128), *range(0x1540, len(whole))])] ^= pick.randrange(
            1, 256
        )
        try:
            assert len(list(read_lines(write(tmp_path / "a.scel", bytes(altered))))) == len(WORDS)
        except InputError as error:
            refused += "damaged cell dictionary" in str(error)
    assert refused > 100


@pytest.mark.parametrize(
    "line",
    [
        "'ling'tan 零碳",
        "ling'tan 零碳 12",
        "零碳 ling tan",
        "零碳 líng tàn",
        "零碳\t12\tling tan",
        "零碳 零碳 [ling2 tan4] /zero carbon/",
    ],
)
def test_a_line_with_pinyin_gives_its_word(tmp_path, line):
    assert read_dictionary(write(tmp_path / "a.txt", f"{line}\n" * 2)).words == ["零碳"] * 2
    assert read_dictionary(write(tmp_path / "a.txt", f"甲乙\n{line}\n丙丁\n")).words == [
        "甲乙",
        "零碳",
        "丙丁",
    ]


def test_cedict_gives_both_forms_and_other_spaces_stay(tmp_path):
    content = "# CC-CEDICT\n電腦 电脑 [dian4 nao3] /computer/\n"
    assert read_dictionary(write(tmp_path / "a", content)).words == ["電腦", "电脑"]
    assert read_dictionary(write(tmp_path / "a", "华为 mate\n小米 su\n")).words == ["华为 mate", "小米 su"]
