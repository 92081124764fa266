import sys
from itertools import accumulate

import numpy as np
import pytest
import regex
from hypothesis import given
from hypothesis import strategies as st

from segmenter import Segmenter
from segmenter.text.gaps import JOIN
from segmenter.text.graphemes import join_graphemes
from segmenter.text.memo import CODE_SPACE
from segmenter.text.properties import SPACE, properties_of, to_codes
from tests.support import on_path


@pytest.fixture(scope="module", params=["plain", "kernel"])
def segmenter(request):
    return on_path(request.param)


@pytest.mark.parametrize(
    "piece",
    "6.75% 12,345,678.9 ７８．５％ 0.3‰ -17.5 +8% −3 1.5e-9 3/4 2031-11-30 2031/1/5 2031-11 "
    "09:05:59 ２３：１５ 2031-11-30T09:05:59+08:00 v2.14.0 10.0.12.255 172.16.0.1:8080 ＵＳＢ３ "
    "snake_case don't l’été naïve Ελλάδα Достоевский 감사합니다 مرحبا नमस्ते สวัสดี カタカナ".split(),
)
def test_never_cut_inside(segmenter, piece):
    assert any(piece in word for word in segmenter.cut(f"记录里写着{piece}这几个字"))


@pytest.mark.parametrize(
    "token",
    [
        "https://example.net/p/1?x=a%2Fb&y=2#top",
        "http://example.org/wiki/Tea_(drink)",
        "ftp://user@example.org:21/",
        "www.example.de/a",
        "example.com",
        "ｗｗｗ．ｅｘａｍｐｌｅ．ｃｎ",
        "first.last+tag@mail.example.cn",
        "12345@example.com",
        "2001:db8::8a2e:370:7334",
        "👩\u200d🔬",
        "👋🏿",
        "🇸🇬",
        "5\ufe0f\u20e3",
        "#\ufe0f\u20e3",
        "❤\ufe0f",
        "Python3",
        "re\u0301sume\u0301",
    ],
)
@pytest.mark.parametrize("frame", ["请看{}了解更多", "请看{}。", "（{}）", "see ({}), or {}."])
def test_tokens_of_their_own(segmenter, token, frame):
    assert segmenter.cut(frame.replace("{}", token)).count(token) == frame.count("{}")


def test_neighbouring_emoji_and_flags_stay_apart(segmenter):
    assert segmenter.cut("😀😀🇸🇬🇳🇿") == ["😀", "😀", "🇸🇬", "🇳🇿"]


def test_a_hyphen_in_a_range_is_no_sign(segmenter):
    assert "-5年" not in segmenter.cut("需要3年-5年")


def test_english_punctuation_stands_alone(segmenter):
    assert segmenter.cut("Hello, world! (really)") == ["Hello", ",", "world", "!", "(", "really", ")"]


def test_without_rules_only_graphemes_hold():
    words = on_path("plain", rules=False).cut("请看https://example.net/p?x=1,y=2和👩\u200d🔬")
    assert not any("https://example.net/p?x=1,y=2" in word for word in words)
    assert any("👩\u200d🔬" in word for word in words)


def test_whitespace_is_what_python_calls_so():
    expected = [code for code in range(CODE_SPACE) if chr(code).isspace()]
    assert np.flatnonzero(properties_of(np.arange(CODE_SPACE)) & SPACE).tolist() == expected


@pytest.mark.skipif(len(regex.findall(r"\X", "\u094d\u0915")) > 1, reason="this regex has an older Unicode")
@given(
    st.text(
        "a中\u0301\u200d\ufe0f👩🏽🇸🇬\u1100\u1161\u11a8가각\u0600\u0915\u094d\u093f\x00\u200b", max_size=12
    )
)
def test_graphemes_agree_with_the_regex_library(text):
    codes = to_codes(f"\n{text}\n")
    gaps = [0] * len(codes)
    join_graphemes(codes.tolist(), properties_of(codes).tolist(), gaps, 1, len(text) + 1)
    ends = [at for at in range(1, len(text) + 1) if gaps[at + 1] != JOIN]
    assert ends == list(accumulate(map(len, regex.findall(r"\X", text))))


def lines_run(action):
    count = 0

    def trace(frame, event, argument):
        nonlocal count
        count += 1
        return trace

    before = sys.gettrace()
    sys.settrace(trace)
    try:
        action()
    finally:
        sys.settrace(before)
    return count


