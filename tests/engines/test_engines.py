import random
from dataclasses import replace

import numpy as np
import pytest

import segmenter
from segmenter import Classifier, ModelError, Segmenter
from segmenter.engines.catalog import HiddenStates, trainer_of
from segmenter.engines.lbfgs.descent import descend
from segmenter.files.corpora.sentence import Sentence
from segmenter.model.archive import read_archive, write_archive
from segmenter.model.scorer import Sequences
from segmenter.training.data.numbering import Numbering
from segmenter.training.fitting import fit
from segmenter.training.optimisers.problem import Problem
from segmenter.training.options import Options, SegmenterOptions, taken
from segmenter.training.prepared import Data, Prepared, best_labels
from segmenter.training.segmenting import prepare_segmenting
from tests.support import damaged_copies, toy_sentences, write, write_tagged

CHOICES = [("memm", "sgd"), ("memm", "lbfgs"), ("ldcrf", "sgd"), ("ldcrf", "lbfgs"), ("crf", "lbfgs")]
UNSEEN = [[word for word, _ in sentence] for sentence in toy_sentences(30, seed=1)]


@pytest.fixture(scope="module", params=CHOICES, ids="-".join)
def trained(request, toy_corpus):
    engine, optimizer = request.param
    path = toy_corpus.with_name(f"{engine}-{optimizer}")
    return segmenter.train(
        toy_corpus, path, dev=toy_corpus, engine=engine, optimizer=optimizer
    ), *request.param


def test_each_cuts_explains_and_obeys_user_words(trained, cli):
    model, engine, _ = trained
    cutter, texts = Segmenter(model, engine=engine), ["".join(words) for words in UNSEEN]
    assert list(map(cutter.cut, texts)) == list(cutter.cut_many(texts)) == UNSEEN
    assert cutter.cut("他在 a@b.cn 看书")[:3] == ["他", "在", "a@b.cn"] and cutter.cut("") == []
    explanation = cutter.explain("研究员在北京研究生命")
    assert {word.decided_by for word in explanation.words} == {
        engine
    } and explanation.closest_decision.features
    assert cutter.nbest(texts[0], 2)[0][0] == UNSEEN[0]
    cutter.add_word("在北")
    assert "在北" in cutter.cut("他在北京")
    assert engine.upper() in cli("models", "show", model).out
    assert cli("cut", "-t", "书", "-m", model, "--engine", "lstm").failed_with(engine)


def test_the_same_seed_gives_the_same_model(trained, toy_corpus, tmp_path):
    model, engine, optimizer = trained
    again = segmenter.train(toy_corpus, tmp_path / "m", dev=toy_corpus, engine=engine, optimizer=optimizer)
    assert again.read_bytes() == model.read_bytes()


@pytest.mark.parametrize("engine", ["memm", "ldcrf"])
def test_tags_and_chunks(engine, toy_corpus, toy_model, tmp_path):
    tagger = segmenter.train(toy_corpus, tmp_path / "pos", task="pos", engine=engine)
    chunker = segmenter.train(toy_corpus, tmp_path / "chunk", task="chunk", engine=engine, tagger=tagger)
    cutter = Segmenter(toy_model, tagger=tagger, chunker=chunker)
    assert [tag for _, tag in cutter.tag("张伟在上海看书。")] == ["nr", "p", "ns", "v", "n", "w"]
    assert [[e.text for e in found] for found in cutter.entities_many(["张伟在上海看书。", ""])] == [
        ["张伟", "上海"],
        [],
    ]


def learns(engine, examples, possible, toy, **options):
    """Whether the engine labels its own examples right, when it sees each symbol alone."""
    symbols, labels = (
        np.array([0, 0, *(n for each in side for n in (*each, 0, 0))]) for side in zip(*examples, strict=True)
    )
    sizes = np.array([len(each) for each, _ in examples])
    spans = np.stack([(sizes + 2).cumsum() - sizes, (sizes + 2).cumsum()], axis=1)
    keys, counts = np.unique(symbols[symbols > 0], return_counts=True)
    numbering = Numbering(((("char", 0),),), [keys], [counts], symbols[:, None].astype(np.int32))
    settings = {"optimizer": "lbfgs", "epochs": 100, "margin": 0, "l1": 0, "l2": 0.01} | options
    chosen = Options(engine=engine, descend=descend, own=taken(HiddenStates, settings), **settings)
    problem = Problem(numbering, np.eye(len(possible), dtype=bool)[labels], spans, len(spans), possible, 0)
    model = fit(Prepared(Data([]), toy, problem), replace(chosen, least_weight=0), variant=trainer_of(engine))
    return (
        best_labels(model.crf, model.scores(Sequences({"char": symbols}, spans)), spans, 0) == labels
    ).all()


