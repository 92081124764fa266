import json
import pickle

import pyarrow
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks import long_words as scores
from segmenter import OptionError, Segmenter, evaluate
from segmenter.compat.jieba import Tokenizer
from segmenter.cutting.kernel.workspace import new_workspace
from segmenter.cutting.long_words.joining import WORK_SIZE
from tests.support import ROOT, corpus, on_path, write

TEXT = "他在中国工商银行研究深度学习。"
PIECES = [*"中国 工商 银行 深度 学习 今日 头条 的 能源署 國際 史旺森 山脉 ， · 3 A 𠮷".split(), *" \n\u200b"]
texts = st.lists(st.sampled_from(PIECES), max_size=30).map("".join)
PLAIN, KERNEL = (on_path(path, granularity="long") for path in ("plain", "kernel"))


@pytest.mark.parametrize("model", ["general", "open", "ud"])
def test_names_and_terms_come_out_whole(model, each_path):
    cutter = Segmenter(model, granularity="long")
    assert cutter.cut(TEXT) == "他 在 中国工商银行 研究 深度学习 。".split()
    assert "中國工商銀行" in cutter.cut("他在中國工商銀行上班")
    assert "嵊州市越剧团" in cutter.cut("应邀请，嵊州市越剧团在北京演出")  # in no list


def test_everyday_phrases_stay_apart():
    text = "这家店的菜很好吃，我们都会再来。"
    assert KERNEL.cut(text) == Segmenter().cut(text)


@given(texts)
def test_every_route_gives_the_same_runs_of_whole_short_words(text):
    tokens = PLAIN.tokenize(text)
    words, short = [token.text for token in tokens], Segmenter().tokenize(text)
    assert {t.start for t in tokens} <= {t.start for t in short} and {t.end for t in tokens} <= {
        t.end for t in short
    }
    assert "".join(words) == "".join(token.text for token in short)
    assert KERNEL.tokenize(text) == tokens
    assert words == PLAIN.cut(text) == KERNEL.cut(text) == next(KERNEL.cut_many([text]))
    assert (
        words == KERNEL.cut_arrow(pyarrow.array([text]))[0].as_py() == [word for word, _ in KERNEL.tag(text)]
    )
    assert words == KERNEL.nbest(text, 3)[0][0]


def test_a_clause_of_any_length():
    text = "中国工商银行" * 300
    assert PLAIN.cut(text) == KERNEL.cut(text) and "".join(KERNEL.cut(text)) == text


def test_the_users_words_win(each_path):
    def cut(change):
        change(cutter := Segmenter(granularity="long"))
        return cutter.cut(TEXT)

    assert "工商" in cut(lambda cutter: cutter.add_word("工商"))
    assert {"深度", "学习"} < set(cut(lambda cutter: cutter.split_word(["深度", "学习"])))
    assert "深度学习" not in cut(lambda cutter: cutter.remove_word("深度学习"))


@pytest.mark.parametrize("mode", ["search", "full"])
def test_search_gives_both_lengths_and_those_between(mode, each_path):
    terms = Segmenter(granularity="long").tokenize(text := f"{TEXT}\n{TEXT}", mode=mode)
    assert {"中国工商银行", "工商银行", "工商", "深度学习", "学习"} < {term.text for term in terms}
    assert len(set(terms)) == len(terms) and all(text[t.start : t.end] == t.text for t in terms)


def test_confidences_tags_and_entities():
    assert all(token.confidence > 0.8 for token in KERNEL.tokenize(TEXT, confidence=True))
    tags = dict(KERNEL.tag(TEXT))
    assert (tags["中国工商银行"], tags["深度学习"]) == ("nt", "n")
    assert KERNEL.entities(TEXT) == Segmenter().entities(TEXT)
    ranked = KERNEL.nbest(TEXT, 20)
    assert len({tuple(words) for words, _ in ranked}) == len(ranked) and sum(p for _, p in ranked) <= 1 + 1e-9


def test_a_firm_is_found_before_a_verb(cli):
    assert "[中国工商银行/nt]nt" in cli("tag", "-t", TEXT, "--entities", "--granularity", "long").out


def test_a_verb_and_its_result_stay_apart():
    text = "这家店的菜很好吃，我们都会再来，吃完就走。"
    assert KERNEL.cut(text) == Segmenter().cut(text)


def test_alternatives_come_likeliest_first():
    for text in (ROOT / "corpora/story.txt").read_text("utf-8").replace("，", "\n").split():
        chances = [chance for _, chance in KERNEL.nbest(text, 30)]
        assert chances == sorted(chances, reverse=True)


def test_the_commands(cli, tmp_path):
    long = "--granularity", "long"
    assert "中国工商银行 研究" in cli("cut", "-t", TEXT, *long).out
    assert "[中国工商银行/nt]nt" in cli("tag", "-t", "他在中国工商银行上班。", "--entities", *long).out
    assert "深度学习\t1" in cli("count", "-t", TEXT, *long).out
    assert "中国 + 工商 + 银行" in cli("explain", TEXT, *long).out
    joined = json.loads(cli("explain", TEXT, "--json", *long).out)["long_words"][1]
    assert joined == {"text": "深度学习", "parts": ["深度", "学习"], "reason": "in the bundled vocabulary"}
    gold = write(tmp_path / "gold", "他 在 中国工商银行 研究 深度学习 。\n")
    assert evaluate(gold, granularity="long")[0]["f1"] == 1 > evaluate(gold)[0]["f1"]
    assert cli("cut", "-t", TEXT, "--granularity", "big").failed_with("short", "long")


def test_copies_pickles_and_jiebas_tokenizer_keep_it():
    words = KERNEL.cut(TEXT)
    assert pickle.loads(pickle.dumps(KERNEL)).cut(TEXT) == KERNEL.copy().cut(TEXT) == words
    assert Tokenizer(granularity="long").lcut(TEXT) == words
    with pytest.raises(OptionError):
        Tokenizer(granularity="longer")


def test_on_dev_data():
    for name, split in (("csl", "keywords"), ("uner", "dev"), ("peoples-daily", "brackets")):
        corpus(name, split)
    shares = list(scores.shares(KERNEL.cut_many))
    assert shares[0] > 39 and min(shares[2::2]) > 72 and min(shares[1:6:2]) > 88


def test_the_kernel_has_room_for_the_joining():
    assert len(new_workspace(0).tile.scratch.int64s) >= WORK_SIZE


@pytest.mark.parametrize("model", ["general", "open"])
def test_a_term_is_a_noun_and_a_phrase_is_no_word(model):
    cutter = Segmenter(model, granularity="long")
    assert dict(cutter.tag("医生说他得了慢性浅表性胃炎。"))["慢性浅表性胃炎"] in ("n", "nz")
    assert not {"时间坐飞机", "朋友特地"} & {*cutter.cut("没有时间坐飞机，朋友特地开车来接我。")}
