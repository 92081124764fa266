"""The people and places of a text, told by their contexts, and the verbs of speaking that cling to them.

A person's name starts clauses that end in "said", or stands after "called" or before a title. A place's
stands after "to" or "from". Either is far commoner in the text than in the language, and unlike a common
noun it seldom follows "that" or a measure word. `python -m benchmarks cast` tries other thresholds.
"""

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from segmenter.analysis import people
from segmenter.analysis.new_words.census import Census
from segmenter.base.arrays import I64
from segmenter.model.features.frequencies import BILLION
from segmenter.model.features.trie import Strings, Trie, flatten
from segmenter.model.model import Model
from segmenter.text.properties import to_codes, to_text


class Thresholds(NamedTuple):
    cues: int = 3  # the fewest telling contexts
    as_person: float = 0.02  # the least share of its places that have one
    as_place: float = 0.25
    as_noun: float = 0.12  # the greatest share that follow "that" or the like
    as_object: float = 0.03  # the least that follow "told" or the like, if it might be an adverb
    as_unlikely_object: float = 0.15  # … or if it starts as few names do
    keyness: float = 25.0  # how many times as common it must be as in the language
    of_prefix: float = 0.5  # the least share of a shorter string's places that it must account for
    of_character: float = 0.12  # likewise for a pair, of its rarer character's
    one_follower: float = 0.7  # if one character follows so often, the name is longer


THRESHOLDS = Thresholds()
_HAN, _LONGEST = "[\u4e00-\u9fff]", 4
_QUOTE = '(?=[:“"「]|,[“"「])'
_SPEAKER = re.compile(rf"(?<!{_HAN})(?:只见|只听|那|于是)?({_HAN}{{2,14}}?)[{people.SPEAKING}]{_QUOTE}")
_SUBJECT = re.compile(rf"(?<!{_HAN})({_HAN}{{2,4}}?)(?:听了|闻言|听说|见状|心中|一怔|一愣|点头|摇头|笑了|皱)")
_CALLED = re.compile(rf"(?:名叫|名唤|唤作|唤做|叫做|叫作|叫|唤|见)({_HAN}{{2,4}})")
_TITLED = re.compile(rf"(?<!{_HAN})({_HAN}{{2,3}}?)(?:{'|'.join(sorted(t for t in people.TITLES if t[1:]))})")
_TO = "到至往去回在离入进出自从于奔守取上"
_KINDS_OF_PLACE = "山峰岭城州郡县镇村庄谷洞岛关寺庵庙观宫殿院馆园府楼阁江河湖"
_PLACE = re.compile(rf"[{_TO}]了?({_HAN}{{1,3}}?[{_KINDS_OF_PLACE}])")
_SAID = re.compile(f"曰|[道说]{_QUOTE}")
_WORDS_A_CHARACTER = 0.65


class Member(NamedTuple):
    place: int  # of one occurrence
    length: int
    count: int  # type: ignore[assignment]
    tag: str


def _places_of(strings: list[str], census: Census) -> dict[str, I64]:
    """Of those strings and of all their beginnings."""
    trie, found = Trie.build(*flatten(strings))[0], dict[str, I64]()
    spelled = trie.strings()
    for _, starts, nodes in trie.walk(census.folded):
        order = nodes.argsort(kind="stable")
        own, firsts = np.unique(nodes[order], return_index=True)
        found |= zip(map(spelled.__getitem__, own), np.split(starts[order], firsts[1:]), strict=True)
    return found


