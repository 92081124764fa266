"""Scoring runs of words: a semi-Markov CRF for names, and a logistic regression for papers' keywords."""

import re
from collections.abc import Callable, Iterable, Sequence
from itertools import accumulate

import numpy as np

from segmenter import Segmenter
from segmenter.base.arrays import Array
from segmenter.cutting.long_words import table as t
from segmenter.recipes.tables.long_words import lists
from segmenter.recipes.tables.sources import Span

Gradient = Callable[[Array], Array]
MODEL = "open"
HARMLESS, PHRASE = 0.15, 0.3  # the costs of joining such runs
STEPS, RATE, DECAY, OWN_DECAY = 150, 0.12, 1.0, 1.5


class Runs:
    """Of some texts, each with its wanted spans of characters. Row -1 is of a word that is never a part.

    A run `harms` if joining it would bury an end of a wanted span. In the texts from `unlisted_from` on, a
    wanted span counts as being in no list.
    """

    def __init__(self, texts: Sequence[str], wanted: Sequence[set[Span]], unlisted_from: int = 0) -> None:
        row_of = {word: row for row, word in enumerate(lists.short_words())}
        stand_in = {last: row for row, last in enumerate(lists.last_characters(), len(row_of))}
        rows, runs, listed, titles = [-1], [], lists.listed(), lists.titles()
        cuts = Segmenter(MODEL).cut_many(texts, keep_whitespace=True)
        for number, (cut, spans) in enumerate(zip(cuts, wanted, strict=True)):
            words, base, ends = lists.folded(cut), len(rows), {at for span in spans for at in span}
            bounds, hides = [0, *accumulate(map(len, words))], number >= (unlisted_from or len(texts))
            rows += [row_of.get(word, stand_in.get(word[-1], -1)) for word in words] + [-1]
            for first in range(len(words)):
                for end in range(first + 2, first + t.MOST_PARTS + 1):
                    if (
                        -1 in rows[base + first : base + end]
                        or bounds[end] - bounds[first] > t.MOST_CHARACTERS
                    ):
                        break
                    run, is_wanted = "".join(words[first:end]), (bounds[first], bounds[end]) in spans
                    source = t.UNLISTED if hides and is_wanted else listed.get(run, t.TITLE * (run in titles))
                    harms = not ends.isdisjoint(bounds[first + 1 : end])
                    runs.append(
                        (base + first, base + end, source, len(run), is_wanted, harms, number, bounds[first])
                    )
        self.rows = np.array(rows)
        self.firsts, self.ends, self.sources, self.sizes, self.labels, self.harms, *where = np.array(runs).T
        self.texts, self.places = where


def keyword_spans(text: str, keywords: Iterable[str]) -> set[Span]:
    return {found.span() for keyword in keywords for found in re.finditer(re.escape(keyword), text)}


def keyword_errors(runs: Runs, phrasal: Sequence[set[int]]) -> Gradient:
    """From scores to the loss's gradient. A run that is not wanted matters less if it does no harm.

    The last texts are everyday ones, whose terms no one has marked. There a run counts only if it holds
    one of the `phrasal` characters, such as a verb's, and so is no term.
    """
    costs, first = np.where(runs.labels | runs.harms, 1, HARMLESS), runs.texts.max() + 1 - len(phrasal)
    own = (runs.texts >= first).nonzero()[0]
    spans = zip(runs.texts[own].tolist(), runs.places[own].tolist(), runs.sizes[own].tolist(), strict=True)
    costs[own] = [
        PHRASE * (not phrasal[text - first].isdisjoint(range(at, at + size))) for text, at, size in spans
    ]
    return lambda scores: costs * (1 / (1 + np.exp(-scores)) - runs.labels)


def name_errors(runs: Runs) -> Gradient:
    """Likewise. Names do not overlap, so runs compete. The sums go through all clauses at once."""
    at, is_break = np.arange(len(runs.rows)), runs.rows < 0
    before = at - 1 - np.maximum.accumulate(np.where(np.roll(is_break, 1), at - 1, -1))  # words of its clause
    after = np.minimum.accumulate(np.where(is_break, at, len(at))[::-1])[::-1] - at

    def sweep(depths: Array, step: int, sources: Array, targets: Array) -> Gradient:
        levels = [
            (np.flatnonzero(depths == depth), np.flatnonzero(depths[targets] == depth))
            for depth in range(1, depths.max() + 1)
        ]

        def sums(scores: Array) -> Array:
            totals = np.zeros(len(at))
            for places, own in levels:
                totals[places] = totals[places - step]
                np.logaddexp.at(totals, targets[own], totals[sources[own]] + scores[own])
            return totals

        return sums

    forward, backward = sweep(before, 1, runs.firsts, runs.ends), sweep(after, -1, runs.ends, runs.firsts)

    def errors(scores: Array) -> Array:
        alpha, beta = forward(scores), backward(scores)
        return (
            np.exp(alpha[runs.firsts] + scores + beta[runs.ends] - alpha[(at + after)[runs.ends]])
            - runs.labels
        )

    return errors


def fitted(runs: Runs, features: Array, errors_of: Gradient) -> tuple[Array, Array]:
    """By Adam: each word's weight in each role, from its features and of its own; and each shape's."""
    used, tokens = np.unique(runs.rows, return_inverse=True)
    own, is_part = features[used].astype(float), (used >= 0)[:, None]
    firsts, ends, size = runs.firsts, runs.ends, len(tokens)
    places = {t.FIRST: firsts, t.LAST: ends - 1, t.BEFORE: firsts - 1, t.AFTER: ends}
    indices = runs.sources, ends - firsts, runs.sizes
    weights: list[Array] = [
        np.zeros((own.shape[1], t.ROLES)),
        np.zeros((len(used), t.ROLES)),
        *map(np.zeros, t.SHAPES[:3]),
    ]
    weights[2] -= 4
    means, squares = ([np.zeros_like(each) for each in weights] for _ in range(2))
    for step in range(1, STEPS + 1):
        by_token = ((own @ weights[0] + weights[1]) * is_part)[tokens].T.copy()
        inner = by_token[t.INNER].cumsum()
        scores = inner[ends - 2] - inner[firsts] + sum(by_token[role][at] for role, at in places.items())
        scores += sum(each[at] for each, at in zip(weights[2:], indices, strict=True))
        errors = errors_of(scores.clip(-30, 30))
        slopes = {role: np.bincount(at, errors, size) for role, at in places.items()}
        slopes[t.INNER] = (np.bincount(firsts + 1, errors, size) - slopes[t.LAST]).cumsum()
        by_word = np.stack([np.bincount(tokens, slopes[role]) for role in range(t.ROLES)], axis=1) * is_part
        gradients = [own.T @ by_word + DECAY * weights[0], by_word + OWN_DECAY * weights[1]]
        gradients += [
            np.bincount(at, errors, len(w)) + 0.1 * w for w, at in zip(weights[2:], indices, strict=True)
        ]
        for weight, gradient, mean, square in zip(weights, gradients, means, squares, strict=True):
            mean += 0.1 * (gradient - mean)
            square += 0.01 * (gradient**2 - square)
            weight -= RATE * min(1, 2 - 2 * step / STEPS) * mean / (np.sqrt(square / (1 - 0.99**step)) + 1e-6)
    by_word = features @ weights[0]
    by_word[used[1:]] += weights[1][1:]
    return by_word, weights[2][:, None, None] + weights[3][:, None] + weights[4]
