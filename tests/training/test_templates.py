"""A student's own templates: alone, and on transitions."""

import itertools
import json
import math

import numpy as np
import pytest

import segmenter
from benchmarks import templates as classic
from benchmarks.common import with_dev
from segmenter import ModelError, OptionError, Segmenter
from segmenter.api.loading import load_model
from segmenter.cutting.kernel.backend import KernelBackend
from segmenter.engines.transition_features import AFTER, BEFORE, MovesAsPositions
from segmenter.files.corpora.sentence import Sentence
from segmenter.model.chain.losses import likelihood_loss, new_gradient
from segmenter.text.gaps import TAGS, S, spell_tags
from segmenter.training.crfpp_templates import read_templates
from segmenter.training.options import SegmenterOptions
from segmenter.training.prepared import Data
from segmenter.training.segmenting import prepare_segmenting
from tests.support import FIXTURES, corpus, damaged_copies, plain_path, write

WITH_MOVES = "U01:%x[0,0]\nU02:%x[-1,0]\nB01:%x[0,0]\nB02:%x[-1,0]/%x[1,0]\n"
PAIR_OF = {pair: number for number, pair in enumerate(zip(BEFORE.tolist(), AFTER.tolist(), strict=True))}
TEXTS = ["研究员在北京看书", "他研究生命", "书", "学生喜欢历史问题"]


@pytest.mark.parametrize("name", ["one", "ten"])
def test_the_same_templates_score_as_well_as_in_crfsuite(name):
    corpus("sxu", "train")
    sentences, dev = with_dev("sxu")
    ours = classic.own_f1(sentences[:1500], dev, templates=classic.FILES[name], only_templates=True)
    assert ours >= classic.crfsuite_f1(classic.FILES[name], sentences[:1500], dev) - 0.3


def test_only_the_users_templates_count_and_keep_their_names(toy_corpus, tmp_path, cli):
    model = segmenter.train(toy_corpus, tmp_path / "m", templates=classic.FILES["five"], only_templates=True)
    assert load_model(model).crf.templates == tuple((("char", offset),) for offset in range(-2, 3))
    cutter = Segmenter(model)
    assert isinstance(cutter._pipeline().backends.current, KernelBackend)
    with plain_path():
        plainly = list(Segmenter(model).cut_many(TEXTS))
    assert list(cutter.cut_many(TEXTS)) == plainly
    features = cutter.explain(TEXTS[0]).closest_decision.features
    assert {(each.name, each.template) for each in features} <= {
        (f"U0{n}", f"char[{n - 2}]") for n in range(5)
    }
    assert features[0].name in cli("explain", TEXTS[0], "-m", model).out


def test_only_templates_needs_some(toy_corpus, tmp_path):
    with pytest.raises(OptionError, match="needs --templates"):
        segmenter.train(toy_corpus, tmp_path / "m", only_templates=True)


def cuts_of(text):
    for joins in itertools.product(("", " "), repeat=len(text) - 1):
        yield "".join(map("".join, zip(text, (*joins, ""), strict=True))).split()


def tags_of(words):
    return [TAGS.index(tag) for word in words for tag in spell_tags(word)]


def test_the_gradient_of_transition_features_is_that_of_enumeration(tmp_path):
    words, templates = ["研究", "生", "研究生"], read_templates(write(tmp_path / "t", WITH_MOVES))
    options = SegmenterOptions(only_templates=True)
    plain = prepare_segmenting(Data([Sentence(words)], templates=templates), options).problem
    problem = MovesAsPositions(templates.of_tags, templates.of_transitions).problem_for(plain, options, None)
    weights = np.random.default_rng(0).normal(size=(plain.numbering.bounds[-1], 12))
    weights[0] = 0  # the number of no feature

    def counts(cut):
        """How often each weight counts in a cut, by the textbook's sum."""
        found, tags = np.zeros_like(weights), tags_of(cut)
        for row, before, tag in zip(
            plain.numbering.features[slice(*plain.spans[0])], [S, *tags], tags, strict=False
        ):
            for template, feature in zip(plain.numbering.templates, row, strict=True):
                found[feature, tag] += template in templates.of_tags
                found[feature, 4 + PAIR_OF[before, tag]] += template in templates.of_transitions
        return found

    every = np.array([counts(cut) for cut in cuts_of("".join(words))])
    potentials = np.exp((every * weights).sum(axis=(1, 2)))
    expected = np.tensordot(potentials / potentials.sum(), every, 1) - counts(words)

    own = slice(*problem.spans[0])
    features = problem.numbering.features[own]
    lattice = problem.lattice(np.where(problem.possible_transitions, 0.0, -np.inf))
    gradient, found = new_gradient(len(features), 12), np.zeros_like(weights)
    loss = likelihood_loss(lattice, weights[features].sum(axis=1), problem.allowed[own], 0.0, gradient)
    np.add.at(found, features, gradient.states[:, None])
    assert loss == pytest.approx(math.log(potentials.sum()) - (counts(words) * weights).sum())
    assert np.allclose(found[1:], expected[1:])