class Cast:
    def __init__(self, census: Census, model: Model) -> None:
        self._census, self._text = census, to_text(census.folded)
        self._lexicon, self._fold = model.lexicon, model.folding

    def _cues(self, *patterns: re.Pattern[str]) -> Counter[str]:
        """How often each string begins what one of the patterns captures."""
        runs = (run for pattern in patterns for run in pattern.findall(self._text))
        return Counter(run[:size] for run in runs for size in range(2, min(len(run), _LONGEST) + 1))

    def _is_one_name(self, string: str, tag: str, places: dict[str, I64]) -> bool:
        own, text = places[string].tolist(), self._text
        if len(string) == 2:
            rarer = self._census.character_counts[list(map(ord, string))].min()
            holds_together = len(own) >= THRESHOLDS.of_character * rarer
        else:
            holds_together = len(own) >= THRESHOLDS.of_prefix * len(places[string[:-1]])
        followers = Counter(text[at + len(string)] for at in own)
        (follower, times), as_noun = followers.most_common(1)[0], followers["们"]
        goes_on = follower.isalpha() and follower not in people.SPEAKING and follower not in people.MANNER
        as_noun += sum(text[at - 1] in people.BEFORE_NOUNS for at in own)
        as_object = sum(text[at - 1] in people.BEFORE_PEOPLE for at in own)
        rate = len(own) / (_WORDS_A_CHARACTER * self._census.size)
        usual_rate = self._lexicon.counts_of(Strings.of([string]))[0] / BILLION
        may_be_adverb = tag == "nr" and (usual_rate > 0 or string[0] not in people.SURNAMES)
        objects = may_be_adverb * THRESHOLDS.as_object
        objects = THRESHOLDS.as_unlikely_object if string[0] in people.SELDOM_FIRST else objects
        return bool(
            holds_together
            and not (goes_on and times >= THRESHOLDS.one_follower * len(own))
            and as_noun <= THRESHOLDS.as_noun * len(own)
            and as_object >= objects * len(own)
            and rate >= THRESHOLDS.keyness * usual_rate
        )

    def members(self) -> list[Member]:
        as_person = self._cues(_SPEAKER, _SUBJECT, _TITLED)
        as_person.update({s: min(times, as_person[s]) for s, times in self._cues(_CALLED).items()})
        cues = {s: (n, "nr") for s, n in as_person.items() if _may_be_person(s)}
        cues |= {s: (n, "ns") for s, n in Counter(_PLACE.findall(self._text)).items() if n > as_person[s]}
        cues = {
            s: cue for s, cue in cues.items() if cue[0] >= THRESHOLDS.cues and s[0] not in people.NO_FIRST
        }
        places = _places_of(list(cues), self._census) if cues else {}
        shares = {"nr": THRESHOLDS.as_person, "ns": THRESHOLDS.as_place}
        names = {
            string: tag
            for string, (times, tag) in cues.items()
            if times >= shares[tag] * len(places[string]) and self._is_one_name(string, tag, places)
        }
        return [
            Member(int(places[string][0]), len(string), len(places[string]), tag)
            for string, tag in names.items()
            if not _is_with_another_word(string, names)
        ]

    def is_mostly_said(self, string: str) -> bool:
        """Whether it ends in a verb of speaking, rather than in the 道 of 大道."""
        if string[-1] not in "曰道说說":
            return False
        folded = to_text(self._fold(to_codes(string)))
        ends = [found.end() for found in re.finditer(re.escape(folded), self._text)]
        return 2 * sum(bool(_SAID.match(self._text, end - 1)) for end in ends) > len(ends)

    def words_with_said(self) -> Iterator[tuple[int, int]]:
        """The spans of the cut's different words that end in a verb of speaking, but for common ones."""
        cuts, seen = self._census.cuts, set[str]()
        for end in (found.end() for found in _SAID.finditer(self._text)):
            start = next((at for at in range(end - 1, end - _LONGEST - 2, -1) if cuts[at]), end)
            if cuts[end] and end - start > 1 and (word := self._text[start:end]) not in seen:
                seen.add(word)
                if word[-1] == "曰" or not self._lexicon.counts_of(Strings.of([word]))[0]:
                    yield start, end


def _may_be_person(string: str) -> bool:
    has_title = any(string[-size:] in people.TITLES for size in (2, 3))
    return not has_title and string[-1] not in people.MANNER and string[-1] not in people.SPEAKING


def _is_with_another_word(string: str, names: dict[str, str]) -> bool:
    """A surname may stand before a shorter name, and nothing may follow one."""
    ends_in_one = string[1:] in names and (string[0] not in people.SURNAMES or string[0] in people.MANNER)
    return names[string] == "nr" and (
        ends_in_one or any(string[:size] in names for size in range(2, len(string)))
    )
