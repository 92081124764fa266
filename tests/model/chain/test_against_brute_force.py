import itertools

import numpy as np
import pytest

from segmenter.engines.hcrf.model import class_loss
from segmenter.engines.ldcrf import LatentScorer, hidden_transitions
from segmenter.engines.memm import LocalScorer, local_loss
from segmenter.model.chain.forward_backward import (
    forward_backward,
    marginals,
    new_lattice,
    span_probabilities,
)
from segmenter.model.chain.losses import entropy_loss, likelihood_loss, new_gradient
from segmenter.model.chain.nbest import best_paths
from segmenter.model.chain.viterbi import IMPOSSIBLE, Viterbi
from segmenter.model.scorer import Sequences
from segmenter.model.weights import Weights
from segmenter.native import kernel
from toolchain.trials import compiling_on_demand


@pytest.fixture(scope="module", autouse=True)
def losses_as_kernels():
    with compiling_on_demand():
        yield


@pytest.fixture(params=range(12))
def chain(request):
    """Scores, transitions with one impossible move, and the edge label."""
    random = np.random.default_rng(request.param)
    length, labels = 1 + request.param % 5, 3 + request.param % 2
    transitions = random.normal(size=(labels, labels))
    transitions[0, 1] = -np.inf
    return 2 * random.normal(size=(length, labels)), transitions, labels - 1


def every_path(scores, transitions, edge):
    paths = np.array(list(itertools.product(range(scores.shape[1]), repeat=len(scores))))
    framed = np.pad(paths, ((0, 0), (1, 1)), constant_values=edge)
    totals = scores[np.arange(len(scores)), paths].sum(axis=1) + transitions[
        framed[:, :-1], framed[:, 1:]
    ].sum(axis=1)
    return paths[totals > -np.inf], totals[totals > -np.inf]


def probabilities(totals):
    return np.exp(totals - np.logaddexp.reduce(totals))


def test_viterbi(chain, each_path):
    scores, transitions, edge = np.rint(chain[0] * 1000), np.rint(chain[1] * 1000), chain[2]
    paths, totals = every_path(scores, transitions, edge)
    transitions = np.maximum(transitions, IMPOSSIBLE).astype(np.int32)
    best = Viterbi(transitions, edge)(scores.astype(np.int32), np.array([[0, len(scores)]]))
    assert totals[(paths == best).all(axis=1)] == totals.max()


def test_partition_function_marginals_and_spans(chain):
    scores, transitions, edge = chain
    paths, totals = every_path(*chain)
    lattice, weights = new_lattice(len(scores), transitions, edge), probabilities(totals)
    assert forward_backward(lattice, scores) == pytest.approx(np.logaddexp.reduce(totals))
    expected = [[weights[paths[:, t] == y].sum() for y in range(scores.shape[1])] for t in range(len(scores))]
    np.testing.assert_allclose(lattice.alpha * lattice.beta, expected, atol=1e-12)
    found, log_zs = marginals(*chain, np.array([[0, 0], [0, len(scores)]]))
    np.testing.assert_allclose(found, expected, atol=1e-10)
    assert log_zs[1] == pytest.approx(np.logaddexp.reduce(totals))
    path, start, end = paths[totals.argmax()], len(scores) // 3, len(scores)
    expected = weights[(paths[:, start:end] == path[start:end]).all(axis=1)].sum()
    assert span_probabilities(lattice, path, np.array([start]), np.array([end]))[0] == pytest.approx(expected)


def test_nbest(chain):
    paths, totals = every_path(*chain)
    order, found = np.argsort(-totals)[:20], best_paths(*chain, 20)
    assert [path.tolist() for path, _ in found] == paths[order].tolist()
    np.testing.assert_allclose([score for _, score in found], totals[order])


def likelihood(allowed, margin):
    def compute(lattice, scores, gradient):
        return likelihood_loss(lattice, scores, allowed, margin, gradient)

    def by_brute_force(paths, totals):
        errors = (~allowed[np.arange(paths.shape[1]), paths]).sum(axis=1)
        return np.logaddexp.reduce(totals + margin * errors) - np.logaddexp.reduce(totals[errors == 0])

    return compute, by_brute_force


def entropy(weight):
    def compute(lattice, scores, gradient):
        return entropy_loss(lattice, scores, len(scores), weight, gradient)

    return (
        compute,
        lambda paths, totals: -weight * (probabilities(totals) * np.log(probabilities(totals))).sum(),
    )


