import pandas
import pytest

import segmenter
from tests.support import write


@pytest.fixture
def scored(tmp_path):
    gold = write(tmp_path / "gold.txt", "研究 生命 的 起源\n我 爱 北京\n")
    return gold, "--predicted", write(tmp_path / "theirs.txt", "研究生 命 的 起源\n我 爱 北京\n")


@pytest.mark.parametrize(("name", "read"), [("out.csv", pandas.read_csv), ("out.xlsx", pandas.read_excel)])
def test_scores_are_written_as_a_table(cli, scored, tmp_path, name, read):
    assert cli("evaluate", *scored, "-o", tmp_path / name).status == 0
    (row,) = read(tmp_path / name).to_dict("records")
    assert (row["gold_words"], row["correct_words"], row["f1"]) == (7, 5, pytest.approx(5 / 7))


def test_no_other_kind_of_file_is(cli, scored, tmp_path):
    assert cli("evaluate", *scored, "-o", tmp_path / "out.docx").failed_with(".csv or .xlsx")


def test_a_diff_marks_where_the_cuts_differ(cli, scored, tmp_path):
    cli("evaluate", *scored, "--diff", tmp_path / "diff")
    lines = (tmp_path / "diff").read_text("utf-8").splitlines()
    assert lines[-4:] == ["- 研究 生命 的 起源", "+ 研究生 命 的 起源", "? ^^^^^^ ^^", ""]


def test_help_and_a_models_options_hold_only_what_applies(cli, toy_corpus, toy_model, tmp_path):
    assert "--templates" in cli("train", "--task", "segment", "--help").out
    assert "--templates" not in cli("train", "--task", "classify", "--help").out
    hmm = segmenter.train(toy_corpus, tmp_path / "hmm", engine="hmm")
    for model, has_penalties in ((toy_model, True), (hmm, False)):
        shown = cli("models", "show", model).out
        assert ("l2" in shown) == has_penalties and "encoder" not in shown and "renames" not in shown
