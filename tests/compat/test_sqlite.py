import sqlite3

import pytest
from hypothesis import given
from hypothesis import strategies as st

from segmenter import Segmenter
from segmenter.compat.sqlite import document, highlight, hits, match

TEXTS = ["我的電腦坏了", "小猫在睡觉", "学C++很难", "学C#不难", "电，脑", "他领了结婚证书", "NOT a_b 3.14"]


@pytest.fixture(scope="module")
def find():
    database = sqlite3.connect(":memory:")
    database.execute("CREATE VIRTUAL TABLE notes USING fts5(text UNINDEXED, terms)")
    database.executemany("INSERT INTO notes VALUES (?, ?)", [(text, document(text)) for text in TEXTS])
    ask = "SELECT text FROM notes WHERE notes MATCH ? ORDER BY rank"
    yield lambda query, **options: [text for (text,) in database.execute(ask, [match(query, **options)])]
    database.close()


def test_any_term_and_all(find):
    assert find("电脑") == ["我的電腦坏了", "电，脑"] and find("电脑", all=True) == ["我的電腦坏了"]
    assert find("猫") == find("睡觉的猫", all=True) == ["小猫在睡觉"]
    assert find("猫 电脑", all=True) == [] and len(find("猫 电脑")) == 3
    assert find("婚证", all=True) == find("结婚证", all=True) == ["他领了结婚证书"]
    assert find("的", all=True) == ["我的電腦坏了"]


def test_symbols_stay_distinct(find):
    assert (find("c++"), find("C#"), find("c")) == (["学C++很难"], ["学C#不难"], [])
    assert find("NOT") == find("a_b") == find("3.14") == [TEXTS[-1]] and find("3") == []


@given(st.text('猫 "*^:(){}-+NOTEAR\0\ue000', max_size=12), st.booleans())
def test_a_query_is_never_syntax(find, query, wants_all):
    found = find(query, all=wants_all)
    assert set(found) <= {"小猫在睡觉", TEXTS[-1]} and (
        wants_all or ("猫" in query) == ("小猫在睡觉" in found)
    )


def test_an_empty_query_finds_nothing(find):
    assert find("") == find("，。", all=True) == []


def test_marking_hits():
    assert highlight("我的電腦没电了，小猫的错", "电脑的猫") == "我的[電腦]没电了，小[猫]的错"
    assert hits("Ｃ＋＋很难", "c++") == [("Ｃ＋＋", 0, 3)]
    assert highlight("北京", "", marks=("<b>", "</b>")) == "北京"


PRINTING = "3D打印", "一台3D打印机", "打印3D图"


def found_by_all(query, texts, segmenter=None):
    database = sqlite3.connect(":memory:")
    database.execute("CREATE VIRTUAL TABLE t USING fts5(text UNINDEXED, terms)")
    database.executemany("INSERT INTO t VALUES (?, ?)", [(text, document(text)) for text in texts])
    expression = match(query, all=True, segmenter=segmenter)
    return database.execute("SELECT text FROM t WHERE t MATCH ?", (expression,)).fetchall()


@pytest.mark.parametrize(
    ("query", "found", "missed"),
    [
        ("T恤", "白色T恤衫", "T台上的体恤"),
        ("5月", "5月份销量", "15月5日"),
        pytest.param(*PRINTING, marks=pytest.mark.xfail(strict=True, reason="general cuts 3D打印 in two")),
        ("boot", "SpringBoot入门", "reboot"),
        ("iPhone15", "iPhone15Pro手机壳", "iPhone14Pro"),
        ("v2.3", "升级到v2.3.1", "升级到v2.30"),
    ],
)
def test_all_finds_a_word_inside_a_longer_token(query, found, missed):
    assert found_by_all(query, (found, missed)) == [(found,)]


def test_all_keeps_a_users_mixed_word_together():
    query, found, missed = PRINTING
    assert found_by_all(query, (found, missed), Segmenter(user_dict=[query])) == [(found,)]
