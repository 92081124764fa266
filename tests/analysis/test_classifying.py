import json
import random

import numpy as np
import pytest
from sklearn import naive_bayes
from sklearn.feature_extraction.text import CountVectorizer, TfidfVectorizer

import segmenter
from segmenter import Classifier
from tests.support import toy_sentences, write

TEXTS = ["".join(word for word, _ in sentence) for sentence in toy_sentences(120)]
LABELS = random.Random(0).choices("甲乙丙", [3, 2, 1], k=90)
REVIEWS = (
    "味道很好，下次还来\t好评\n服务热情，味道不错\t好评\n太难吃了，服务很差\t差评\n上菜太慢，难吃\t差评\n"
)
ORACLES = {
    "multinomial": naive_bayes.MultinomialNB,
    "bernoulli": naive_bayes.BernoulliNB,
    "complement": naive_bayes.ComplementNB,
}


def features(text):
    grams = [text[at : at + n] for n in (1, 2) for at in range(len(text) - n + 1)]
    return [f"word {word}" for word in segmenter.cut(text)] + grams


@pytest.mark.parametrize("vectors", ["counts", "binary", "tfidf"])
@pytest.mark.parametrize("engine", ORACLES)
def test_scores_are_scikit_learns(tmp_path, engine, vectors):
    corpus = write(
        tmp_path / "in", "".join(f"{t}\t{label}\n" for t, label in zip(TEXTS, LABELS, strict=False))
    )
    model = segmenter.train(
        corpus, tmp_path / "m", task="classify", engine=engine, vectors=vectors, smoothing=0.3
    )
    vectorizer = (TfidfVectorizer if vectors == "tfidf" else CountVectorizer)(
        analyzer=features, binary=vectors == "binary"
    )
    oracle = ORACLES[engine](alpha=0.3).fit(vectorizer.fit_transform(TEXTS[:90]), LABELS)
    wanted = oracle.predict_joint_log_proba(vectorizer.transform(TEXTS[90:]))
    assert np.allclose(next(Classifier(model)._predictions(TEXTS[90:])).scores, wanted, atol=1e-3)


@pytest.fixture
def model(tmp_path):
    return segmenter.train(write(tmp_path / "reviews", REVIEWS), tmp_path / "m", task="classify")


def test_labels_and_reasons(model, cli, tmp_path):
    assert (
        cli("classify", "--classifier", model, write(tmp_path / "in", "味道不错\n\n真难吃\n")).out
        == "好评\n\n差评\n"
    )
    assert cli("classify", "--classifier", model, "-t", "今天味道", "--explain").out.startswith("好评\t味道")
    classifier = Classifier(model)
    scores = next(classifier._predictions(["味道"])).scores[0]
    assert classifier.explain("味道") == [("味道", pytest.approx(abs(scores[0] - scores[1]), abs=1e-4))]


def test_from_a_table_to_a_table(cli, tmp_path):
    table = write(tmp_path / "in.csv", "text,kind\n" + REVIEWS.replace("\t", ","))
    columns = ["--column", "text"]
    labelled = [table, "--task", "classify", *columns, "--label-column", "kind"]
    assert cli("train", *labelled, "-o", tmp_path / "m").status == 0
    lines = cli("classify", "--classifier", tmp_path / "m", table, *columns).out.split()
    assert [line.split(",")[2] for line in lines] == ["label", "好评", "好评", "差评", "差评"]
    (result,) = json.loads(cli("evaluate", *labelled, "-m", tmp_path / "m", "--json").out)
    assert result["accuracy"] == 1 and result["confusion"]["好评"] == {"好评": 2, "差评": 0}
    assert "Gold in rows" in cli("evaluate", *labelled, "-m", tmp_path / "m").out
    assert "好评" in cli("models", "show", tmp_path / "m").out


def test_mistakes_get_one_line(model, cli, tmp_path):
    train = ["train", "--task", "classify", "-o", tmp_path / "other"]
    assert cli(*train, write(tmp_path / "a", "好\t甲\n好\n差\t乙\n")).failed_with("line 2", "TAB")
    assert cli(*train, write(tmp_path / "a", "好\t甲\n")).failed_with("1 label")
    assert cli("cut", "-t", "好", "-m", model).failed_with("classifies texts")
    assert cli("classify", "-t", "好", "--classifier", "general").failed_with("cuts words")
    assert cli(
        "classify", "-t", "好", "--classifier", write(tmp_path / "b", model.read_bytes()[:-9])
    ).failed_with("b: ")


@pytest.mark.parametrize(
    ("table", "options"),
    [
        (REVIEWS, []),
        (f"text\tlabel\n{REVIEWS}", []),
        (f"标题\n评论\t好坏\n{REVIEWS}", []),
        (REVIEWS.replace("好评", '"好评"').replace("\n", "\r\n"), []),
        (REVIEWS.replace("，", ","), []),
        ("label,review\n好评,好\n好评,很好\n差评,差\n差评,很差\n", []),
        ("好\t好评\n很好\t好评\n差\t差评\n很差\t差评\n", []),
        ("好评\t好\n好评\t很好\n差评\t差\n差评\t很差\n", ["--column", 2, "--label-column", 1]),
    ],
)
def test_labelled_tables_as_people_save_them(cli, tmp_path, table, options):
    outcome = cli(
        "train", write(tmp_path / "in", table), "--task", "classify", "-o", tmp_path / "m", *options
    )
    assert outcome.err.startswith("4 texts in 2 classes: '好评' 2, '差评' 2.\nWrote")


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        (f"顾客的话\t好坏\n{REVIEWS}", [], "--column '顾客的话' --label-column '好坏'"),
        ("a\tb\tc\n" + REVIEWS.replace("\n", "\t1\n"), [], "more than two columns. Choose"),
        ("好评\t好\n好评\t很好\n差评\t差\n差评\t很差\n", [], "--column 2 --label-column 1"),
        (REVIEWS, ["--column", 1, "--label-column", 1], "one column"),
        ('{"a": "好", "b": "甲"}\n', [], "1 'a', 2 'b'"),
    ],
)
@pytest.mark.parametrize("command", ["train", "evaluate"])
def test_an_ambiguous_table_is_refused(cli, tmp_path, model, command, table, options, message):
    more = ["-o", tmp_path / "new"] if command == "train" else ["-m", model]
    assert cli(command, write(tmp_path / "in", table), "--task", "classify", *options, *more).failed_with(
        message
    )


def test_labels_that_the_model_lacks(cli, tmp_path, model):
    command = ["evaluate", "--task", "classify", "-m", model]
    assert cli(*command, write(tmp_path / "in", "很好。\t1\n很差。\t0\n")).failed_with(
        "no class for", "'1' 1"
    )
    assert "'中评' 1" in cli(*command, write(tmp_path / "in", f"{REVIEWS}还行\t中评\n")).err
    assert cli("classify", "-t", "好").failed_with("no classifier is bundled", "--classifier")
