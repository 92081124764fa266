"""A tagger's or a chunker's model: a chain over words, with what lists say of those."""

from dataclasses import field

import numpy as np

from segmenter.base.arrays import Array
from segmenter.base.records import record
from segmenter.model.archive import Archive
from segmenter.model.checks import check_model, require_array, require_sorted
from segmenter.model.file import model_fields
from segmenter.model.model import Model
from segmenter.tagging.features import TOKEN_COLUMNS
from segmenter.tagging.word_types import TYPE_COLUMNS, WordTypes


@record
class TaggerModel(Model):
    COLUMN_NAMES = TOKEN_COLUMNS

    word_types: WordTypes = field(default_factory=WordTypes)

    def own_arrays(self) -> dict[str, Array]:
        return {"types.words": self.word_types.words, "types.values": self.word_types.values}


def restored_tagger(archive: Archive) -> TaggerModel:
    """Format 1 has no types."""
    types = WordTypes(
        *(archive.arrays[name] for name in ("types.words", "types.values") if name in archive.arrays)
    )
    model = TaggerModel(**model_fields(archive), word_types=types)
    if not archive.is_trusted:
        check_model(model)
        require_sorted(types.words, np.int32, "the typed words")
        require_array(types.values, np.uint8, (len(types.words), len(TYPE_COLUMNS)), "the types")
    return model
