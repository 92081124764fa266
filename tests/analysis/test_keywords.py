import json
import math

import numpy as np
import pytest

import segmenter
from segmenter import Segmenter, read_lines
from segmenter.analysis.keywords.textrank import DAMPING, text_ranks
from segmenter.training.counts import Counts
from tests.support import corpus, write

PAPER = "本文提出一种基于卷积神经网络的图像分类方法。实验表明，卷积神经网络在图像分类上优于支持向量机。"


@pytest.mark.parametrize("method", ["tfidf", "textrank"])
def test_keywords_are_phrases(method, each_path):
    (found,) = segmenter.keywords([PAPER], top=3, method=method)
    assert {"卷积神经网络", "图像分类"} < {keyword.text for keyword in found}
    assert 1 == found[0].weight >= found[1].weight >= found[2].weight > 0


@pytest.mark.parametrize("options", [{}, {"phrases": False}, {"method": "textrank"}, {"pos": "n"}])
def test_a_document_does_not_depend_on_its_batch(options):
    texts = ["", PAPER, "。", "的", "北京的天气\n很好", "\ud800"]
    assert list(segmenter.keywords(texts, **options)) == [
        next(segmenter.keywords([t], **options)) for t in texts
    ]


def test_the_textbook_weights_with_own_and_given_idf(tmp_path):
    first = next(segmenter.keywords(["北京 北京 上海", "上海"], idf="own", phrases=False))
    assert dict(first) == pytest.approx({"北京": 2 / 3 * (1 + math.log(3 / 2)), "上海": 1 / 3})
    (given,) = segmenter.keywords(
        ["北京 上海"], idf=write(tmp_path / "idf", "北京 1\n上海 8\n"), phrases=False
    )
    assert given == [("上海", 4), ("北京", 0.5)]


def test_textrank_is_the_stationary_distribution(monkeypatch):
    monkeypatch.setattr("segmenter.analysis.keywords.textrank.ROUNDS", 200)
    rows, nodes = np.array([0, 1, 3, 7, 8, 11]), np.array([0, 1, 2, 0, 3, 1])
    links = np.zeros((4, 4))
    np.add.at(links, (nodes[:, None], nodes), (abs(rows[:, None] - rows) < 5) & (rows[:, None] != rows))
    exact = np.linalg.solve(np.eye(4) - DAMPING * links / links.sum(axis=0), np.full(4, 1 - DAMPING))
    assert text_ranks(rows, nodes, 0 * rows, 4) == pytest.approx(exact)


def test_the_command(cli, tmp_path):
    path = write(tmp_path / "in", f"{PAPER}\n\n北京的天气\n")
    assert [cli("keywords", path, *flag).out.count("\n") for flag in ([], ["--lines"])] == [1, 3]
    (best,) = json.loads(cli("keywords", path, "--top", 1, "--format", "jsonl").out)["keywords"]
    assert best.keys() == {"text", "weight"}
    assert "网络" not in str(
        list(segmenter.keywords([PAPER], None, Segmenter(stopwords=["网络", "神经网络"])))
    )
    assert cli("keywords", path, "--idf", path).failed_with("line 1", "IDF")


def test_against_the_authors_keywords():
    texts, wanted = zip(
        *(line.split("\t") for line in list(read_lines(corpus("csl:keywords")))[500:]), strict=True
    )
    pairs = zip(wanted, segmenter.keywords(texts, top=5), strict=True)
    assert Counts.total(Counts.of_sets(keys.split("_"), dict(found)) for keys, found in pairs).f1 >= 0.21


@pytest.mark.parametrize("method", ["tfidf", "textrank"])
def test_a_long_document_does_not_favour_its_opening(method):
    lines = list(read_lines(corpus("reviews", "raw")))
    documents = ["\n".join(lines), "\n".join(reversed(lines))]
    forward, backward = (list(dict(found)) for found in segmenter.keywords(documents, top=20, method=method))
    assert len(set(forward) & set(backward)) >= 19 and "味道" in forward[:3]


def test_together_all_rows_are_one_document_in_any_order(cli, tmp_path):
    rows = ["屏幕很清楚", "电池很耐用", "电池有点重", "电池发热"]
    outputs = [
        cli(
            "keywords", write(tmp_path / "in", "\n".join(each)), "--lines", "--together", "--format", "jsonl"
        ).out
        for each in (rows, rows[::-1])
    ]
    first, second = ({k["text"]: k["weight"] for k in json.loads(each)["keywords"]} for each in outputs)
    assert first == second and first["电池"] == 1


@pytest.mark.parametrize("phrases", [True, False])
def test_function_words_and_modals_are_no_keywords(phrases):
    text = (
        "The future of IT and the cloud. 运动可以减肥，运动可以强身，跑步能提神，学生需要休息。太阳能很好。"
    )
    found = set(dict(next(segmenter.keywords([text], top=50, phrases=phrases))))
    assert {"IT", "运动", "太阳能"} <= found
    assert not {"The", "the", "of", "and", "运动可以", "可以", "跑步能", "学生需要"} & found
