"""From word lists to a tagger's table of types."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from functools import lru_cache

import numpy as np

from segmenter.files.corpora.word_lists import WordList
from segmenter.model.features.frequencies import frequency_steps
from segmenter.model.features.trie import Strings
from segmenter.tagging.features import word_columns
from segmenter.tagging.word_types import WordTypes
from segmenter.text.folding import Folding
from segmenter.training.data.vocabulary import ORGANISATIONS
from segmenter.training.data.word_counts import mixed_counts

# A short list's companies are surer than those guessed from glosses and titles.
_COMPANY_TYPE, _SURE_COMPANY_TYPE = "company", "surely a company"
_COMPANY = re.compile("(.{2,5}?)(?:股份)?(?:有限)?(?:公司|集团|集團|控股)")
_COMMON_TYPES = ("word", "noun", "verb", "adjective", "adverb")
_DIVISIONS = "省市县州郡区镇岛"
_PLACE_ENDS = _DIVISIONS + "乡村山河江湖湾港路街寺桥站"
_MOST_TYPES = 255
LONGEST_PLAIN_LIST = 500_000  # words; a longer one holds everything, so it tells nothing
_LEAST_COUNT = 150  # for each billion words
_LONGEST_TYPED = 4  # characters, in a large list of terms: a longer one is seldom cut as one word
_SHORT_LIST = 20_000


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


def _by_titles(lists: Sequence[WordList]) -> dict[str, list[str]]:
    """What an encyclopedia's titles say of the words that no list gives a type."""
    titles = [word for words in lists if len(words.words) > LONGEST_PLAIN_LIST for word in words.words]
    typed = {word for words in lists if any(words.types) for word in words.words}
    places = [word for word in titles if word[-1] in _PLACE_ENDS and 2 < len(word) <= _LONGEST_TYPED]
    kinds = {
        "a place's title": places,
        "the stem of a place's title": [word[:-1] for word in places if word[-1] in _DIVISIONS],
    }
    return {name: sorted(set(words) - typed) for name, words in kinds.items() if words}


@lru_cache(maxsize=1)
def _listed(lists: tuple[WordList, ...], folding: Folding) -> tuple[dict[str, list[int]], dict[int, int]]:
    """The hashes of each type's words, and each hash's frequency. Cross-fitting asks five times."""
    common = {word: count for word, count in mixed_counts(lists, folding).items() if count >= _LEAST_COUNT}
    steps = frequency_steps(np.array([*common.values()])).tolist()
    members: defaultdict[str, list[str]] = defaultdict(list)
    for number, words in enumerate(lists):
        if any(words.types) or (not any(words.counts) and len(words.words) <= LONGEST_PLAIN_LIST):
            is_short = len(words.words) < _SHORT_LIST
            for word, name in zip(words.words, words.types, strict=True):
                if is_short or words.simplified or len(word) <= _LONGEST_TYPED:
                    is_sure = is_short and name in ORGANISATIONS
                    members[_SURE_COMPANY_TYPE if is_sure else name or f"list {number}"].append(word)
    members |= _by_titles(lists)
    if members.get(_COMPANY_TYPE):
        members[_COMPANY_TYPE] += _companies(lists, common)
    hashes = {name: _hashes(words, folding) for name, words in members.items()}
    return hashes, dict(zip(_hashes(list(common), folding), steps, strict=True))


def word_types_of(lists: Sequence[WordList], folding: Folding, people: Collection[str] = ()) -> WordTypes:
    """A word's type is the most telling thing that the lists call it: a company, or else the rarest.

    Common words that name `people` in the corpus get a type of their own. So a model learns that the other
    common words are not people, whatever they start with.
    """
    members, steps = _listed(tuple(lists), folding)
    named = set(_hashes([word for word in people if len(word) > 1], folding))
    both = [word for name in _COMMON_TYPES for word in members.get(name, ()) if word in named]
    members = members | ({"a person too": both} if both else {})

    def rank(name: str) -> tuple[bool, bool, int]:
        return name == _SURE_COMPANY_TYPE, name == _COMPANY_TYPE, -len(members[name])

    names = sorted(members, key=rank)[-_MOST_TYPES:]
    types = {word: at for at, name in enumerate(names, 1) for word in members[name]}
    keys = sorted(types.keys() | steps.keys())
    values = np.array([[types.get(key, 0) for key in keys], [steps.get(key, 0) for key in keys]], np.uint8)
    return WordTypes(np.array(keys, np.int32), np.ascontiguousarray(values.T))
