import random
from dataclasses import replace

import numpy as np
import pytest

import segmenter
from segmenter import ModelError, OptionError, Segmenter
from segmenter.api.loading import load_model, read_model
from segmenter.cutting.kernel.workspace import TILE
from segmenter.cutting.passage import MARGIN
from segmenter.model.archive import read_archive, write_archive
from segmenter.model.features.extraction import Extractor
from segmenter.model.file import save_model
from segmenter.text.gaps import B, E, M, S
from tests.support import ROOT, on_path

SAMPLE = (ROOT / "corpora/sample.txt").read_text("utf-8")


@pytest.fixture(scope="module")
def staged(toy_corpus):
    return segmenter.train(toy_corpus, toy_corpus.with_name("staged.model"), _tuning={"sure_lead": 10})


def chart(path, model, text):
    return on_path(path, model)._pipeline().segment(text.encode(), keep_chart=True)


@pytest.mark.parametrize("path", ["plain", "kernel"])
@pytest.mark.parametrize("name", ["general", "open"])
def test_the_second_stage_counts_exactly_where_the_first_is_in_doubt(path, name):
    text, model = (
        "".join(character for character in SAMPLE if "一" <= character <= "鿿")[:600],
        load_model(name),
    )
    tokens, weights = chart(path, name, text + "\n"), model.crf
    columns = Extractor(model.lexicon, weights.columns)(model.folding(tokens.passage.codes))
    first, second = (stage.scores(columns) for stage in weights.stages)
    doubts = 0
    for at in range(MARGIN + 1, MARGIN + len(text)):
        cut = max(first[at - 1, x] + first[at, y] for x in (E, S) for y in (B, S))
        joined = max(first[at - 1, x] + first[at, y] for x in (B, M) for y in (M, E))
        is_in_doubt = abs(cut - joined) < weights.sure_lead
        difference = tokens.chart.scores[at] - first[at] - second[at] * is_in_doubt
        assert np.ptp(difference) == 0  # the kernel may shift all four alike
        doubts += is_in_doubt
    assert 0 < doubts < len(text) / 4


@pytest.mark.parametrize("lead", [3, 1000])
def test_doubts_carry_from_one_tile_to_the_next(tmp_path, lead):
    model = load_model("general")
    save_model(
        replace(model, crf=replace(model.crf, sure_lead=round(lead * model.crf.scale))), tmp_path / "m"
    )
    text = "".join(random.Random(lead).choices([c for c in SAMPLE if "一" <= c <= "鿿"], k=6 * TILE)) + "\n"
    own = slice(MARGIN, MARGIN + 6 * TILE)
    plain, kernel = (chart(path, tmp_path / "m", text).chart.scores[own] for path in ("plain", "kernel"))
    assert not np.ptp(plain - kernel, axis=1).any()


def test_explain_names_only_the_features_that_counted(tmp_path, monkeypatch):
    monkeypatch.setattr("segmenter.analysis.explanation._FEATURES", 100)
    model, text = load_model("general"), "结婚的和尚未结婚的"
    later = {" ".join(f"{column}[{at}]" for column, at in template) for template in model.crf.second_stage}
    for lead, counts in ((0, False), (60_000, True)):
        save_model(replace(model, crf=replace(model.crf, sure_lead=lead)), path := tmp_path / str(lead))
        features = Segmenter(path).explain(text).closest_decision.features
        assert features and any(feature.template in later for feature in features) == counts


def test_training_fills_both_stages_and_fine_tuning_keeps_them(staged, toy_corpus, tmp_path):
    tuned = segmenter.train(toy_corpus, tmp_path / "tuned", init=staged, epochs=2)
    for path in (staged, tuned):
        weights = read_model(path).crf
        assert all(stage.feature_count for stage in weights.stages) and len(weights.stages) == 2
        assert weights.sure_lead / weights.scale == pytest.approx(10, abs=0.1)
        assert segmenter.evaluate(toy_corpus, path)[0]["f1"] == 1


@pytest.mark.parametrize("options", [{"optimizer": "lbfgs"}, {"engine": "memm"}, {"task": "chunk"}])
def test_only_sgd_trains_two_stages(toy_corpus, tmp_path, options):
    with pytest.raises(OptionError, match="two stages"):
        segmenter.train(toy_corpus, tmp_path / "m", _tuning={"sure_lead": 10}, **options)


@pytest.mark.parametrize(
    "change", [{"second_stage": ["char[0] char[1]"]}, {"second_stage": ["class[4]"]}, {"sure_lead": -1}]
)
def test_a_second_stage_that_the_kernel_could_not_hold_is_refused(staged, tmp_path, change):
    archive = read_archive(staged)
    write_archive(
        tmp_path / "m", archive.metadata | {"crf": archive.metadata["crf"] | change}, archive.arrays
    )
    with pytest.raises(ModelError, match=r"second stage|sure lead"):
        read_model(tmp_path / "m")