@pytest.fixture(scope="module")
def bare_model():
    return replace(prepare_segmenting(Data([Sentence(["好"])]), SegmenterOptions()).model, edge=0)


def test_label_bias(bare_model):
    """Lafferty's rib and rob. After r each branch has one way on, so a MEMM cannot heed the vowel."""
    r, i, o, b = 1, 2, 3, 4
    examples = [([r, i, b], [1, 2, 0])] * 30 + [([r, o, b], [3, 4, 0])] * 10
    possible = np.zeros((5, 5), bool)
    possible[[0, 1, 2, 0, 3, 4, 0], [1, 2, 0, 3, 4, 0, 0]] = True
    assert learns("crf", examples, possible, bare_model) and not learns(
        "memm", examples, possible, bare_model
    )


def test_hidden_states_remember_what_labels_do_not(bare_model):
    """The last label depends on the first symbol, across a stretch that is labelled alike either way."""
    examples = [
        ([first, *[3] * gap, 4], [0] * (gap + 1) + [first]) for first in (1, 2) for gap in (1, 2, 3)
    ] * 50
    possible = np.ones((3, 3), bool)
    assert learns("ldcrf", examples, possible, bare_model) and not learns(
        "crf", examples, possible, bare_model
    )


@pytest.fixture(scope="module")
def ordered(tmp_path_factory):
    """Texts of two classes that have the same words and n-grams."""
    pick = random.Random(0).randint
    rows = [
        (
            " ".join(["的"] * pick(1, 3) + [first] + ["的"] * pick(1, 3) + [second] + ["的"] * pick(1, 3)),
            first,
        )
        for first, second in [("猫", "狗"), ("狗", "猫")] * 150
    ]
    return write(
        tmp_path_factory.mktemp("order") / "texts.tsv", "".join(f"{a}\t{b}\n" for a, b in rows[:200])
    ), rows[200:]


@pytest.mark.parametrize("optimizer", ["sgd", "lbfgs"])
def test_only_the_hcrf_sees_order(ordered, optimizer, tmp_path):
    def accuracy(**options):
        model = Classifier(segmenter.train(ordered[0], tmp_path / "m", task="classify", **options))
        assert list(model.classify_many(["", "新词", ""]))[::2] == ["", ""]
        assert all(word in "猫的狗" and lead > 0 for word, lead in model.explain("猫 的 狗"))
        return np.mean([model.classify(text) == label for text, label in ordered[1]])

    assert accuracy(engine="hcrf", optimizer=optimizer) > 0.95 > 0.65 > accuracy()


def test_a_damaged_ldcrf_or_hcrf_is_refused(toy_corpus, ordered, tmp_path, cli):
    latent = segmenter.train(toy_corpus, tmp_path / "ldcrf", engine="ldcrf")
    for name in damaged_copies(latent, tmp_path / "bad"):
        if name.startswith(("hidden.0", "hidden.transitions")):
            assert cli("cut", "-t", "书", "-m", tmp_path / "bad").failed_with("damaged"), name
    for _ in damaged_copies(
        segmenter.train(ordered[0], tmp_path / "hcrf", task="classify", engine="hcrf"), tmp_path / "bad"
    ):
        with pytest.raises(ModelError, match="damaged"):
            Classifier(tmp_path / "bad")
    archive = read_archive(latent)
    write_archive(tmp_path / "bad", archive.metadata | {"scorer": {"engine": "os"}}, archive.arrays)
    assert cli("cut", "-t", "书", "-m", tmp_path / "bad").failed_with("damaged")


@pytest.mark.parametrize(
    ("options", "hint"),
    [
        ("--hidden 3", "ldcrf"),
        ("--engine ldcrf --hidden 0", "1 or more"),
        ("--engine ldcrf --hidden 999", "--hidden"),
        ("--engine hcrf", "classify"),
        ("--engine hmm --optimizer lbfgs", "lbfgs"),
        ("--optimizer newton", "sgd"),
        ("--engine memm --init general", "CRF"),
        ("--task classify --epochs 3", "--epochs"),
    ],
)
def test_options_that_do_not_fit(cli, tmp_path, options, hint):
    corpus = write_tagged(tmp_path / "c", toy_sentences(5))
    outcome = cli("train", corpus, "-o", tmp_path / "m", *options.split())
    assert outcome.failed_with(hint) and not (tmp_path / "m").exists()
