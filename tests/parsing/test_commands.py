import json

import nltk
import pytest

import segmenter
from segmenter import Segmenter
from segmenter.api.loading import load_model
from segmenter.files.corpora.reading import read_corpus
from segmenter.model.archive import read_archive, write_archive
from segmenter.model.bundled import model_path
from segmenter.parsing import model as parser_file
from segmenter.parsing.clauses import Method
from segmenter.parsing.parser import parser_of
from segmenter.parsing.scores import score_search
from tests.support import corpus, damaged_copies, write

TREE = "(S (NP (N 学生)) (VP (V 喜欢) (NP (A 新) (N 书))))\n"


@pytest.mark.parametrize(
    "given",
    [["学生喜欢新书"], ["学生 喜欢 新 书", "--pretokenized"], ["学生/N 喜欢/V 新/A 书/N", "--pretagged"]],
)
def test_a_trained_parser_takes_each_kind_of_input(cli, toy_parser, given):
    for search in ("island", "exhaustive"):
        assert cli("parse", "--parser", toy_parser, "--search", search, "-t", *given).out == TREE
    assert cli("parse", "--parser", toy_parser, "--noun-phrases", "-t", *given).out == "学生 新书\n"


def test_json(cli, toy_parser):
    record = json.loads(cli("parse", "--parser", toy_parser, "--format", "jsonl", "-t", "猫看书").out)
    assert list(record) == ["tree", "edges"] and record["edges"] > 5
    assert record["tree"]["children"][0] == {"label": "NP", "children": [{"label": "N", "text": "猫"}]}


def test_nltk_reads_any_line_back_and_no_word_is_lost(cli, tmp_path):
    lines = ["我们（学生）常常一起上学，对吗？", "f(x) = a\\ :) 😀", "", "。", "的" * 150, "苹果、香蕉和橘子"]
    trees = cli("parse", write(tmp_path / "in", "\n".join(lines))).out.splitlines()
    for line, tree in zip(lines, trees, strict=True):
        leaves = "".join(nltk.Tree.fromstring(tree).leaves()) if line else tree
        assert leaves.replace("-LRB-", "(").replace("-RRB-", ")") == line.replace(" ", "")
    assert trees[0].startswith("(ROOT") and not trees[-1].startswith("(ROOT")


def test_the_bundled_parser_takes_both_scripts_and_user_words():
    cutter = Segmenter()
    simplified, traditional = cutter.parse("我们是邻居"), cutter.parse("我們是鄰居")
    assert str(simplified) == "(S (NP (Nhaa 我们)) (V_11 是) (NP (Nab 邻居)))"
    assert traditional.noun_phrases() == ["我們", "鄰居"] and model_path("sinica").stat().st_size < 3e6
    cutter.add_word("是邻")
    assert "是邻" in [leaf.text for leaf in cutter.parse("我们是邻居").leaves()]


def test_a_table(cli, tmp_path):
    table = write(tmp_path / "t.csv", "id,text\n007,我们是邻居\n")
    assert (
        cli("parse", table, "--column", "text", "--noun-phrases").out.split("\n")[1].strip()
        == "007,我们是邻居,我们 邻居"
    )


def test_bad_input(cli, tmp_path, toy_model):
    assert cli("parse", "--pretagged", write(tmp_path / "in", "猫/Nab\n猫 看/VC2\n")).failed_with(
        "in", "2", "word/tag"
    )
    assert cli("parse", "-t", "猫", "--parser", toy_model).failed_with("--task parse")
    assert cli("parse", "-t", "猫", "--search", "exhaustive", "--guide", "local").failed_with(
        "--search island"
    )
    assert cli("cut", "-t", "猫", "-m", "sinica").failed_with("parses phrases")
    assert cli(
        "train", write(tmp_path / "c", "猫 看 书\n"), "--task", "parse", "-o", tmp_path / "m"
    ).failed_with("tree")
    outcome = cli("parse", "--pretagged", "-t", "猫/n 看/v 书/n")
    assert "(v 看)" in outcome.out and "does not know the tags" in outcome.err


def test_one_tree_without_a_noun_phrase_is_a_treebank(cli, tmp_path):
    assert (
        cli("train", write(tmp_path / "c", "(X (Y 好))"), "--task", "parse", "-o", tmp_path / "m").status == 0
    )
    assert (
        cli("parse", "--parser", tmp_path / "m", "--pretokenized", "-t", "好 人").out
        == "(ROOT (Y 好) (Y 人))\n"
    )


def test_a_damaged_parser_is_refused(cli, toy_parser, tmp_path):
    bad, whole = tmp_path / "bad", read_archive(toy_parser)
    for name in damaged_copies(toy_parser, bad):
        assert cli("parse", "-t", "猫", "--parser", bad).failed_with("damaged"), name
    grammar = parser_file._unpacked(whole.arrays["grammar"])
    changes = [{name: array[1:]} for name, array in grammar.arrays.items() if name != "sure_words"]
    for change in [*changes, {"rules": grammar.arrays["rules"] + 500}]:
        part = parser_file._packed(grammar.metadata, grammar.arrays | change)
        write_archive(bad, whole.metadata, whole.arrays | {"grammar": part})
        assert cli("parse", "-t", "猫", "--parser", bad).failed_with("damaged"), change.keys()


def test_scores_by_hand(toy_parser, tmp_path, cli):
    gold = write(tmp_path / "gold", TREE + "(S (NP (N 学生)) (V 喜欢) (XP (A 新) (N 书)))")
    (record,) = segmenter.evaluate(gold, toy_parser, task="parse")
    assert [record[key] for key in ("precision", "recall", "exact_match", "coverage")] == [
        6 / 8,
        6 / 7,
        0.5,
        1,
    ]
    assert "75.00" in cli("evaluate", gold, "--task", "parse", "-m", toy_parser).out
    assert "Rules" in cli("models", "show", toy_parser).out


def test_sinicas_dev_lines():
    gold, parser = read_corpus(corpus("sinica", "dev")), parser_of(load_model("sinica", "parse"))
    island, exhaustive = (score_search(gold, parser, Method(name)) for name in ("island", "exhaustive"))
    assert exhaustive["f1"] >= 0.77 and island["f1"] >= exhaustive["f1"] - 0.015
    assert 2 * island["edges"] <= exhaustive["edges"]
