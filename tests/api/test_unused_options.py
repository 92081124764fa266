"""An option that a task would ignore is refused, or warned of if an earlier release took it."""

import pytest

import segmenter


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"task": "pos", "entropy": 0.1}, "--entropy is for --task segment"),
        ({"label_limit": 5}, "--label-limit is for --teacher"),
        ({"engine": "hmm", "epochs": 3}, "--epochs is not for --engine hmm"),
    ],
)
def test_training_warns(toy_corpus, tmp_path, options, message):
    with pytest.warns(segmenter.InputWarning, match=message):
        assert segmenter.train(toy_corpus, tmp_path / "m", **options).exists()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"tagger": "pos"}, "--tagger is for --task chunk"),
        ({"task": "parse", "init": "general"}, "--init is for --task segment, pos and chunk"),
        ({"segmenter": segmenter.Segmenter()}, "to cut with is for --task chunk and classify"),
    ],
)
def test_training_refuses(toy_corpus, tmp_path, options, message):
    with pytest.raises(segmenter.OptionError, match=message):
        segmenter.train(toy_corpus, tmp_path / "m", **options)


def test_evaluating(toy_corpus):
    with pytest.warns(segmenter.InputWarning, match="--seed is for --task segment"):
        assert segmenter.evaluate(toy_corpus, task="pos", seed=1)
    with pytest.raises(segmenter.OptionError, match="--search is for --task parse"):
        segmenter.evaluate(toy_corpus, search="island")
