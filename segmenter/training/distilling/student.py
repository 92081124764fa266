"""Adding a teacher's labels to what a student learns from."""

from collections import Counter
from dataclasses import replace

from segmenter.base.progress import OnProgress, Progress
from segmenter.files.corpora.raw_text import read_raw_text
from segmenter.files.corpora.reading import read_corpus
from segmenter.files.corpora.word_lists import WordList
from segmenter.model.model import Model
from segmenter.training.distilling.choosing import HeldOut, sentences_of
from segmenter.training.distilling.labelling import labelled
from segmenter.training.fitting import without_rescue
from segmenter.training.options import Options
from segmenter.training.prepared import Data
from segmenter.training.segmenting import fit_segmenter
from segmenter.training.sources import Sources

_FIRST_EPOCHS = 3


def with_teachers_labels(data: Data, sources: Sources, options: Options, on_progress: OnProgress) -> Data:
    """A segmenter learns from the sentences. A tagger learns only how common their words are."""
    teacher = sources.model("teacher", "segment")
    kept_out = [
        *data.dev,
        *(sentence for path in sources.files["held out"] for sentence in read_corpus(path)),
    ]
    held_out = HeldOut((sentence.text for sentence in kept_out), data.folding)
    texts = (
        read_raw_text([path], sources.encoding, whole_lines=True) for path in sources.files["unlabelled"]
    )
    by_file = [sentences_of(raw.lines, held_out) for raw in texts]

    def first_student() -> Model:
        on_progress(Progress("Finding where a student is least sure"))
        with without_rescue():
            return fit_segmenter(
                replace(data, dev=(), base=None), Options(epochs=_FIRST_EPOCHS, seed=options.seed)
            )

    try:
        sentences = labelled(by_file, teacher, first_student, options.label_limit, options.sure, on_progress)
    except KeyboardInterrupt:
        raise KeyboardInterrupt(
            "Interrupted. The labels so far are cached, and the same command goes on."
        ) from None
    if options.task == "segment":
        return replace(data, model_labelled=sentences)
    counts = Counter(word for s in sentences for at, word in enumerate(s.words) if at not in s.unlabelled)
    words = WordList(list(counts), list(map(float, counts.values())), [""] * len(counts))
    return replace(data, word_lists=[*data.word_lists, words])
