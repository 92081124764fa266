"""A Segmenter's parts as they stand for one state of its dictionary. Not public."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import islice

from segmenter.api.annotating import Annotator
from segmenter.api.filtering import WordFilter
from segmenter.api.tokens import ScoredToken, Token, locate, with_whitespace
from segmenter.chain.forward_backward import forward_backward
from segmenter.decoding.decoder import Decoder
from segmenter.decoding.doubt import Doubt
from segmenter.decoding.explaining import Explanation, explain
from segmenter.decoding.plain import Analysis, analyse
from segmenter.decoding.subwords import Subwords
from segmenter.errors import OptionError
from segmenter.jit import Tiered

MODES = ("words", "search")
MOST_ALTERNATIVES = 100


class Pipeline:
    def __init__(self, decoder: Decoder, word_filter: WordFilter, annotator: Annotator) -> None:
        self.decoder, self.filter, self.annotator = decoder, word_filter, annotator
        self.setup = decoder.setup
        self._forward_backward = Tiered(forward_backward, max(decoder.budget / 10, 0))

    @cached_property
    def _subwords(self) -> Subwords:
        return Subwords(self.setup)

    @cached_property
    def without_fallback(self) -> "Pipeline":
        return Pipeline(Decoder(replace(self.setup, fallback=False)), self.filter, self.annotator)

    def explain(self, text: str) -> Explanation:
        if not text.strip():
            raise OptionError("there is nothing to explain. Give a sentence.")
        return explain(text, *self.doubt(text), self.setup)

    def doubt(self, text: str) -> tuple[Analysis, Doubt]:
        analysis = analyse(text, self.setup)
        return analysis, Doubt(analysis, self.setup, self._forward_backward)

    def scored(self, text: str) -> list[ScoredToken]:
        analysis, doubt = self.doubt(text)
        pairs = zip(locate(text, analysis.words()), doubt.confidences(), strict=True)
        return [ScoredToken(*token, confidence) for token, confidence in pairs]

    def confidences_of_each(self, lines: list[str], sentences: Sequence[Sequence[str]]) -> list[list[float]]:
        """`sentences` are the lines' words. Lines do not affect one another, so one lattice serves many."""
        if self.setup.user and self.setup.user.forbids:  # those enlarge the lattice of the whole text
            return [self.doubt(line)[1].confidences() for line in lines]
        confidences = iter(self.doubt("\n".join(lines))[1].confidences())
        return [list(islice(confidences, len(words))) for words in sentences]

    def tokens(self, text: str, words: list[str], mode: str, keep_whitespace: bool) -> list[Token]:
        tokens = with_whitespace(text, locate(text, words)) if keep_whitespace else locate(text, words)
        tokens = self.with_subwords(tokens) if mode == "search" else tokens
        return (
            [token for token in tokens if self.filter.keeps(token.text)] if self.filter.drops_any else tokens
        )

    def nbest(self, text: str, n: int) -> list[tuple[list[str], float]]:
        if not isinstance(n, int) or not 1 <= n <= MOST_ALTERNATIVES:
            raise OptionError(f"n must be a whole number from 1 to {MOST_ALTERNATIVES}; got {n!r}.")
        return [(self.kept(words), probability) for words, probability in self.doubt(text)[1].best(n)]

    def kept(self, words: list[str]) -> list[str]:
        return list(filter(self.filter.keeps, words)) if self.filter.drops_any else words

    def with_subwords(self, tokens: Sequence[Token]) -> list[Token]:
        """Each token, after the known words inside it."""
        expanded = []
        for token in tokens:
            if len(token.text) > 2:
                for start, end in self._subwords.inside(token.text):
                    expanded.append(Token(token.text[start:end], token.start + start, token.start + end))
            expanded.append(token)
        return expanded

    @property
    def user_tags(self) -> dict[str, str]:
        return self.setup.user.tag_of if self.setup.user else {}

    def tags(self, sentences: Sequence[Sequence[str]]) -> list[list[str]]:
        return self.annotator.tags(sentences, self.user_tags)
