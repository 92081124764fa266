"""From lists of counts to the lexicon's frequencies."""

from collections import Counter
from collections.abc import Sequence
from statistics import median

import numpy as np

from segmenter.files.corpora.word_lists import WordList
from segmenter.model.features.frequencies import BILLION, LONGEST_COUNTED, frequency_fields
from segmenter.model.features.lexicon import Lexicon
from segmenter.model.features.trie import Strings
from segmenter.text.folding import Folding
from segmenter.text.properties import to_codes, to_text

_FEWEST_SHARED = 20  # words, for one list to be scaled by another


def _folded_counts(words: WordList, folding: Folding) -> Counter[str]:
    """Folding merges all Latin words of one length, so those count only beside Han characters."""
    counts: Counter[str] = Counter()
    folded = to_text(folding(to_codes("\n".join(words.words)))).split()
    for word, count in zip(folded, words.counts, strict=True):
        if count and not word.isascii():
            counts[word] += count  # type: ignore[assignment]
    return counts


def mixed_counts(lists: Sequence[WordList], folding: Folding) -> dict[str, float]:
    """For each billion words: the mean over the lists that have the word.

    A list of terms lacks the common words, so its own total says nothing. Each later list is therefore
    scaled to agree with the first on the words that they share.
    """
    totals: dict[str, float] = {}
    votes: Counter[str] = Counter()
    first: dict[str, float] = {}
    for counts in filter(None, (_folded_counts(words, folding) for words in lists if any(words.counts))):
        ratios = [first[word] / count for word, count in counts.items() if word in first]
        scale = median(ratios) if len(ratios) >= _FEWEST_SHARED else BILLION / counts.total()
        scaled = {word: count * scale for word, count in counts.items()}
        first = first or scaled
        totals |= {word: totals.get(word, 0) + count for word, count in scaled.items()}
        votes.update(scaled.keys())
    return {word: total / votes[word] for word, total in totals.items()}


def with_frequencies(lexicon: Lexicon, counts: dict[str, float], least: float) -> Lexicon:
    """`counts` are of folded words. Those rarer than `least` are left out."""
    words = [word for word, count in counts.items() if count >= least and len(word) <= LONGEST_COUNTED]
    if not words:
        return lexicon
    strings, own = Strings.of(words), np.array([counts[word] for word in words])
    grown, nodes = lexicon.extended(strings.codes, strings.lengths)
    by_node = np.zeros(len(grown.trie) + 1)
    by_node[nodes] = own
    for name, values in frequency_fields(
        strings, own, lambda parts: by_node[grown.trie.find(parts, parts.codes)]
    ).items():
        grown.field(name)[nodes] = values
    return grown
