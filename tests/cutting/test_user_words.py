import pytest

from segmenter import OptionError, Segmenter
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


def comes_apart(word, text):
    """Else a test of its entry would pass without the entry."""
    return word in text and word not in Segmenter().cut(text)


def test_leftmost_then_longest(cut):
    assert comes_apart("松山湖科", "去松山湖科学城看看")
    assert cut("去松山湖科学城看看", "松山\n松山湖科\n湖科学城看\n")[1] == "松山湖科"


def test_spaces_symbols_case_and_width(cut):
    text, wanted = (
        "用nova　Pad写Ｆ＃＃，再看早安，世界[笑晕]",
        {"nova　Pad", "Ｆ＃＃", "早安，世界", "[笑晕]"},
    )
    assert all(comes_apart(word, text) for word in wanted)
    assert wanted <= set(cut(text, "Nova Pad\nf##\n早安，世界\n[笑晕]\n"))


@pytest.mark.parametrize("rules", [True, False])
def test_a_match_never_cuts_into_a_latin_word_or_a_number(cut, rules):
    text = "请Martin拨打89110或3.14"
    assert cut(text, "art\n911\n14\n", rules=rules) == cut(text, rules=rules)


def test_a_shorter_entry_serves_where_the_longest_does_not_fit(cut):
    assert comes_apart("型号甲", "这个型号甲A12很好")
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


def test_a_forbidden_word_is_cut_into_its_parts_only_where_it_came_out(each_path):
    segmenter = Segmenter()
    segmenter.remove_word("但是", parts=["但", "是"])
    segmenter.remove_word("大学", parts=["大", "学"])
    assert segmenter.cut("但是大学生上大学") == ["但", "是", "大学生", "上", "大", "学"]


def test_a_dictated_split(cut):
    assert cut("去图书馆买Mate60", "图书馆 = 图 书馆\nmate60 = mate 60\n") == [
        "去",
        "图",
        "书馆",
        "买",
        "Mate",
        "60",
    ]


@pytest.mark.parametrize(
    "word",
    [
        "湖仓一体",
        "微前端",
        pytest.param("云边协同", marks=pytest.mark.xfail(strict=True, reason="协同 outweighs the hint")),
    ],
)
def test_a_hint_teaches(cut, word):
    text = f"团队正在转向{word}架构"
    assert comes_apart(word, text) and word in cut(text, hints=f"{word}\n")


def test_a_hint_yields_to_context(cut):
    assert {"大学生", "服务"} <= set(cut("学校为大学生提供信息和服务", hints="大学\n和服\n"))


def test_the_last_word_on_a_word_counts():
    assert comes_apart("看书吧", "一起看书吧")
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


def test_a_word_keeps_its_tag_when_it_is_added_again(each_path, tmp_path):
    segmenter = Segmenter(user_dict=write(tmp_path / "words", "北京 5 own\n北京\n"))
    segmenter.add_word("上海", "mine")
    for word in ("上海", "北京"):
        segmenter.cut(word)
        segmenter.add_word(word)
    assert segmenter.tag("北京 上海") == [("北京", "own"), ("上海", "mine")]


def test_a_new_word_does_not_rebuild_a_large_dictionary(monkeypatch):
    segmenter = Segmenter(user_dict=[f"词{chr(0x4E00 + n)}" for n in range(5000)])
    segmenter.cut("词一")
    monkeypatch.setattr("segmenter.cutting.user_words.WordTrie.of", None)
    for n in range(100):
        segmenter.add_word(word := f"新{chr(0x4E00 + n)}的")
        assert word in segmenter.cut(f"这是{word}词一")
    segmenter.remove_word("词一")
    assert "词一" not in segmenter.cut("这是词一")
