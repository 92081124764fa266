from dataclasses import replace

import pytest

from segmenter.api.loading import load_model
from segmenter.model.file import save_model
from tests.support import ROOT, on_path

LINES = (ROOT / "corpora/sample.txt").read_text("utf-8").split("\n")


def with_lead(folder, lead):
    model = load_model("pos")
    save_model(replace(model, crf=replace(model.crf, sure_lead=lead)), folder / str(lead))
    return folder / str(lead)


def tagged(path, tagger, lines=LINES):
    return [pair for line in on_path(path, tagger=tagger).tag_many(lines) for pair in line]


@pytest.mark.parametrize("lead", [0, 1, 60])
def test_both_paths_agree_whatever_is_sure(tmp_path, lead):
    tagger, lines = with_lead(tmp_path, lead), [*LINES, "", "。", "".join(LINES) * 3]
    assert tagged("kernel", tagger, lines) == tagged("plain", tagger, lines)


def test_a_sure_word_ignores_its_context_and_a_doubtful_one_does_not(tmp_path):
    texts = ["我们研究历史", "这项研究很重要"]
    for tagger, count in ((with_lead(tmp_path, 1), 1), ("pos", 2)):
        assert len({tag for word, tag in tagged("kernel", tagger, texts) if word == "研究"}) == count


def test_the_bundled_lead_changes_hardly_any_tag(tmp_path):
    quick, in_full = tagged("kernel", "pos"), tagged("kernel", with_lead(tmp_path, 0))
    assert sum(a != b for a, b in zip(quick, in_full, strict=True)) <= len(quick) / 200
