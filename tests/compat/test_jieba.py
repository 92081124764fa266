import inspect
import io

import jieba as real
import jieba.posseg as real_posseg
import pytest

from segmenter.compat import jieba
from segmenter.compat.jieba import posseg

TEXT = "他来到  北京大学\r\n学习Python，很开心"
FUNCTIONS = (
    "cut lcut cut_for_search lcut_for_search tokenize load_userdict add_word del_word suggest_freq initialize"
)


def parameters(function):
    return [(p.name, p.kind, p.default) for p in inspect.signature(function).parameters.values()]


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        *(
            (getattr(jieba, name), getattr(real, name))
            for name in [*FUNCTIONS.split(), "setLogLevel", "Tokenizer"]
        ),
        (posseg.cut, real_posseg.cut),
        (posseg.lcut, real_posseg.lcut),
    ],
)
def test_signatures(ours, theirs):
    assert parameters(ours) == parameters(theirs)


@pytest.mark.parametrize(
    "call",
    [
        lambda j: j.cut(TEXT),
        lambda j: j.cut(TEXT.encode("gbk"), HMM=False),
        lambda j: j.lcut(TEXT, cut_all=True),
        lambda j: j.cut_for_search(TEXT),
        lambda j: j.lcut_for_search(TEXT),
        lambda j: j.tokenize(TEXT, mode="search"),
    ],
)
def test_shapes(call):
    ours, theirs = call(jieba), call(real)
    assert type(ours) is type(theirs)
    assert set(map(type, ours)) == set(map(type, theirs))


def test_whitespace_is_kept_as_jieba_keeps_it():
    assert "".join(jieba.cut(TEXT)) == TEXT
    assert [t for t in jieba.tokenize(TEXT) if t[0].isspace()] == [
        t for t in real.tokenize(TEXT) if t[0].isspace()
    ]


def test_full_mode_gives_every_word():
    assert {"研究", "研究生", "生命", "的"} <= set(jieba.lcut("研究生命的起源", cut_all=True))


def test_added_words_are_strong_hints_and_tuning_forces():
    tokenizer = jieba.Tokenizer()
    tokenizer.load_userdict(io.BytesIO("\ufeff看书吧 5 n\nC++ nz\n和服\n".encode()))
    assert {"看书吧", "C++"} <= set(tokenizer.cut("去看书吧学C++"))
    assert "和服" not in tokenizer.lcut("提供产品和服务")
    assert tokenizer.suggest_freq("和服", tune=True) > 0 and "和服" in tokenizer.lcut("提供产品和服务")
    assert tokenizer.suggest_freq(("图书", "馆"), True) == 0 and tokenizer.lcut("图书馆") == ["图书", "馆"]
    tokenizer.del_word("产品")
    assert "产品" not in tokenizer.lcut("提供产品") and "产品" in jieba.lcut("提供产品")


def test_posseg():
    pairs = posseg.lcut("我 爱北京")
    assert [tuple(pair) for pair in pairs] == [tuple(pair) for pair in real_posseg.lcut("我 爱北京")]
    assert (pairs[0].word, pairs[0].flag, str(pairs[0]), repr(pairs[0])) == (
        "我",
        "r",
        "我/r",
        "pair('我', 'r')",
    )
