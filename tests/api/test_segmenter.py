import gc
import itertools
import multiprocessing
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from sklearn.feature_extraction.text import TfidfVectorizer

import segmenter
from segmenter import InputError, OptionError, Segmenter, Token
from segmenter.cutting import pipeline
from tests.support import ROOT, on_path

LINES = (ROOT / "corpora/sample.txt").read_text("utf-8").split()


def test_the_public_names():
    assert segmenter.cut("我爱北京") == ["我", "爱", "北京"]
    assert all(getattr(segmenter, name).__name__.endswith(name) for name in segmenter.__all__)


def test_offsets_count_code_points_of_the_original():
    assert Segmenter().tokenize(" 𠮷 ＡＢ\t北京\n上海") == [
        Token("𠮷", 1, 2),
        Token("ＡＢ", 3, 5),
        Token("北京", 6, 8),
        Token("上海", 9, 11),
    ]


def test_keeping_whitespace():
    assert Segmenter().cut(" 北京\t\n上海 ", keep_whitespace=True) == [" ", "北京", "\t\n", "上海", " "]


def test_search_mode():
    text, searcher = "我在中华人民共和国的a@北京.cn", Segmenter(user_dict=["中华人民共和国"])
    tokens = searcher.tokenize(text, mode="search")
    assert {"中华", "人民", "共和国", "中华人民共和国"} <= {token.text for token in tokens}
    assert all(text[start:end] == word for word, start, end in tokens)
    searcher.remove_word("人民")
    assert "人民" not in searcher.cut(text, mode="search")


def test_dropping_tokens():
    dropping = Segmenter(punctuation=False, stopwords=["的", "the"])
    assert (
        dropping.cut("The 北京的天气，好👍！")
        == next(dropping.cut_many(["The 北京的天气，好👍！"]))
        == ["北京", "天气", "好", "👍"]
    )


def test_cut_many_is_lazy():
    assert list(itertools.islice(Segmenter().cut_many(itertools.repeat("北京")), 2)) == [["北京"], ["北京"]]


def test_entities_have_offsets_across_lines():
    assert Segmenter().entities("他来了。\n王建国 去了上海。") == [
        ("王建国", 5, 8, "nr"),
        ("上海", 11, 13, "ns"),
    ]


def test_mistaken_arguments(monkeypatch):
    for mistake in (
        lambda s: s.cut(b"bytes"),
        lambda s: s.cut_many("one text"),
        lambda s: list(s.cut_many([None])),
    ):
        with pytest.raises(TypeError):
            mistake(Segmenter())
    with pytest.raises(OptionError):
        Segmenter().cut("你好", mode="all")
    monkeypatch.setattr(pipeline, "MAX_LINE_BYTES", 3_000_000)
    with pytest.raises(InputError, match="longer than"):
        Segmenter().cut("长" * 1_000_001)


def test_instances_share_no_words():
    first, second = Segmenter(), Segmenter()
    first.add_word("爱北")
    assert "爱北" in first.cut("我爱北京") and "爱北" not in second.cut("我爱北京")


def test_many_threads():
    shared, batches = on_path("kernel"), [LINES[at:] * 200 for at in range(len(LINES))] * 3
    with ThreadPoolExecutor(8) as pool:
        results = list(pool.map(lambda batch: list(shared.cut_many(batch)), batches))
    assert results == [[shared.cut(line) for line in batch] for batch in batches]


def test_many_threads_with_one_text_a_call():
    shared, texts = on_path("kernel"), [line * 30 for line in LINES] * 40
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(shared.cut, texts)) == list(shared.cut_many(texts))


@pytest.mark.parametrize("text", ["我爱北京天安门", "我爱\u200b北京"], ids=["fused", "staged"])
def test_cutting_leaks_no_reference(text):
    cutter = on_path("kernel")
    cutter.cut(text), cutter.cut(text), list(cutter.cut_many([text]))
    word = cutter.cut("北京")[0]
    before = sys.getrefcount(text), sys.getrefcount(word)
    for _ in range(50):
        cutter.cut(text), list(cutter.cut_many([text]))
    assert (sys.getrefcount(text), sys.getrefcount(word)) == before


def test_ready_words_go_with_their_segmenter():
    cutter = on_path("kernel")
    cutter.cut("北京")
    word = cutter.cut("北京")[0]
    before = sys.getrefcount(word)
    del cutter
    gc.collect()
    assert sys.getrefcount(word) == before - 1


def test_a_pickle_is_small_and_whole():
    original = on_path("kernel", user_dict=["爱北"], stopwords=["我"], rules=False)
    original.remove_word("天安门")
    words = original.cut("我爱北京天安门")
    assert len(pickle.dumps(original)) < 1000
    assert pickle.loads(pickle.dumps(original)).cut("我爱北京天安门") == words


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("method", sorted({"fork", "spawn"} & set(multiprocessing.get_all_start_methods())))
def test_other_processes(method):
    shared, texts = on_path("kernel", user_dict=["小雨"]), ["".join(LINES) * 600, *LINES]
    expected = [shared.cut(text) for text in texts]
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert pool.map(shared.cut, texts) == expected


def test_as_a_scikit_learn_tokenizer():
    vectorizer = TfidfVectorizer(tokenizer=Segmenter(punctuation=False).cut, token_pattern=None)
    vectorizer.fit(["我爱北京。", "北京的天气很好。"])
    assert set(pickle.loads(pickle.dumps(vectorizer)).vocabulary_) == {
        "我",
        "爱",
        "北京",
        "的",
        "天气",
        "很",
        "好",
    }


def test_search_mode_opens_latin_names_and_gives_near_misses(each_path):
    searcher = Segmenter()
    assert (
        searcher.cut("RTX4090的Wi-Fi 3.14", mode="search") == "RTX 4090 RTX4090 的 Wi Fi Wi-Fi 3.14".split()
    )
    terms = searcher.tokenize(text := "乒乓球拍卖完了", mode="search")
    assert {"乒乓球", "拍卖", "球拍", "卖"} <= {term.text for term in terms} and len(set(terms)) == len(terms)
    assert all(text[start:end] == word for word, start, end in terms)


def test_search_mode_gives_the_other_reading_of_an_ambiguous_sentence():
    assert {"乒乓球", "拍卖", "乒乓球拍", "卖"} <= set(Segmenter().cut("乒乓球拍卖完了", mode="search"))


@pytest.mark.parametrize("mode", ["search", "terms"])
@pytest.mark.parametrize(
    ("token", "parts", "absent"),
    [
        ("SpringBoot", "spring boot", "oot"),
        ("iPhone15Pro", "iphone15 iphone pro", "phone"),
        ("v2.3.1", "v2.3 2.3.1", "3.1"),
        ("XMLParser", "xml parser", "xmlp"),
        ("3.11.7", "3.11", "11.7"),
        ("9f3a7c2e5b1d", "", "9f3"),
    ],
)
def test_the_parts_of_a_compound_are_terms(mode, token, parts, absent):
    terms = {term.lower() for term in Segmenter().cut(f"我在用{token}。", mode=mode)}
    assert {token.lower(), *parts.split()} <= terms and absent not in terms
