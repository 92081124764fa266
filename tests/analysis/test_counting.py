from collections import Counter

import openpyxl
import pytest
from rich.console import Console

import segmenter
from segmenter import Documents, OptionError, Segmenter
from segmenter.analysis.counts.cloud import chinese_font
from segmenter.cli.views.counts import BarChart
from tests.support import ROOT, write

LINES = (ROOT / "corpora/story.txt").read_text("utf-8").split()


def test_counts_are_those_of_the_cut(each_path, tmp_path, monkeypatch):
    monkeypatch.setattr("segmenter.files.reading._CHUNK", 500)
    monkeypatch.setattr("segmenter.cutting.vocabulary._MOST_WORDS", (1 << 14) + 40)  # so that it is replaced
    wanted = Counter(word for words in Segmenter(punctuation=False).cut_many(LINES * 9) for word in words)
    counts = segmenter.count(Documents(write(tmp_path / "in", "\n".join(LINES * 9))), jobs=2)
    assert (
        counts == sorted(wanted.items(), key=lambda pair: (-pair[1], pair[0])) == segmenter.count(LINES * 9)
    )


def test_filters(cli):
    text = ["count", "-t", "我们的北京和上海的北京，很好。"]
    assert cli(*text, "--top", 2).out == "北京\t2\n的\t2\n"
    assert (
        cli(*text, "--pos", "ns").out
        == "北京\t2\n上海\t1\n"
        == cli(*text, "--min-length", 2, "--stopwords", "default").out
    )
    assert cli(*text, "--pos", "noun").failed_with("no tag 'noun'", " ns ")


def test_tables_of_counts(cli, tmp_path):
    for name in ("out.csv", "out.xlsx"):
        cli("count", "-t", "北京 -5 北京", "-o", tmp_path / name)
    assert (tmp_path / "out.csv").read_bytes().decode() == "\ufeffword,count\r\n北京,2\r\n'-5,1\r\n"
    assert list(openpyxl.load_workbook(tmp_path / "out.xlsx").active.values) == [
        ("word", "count"),
        ("北京", 2),
        ("-5", 1),
    ]


def test_the_chart_fits_and_shows_text_as_text():
    console = Console(width=30, record=True)
    console.print(BarChart([("[b]\x1b", 100), ("北京", 50), ("好", 1)], 2))
    first, second, *_ = console.export_text().splitlines()
    assert first.startswith("[b]\\x1b") and len(first) <= 30 and first.count("█") // 2 == second.count("█")


def test_a_cloud_needs_a_chinese_font(cli, tmp_path, monkeypatch):
    import wordcloud

    command = ["count", "-t", "北京", "--cloud", tmp_path / "cloud.png"]
    assert cli(*command, "--font", wordcloud.wordcloud.FONT_PATH).failed_with("not a font with Chinese")
    monkeypatch.setattr("segmenter.analysis.counts.cloud._candidates", list)
    assert cli(*command).failed_with("--font FILE")


def test_a_cloud_is_a_picture(cli, tmp_path):
    try:
        chinese_font(None)
    except OptionError:
        pytest.skip("needs a Chinese font")
    assert cli("count", ROOT / "corpora/story.txt", "--cloud", tmp_path / "cloud.png").status == 0
    assert (tmp_path / "cloud.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("text", "item"),
    [
        ("我很不满意", "不满意"),
        ("一直没有收到", "没收到"),
        ("不太新鲜", "不新鲜"),
        ("不是很喜欢", "不喜欢"),
        ("不会再推荐", "不会推荐"),
        ("不怎麼乾淨", "不乾淨"),
        ("喜欢不喜欢", "喜欢"),
        ("不，满意", "满意"),
        ("没有问题", "问题"),
    ],
)
def test_a_negated_word_is_one_item(text, item):
    counts = segmenter.count([text, "不"], None, Segmenter(stopwords="default"), negation=True, min_length=2)
    assert [word for word, _ in counts] == [item]


def test_a_negated_word_has_its_heads_tag(cli):
    assert cli("count", "-t", "菜不新鲜，我不喜欢", "--negation", "--pos", "a").out == "不新鲜\t1\n"


def test_case_is_ignored_under_the_commonest_spelling(cli):
    assert cli("count", "-t", "WiFi wifi WiFi ＷＩＦＩ 好", "--ignore-case").out == "WiFi\t4\n好\t1\n"


def test_default_stop_words(cli):
    assert cli("count", "-t", "还有 时候 这家 那家 味道", "--stopwords", "default").out == "味道\t1\n"


@pytest.mark.parametrize(
    "phrase", "不是不好 不一定好 不完全满意 没有不满意 未必好 不都好 不会不喜欢 并非不好".split()
)
def test_a_negation_that_is_not_simple_stays_whole(phrase):
    assert segmenter.count([f"，{phrase}。"], negation=True) == [(phrase, 1)]


def test_an_invisible_character_after_a_negator():
    assert segmenter.count(["不\u200b满意\u200b"], negation=True) == [("不满意", 1)]
