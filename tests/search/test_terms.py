import json

import pyarrow
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.retrieval import ndcg
from segmenter import Segmenter
from tests.support import corpus, on_path

PLAIN, KERNEL = (on_path(path) for path in ("plain", "kernel"))


def terms(text):
    return KERNEL.cut(text, mode="terms")


@pytest.mark.parametrize("mode", ["search", "terms"])
@pytest.mark.parametrize(
    ("text", "part"),
    [
        ("2024年高考作文题", "2024"),
        ("第305号文件", "305"),
        ("2021-06-30", "2021"),
        ("esp32-s3", "esp32"),
        ("app01_error", "app01"),
        ("3.5万元", "3.5"),
        ("5月放假", "5"),
        ("\ufeff北京\u200b天气", "北京"),
    ],
)
def test_the_parts_of_tokens(text, part, mode, each_path):
    assert part in Segmenter().cut(text, mode=mode)


def test_words_pairs_and_characters_without_punctuation():
    assert terms("图书馆的小说，很好") == "图书馆 图书 书馆 图 书 馆 的 小说 小 说 很 很 很好 好 好".split()
    assert terms("，。！ 😀") == terms("") == [] and terms("C++和C#") == ["c++", "和", "c#"]


@pytest.mark.parametrize("variant", ["電腦ABC", "电脑ａｂｃ", "电\u200b脑\ufeffabc"])
def test_folding(variant):
    assert terms(variant) == terms("电脑abc") and terms("⽂⾔") == terms("文言")


@given(st.text('我的電腦小猫Ａb1.，" \n\u200b𠮷İ', max_size=30))
def test_every_route_agrees_and_offsets_point_into_the_original(text):
    tokens = KERNEL.tokenize(text, mode="terms")
    assert tokens == PLAIN.tokenize(text, mode="terms")
    assert [token.text for token in tokens] == KERNEL.cut_arrow(pyarrow.array([text]), mode="terms")[
        0
    ].as_py()
    assert all(len(text[start:end].replace("\u200b", "").strip()) == len(term) for term, start, end in tokens)
    assert tokens == Segmenter(granularity="long").tokenize(text, mode="terms")


def test_the_command(cli):
    assert cli("cut", "--mode", "terms", "-t", "電腦，的").out == "电脑 电 脑 的\n"
    assert cli("cut", "--mode", "terms", "-t", "電腦，的", "--stopwords", "default").out == "电脑 电 脑\n"
    line = json.loads(cli("cut", "--mode", "terms", "-t", '"Ａ電腦', "--format", "jsonl").out)
    assert line["text"] == '"Ａ電腦' and line["tokens"][-1] == {"text": "脑", "start": 3, "end": 4}


def test_on_captions():
    corpus("captions", "dev")
    assert ndcg("captions", terms, terms) > 78


def test_a_words_parts_do_not_depend_on_the_next_word():
    assert Segmenter().cut("VPN app", mode="terms") == ["vpn", "app"]
