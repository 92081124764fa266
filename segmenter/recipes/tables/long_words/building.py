"""From the lists and the fitted weights to the table."""

from collections.abc import Iterator
from functools import cache
from random import Random
from typing import Any, NamedTuple

import numpy as np

from segmenter.base.arrays import Array
from segmenter.cutting.long_words import lookups
from segmenter.cutting.long_words import table as t
from segmenter.files.corpora.reading import read_corpus
from segmenter.files.corpora.sentence import Sentence
from segmenter.recipes.tables.long_words import lists
from segmenter.recipes.tables.long_words.fitting import (
    Runs,
    fitted,
    keyword_errors,
    keyword_spans,
    name_errors,
)
from segmenter.recipes.tables.sources import Span, abstracts, name_spans, sentences, taught_sentences
from segmenter.recipes.written import written_corpus
from segmenter.tagging.span_counts import in_characters
from segmenter.training.counts import spans_of

Fitted = tuple[Array, Array]  # the weights of words, and of shapes
UNIT = 6  # of a score, in a nat
RENAMED = 6000  # titles that are put into sentences, to learn from as if no list had them
TAUGHT = 4000  # sentences of the teacher's
NOT_IN_TERMS = set("v d t r p c u y e o i l z s ad".split())  # tags
LEAST_GAINS = 0, 0, 1, 1, 1, 30  # by list, for each character
NEVER = -21  # nats
TITLE_BITS = 20  # for each. A run that the filter wrongly passes may become an invented word


class Thresholds(NamedTuple):
    """In nats. `python -m benchmarks long_words` finds them again."""

    name: float = -0.2  # is added for each word of a name but the first
    name_end: float = 1.0  # … if it ends with the like of 公司
    term: float = 0.45  # … to a term
    listed: float = 2.3  # … and to either, if a list holds it
    hopeless: float = -0.5  # see `LongTable`; a lower one only costs time


def _renamed(corpus: list[Sentence]) -> Iterator[tuple[str, set[Span]]]:
    """Texts and spans: what surrounds a place or an organisation, with a title of that kind instead."""
    random = Random(0)
    named = [
        (s.text, (start, end))
        for s in corpus
        for start, end, kind in in_characters(s.words, s.chunks or ())
        if kind != "nr"
    ]
    for title in random.sample(lists.named_titles(), RENAMED):
        text, (start, end) = random.choice(named)
        before, after = text[max(start - 4, 0) : start], text[end : end + 4]
        yield before + title + after, {(len(before), len(before) + len(title))}


def _phrasal(sentence: Sentence) -> set[int]:
    """The characters of words that no term has, outside names."""
    named = {at for start, end in name_spans(sentence) for at in range(start, end)}
    spans = zip(spans_of(sentence.words), sentence.tags or (), strict=True)
    return {at for span, tag in spans if tag in NOT_IN_TERMS for at in range(*span)} - named


def weights() -> tuple[Fitted, Fitted]:
    """As a name and as a term. The second half of the abstracts is only scored."""
    gold, (spaced, keywords) = sentences("uner"), zip(*abstracts()[:500], strict=True)
    sure = [each for each in taught_sentences() if not each.unlabelled]
    everyday = read_corpus(written_corpus("all"), task="chunk") + Random(0).sample(sure, TAUGHT)
    marked = [(each.text, name_spans(each)) for each in gold + everyday]
    texts, spans = zip(*marked, *_renamed(gold), strict=True)
    papers, features, names = (
        ["".join(text.split()) for text in spaced],
        lists.features(),
        Runs(texts, spans, len(marked)),
    )
    wanted = [*map(keyword_spans, papers, keywords), *(set[Span]() for _ in everyday)]
    terms = Runs(papers + [each.text for each in everyday], wanted)
    errors = keyword_errors(terms, list(map(_phrasal, everyday)))
    return fitted(names, features, name_errors(names)), fitted(terms, features, errors)


def _slots(keys: Any, size: int) -> Array:
    """Where linear probing puts each key."""
    taken, slots = bytearray(size), []
    for slot in lookups.first_slot(keys, size - 1).tolist():
        while taken[slot]:
            slot = (slot + 1) % size
        taken[slot] = 1
        slots.append(slot)
    return np.array(slots)


