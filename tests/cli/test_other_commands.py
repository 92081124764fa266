import json

import pytest

from segmenter import __version__
from segmenter.cli.app import COMMANDS
from tests.support import ROOT, write

GOLD = "我们 在 图书馆 看 书\n他 来 了\n"
KEYS = (
    "corpus system precision recall f1 oov_rate oov_recall iv_recall gold_words predicted_words correct_words"
)


@pytest.fixture
def gold(tmp_path):
    return write(tmp_path / "news.txt", GOLD)


def test_version_and_help(cli):
    assert cli("--version").out.startswith(f"segmenter {__version__}\ncompiled code is ")
    for command in ([], *([name] for name in COMMANDS)):
        assert "Examples" in cli(*command, "--help").out


def test_train_shows_plain_lines_off_a_terminal(cli, toy_corpus, tmp_path):
    outcome = cli("train", toy_corpus, "--dev", toy_corpus, "--epochs", 2, "-o", tmp_path / "m")
    assert (outcome.status, outcome.out) == (0, "")
    assert outcome.err.count("loss") == outcome.err.count("dev F1") == 2 and "\x1b" not in outcome.err
    assert toy_corpus.name in cli("models", "show", tmp_path / "m").out


def test_a_failed_training_leaves_the_output(cli, tmp_path):
    output = write(tmp_path / "m", "precious")
    assert cli("train", write(tmp_path / "empty", ""), "-o", output).failed_with("empty")
    assert output.read_text() == "precious"


def test_evaluating_a_prediction(cli, gold, tmp_path):
    predicted = write(tmp_path / "p", "\r\n我们\u3000在 图书 馆 看 书\r\n\r\n他 来了\r\n", "utf-16")
    (row,) = json.loads(
        cli("evaluate", gold, "--predicted", predicted, "--json", "--diff", tmp_path / "diff").out
    )
    assert [row[key] for key in KEYS.split()[2:]] == [5 / 8, 5 / 8, 5 / 8, None, None, None, 8, 8, 5]
    assert row["f1_low"] < row["f1"] < row["f1_high"] and row["p_value"] is None
    assert "- 他 来 了\n+ 他 来了\n" in (tmp_path / "diff").read_text("utf-8")
    shown = cli("evaluate", gold, "--predicted", predicted, "--errors", 3, "--markdown").out
    assert "| 1 | 我们在 [图书馆] 看书 | 我们在 [图书 馆] 看书 |" in shown


def test_a_mismatch_names_the_line_and_two_ways_out(cli, gold, tmp_path):
    predicted = write(tmp_path / "p", GOLD.replace("他", "她"))
    assert cli("evaluate", gold, "--predicted", predicted).failed_with(
        "line 2", "--skip-mismatched", "corpora raw"
    )
    assert "skipped 1 " in cli("evaluate", gold, "--predicted", predicted, "--skip-mismatched").out
    assert cli("evaluate", gold, "--predicted", write(predicted, GOLD.split("\n")[0])).failed_with(
        "1 sentences"
    )
    assert cli("corpora", "raw", gold).out == GOLD.replace(" ", "")


def test_several_corpora_and_systems(cli, gold, toy_corpus, toy_model, tmp_path):
    write(tmp_path / "theirs/news.txt", GOLD)
    write(tmp_path / "theirs/toy.txt", toy_corpus.read_bytes())
    arguments = [
        "evaluate",
        gold,
        toy_corpus,
        "-m",
        toy_model,
        "-m",
        "general",
        "--predicted",
        tmp_path / "theirs",
        "--baseline",
    ]
    rows = json.loads(cli(*arguments, "--json").out)
    assert [row["system"] for row in rows] == [
        str(toy_model),
        "general",
        str(tmp_path / "theirs"),
        "maximum matching",
    ] * 2
    assert rows[4]["oov_rate"] == 0 and rows[6]["f1"] == 1 and rows[5]["p_value"] < 0.01
    table = cli(*arguments).out
    assert "mean" in table and "Signature" in table


@pytest.mark.parametrize(("task", "fragment"), [("pos", "Joint F1"), ("chunk", "read off the tagger")])
def test_evaluating_labels(cli, toy_corpus, task, fragment):
    assert fragment in cli("evaluate", toy_corpus, "--task", task).out
    assert cli("evaluate", toy_corpus, "--task", task, "-m", "ud").failed_with("cuts words")


def test_listings(cli):
    assert "peoples-daily" in cli("corpora", "list").out
    assert "Word lengths" in cli("corpora", "stats", ROOT / "corpora/sample_gold.txt").out
    assert cli("corpora", "fetch", "unheard-of").failed_with("no such corpus")
    assert "CC BY-SA" in cli("models", "list").out
    assert "Strongest features" in cli("models", "show", "pos").out


def test_explain_as_json(cli):
    explanation = json.loads(cli("explain", "乒乓球拍卖完了", "--json").out)
    words = [word["text"] for word in explanation["words"]]
    assert words == explanation["alternatives"][0]["words"] == cli("cut", "-t", "乒乓球拍卖完了").out.split()
    assert all(sum(c["probabilities"].values()) == pytest.approx(1) for c in explanation["characters"])
    assert explanation["closest_decision"]["features"]


@pytest.mark.parametrize(
    "text", ["我爱北京天安门\n今天天气很好\n", "我们今天讨论经济发展 的问题和对策建议\n"]
)
def test_gold_that_is_not_cut_is_refused(cli, tmp_path, text):
    assert cli("evaluate", write(tmp_path / "gold", text)).failed_with("no spaces between its words")
