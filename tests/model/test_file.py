import gzip

import numpy as np
import pytest

from segmenter import Classifier, ModelError, Segmenter
from segmenter.api.loading import read_model
from segmenter.model.archive import archive_bytes, read_archive, write_archive
from segmenter.model.file import FORMAT_VERSION, save_model
from tests.support import FIXTURES, on_path, write


def test_a_model_survives_a_round_trip_and_numpy_can_open_it(toy_model, tmp_path):
    save_model(read_model(toy_model), tmp_path / "copy")
    assert (tmp_path / "copy").read_bytes() == toy_model.read_bytes()
    with np.load(toy_model, allow_pickle=False) as archive:
        assert archive["crf.transitions"].shape == (4, 4)


@pytest.mark.parametrize("path", ["plain", "kernel"])
@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
def test_models_of_every_format_still_open(path, version):
    models = {
        name: FIXTURES / f"release-{version}/format-{version}-{task}.model"
        for name, task in (("model", "segment"), ("tagger", "pos"), ("chunker", "chunk"))
    }
    segmenter = on_path(path, **models)
    assert segmenter.tag("李明在北京研究历史。") == [
        ("李明", "nr"),
        ("在", "p"),
        ("北京", "ns"),
        ("研究", "v"),
        ("历史", "n"),
        ("。", "w"),
    ]
    assert segmenter.entities("李明在北京研究历史。") == [("李明", 0, 2, "nr"), ("北京", 3, 5, "ns")]


def test_a_classifier_of_format_2_still_opens():
    classifier = Classifier(FIXTURES / "release-2/format-2-classify.model")
    assert list(classifier.classify_many(["味道不错", "难吃"])) == ["好评", "差评"]


@pytest.mark.parametrize("engine", ["memm", "ldcrf", "lstm"])
def test_the_other_engines_of_format_2_still_open(engine):
    segmenter = Segmenter(FIXTURES / f"release-2/format-2-{engine}.model", engine=engine)
    assert segmenter.cut("李明在北京研究历史。") == ["李明", "在", "北京", "研究", "历史", "。"]


def test_an_hcrf_and_a_parser_of_format_2_still_open():
    classifier = Classifier(FIXTURES / "release-2/format-2-hcrf.model")
    assert list(classifier.classify_many(["味道不错", "难吃"])) == ["好评", "差评"]
    tree = Segmenter().parse("猫看书", parser=FIXTURES / "release-2/format-2-parse.model")
    assert str(tree) == "(S (NP (N 猫)) (VP (V 看) (NP (N 书))))"


def test_any_truncation_or_altered_byte_is_noticed(toy_model, tmp_path):
    content = toy_model.read_bytes()
    for at in [*range(0, len(content), len(content) // 40), len(content) - 1]:
        for damaged in (content[:at], content[:at] + bytes([content[at] ^ 1]) + content[at + 1 :]):
            with pytest.raises(ModelError, match=r"bad\.model: (damaged|not a segmenter)"):
                read_model(write(tmp_path / "bad.model", damaged))


def test_foreign_missing_newer_and_mistaken_models(toy_model, tmp_path):
    np.savez(tmp_path / "other.npz", weights=np.zeros(3))
    archive = read_archive(toy_model)
    write_archive(tmp_path / "newer", archive.metadata | {"format_version": FORMAT_VERSION + 1}, {})
    for model, cause in [
        (tmp_path / "other.npz", "not a segmenter"),
        ("absent", "no such"),
        (tmp_path / "newer", "Upgrade"),
        ("pos", "tags parts"),
    ]:
        with pytest.raises(ModelError, match=cause):
            Segmenter(model)


@pytest.mark.parametrize(
    "spoil",
    [lambda a: a[1:], lambda a: a.astype(np.float32), lambda a: np.full_like(a, np.iinfo(a.dtype).max)],
    ids=["shape", "type", "range"],
)
@pytest.mark.parametrize(
    "name",
    ["crf.0.keys", "crf.transitions", "hmm.transitions", "lexicon.edges", "lexicon.kinds", "lexicon.groups"],
)
def test_arrays_are_checked_even_under_a_valid_checksum(toy_model, tmp_path, name, spoil):
    archive = read_archive(toy_model)
    write_archive(tmp_path / "bad", archive.metadata, archive.arrays | {name: spoil(archive.arrays[name])})
    with pytest.raises(ModelError, match="damaged"):
        read_model(tmp_path / "bad")


def test_every_system_writes_the_same_bytes(monkeypatch):
    here = bytes(archive_bytes({}, {"a": np.arange(3)}))
    monkeypatch.setattr("sys.platform", "win32")
    assert bytes(archive_bytes({}, {"a": np.arange(3)})) == here


def test_a_model_that_a_wheel_has_compressed(toy_model, tmp_path):
    packed = gzip.compress(toy_model.read_bytes())
    assert read_model(write(tmp_path / "whole", packed)).checksum == read_model(toy_model).checksum
    with pytest.raises(ModelError, match="cut short"):
        read_model(write(tmp_path / "part", packed[:-99]))
