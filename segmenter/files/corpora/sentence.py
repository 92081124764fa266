"""What every corpus reader yields."""

from dataclasses import dataclass

from segmenter.files.corpora.chunk_labels import Chunk
from segmenter.files.corpora.trees import Tree


@dataclass(slots=True)
class Sentence:
    words: list[str]
    line: int = 0
    tags: list[str] | None = None
    chunks: list[Chunk] | None = None
    chunks_from_tags: bool = False  # then the tags give the chunks away
    by_character: bool = False  # then the "words" are characters, and only the chunks are known
    # Indices of "words" that are stretches of text whose inner boundaries are not known.
    unlabelled: frozenset[int] = frozenset()
    tree: Tree | None = None

    @property
    def text(self) -> str:
        return "".join(self.words)
