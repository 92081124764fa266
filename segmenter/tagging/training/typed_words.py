"""From word lists to a tagger's table of types."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence

import numpy as np

from segmenter.files.corpora.word_lists import WordList
from segmenter.model.features.frequencies import frequency_steps
from segmenter.model.features.trie import Strings
from segmenter.tagging.features import word_columns
from segmenter.tagging.word_types import WordTypes
from segmenter.text.folding import Folding

_COMPANY_TYPE = "company"
_COMPANY = re.compile("(.{2,5}?)(?:股份)?(?:有限)?(?:公司|集团|集團|控股)")
_MOST_TYPES = 255
_LONGEST_PLAIN_LIST = 500_000  # words; a longer one holds everything, so it tells nothing
_LEAST_COUNT = 50  # for each billion words


def _hashes(words: Sequence[str], folding: Folding) -> list[int]:
    return word_columns(Strings.of(words), folding, WordTypes())["word"].tolist()


def _companies(lists: Sequence[WordList], common: Collection[str]) -> list[str]:
    """Names that some list has before 公司 or the like. A gloss may know only the person behind one."""
    stems = {match[1] for words in lists for word in words.words if (match := _COMPANY.fullmatch(word))}
    typed = {
        pair for words in lists for pair in zip(words.words, words.types, strict=True) if pair[0] in stems
    }
    people = {word for word, name in typed if name == "person"}
    return sorted(
        people | {word for word in stems - {word for word, name in typed if name} if word in common}
    )


def word_types_of(lists: Sequence[WordList], counts: dict[str, float], folding: Folding) -> WordTypes:
    """A word's type is the most telling thing that the lists call it: a company, or else the rarest."""
    common = {word: count for word, count in counts.items() if count >= _LEAST_COUNT}
    steps = dict(
        zip(_hashes(list(common), folding), frequency_steps(np.array([*common.values()])), strict=True)
    )
    members: defaultdict[str, list[str]] = defaultdict(list)
    for number, words in enumerate(lists):
        if any(words.types) or (not any(words.counts) and len(words.words) <= _LONGEST_PLAIN_LIST):
            for word, name in zip(words.words, words.types, strict=True):
                members[name or f"list {number}"].append(word)
    if members.get(_COMPANY_TYPE):
        members[_COMPANY_TYPE] += _companies(lists, common)
    names = sorted(members, key=lambda name: (name == _COMPANY_TYPE, -len(members[name])))[-_MOST_TYPES:]
    types = {word: at for at, name in enumerate(names, 1) for word in _hashes(members[name], folding)}
    keys = sorted(types.keys() | steps.keys())
    values = np.array([[types.get(key, 0) for key in keys], [steps.get(key, 0) for key in keys]], np.uint8)
    return WordTypes(np.array(keys, np.int32), np.ascontiguousarray(values.T))
