"""The stages that wings add to a Pipeline. Each is imported when it is first asked for."""

from functools import cached_property
from typing import TYPE_CHECKING

from segmenter.api.loading import load_model
from segmenter.base.storage import StrPath
from segmenter.cutting.pipeline import Pipeline, Request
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

    def with_labels(self, tokens: Segmentation, request: Request, pipeline: Pipeline) -> Segmentation:
        if request.tags or self.taggers.chunker.needs_tags:
            tokens = self.taggers.with_tags(tokens, pipeline.settings.user, pipeline.tier)
        return self.taggers.with_chunks(tokens, pipeline.tier) if request.entities else tokens

    def with_terms(self, tokens: Segmentation, mode: str, pipeline: Pipeline) -> Segmentation:
        from segmenter.search.terms import as_all_words, with_search_terms

        if mode == "full":
            return as_all_words(tokens, pipeline.settings)
        return with_search_terms(pipeline.numbered(tokens), pipeline.settings, pipeline.tier)