@pytest.fixture(scope="module")
def with_moves(toy_corpus):
    templates = write(toy_corpus.with_name("moves.txt"), WITH_MOVES)
    return segmenter.train(
        toy_corpus, toy_corpus.with_name("moves"), templates=templates, only_templates=True
    )


@pytest.mark.parametrize("text", TEXTS)
def test_best_paths_and_confidences_are_those_of_enumeration(with_moves, text):
    model, cutter = load_model(with_moves), Segmenter(with_moves, rules=False, fallback=False)
    columns = {"char": np.array([ord(each) for each in f"    {text}    "])}
    of_tags, of_pairs = model.crf.scores(columns)[4:], model.scorer.pairs.scores(columns)[4:]
    assert of_pairs.any()

    def score(cut):
        path = [S, *tags_of(cut)]
        moves = sum(model.crf.transitions[pair] for pair in itertools.pairwise([*path, S]))
        pairs = enumerate(itertools.pairwise(path))
        return moves + sum(of_tags[at, pair[1]] + of_pairs[at, PAIR_OF[pair]] for at, pair in pairs)

    cuts = sorted(cuts_of(text), key=score, reverse=True)
    chances = np.exp([score(cut) / model.crf.scale / model.temperature for cut in cuts])
    chances /= chances.sum()
    assert cutter.cut(text) == cuts[0]
    assert [chance for _, chance in cutter.nbest(text, 4)] == pytest.approx(chances[:4].tolist())
    for token in cutter.tokenize(text, confidence=True):
        spans = (itertools.pairwise([0, *itertools.accumulate(map(len, cut))]) for cut in cuts)
        assert token.confidence == pytest.approx(chances[[token[1:3] in each for each in spans]].sum())


def test_transition_features_are_explained_and_obey_a_dictionary(with_moves):
    cutter = Segmenter(with_moves)
    assert "B01" in {
        feature.name for feature in cutter.explain("研究员在北京研究生命").closest_decision.features
    }
    cutter.add_word("在北")
    assert "在北" in cutter.cut("他在北京")


def test_a_stored_model_with_transition_features_opens(tmp_path):
    stored = FIXTURES / "release-4/transition-features.model"
    assert Segmenter(stored).cut(TEXTS[0]) == ["研究员", "在", "北京", "看", "书"]
    for name in damaged_copies(stored, tmp_path / "damaged"):
        if name.startswith("pairs"):
            with pytest.raises(ModelError):
                Segmenter(tmp_path / "damaged")


def test_a_curve_is_a_table_when_piped(toy_corpus, tmp_path, cli):
    outcome = cli("train", toy_corpus, "--dev", toy_corpus, "--curve", "-o", tmp_path / "m")
    header, *rows = (line.split("\t") for line in outcome.out.splitlines())
    assert header == ["share", "sentences", "F1"]
    assert [row[:2] for row in rows] == [["0.125", "25"], ["0.25", "50"], ["0.5", "100"], ["1", "200"]]
    (record,) = json.loads(cli("evaluate", toy_corpus, "-m", tmp_path / "m", "--json").out)
    assert float(rows[-1][2]) == pytest.approx(100 * record["f1"], abs=0.01)
    assert cli("train", toy_corpus, "--curve", "-o", tmp_path / "m").failed_with("--dev")
