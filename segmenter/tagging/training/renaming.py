"""Copies of sentences with other names in them, from which a chunker learns what a name looks like."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from random import Random

from segmenter.files.corpora.names import PERSON
from segmenter.files.corpora.sentence import Sentence
from segmenter.files.corpora.word_lists import WordList
from segmenter.tagging.training.typed_words import LONGEST_PLAIN_LIST

_PLACE = "ns"
_ENDINGS = "省市县州郡区镇岛乡村山河江湖湾港路街寺桥站线宫殿党军队局会部院"


class Renamer:
    def __init__(self, lists: Sequence[WordList], seed: int) -> None:
        self._random, self._by_ending = Random(seed), defaultdict[str, list[str]](list)
        self._by_surname = defaultdict[str, list[str]](list)
        titles = (words.words for words in lists if len(words.words) > LONGEST_PLAIN_LIST)
        for title in chain.from_iterable(titles):
            if 2 < len(title) < 12:
                self._by_ending[title[-2:]].append(title)
                if title[-1] in _ENDINGS:
                    self._by_ending[title[-1]].append(title)
                elif len(title) == 3:
                    self._by_surname[title[0]].append(title)
        self._people, self._places = (
            [word for words in lists if words.simplified for word in words.of_types(kind) if len(word) > 1]
            for kind in ("person", "place")
        )

    def _likes_of(self, words: list[str], kind: str) -> list[str]:
        name = "".join(words)
        if name.isascii() or len(name) == 1 or "·" in name:
            return []
        if kind == PERSON:
            return self._by_surname[name[0]] if len(name) < 4 else self._people
        if len(words) > 1 and len(words[-1]) > 1:
            return self._by_ending[name[-2:]]
        if len(name) > 2 and name[-1] in _ENDINGS:
            return self._by_ending[name[-1]]
        return self._places if kind == _PLACE else []

    def copies(self, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
        """One of each that has a name. A new name is one word, so they must be cut again."""
        for sentence in (each for each in sentences if each.chunks):
            words, chunks, done = list[str](), [], 0
            for start, end, kind in sentence.chunks or ():
                likes = self._likes_of(sentence.words[start:end], kind)
                name = [self._random.choice(likes)] if likes else sentence.words[start:end]
                words += sentence.words[done:start]
                chunks.append((len(words), len(words) + len(name), kind))
                words, done = words + name, end
            yield Sentence(words + sentence.words[done:], sentence.line, None, chunks)
