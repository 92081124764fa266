import pickle
import re

import pyarrow
import pytest
from hypothesis import given
from hypothesis import strategies as st

from segmenter import OptionError, Segmenter
from tests.support import on_path

TITLE = "《[^》]+》"
CUTTERS = [on_path(path, patterns=[TITLE]) for path in ("plain", "kernel")]


def test_each_match_is_one_word(each_path, cli):
    cutter, text = (
        Segmenter(patterns=[TITLE, re.compile(r"sn-\d+号", re.I)]),
        "我读《三体 二》，订单SN-0012号到了",
    )
    assert {"《三体 二》", "SN-0012号"} < set(words := cutter.cut(text))
    assert words == next(cutter.cut_many([text])) == cutter.cut_arrow(pyarrow.array([text]))[0].as_py()
    assert words == pickle.loads(pickle.dumps(cutter)).cut(text) == cutter.nbest(text, 2)[0][0]
    assert cli("cut", "-t", "看《三体》#好 书#", "--pattern", TITLE, "--pattern", "#.+#", "-d", "|").out == (
        "看|《三体》|#好 书#\n"
    )


@given(st.lists(st.text("《》我爱北京 a1", max_size=20), max_size=5))
def test_against_the_matches_themselves(lines):
    plain, kernel = (list(cutter.tokenize_many(lines)) for cutter in CUTTERS)
    assert plain == kernel
    for line, tokens in zip(lines, plain, strict=True):
        spans = {match.span() for match in re.finditer(TITLE, line)}
        assert spans <= {token[1:] for token in tokens}
        assert spans or tokens == Segmenter().tokenize(line)


def test_conflicts():
    assert Segmenter(patterns=["北京", "京大学", "北京大"]).cut("北京大学")[0] == "北京大"
    assert "京大" in Segmenter(patterns="京大", user_dict=["北京大学"]).cut("北京大学")
    assert Segmenter(patterns="e").cut("e\u0301") == ["e\u0301"]
    assert Segmenter(patterns=["x*", r"\s+"]).cut("我 爱北京") == ["我", "爱", "北京"]
    assert Segmenter(patterns=TITLE).cut("《三\n体》") == ["《", "三", "体", "》"]
    assert "工商" in Segmenter(patterns="工商", granularity="long").cut("中国工商银行")


def test_bad_patterns(cli, monkeypatch):
    assert cli("cut", "-t", "我", "--pattern", "(我").failed_with("(我", "not valid")
    monkeypatch.setattr("segmenter.cutting.patterns._PATIENCE", 0.05)
    with pytest.raises(OptionError, match="backtracks"):
        Segmenter(patterns="(a|aa)+$").cut("a" * 80 + "!")
