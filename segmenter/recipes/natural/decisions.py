"""What the conversion knows of words."""

import tomllib
from dataclasses import dataclass

from segmenter.base.storage import bundled_folder
from segmenter.files.corpora.word_lists import WordList

FILE_NAME = "open-decisions.toml"
_LEAST_COUNT = 100  # for each billion words, for a counted string to pass for a word


@dataclass(frozen=True)
class Decisions:
    """The file explains the fields that come from it."""

    productive: str
    place_suffixes: str
    long_suffixes: str
    loose_suffixes: str
    loose_before: str
    loose_after: str
    whole: set[str]
    joined: dict[str, str]  # tags by word
    tags: dict[tuple[str, str], str]  # by the treebank's tag and the word
    dictionary: dict[str, str]  # types by word
    counted: set[str]

    @classmethod
    def read(cls, dictionary: WordList, counts: WordList) -> "Decisions":
        own = tomllib.loads((bundled_folder("models") / FILE_NAME).read_text("utf-8"))
        own["whole"] = set(own["whole"].split())
        own["joined"] = {word: tag for tag, words in own["joined"].items() for word in words.split()}
        own["tags"] = {
            (theirs, word): tag
            for theirs, by_tag in own["tags"].items()
            for tag, words in by_tag.items()
            for word in words.split()
        }
        counted = {
            word for word, count in zip(counts.words, counts.counts, strict=True) if count >= _LEAST_COUNT
        }
        return cls(
            **own, dictionary=dict(zip(dictionary.words, dictionary.types, strict=True)), counted=counted
        )

    def is_listed(self, word: str) -> bool:
        return word in self.dictionary or word in self.counted