@pytest.mark.parametrize("loss", ["likelihood", "margin", "partial", "entropy"])
def test_losses_and_their_gradients(chain, loss):
    paths, _ = every_path(*chain)
    allowed = np.eye(chain[0].shape[1], dtype=bool)[paths[len(paths) // 2]]
    allowed[::2] |= loss == "partial"
    compute, by_brute_force = (
        entropy(0.7) if loss == "entropy" else likelihood(allowed, 2.0 * (loss != "likelihood"))
    )
    check_loss(compute, lambda: by_brute_force(*every_path(*chain)), *chain)


def check_loss(compute, by_brute_force, scores, transitions, edge):
    gradient = new_gradient(*scores.shape)
    value = compute(new_lattice(len(scores), transitions, edge), scores, gradient)
    assert value == pytest.approx(by_brute_force(), abs=1e-9)
    for parameters, analytic in ((scores, gradient.states), (transitions, gradient.transitions)):
        for index in np.ndindex(parameters.shape):
            original, values = parameters[index], []
            for nudge in (1e-5, -1e-5):
                parameters[index] = original + nudge
                values.append(by_brute_force())
            parameters[index] = original
            assert analytic[index] == pytest.approx((values[0] - values[1]) / 2e-5, abs=1e-6)


def local_log_probabilities(paths, scores, transitions, edge, bonus=0):
    before, places = np.pad(paths, ((0, 0), (1, 0)), constant_values=edge)[:, :-1], np.arange(len(scores))
    log_zs = np.logaddexp.reduce(scores + bonus + transitions[before], axis=2)
    return (scores[places, paths] + transitions[before, paths] - log_zs).sum(axis=1)


@pytest.mark.parametrize(("partial", "margin"), [(False, 0.0), (False, 2.0), (True, 1.0)])
def test_the_memms_loss(chain, partial, margin):
    paths, _ = every_path(*chain)
    allowed = np.eye(chain[0].shape[1], dtype=bool)[paths[len(paths) // 2]]
    allowed[::2] |= partial
    fitting = paths[allowed[np.arange(len(allowed)), paths].all(axis=1)]
    check_loss(
        lambda lattice, scores, gradient: kernel(local_loss)(lattice, scores, allowed, margin, gradient),
        lambda: -np.logaddexp.reduce(local_log_probabilities(fitting, *chain, margin * ~allowed)),
        *chain,
    )
    assert np.exp(local_log_probabilities(paths, *chain)).sum() == pytest.approx(1)


def as_weights(scores, transitions):
    """With a feature for each position; and the sequence that has them."""
    weights = Weights.quantise([(("char", 0),)], [np.arange(1, len(scores) + 1)], [scores], transitions)
    return weights, Sequences({"char": np.pad(weights.keys[0], 2)}, np.array([[2, 2 + len(scores)]]))


def test_a_memm_decodes_by_its_local_probabilities(chain):
    (weights, sequences), edge = as_weights(*chain[:2]), chain[2]
    own, transitions = weights.scores(sequences.columns), weights.real_transitions()
    shifted = LocalScorer(edge).scores(weights, own, sequences)[2:-2] / weights.scale
    paths, totals = every_path(shifted, transitions, edge)
    expected = np.exp(local_log_probabilities(paths, own[2:-2] / weights.scale, transitions, edge))
    np.testing.assert_allclose(probabilities(totals), expected, atol=0.02)


def test_an_ldcrf_sums_over_hidden_states():
    random, possible = np.random.default_rng(0), np.array([[False, True], [True, True]])
    transitions = np.where(hidden_transitions(possible, 2), random.normal(size=(4, 4)), -np.inf)
    scores, gold = random.normal(size=(4, 4)), np.array([1, 0, 1, 1])
    allowed = np.eye(2, dtype=bool)[gold].repeat(2, axis=1)

    def by_brute_force():
        paths, totals = every_path(scores, transitions, 2)
        return -np.log(probabilities(totals)[(paths // 2 == gold).all(axis=1)].sum())

    check_loss(likelihood(allowed, 0.0)[0], by_brute_force, scores, transitions, 2)
    weights, sequences = as_weights(scores, transitions)
    scorer = LatentScorer(weights, 2, 1)
    found = scorer.scores(scorer.chain(), np.zeros((8, 2)), sequences)[2:-2] / scorer.chain().scale
    paths, totals = every_path(weights.rows[0] / weights.scale, weights.real_transitions(), 2)
    np.testing.assert_allclose(np.exp(found[:, 1]), probabilities(totals) @ (paths // 2), atol=0.005)


@pytest.mark.parametrize(("length", "hidden", "margin"), [(1, 2, 0.0), (4, 2, 1.5), (3, 3, 0.0), (3, 1, 1.0)])
def test_the_hcrfs_loss(length, hidden, margin):
    random, owners = np.random.default_rng(length), np.arange(3).repeat(hidden)
    scores = random.normal(size=(length, len(owners)))
    transitions = np.where(owners[:, None] == owners, random.normal(size=(len(owners),) * 2), -np.inf)
    allowed = np.tile(owners == 1, (length, 1))

    def by_brute_force():
        chains = ((scores[:, owners == c], transitions[owners == c][:, owners == c], 0) for c in range(3))
        log_zs = np.array([np.logaddexp.reduce(every_path(*each)[1]) for each in chains])
        return np.logaddexp.reduce(log_zs + margin * np.array([1, 0, 1])) - log_zs[1]

    check_loss(
        lambda lattice, own, gradient: kernel(class_loss)(lattice, own, allowed, margin, gradient),
        by_brute_force,
        scores,
        transitions,
        0,
    )
