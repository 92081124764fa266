"""`segmenter.Review`."""

import os
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from segmenter.analysis.new_words.own_words import SAMPLE_CHARACTERS
from segmenter.analysis.review.asking import Ranking, strength_for
from segmenter.analysis.review.sample import Sample
from segmenter.api.documents import Documents, files_of, watched
from segmenter.api.segmenter import Segmenter
from segmenter.base.errors import OptionError
from segmenter.base.progress import unwatched
from segmenter.base.storage import StrPath
from segmenter.base.writing import check_output, check_suffix
from segmenter.cutting.pipeline import batches
from segmenter.cutting.user_words import UserWords
from segmenter.files.corpora.raw_text import sample_of
from segmenter.files.dictionaries.entries import HINT, Dictionary, Usual
from segmenter.files.dictionaries.reading import add_usual_to_file
from segmenter.model.bundled import model_path
from segmenter.text.properties import to_codes

_EXAMPLES = 5


class Question(NamedTuple):
    """A string, its `text`, and the `count` of its places. In a long text, counts are estimates.

    `cuts` has the commonest ways in which it is cut now: the words that cover it, and how often.
    `examples` has up to five varied places, each as the text before it, itself, and the text after.
    """

    text: str
    count: int  # type: ignore[assignment]
    cuts: list[tuple[list[str], int]]
    examples: list[tuple[str, str, str]]


def _is_dictated(text: str, user: UserWords) -> bool:
    (entry,) = user.entries_at(to_codes(text + "\n"), np.array([0]), np.array([len(text)]))
    return entry >= 0 and user.dictionary.actions[entry] != HINT


def _blocks(texts: Iterable[str]) -> Iterable[str]:
    """A file is not read whole."""
    if isinstance(texts, Documents):
        return (reader.decode(block) for reader in texts._readers() for block in reader.blocks())
    return ("\n".join(batch) for batch in batches(watched(texts, "", unwatched)))


class Review:
    """Asks about the strings whose answers would mend the most text. Iterating gives each next Question.

    To skip one, take the next. Strings that `cutter` has an answer or a forced entry for are not asked about.

    Args:
        texts: Strings, or `Documents`. Beyond a million characters, an even sample is kept.
        cutter: The Segmenter that the answers change.
    Raises:
        InputError: A file cannot be read.
    """

    def __init__(self, texts: Iterable[str], cutter: Segmenter) -> None:
        raw = sample_of(_blocks(texts), SAMPLE_CHARACTERS, whole_lines=True)
        self._cutter, self._share, self._inputs = cutter, raw.share, files_of(texts)
        cutter._pipeline().backends.for_work(sum(map(len, raw.lines)))
        self._sample = Sample([line for line in raw.lines if line.strip()], cutter._pipeline())
        self._ranking = Ranking(self._sample, cutter._pipeline())
        self._answers: list[tuple[Usual, int]] = []  # each with the dictionary's size before it
        self._lines_added: dict[str, list[str]] = {}  # by file: these alone may be taken out of it again

    def __iter__(self) -> "Review":
        return self

    def __next__(self) -> Question:
        dictionary, user = self._cutter._dictionary, self._cutter._pipeline().settings.user
        answered = {usual.text for usual in dictionary.usual}
        for text in self._ranking.best_first():
            self._ranking.close(text)
            if text not in answered and not (user and _is_dictated(text, user)):
                return self._question(text)
        raise StopIteration

    def _in_all(self, places: float) -> int:
        return round(places / (self._share or 1))

    def _question(self, text: str) -> Question:
        places = self._sample.places_of(text)
        ways = self._sample.ways_of_cutting(places, len(text))
        cuts = [(words, self._in_all(share * len(places))) for words, share in ways]
        return Question(
            text, self._in_all(len(places)), cuts, self._sample.varied_contexts(places, len(text), _EXAMPLES)
        )

    def answer(self, question: Question, words: Sequence[str] | None, tag: str | None = None) -> int:
        """Say how a string is usually cut. Where the context plainly says otherwise, the context wins.

        Args:
            question: What was asked.
            words: Its words, such as [question.text]; or None if it is no word.
            tag: For one word: its part of speech, such as "nr", "ns" or "nt".
        Returns:
            In how many places its cut has changed.
        Raises:
            OptionError: The words do not spell the string, or several have a tag.
        """
        if isinstance(words, str) or (words is not None and not words):
            raise OptionError("give the words as a list, such as [question.text], or None for no word.")
        usual, size = Usual(question.text, tuple(words or ()), tag or ""), len(self._cutter._dictionary)
        Dictionary().add_usual(usual)  # which checks it
        strength = strength_for(usual.text, usual.parts, self._sample, self._cutter._pipeline())
        self._cutter._add_usual(usual := usual._replace(strength=strength))
        self._answers.append((usual, size))
        return self._in_all(self._sample.cut_again(usual.text, self._cutter._pipeline()))

    def undo(self) -> Question:
        """Take back the last answer.

        Returns:
            Its question, to answer again.
        Raises:
            OptionError: There is none.
        """
        if not self._answers:
            raise OptionError("there is nothing to undo.")
        usual, size = self._answers.pop()
        self._cutter._take_words(_without(self._cutter._dictionary, usual, size))
        self._sample.cut_again(usual.text, self._cutter._pipeline())
        return self._question(usual.text)

    def save(self, path: StrPath) -> None:
        """Write the answers, for `hints`.

        Args:
            path: It is made if need be. What it held stays.
        Raises:
            InputError, OutputError: It cannot be read or written, or it is one of the texts.
        """
        check_suffix(path, is_table=False)
        check_output(path, [*self._inputs, *map(model_path, self._cutter._models.values())])
        key, answers = os.path.realpath(path), [usual for usual, _ in self._answers]
        self._lines_added[key] = add_usual_to_file(answers, path, self._lines_added.get(key, ()))


def _without(dictionary: Dictionary, usual: Usual, entry: int) -> Dictionary:
    """`entry` is the answer's hint, if it has one. Words that were added since then stay."""
    kept = dictionary.copy()
    kept.usual = [each for each in kept.usual if each is not usual]
    if len(usual.parts) == 1:
        for column in (kept.words, kept.actions, kept.tags, kept.counts, kept.strengths):
            del column[entry]
        kept.splits = {at - (at > entry): parts for at, parts in kept.splits.items()}
    return kept
