"""The stages that wings add to a Pipeline. Each is imported when it is first asked for."""

from functools import cached_property
from typing import TYPE_CHECKING

from segmenter.api.loading import load_model
from segmenter.base.storage import StrPath
from segmenter.cutting.pipeline import Pipeline
from segmenter.cutting.segmentation import Segmentation

if TYPE_CHECKING:
    from segmenter.tagging.taggers import Taggers


class WingStages:
    def __init__(self, tagger: StrPath, chunker: StrPath) -> None:
        self._names = {"pos": tagger, "chunk": chunker}

    @cached_property
    def taggers(self) -> "Taggers":
        from segmenter.tagging.taggers import Taggers

        names = self._names
        return Taggers(lambda task: load_model(names[task], task))

    def with_tags(self, tokens: Segmentation, pipeline: Pipeline) -> Segmentation:
        return self.taggers.with_tags(tokens, pipeline.settings.user, pipeline.settings.usual)

    def with_chunks(self, tokens: Segmentation, pipeline: Pipeline) -> Segmentation:
        if self.taggers.chunker.needs_tags:
            tokens = self.with_tags(tokens, pipeline)
        return self.taggers.with_chunks(tokens, pipeline.settings.usual)

    def with_terms(self, tokens: Segmentation, mode: str, pipeline: Pipeline) -> Segmentation:
        settings = pipeline.settings
        if mode == "terms":
            from segmenter.search.ranking_terms import as_ranking_terms

            return as_ranking_terms(pipeline.numbered(tokens))
        from segmenter.search.terms import (
            as_all_words,
            with_long_terms,
            with_search_terms,
        )

        if mode == "full":
            terms = as_all_words(tokens, settings)
        else:
            terms = with_search_terms(pipeline.numbered(tokens), settings)
        if settings.joins_long_words and tokens.chart:
            terms = with_long_terms(terms, tokens, settings, by_start=mode == "full")
        return terms
