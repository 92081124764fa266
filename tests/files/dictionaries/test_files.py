import warnings

import pytest

from segmenter import InputError, InputWarning, Segmenter
from segmenter.files.dictionaries.entries import FORBID, FORCE
from segmenter.files.dictionaries.reading import read_dictionary
from tests.support import write

RIME = "# Rime dictionary\n---\nname: mine\nversion: '1'\n{}...\n\n# 注释\n"
TAGGED, COUNTED = [("低空经济", "nz", 50), ("飞手", "n", 3)], [("低空经济", "", 50), ("飞手", "", 3)]
BARE = [("低空经济", "", 0), ("飞手", "", 0)]


def entries(path):
    dictionary = read_dictionary(path)
    return list(zip(dictionary.words, dictionary.tags, dictionary.counts, strict=True))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("name", "text", "expected"),
    [
        ("jieba.txt", "低空经济 50 nz\n飞手 3 n\n", TAGGED),
        ("pkuseg.txt", "低空经济\tnz\n飞手\n", [("低空经济", "nz", 0), ("飞手", "", 0)]),
        ("thulac-or-ik.dic", "\ufeff低空经济\r\n飞手\r\n", BARE),
        ("hanlp.txt", "低空经济 nz 50\n飞手 v 1 n 2\n", TAGGED),
        ("hanlp-tabs.txt", "低空经济\tnz\t50\n飞手\tn\t2\tv\t1\n", TAGGED),
        ("hanlp.csv", "低空经济,nz,50\n飞手,n,3\n", TAGGED),
        ("hanlp-own.txt", "低空经济 行业 50\n飞手 nnt 3\n", [("低空经济", "行业", 50), ("飞手", "nnt", 3)]),
        (
            "ansj.dic",
            "低空经济\tuserDefine\t50\n飞手\tn\t0\n",
            [("低空经济", "userDefine", 50), ("飞手", "n", 0)],
        ),
        ("own-tags.txt", "低空经济 50 TECH\n飞手 3 职业\n", [("低空经济", "TECH", 50), ("飞手", "职业", 3)]),
        ("thuocl.txt", "低空经济 \t 50\r飞手\t3\r", COUNTED),
        ("decimal.txt", "低空经济 0.5\n飞手 3e0\n", [("低空经济", "", 0.5), ("飞手", "", 3)]),
        ("a.dict.yaml", RIME.format("") + "低空经济\tdi kong jing ji\t50\n飞手\tfei shou\t3\n", COUNTED),
        ("b.dict.yaml", RIME.format("columns:\n  - text\n  - weight\n") + "低空经济\t50\n飞手\t3\n", COUNTED),
        ("c.dict.yaml", RIME.format("columns: [code, text]\n") + "dk\t低空经济\nfs\t飞手\n", BARE),
        (
            "d.dict.yaml",
            RIME.format("") + "飞手\t\t50%\n# no comment\n#话题#\tht\t0\n",
            [BARE[1], ("#话题#", "", 0)],
        ),
        ("phrases.txt", "低空经济\tdi kong jing ji\t50\n飞手\tfei shou\t3\n", COUNTED),
        ("header.csv", "词语,词频,词性\n低空经济,50,nz\n飞手,3,n\n,,\n", TAGGED),
        ("title.csv", "术语表;;\n序号;Weight;Word\n1;50;低空经济\n2;3,0;飞手\n", COUNTED),
        ("comma.txt", '"低空经济",50\n飞手,3.0\n', COUNTED),
        ("numbered.csv", "1,低空经济,50\n2,飞手,3\n", COUNTED),
        ("one.csv", "word\n低空经济\n飞手\n", BARE),
        ("excel.txt", "word\tcount\tnote\n低空经济\t50\t新 行业\n飞手\t3\t\n", COUNTED),
        ("quoted.csv", '"晚安,地球","1,200"\n"a ""b""",3\n', [("晚安,地球", "", 1200), ('a "b"', "", 3)]),
        (
            "spaces.txt",
            "machine learning\n华为 Mate\n飞手\n",
            [("machine learning", "", 0), ("华为 Mate", "", 0), BARE[1]],
        ),
        (
            "products.txt",
            "iPhone 15 Pro\nWeb 2.0\n晚安,地球\n",
            [("iPhone 15 Pro", "", 0), ("Web 2.0", "", 0), ("晚安,地球", "", 0)],
        ),
        ("counted.txt", "machine learning 50 n\n飞手 3\n", [("machine learning", "n", 50), COUNTED[1]]),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value and "\r" not in value else "",
)
def test_each_tools_files(tmp_path, name, text, expected):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore" if name == "counted.txt" else "error")
        assert entries(write(tmp_path / name, text)) == expected


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        ("飞手\n低空\nModel 3\n", "line 3: 'Model 3' is read as the word 'Model' with frequency 3"),
        ("飞手\n华为 Mate 60\n", "line 2: .* the word '华为 Mate' with frequency 60"),
        ("飞手\n小米 14 Ultra\n", "line 2: .* the word '小米 14 Ultra'"),
        ("苹果,水果\n白菜,蔬菜\n", "line 1: each line is read as one entry"),
        ("甲,乙\n飞手,3\n低空,4\n", "line 1: read as a header"),
    ],
)
def test_an_ambiguous_line_is_named_with_the_reading_taken(tmp_path, cli, text, reading):
    with pytest.warns(InputWarning, match=reading):
        read_dictionary(write(tmp_path / "words", text))
    outcome = cli("cut", "-t", "好", "-u", tmp_path / "words")
    assert outcome.status == 0 and outcome.err.startswith("warning: ") and outcome.err.count("\n") == 1


@pytest.mark.filterwarnings("ignore::segmenter.InputWarning")
@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("低空经济", ("低空经济", FORCE, "")),
        ("低空经济 50 own", ("低空经济", FORCE, "own")),
        ("低空经济\tNOUN", ("低空经济", FORCE, "NOUN")),
        ("低空经济 0", ("低空经济", FORBID, "")),
        ("低空经济 nz 0", ("低空经济", FORCE, "nz")),
        ("F# nz", ("F#", FORCE, "nz")),
        ("deep learning", ("deep learning", FORCE, "")),
        ("小米 Pad", ("小米 Pad", FORCE, "")),
        ("Series 7", ("Series", FORCE, "")),
        ("Series 7\t", ("Series 7", FORCE, "")),
        ("Series 7\t0\tnz", ("Series 7", FORBID, "nz")),
        ("#话题#", ("#话题#", FORCE, "")),
        ("E=mc2", ("E=mc2", FORCE, "")),
        ("1,280,000", ("1,280,000", FORCE, "")),
        ("词语\t名词", ("词语", FORCE, "名词")),
        ("0", ("0", FORCE, "")),
    ],
)
def test_lines_are_read_and_written_back(tmp_path, line, expected):
    Segmenter(user_dict=write(tmp_path / "words", f"\ufeff{line}\r\n\r\n")).save_dictionary(
        tmp_path / "saved"
    )
    for dictionary in map(read_dictionary, (tmp_path / "words", tmp_path / "saved")):
        assert (*dictionary.words, *dictionary.actions, *dictionary.tags) == expected


@pytest.mark.parametrize(
    "line", ["甲乙 = 甲 丙", "甲乙 = ", "长" * 257, "甲乙 -3", "\t5", "甲\t1\tn\tx"], ids=range(6)
)
def test_a_bad_line_is_an_error_with_its_number(tmp_path, line):
    with pytest.raises(InputError, match=r"words, line 2: "):
        Segmenter(user_dict=write(tmp_path / "words", f"好词\n{line}\n"))