def _rows(as_name: Array, as_term: Array, thresholds: Thresholds) -> Array:
    """The fitted weights, and what too few examples show."""
    name, term, within = as_name.copy(), as_term.copy(), [t.FIRST, t.INNER, t.LAST]
    kinds = {word: kind for word, _, kind in lists.entries("vocabulary")}
    for row, word in enumerate([*lists.short_words(), *lists.last_characters()]):
        is_known = row < len(lists.short_words())
        if word.endswith(lists.NAME_ENDS):
            name[row, t.LAST] += thresholds.name_end
        elif word.endswith(lists.OFFICES) and len(word) > 1:  # 中央军委主席 would bury the name
            name[row, t.LAST] = term[row, t.LAST] = NEVER
        if word == "·":
            name[row], term[row] = (NEVER, 12, NEVER, 0, 0), NEVER
        elif is_known and len(word) == 2 and word[0] in "这哪每":  # such as 这家, though 这家店 is a title
            name[row, within] = term[row, within] = NEVER
        elif is_known and (word in lists.GRAMMATICAL - lists.IN_TERMS or word in lists.function_words()):
            term[row, within] = NEVER
            name[row, within] += NEVER * (word in lists.NEVER_IN_NAMES)
        elif is_known and word in kinds:  # users look for those, so an unlisted term must not bury one
            term[row, t.FIRST if kinds[word] in ("term", "product") else within] = NEVER
    rows = np.zeros((len(name), t.ROW), np.int8)
    rows[:, : t.IS_PART], rows[:, t.IS_PART] = np.rint(UNIT * np.hstack([name, term])).clip(-127, 127), 1
    return rows


@cache
def _word_table() -> tuple[Array, Array]:
    """Its keys, and each row's slot. Common words go in first, to be found soonest."""
    words, lasts = lists.short_words(), lists.last_characters()
    keys = lookups.mixed(np.append(lists.hashes(words), lists.hashes(lasts) + lookups.LAST_CHARACTER))
    order = np.argsort([-lists.counts()[word] for word in [*words, *lasts]], kind="stable")
    word_keys, slots = np.zeros(1 << 18, np.int32), np.empty_like(order)
    slots[order] = _slots(keys[order], len(word_keys))
    word_keys[slots] = lookups.fingerprint(keys)
    return word_keys, slots


@cache
def _list_tables() -> tuple[Array, int, Array, int]:
    entries = dict(lists.listed())
    for word in lists.listed():
        entries |= {word[:size]: t.BEGINNING for size in range(2, len(word)) if word[:size] not in entries}
    keys, listed = lookups.mixed(lists.hashes(list(entries))), np.zeros(1 << 20, np.int32)
    listed[_slots(keys, len(listed))] = lookups.fingerprint(keys) << t.LIST_BITS | [*entries.values()]
    keys = lookups.mixed(lists.hashes(list(lists.titles())))
    titles = np.zeros(len(keys) * TITLE_BITS // 64, np.int64)
    np.bitwise_or.at(titles, lookups.title_word(keys, len(titles)), lookups.title_bits(keys))
    return listed, len(listed) - 1, titles, len(titles)


def table_of(as_name: Fitted, as_term: Fitted, thresholds: Thresholds) -> t.LongTable:
    """From what `weights` returns."""
    word_keys, slots = _word_table()
    rows = np.zeros((len(word_keys), t.ROW), np.int8)
    rows[slots] = _rows(as_name[0], as_term[0], thresholds)
    gaps = np.arange(t.MOST_PARTS + 1)[:, None] - 1
    shapes = np.stack([as_name[1] + thresholds.name * gaps, as_term[1] + thresholds.term], axis=-1)
    shapes[t.TITLE :] += thresholds.listed
    shapes[: t.TERM_LIST, :, :3] = NEVER  # two characters are joined only by a list
    scores = np.rint(UNIT * shapes).clip(-127, 127).astype(np.int8).ravel(), np.array(LEAST_GAINS, np.int8)
    words, hopeless = (word_keys, rows.ravel(), len(word_keys) - 1), round(UNIT * thresholds.hopeless)
    return t.LongTable._make(
        [lists.folding_table(), lookups.POWERS, *words, *_list_tables(), *scores, hopeless]
    )
