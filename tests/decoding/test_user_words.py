import pytest

from segmenter import InputError, OptionError, Segmenter
from segmenter.decoding.dictionary import FORBID, FORCE, Dictionary
from tests.support import on_path, write


@pytest.fixture(params=["plain", "kernel"])
def cut(request, tmp_path):
    def run(text, entries=None, hints=None, **options):
        files = {
            name: write(tmp_path / name, body)
            for name, body in (("user_dict", entries), ("hints", hints))
            if body
        }
        return on_path(request.param, **files, **options).cut(text)

    return run


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("低空经济", ("低空经济", FORCE, "")),
        ("低空经济 50 nz", ("低空经济", FORCE, "nz")),
        ("低空经济 50 own", ("低空经济", FORCE, "own")),
        ("低空经济\tNOUN", ("低空经济", FORCE, "NOUN")),
        ("低空经济 0", ("低空经济", FORBID, "")),
        ("F# nz", ("F#", FORCE, "nz")),
        ("deep learning", ("deep learning", FORCE, "")),
        ("小米 Pad", ("小米 Pad", FORCE, "")),
        ("Series 7", ("Series", FORCE, "")),
        ("Series 7\t", ("Series 7", FORCE, "")),
        ("Series 7\t0\tnz", ("Series 7", FORBID, "nz")),
        ("#话题#", ("#话题#", FORCE, "")),
        ("E=mc2", ("E=mc2", FORCE, "")),
        ("0", ("0", FORCE, "")),
    ],
)
def test_lines_are_read_and_written_back(tmp_path, line, expected):
    for _ in range(2):
        dictionary = Dictionary()
        dictionary.read(write(tmp_path / "words", f"\ufeff{line}\r\n\r\n"))
        assert (*dictionary.words, *dictionary.actions, *dictionary.tags) == expected
        (line,) = dictionary.lines()


@pytest.mark.parametrize(
    "line", ["甲乙 = 甲 丙", "甲乙 = ", "长" * 257, "甲乙 -3", "\t5", "甲\t1\tn\tx", "甲\t1.5"], ids=range(7)
)
def test_a_bad_line_is_an_error_with_its_number(tmp_path, line):
    with pytest.raises(InputError, match=r"words, line 2: "):
        Segmenter(user_dict=write(tmp_path / "words", f"好词\n{line}\n"))


def test_leftmost_then_longest(cut):
    assert cut("去松山湖科学城看看", "松山\n松山湖科\n湖科学城看\n")[1] == "松山湖科"


def test_spaces_symbols_case_and_width(cut):
    words = cut("用nova　Pad写Ｆ＃，再看早安，世界[笑哭]", "Nova Pad\nf#\n早安，世界\n[笑哭]\n")
    assert {"nova　Pad", "Ｆ＃", "早安，世界", "[笑哭]"} <= set(words)


@pytest.mark.parametrize("rules", [True, False])
def test_a_match_never_cuts_into_a_latin_word_or_a_number(cut, rules):
    text = "请Martin拨打89110或3.14"
    assert cut(text, "art\n911\n14\n", rules=rules) == cut(text, rules=rules)


def test_a_shorter_entry_serves_where_the_longest_does_not_fit(cut):
    assert "型号甲" in cut("这个型号甲A12很好", "型号甲\n型号甲A1\n")


def test_an_entry_matches_no_other_letters_or_digits(cut):
    text = "先选K2款式吧"
    assert cut(text, "M7款式吧\n", "N8款式\n") == cut(text)


def test_the_longest_entry(cut):
    assert cut("看" + "长江" * 128 + "吧", "长江" * 128)[1] == "长江" * 128


def test_forbidding(cut):
    assert "图书馆" in cut("他去图书馆看书")
    assert "图书馆" not in cut("他去图书馆看书", "图书馆 0\n")
    assert "图书馆" in cut("他去图书馆看书", "图书 0\n")
    assert cut("书", "书 0\n") == ["书"]


def test_a_dictated_split(cut):
    assert cut("去图书馆买Mate60", "图书馆 = 图 书馆\nmate60 = mate 60\n") == [
        "去",
        "图",
        "书馆",
        "买",
        "Mate",
        "60",
    ]


def test_a_hint_teaches_but_yields_to_context(cut):
    assert "云原生" in cut("团队正在转向云原生架构", hints="云原生\n")
    assert {"大学生", "服务"} <= set(cut("学校为大学生提供信息和服务", hints="大学\n和服\n"))


def test_the_last_word_on_a_word_counts():
    segmenter = Segmenter(user_dict=["看书吧"])
    assert segmenter.cut("一起看书吧")[-1] == "看书吧"
    segmenter.remove_word("看书吧")
    assert "看书吧" not in segmenter.cut("一起看书吧")
    segmenter.add_word("看书吧")
    assert segmenter.cut("一起看书吧")[-1] == "看书吧"
    for word in ("", " ", "长" * 257, "甲\n乙"):
        with pytest.raises(OptionError):
            segmenter.add_word(word)


def test_a_users_tag_wins(tmp_path):
    segmenter = Segmenter(user_dict=write(tmp_path / "words", "北京 5 own\n喜欢\tn\n"))
    assert segmenter.tag("我喜欢北京") == [("我", "r"), ("喜欢", "n"), ("北京", "own")]