@pytest.mark.parametrize(
    "unit",
    [
        "1",
        ".",
        "1.",
        "a@",
        "a.",
        "a-",
        "\u0301",
        "a:",
        "1,",
        "http://",
        "a://.",
        "🇸",
        "_",
        "-",
        "·",
        ".a",
        "a+",
        "\u200b",
    ],
)
def test_work_grows_in_proportion_to_a_long_run(unit):
    segmenter = on_path("plain")
    segmenter.cut(unit)
    short, long = (lines_run(lambda n=n: segmenter.cut(unit * n)) for n in (600, 1200))
    assert long < 2.6 * short


@pytest.mark.parametrize(
    "text",
    "价格100-200元 适合3-5岁 要3个月-5个月 从9:00-17:00 重5kg-9kg 涨5%-8% 长1~2米 在1999—2001年 北京-上海 "
    "买Mate60-Pro了 用x86-64机 《红楼》-2 有点贵..他 他走了．王夫人 吃了.然后 "
    "好吧…… 他说「好」就好 好看~喜欢 是L-胱氨酸 看【通知】吧 公里/小时 第1.标题 好*真好".split(),
)
def test_a_mark_never_hangs_on_one_end_of_a_word(segmenter, text):
    for word in segmenter.cut(text):
        assert not regex.search(r"[\p{L}\d]", word) or regex.fullmatch(r"[\p{L}\d](.*[\p{L}\d%])?", word)


@pytest.mark.parametrize("dot", "·•・．")
def test_a_dot_joins_only_a_foreign_name(segmenter, dot):
    assert segmenter.cut(f"第三回{dot}大闹天宫").count(dot) == segmenter.cut(f"唐{dot}李白").count(dot) == 1
    assert segmenter.cut("作者是查尔斯·狄更斯")[-1] == "查尔斯·狄更斯"


@pytest.mark.parametrize("name", "C# F# C++ C++17 g++ .NET .gitignore Wi-Fi COVID-19 AT&T __init__".split())
def test_names_with_symbols_are_whole_and_alone(segmenter, name):
    assert segmenter.cut(f"他用{name}和{name}写程序").count(name) == 2


def test_a_hashtag_is_no_name(segmenter):
    assert segmenter.cut("#AI#来了")[:3] == ["#", "AI", "#"]


def test_a_date_does_not_give_way_to_a_time(segmenter):
    assert "2031-11-3009:05" in segmenter.cut("发布于2031-11-3009:05左右")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("要求：1.Rust；2.docker；12.AI", "1 . Rust ； 2 . docker ； 12 . AI"),
        ("会用Word.2.会写PHP.3.App", "Word . 2 . 会 写 PHP . 3 . App"),
        ("熟悉Photoshop.4", "Photoshop . 4"),
        ("技能１．Ｇｏ", "１ ． Ｇｏ"),
    ],
)
def test_a_list_number_sticks_to_no_word(segmenter, text, words):
    assert " ".join(segmenter.cut(text)).endswith(words)


@pytest.mark.parametrize("name", "7.2.4 v1.x 3.x 1.txt 58.com No.1 H.264 libc.so.6".split())
def test_versions_and_file_names_are_no_lists(segmenter, name):
    assert name in segmenter.cut(f"请看{name}的说明")


@pytest.mark.parametrize("name", "setup.py Node.js 1.txt 3.x No.1".split())
def test_a_dot_inside_such_a_name_is_no_choice_of_the_models(toy_model, name):
    assert any(name in word for word in Segmenter(toy_model).cut(f"请看{name}的说明"))


@pytest.mark.parametrize("formula", "cm³ H₂SO₄ Ca²⁺ 10⁻³ ¹⁴C x₁ 90m²".split())
def test_superscripts_and_subscripts_stay_in_their_formula(segmenter, formula):
    assert formula in segmenter.cut(f"其中的{formula}很重要")


@pytest.mark.parametrize(
    "word",
    "精精致致 含含糊糊 懒懒散散 白白淨淨 规规整整 冰冰凉凉 安安静静 利利索索 偷偷摸摸 大大小小".split(),
)
@pytest.mark.parametrize("frame", ["他总是{}地过日子", "看起来{}的"])
def test_any_word_may_be_doubled(segmenter, word, frame):
    assert word in segmenter.cut(frame.format(word))


@pytest.mark.parametrize(
    "words",
    ["宪法 法院 院长", "代表大会 会议 议程", "爸爸 妈妈", "公公 婆婆", "好好 看看", "好好 想想", "谢谢 妈妈"],
)
def test_other_repeats_are_no_doubled_word(segmenter, words):
    assert segmenter.cut(words.replace(" ", "")) == words.split()


def test_a_users_word_wins_over_a_doubled_one(each_path):
    assert Segmenter(user_dict=["静地"]).cut("安安静静地")[-1] == "静地"
