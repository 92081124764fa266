"""Adapting a model to a field from its raw text alone.

The recurring new words, and the accessor variety of pairs, join the lexicon. The text is cut again
with their help, and the model is fine-tuned on its own cut, which spreads what is clear in one
sentence to the others.
"""

from collections.abc import Sequence
from dataclasses import replace

from segmenter.corpus.catalog import locate
from segmenter.errors import ModelError
from segmenter.features.lexicon import KNOWN
from segmenter.model.file import save_model
from segmenter.model.finding import load_model
from segmenter.model.model import Model
from segmenter.storage import StrPath, check_writable, refuse_overwriting
from segmenter.text.properties import to_codes
from segmenter.training.discovery import cut_raw_text, discover
from segmenter.training.fitting import fit
from segmenter.training.options import Options
from segmenter.training.raw_text import RawText, read_raw_text
from segmenter.training.task import Data
from segmenter.training.trainer import describe_files
from segmenter.training.variety import with_variety
from segmenter.training.vocabulary import with_words

_SELF_TRAINING = Options(epochs=2, min_count=2, inertia=100, least_weight=0)
_SELF_TRAINING_CHARACTERS = 1_500_000


def adapted(raw: RawText, base: Model) -> tuple[Model, list[str]]:
    """The new model, and the words that it has learned."""
    words = [new.word for new in discover(raw, base) if new.fits_the_model]
    lines = raw.lines[:: 1 + sum(map(len, raw.lines)) // _SELF_TRAINING_CHARACTERS]
    lexicon = with_words(base.lexicon, words, base.folding, KNOWN)
    lexicon = with_variety(lexicon, base.folding(to_codes(" ".join(["", *lines, "  "]))), 2)
    model = replace(base, lexicon=lexicon, checksum="")
    tuned = fit(Data(cut_raw_text(lines, model), folding=model.folding, base=model), _SELF_TRAINING)
    # No one labelled these words, so they stay out of the vocabulary that tells OOV words.
    return replace(tuned, packed_words=base.packed_words), words


def adapt(
    files: Sequence[StrPath], output: StrPath, base_name: StrPath = "general", encoding: str | None = None
) -> int:
    """Write the adapted model, and return how many words it has learned."""
    base, paths = load_model(base_name, "segment"), [locate(file, "raw") for file in files]
    if base.crf is None:
        raise ModelError(
            f"{base_name}: only a CRF can be adapted. Choose a model trained without --engine hmm."
        )
    check_writable(output)
    refuse_overwriting(output, paths)
    model, words = adapted(read_raw_text(paths, encoding), base)
    data = base.provenance.get("data", []) + describe_files("adapted to", paths)
    save_model(replace(model, provenance=base.provenance | {"data": data}), output)
    return len(words)
