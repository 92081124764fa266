"""From the teacher's heads to what its students learn."""

import numpy as np
import pytest

import segmenter
from benchmarks.common import sentences
from segmenter.recipes.distilling.kept_labels import (
    NAME_LABELS,
    TAGS,
    UNSURE,
    Labels,
    read_labels,
    write_labels,
)
from segmenter.recipes.distilling.open_labels import agreed, tagged, with_names
from segmenter.tagging.training.allowed_labels import allowed_for
from segmenter.training.counts import Counts
from tests.support import ROOT, corpus

TEXT = "雷军去北京"
LABELS = Labels(
    bytes([255, 0, 255, 255, 0]),
    bytes(map(TAGS.index, "nr nr v ns ns".split())),
    bytes(map(NAME_LABELS.index, "B-nr I-nr O B-ns I-ns".split())),
)


def test_tags_and_names_are_kept_without_the_text(tmp_path):
    write_labels(tmp_path / "kept", {"好": Labels(b"\xff", b"\0", b"\0"), TEXT: LABELS})
    assert read_labels(tmp_path / "kept", [TEXT, "别的"]) == {TEXT: LABELS}
    assert TEXT.encode() not in (tmp_path / "kept").read_bytes()


def test_a_word_that_the_teacher_cuts_otherwise_teaches_nothing():
    assert tagged(["雷军", "去", "北京"], LABELS).tags == ["nr", "v", "ns"]
    words = ["雷", "军去", "北京"]
    assert tagged(words, LABELS).unlabelled == {0, 1}
    named = with_names(words, ["nr", "v", "ns"], LABELS)
    assert named.chunks == [(2, 3, "ns")] and named.unlabelled == {0, 1}


def test_two_teachers_that_differ_leave_a_doubt():
    assert list(agreed(bytes([255, 0, 255]), bytes([191, 64, 0]))) == [255, 0, 128]


def test_a_coarse_tag_allows_the_finer_ones_only_if_asked():
    labels = ["n", "Ng", "v"]
    assert [allowed_for("n", labels, loosely).tolist() for loosely in (False, True)] == [
        [True, False, False],
        [True, True, False],
    ]
    assert allowed_for("", labels, False).all()


def test_each_word_gets_one_tag_and_an_unsure_name_none():
    pytest.importorskip("transformers")
    from segmenter.recipes.teacher.labelling import _labels

    cuts = np.array([*LABELS.cuts]) / 255
    tags, names = np.eye(len(TAGS))[[*LABELS.tags]], np.eye(len(NAME_LABELS))[[*LABELS.names]]
    assert _labels(TEXT, cuts, tags.copy(), names) == LABELS
    names[4] = names[2]  # half of 北京 is no name
    assert _labels(TEXT, cuts, tags, names).names == LABELS.names[:3] + bytes([UNSURE] * 2)


def test_the_written_text_has_30_000_words():
    assert sum(len(path.read_text("utf-8").split()) for path in ROOT.glob("models/written/*.txt")) >= 30_000


def test_a_model_of_classical_chinese(tmp_path):
    corpus("kyoto", "dev"), corpus("kyoto", "train")
    apart = Counts.total(
        Counts.of_words(each.words, list(each.text), None) for each in sentences("kyoto", "dev")
    )
    assert segmenter.evaluate("kyoto:dev", segmenter.train("kyoto", tmp_path / "m"))[0]["f1"] > apart.f1
