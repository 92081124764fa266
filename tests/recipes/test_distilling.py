import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import segmenter
from segmenter import OptionError, Segmenter
from segmenter.api.loading import load_model
from segmenter.files.corpora.sentence import Sentence
from segmenter.model.archive import read_archive
from segmenter.recipes.distilling import labelling
from segmenter.recipes.distilling.choosing import HeldOut
from segmenter.recipes.distilling.kept_labels import KeptTeacher, Labels, read_labels, write_labels
from segmenter.recipes.distilling.label_cache import LabelCache
from segmenter.text.folding import Folding
from segmenter.training.data.letter_words import with_letter_words
from tests.support import toy_sentences, write, write_words


@pytest.fixture
def student(toy_model, tmp_path, monkeypatch):
    """Trains on two sentences, and on what the toy model makes of raw ones."""
    monkeypatch.setattr("segmenter.recipes.distilling.label_cache.places", lambda name: [tmp_path / "labels"])
    monkeypatch.setattr("segmenter.recipes.distilling.label_cache.place_for", lambda *_: tmp_path / "labels")
    raw = write(tmp_path / "raw", "\n".join("".join(w for w, _ in s) for s in toy_sentences(300, seed=2)))
    gold = write_words(tmp_path / "gold", toy_sentences(2))
    defaults = {"teacher": toy_model, "unlabelled": raw}
    return lambda name, **options: segmenter.train(gold, tmp_path / name, **defaults | options)


def test_a_student_learns_what_only_the_teacher_knew(student, tmp_path):
    test = write_words(tmp_path / "test", toy_sentences(50, seed=3))
    models = [student("alone", teacher=None, unlabelled=None), student("taught")]
    alone, taught = (row["f1"] for row in segmenter.evaluate(test, models))
    assert alone < 0.9 < 0.99 < taught
    assert {"teacher", "model-labelled"} < {row["role"] for row in load_model(models[1]).provenance["data"]}
    with pytest.raises(OptionError, match="--unlabelled"):
        student("none", unlabelled=None)


def test_labelling_resumes_from_its_cache(student, monkeypatch, tmp_path):
    asked, label = [], labelling._cut_chances
    monkeypatch.setattr(labelling, "_cut_chances", lambda batch, by: asked.extend(batch) or label(batch, by))
    student("some", label_limit=500)
    assert 500 <= sum(map(len, asked)) < 530
    with (tmp_path / "labels").open("ab") as file:
        file.write(b"0000\tcut short")
    whole = student("all").read_bytes()
    assert len(asked) == len(set(asked)) == len(LabelCache("any").labels) > 200
    (tmp_path / "labels").unlink()
    assert student("again").read_bytes() == whole


def test_unsure_gaps_stay_unlabelled():
    sentence = labelling.as_sentence("我们 去南京市", bytes([255, 0, 255, 250, 3, 128]), 0.9)
    assert (sentence.words, sentence.unlabelled) == (["我们", "去", "南京市"], {2})


def test_a_line_that_quotes_held_out_text_is_noticed():
    held_out = HeldOut(["这是一句很长很长的只能用来评分而不能学习的话。"], Folding())
    assert held_out.is_quoted_in("他说：这是一句很长很长的，只能用来评分而不能学习的话")
    assert not held_out.is_quoted_in("这是一句很长很长的可以用来学习的别的话。")


def test_letter_words_follow_one_convention():
    sentence = Sentence(["买", "Ａ", "股", "或", "选", "B", "吧", "啊"], unlabelled=frozenset([2, 7]))
    (joined,) = with_letter_words([sentence], ["H股"])
    assert (joined.words, joined.unlabelled) == (["买", "Ａ股", "或", "选", "B", "吧", "啊"], {6})
    assert {"T恤", "U盘", "B超"} < set(Segmenter().cut("他穿着T恤，带着U盘去做B超"))


def test_kept_labels_spare_the_teacher_and_can_be_extended(student, toy_model, tmp_path):
    def no_teacher():
        raise AssertionError("the kept labels should have been enough")

    some, more = tmp_path / "some.labels", tmp_path / "more.labels"
    first = student("first", teacher=KeptTeacher(tmp_path / "none", some, lambda: toy_model), label_limit=500)
    (tmp_path / "labels").unlink()
    again = student("again", teacher=KeptTeacher(some, more, no_teacher), label_limit=500)
    arrays = [read_archive(path).arrays for path in (first, again)]
    assert all(np.array_equal(array, arrays[1][name]) for name, array in arrays[0].items())
    assert "北京".encode() not in some.read_bytes() and not more.exists()
    student("whole", teacher=KeptTeacher(some, more, lambda: toy_model))
    lines = (tmp_path / "raw").read_text("utf-8").split()
    assert set(read_labels(some, lines)) < set(read_labels(more, lines)) == set(lines)


@given(st.binary(min_size=1, max_size=30))
def test_two_bits_lose_nothing_that_a_student_reads(tmp_path_factory, chances):
    path, text = tmp_path_factory.getbasetemp() / "kept", "字" * len(chances)
    write_labels(path, {"另一句": Labels(b"\xff\0\0"), text: Labels(chances)})
    kept = read_labels(path, [text, "没有"])
    assert [labelling.as_sentence(text, each.cuts, 0.9) for each in kept.values()] == [
        labelling.as_sentence(text, chances, 0.9)
    ]
