"""A parser from a treebank: its grammar, and three CRFs in its convention."""

from dataclasses import replace
from typing import Any

from segmenter.base.progress import OnProgress, Progress
from segmenter.parsing.model import ParserModel
from segmenter.parsing.training.grammar import read_grammar
from segmenter.parsing.training.refining import Refinement
from segmenter.tagging.training.options import TaggerOptions
from segmenter.tagging.training.problem import fit_tagger
from segmenter.training.fitting import without_rescue
from segmenter.training.options import Options, SegmenterOptions
from segmenter.training.prepared import Data
from segmenter.training.segmenting import fit_segmenter

_PARTS = {"segment": "segmenter", "pos": "tagger", "chunk": "chunker"}


def fit_part(data: Data, task: str, options: Options, on_progress: OnProgress) -> Any:
    def named(progress: Progress) -> None:
        note = progress.note and f"{_PARTS[task]:<9}  {progress.note}"
        on_progress(progress._replace(description=f"The {_PARTS[task]}: {progress.description}", note=note))

    own: dict[str, Any] = vars(options) | {"task": task}
    with without_rescue():
        if task == "segment":
            return fit_segmenter(data, SegmenterOptions(**own), named)
        # The chunker has the tags, so the lists' types of words would only take room.
        tagger = fit_tagger(
            replace(data, word_lists=()) if task == "chunk" else data, TaggerOptions(**own), named
        )
        return replace(tagger, temperature=options.temperature)


def fit_parser(data: Data, options: Options, on_progress: OnProgress) -> ParserModel:
    segmenter, tagger, chunker = (fit_part(data, task, options, on_progress) for task in _PARTS)
    grammar = read_grammar(
        data.sentences,
        data.folding,
        Refinement(),
        options.seed,
        lambda done: on_progress(Progress("Refining the grammar", done, 1)),
    )
    return ParserModel(grammar, segmenter, tagger, chunker)
