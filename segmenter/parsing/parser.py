"""From lines to trees: cut into clauses, parse each, and put them under one root."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache

from segmenter.cutting.pipeline import Pipeline
from segmenter.cutting.settings import Settings
from segmenter.cutting.stages.dropping import are_punctuation
from segmenter.files.corpora.trees import Tree
from segmenter.model.features.trie import Strings
from segmenter.parsing.clauses import Clause, ClauseParser, Method, Parse, under_root
from segmenter.parsing.labelling import Rows, labelled
from segmenter.parsing.model import ParserModel

PUNCTUATION_TAG = "PU"
_SENTENCE_ENDS = "。！？!?"
_CLAUSES_AT_ONCE = 200


class Parser:
    def __init__(self, model: ParserModel) -> None:
        self.model, self.clauses = model, ClauseParser(model.grammar, model.tagger.folding)

    def cutter(self, settings: Settings) -> Callable[[Sequence[str]], list[list[str]]]:
        """`settings` are for the parser's own segmenter."""
        pipeline = Pipeline(settings)
        return lambda lines: list(map(pipeline.cut, lines))

    def unknown_tags(self, words: Rows, tags: Rows) -> set[str]:
        """Those of words, rather than of punctuation, that the grammar cannot place."""
        pairs = (pair for rows in zip(words, tags, strict=True) for pair in zip(*rows, strict=True))
        return {tag for word, tag in pairs if word.isalnum() and self.clauses.words.number_of(tag) is None}

    def _pieces(self, words: Sequence[str], tags: Sequence[str] | None) -> Iterator[slice | Tree]:
        """Clauses, and the punctuation between them. A mark that the treebank's trees hold stays inside."""
        scorer, first = self.clauses.words, 0
        for at in are_punctuation(Strings.of(words)).nonzero()[0].tolist() if words else ():
            if not (tags[at] in self.model.grammar.tags if tags else scorer.is_known(words[at])):
                yield from [slice(first, at)] * (first < at)
                yield Tree(tags[at] if tags else PUNCTUATION_TAG, text=words[at])
                first = at + 1
            elif words[at] in _SENTENCE_ENDS and not tags:
                yield slice(first, at + 1)
                first = at + 1
        yield from [slice(first, len(words))] * (first < len(words))

    def labelled(self, words: Rows, tags: Rows | None) -> Iterator[Clause]:
        for first in range(0, len(words), _CLAUSES_AT_ONCE):
            own = slice(first, first + _CLAUSES_AT_ONCE)
            yield from labelled(self.model, self.clauses.words, words[own], tags and tags[own])

    def parse(self, words: Rows, tags: Rows | None, method: Method) -> Iterator[Parse]:
        """A line that is one whole clause is its own tree. Any other is a ROOT."""
        lines = [list(self._pieces(row, tags[at] if tags else None)) for at, row in enumerate(words)]
        places = [
            (at, piece) for at, pieces in enumerate(lines) for piece in pieces if isinstance(piece, slice)
        ]
        clauses = self.labelled(
            [words[at][own] for at, own in places], tags and [tags[at][own] for at, own in places]
        )
        for pieces in lines:
            parts = [
                Parse(piece, 0) if isinstance(piece, Tree) else self.clauses.parse(next(clauses), method)
                for piece in pieces
            ]
            yield parts[0] if len(parts) == 1 and parts[0].tree.children else under_root(parts)


parser_of = lru_cache(4)(Parser)
