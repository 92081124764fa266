"""A tokenizer for spaCy. In a config: `@tokenizers = "segmenter.Tokenizer.v1"`."""

from collections.abc import Callable
from functools import partial
from typing import Any

from segmenter import Segmenter, models


class Tokenizer:
    """It stores nothing with a pipeline: the config names its model and dictionaries."""

    def __init__(self, nlp: Any, segmenter: Segmenter | None = None) -> None:
        self.vocab, self._cut = nlp.vocab, (segmenter or Segmenter()).cut

    def __call__(self, text: str) -> Any:
        from spacy.tokens import Doc

        words: list[str] = []
        spaces: list[bool] = []
        for word in self._cut(text, keep_whitespace=True):
            if words and word[0] == " ":  # spaCy keeps one space with the word before it
                spaces[-1], word = True, word[1:]
            words += [word] * bool(word)
            spaces += [False] * bool(word)
        return Doc(self.vocab, words, spaces)

    def to_bytes(self, **options: Any) -> bytes:
        return b""

    def from_bytes(self, data: bytes, **options: Any) -> "Tokenizer":
        return self

    def to_disk(self, path: object, **options: Any) -> None:
        pass

    def from_disk(self, path: object, **options: Any) -> "Tokenizer":
        return self


def create_tokenizer(
    model: str = models.DEFAULT,
    user_dict: str | list[str] | None = None,
    hints: str | list[str] | None = None,
) -> Callable[[Any], Tokenizer]:
    return partial(Tokenizer, segmenter=Segmenter(model, user_dict=user_dict, hints=hints))
