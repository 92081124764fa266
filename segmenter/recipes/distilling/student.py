"""Adding a teacher's labels to what a student learns from."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import chain
from typing import cast

from segmenter.base.progress import OnProgress, Progress
from segmenter.base.storage import StrPath
from segmenter.cutting.pipeline import Pipeline
from segmenter.cutting.settings import Settings
from segmenter.files.corpora.raw_text import read_raw_text
from segmenter.files.corpora.reading import read_corpus
from segmenter.files.corpora.sentence import Sentence
from segmenter.files.corpora.word_lists import WordList
from segmenter.model.bundled import set_of
from segmenter.model.model import Model
from segmenter.recipes.distilling.choosing import HeldOut, sentences_of
from segmenter.recipes.distilling.kept_labels import KeptTeacher, Labels, read_labels, write_labels
from segmenter.recipes.distilling.labelling import as_sentence, labelled
from segmenter.recipes.distilling.open_labels import agreed, open_labels, share_for, tagged, with_names
from segmenter.recipes.distilling.settling import settled
from segmenter.text.invisible import without_invisible
from segmenter.training.data.vocabulary import short_words, vocabulary_in, with_words_joined
from segmenter.training.fitting import without_rescue
from segmenter.training.options import Options, SegmenterOptions, require_at_least
from segmenter.training.prepared import Data
from segmenter.training.segmenting import fit_segmenter
from segmenter.training.sources import Sources

_FIRST_EPOCHS = 3


@dataclass(frozen=True)
class Distilling:
    label_limit: int = 0  # characters for the teacher to label; 0 for all
    sure: float = 0.9  # a gap of which the teacher is less sure stays unlabelled
    settles_doubts: bool = False  # whether a dictionary decides for it: see `settling`
    second_opinion: bool = False  # whether a segmenter heeds the open teacher too
    open_labels: int = 0  # characters of that teacher's labels for a tagger to learn from

    def __post_init__(self) -> None:
        require_at_least(0, self, "label_limit")


Label = Callable[[list[list[str]], StrPath, int], dict[str, bytes]]


def _cuts(labels: dict[str, Labels]) -> dict[str, bytes]:
    return {sentence: own.cuts for sentence, own in labels.items()}


def _kept_or_new(
    by_file: list[list[str]], teacher: KeptTeacher, limit: int, label: Label
) -> dict[str, bytes]:
    everything = dict.fromkeys(chain.from_iterable(by_file))
    labels = _cuts(read_labels(teacher.labels, everything))
    room = (limit or sum(map(len, everything))) - sum(map(len, labels))
    if room <= 0 or len(labels) == len(everything) or not (teacher.trained and teacher.extended):
        return labels
    waiting = [[sentence for sentence in file if sentence not in labels] for file in by_file]
    labels |= label(waiting, teacher.trained(), room)
    write_labels(teacher.extended, {sentence: Labels(cuts) for sentence, cuts in labels.items()})
    return _cuts(read_labels(teacher.extended, everything))


def _with_second_opinion(labels: dict[str, bytes], by_file: list[list[str]]) -> dict[str, bytes]:
    """The open teacher's, on files that the first has not labelled, and on the sentences that it has."""
    new = [
        sentence
        for file in by_file
        if 100 * sum(map(labels.__contains__, file)) < len(file)
        for sentence in file
    ]
    second = _cuts(open_labels([*labels, *new]))
    return labels | {text: agreed(labels.get(text, cuts), cuts) for text, cuts in second.items()}


def _for_tagging(sentences: Iterable[str], sources: Sources, task: str, characters: int) -> list[Sentence]:
    """As the model's own segmenter cuts them, and for a chunker as its own tagger tags them."""
    from segmenter.tagging.model import TaggerModel
    from segmenter.tagging.sentences import tags_of
    from segmenter.tagging.taggers import Taggers

    labels, model = open_labels(sentences), sources.models["teacher"]
    chosen = share_for(task, labels, characters)
    cuts = Pipeline(Settings(sources.load(model, "segment"))).cut_all(map(without_invisible, chosen))
    if task == "pos":
        return [tagged(words, labels[text]) for words, text in zip(cuts, chosen, strict=True)]
    tags = tags_of(cuts, Taggers(lambda _: cast(TaggerModel, sources.load(set_of(model).tagger, "pos"))))
    return [with_names(words, own, labels[text]) for words, own, text in zip(cuts, tags, chosen, strict=True)]


def with_teachers_labels(
    data: Data, sources: Sources, options: Options, how: Distilling, on_progress: OnProgress
) -> Data:
    """A segmenter learns from the sentences. A tagger learns how common their words are."""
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
                replace(data, dev=(), base=None), SegmenterOptions(epochs=_FIRST_EPOCHS, seed=options.seed)
            )

    def label(by_file: list[list[str]], teacher: StrPath, limit: int) -> dict[str, bytes]:
        try:
            return labelled(by_file, sources.load(teacher, "segment"), first_student, limit, on_progress)
        except KeyboardInterrupt:
            raise KeyboardInterrupt(
                "Interrupted. The labels so far are cached, and the same command goes on."
            ) from None

    if isinstance(teacher := sources.models["teacher"], KeptTeacher):
        labels = _kept_or_new(by_file, teacher, how.label_limit, label)
    else:
        labels = label(by_file, teacher, how.label_limit)
    if how.second_opinion:
        labels = _with_second_opinion(labels, by_file)
    sentences = [as_sentence(text, chances, how.sure) for text, chances in labels.items()]
    if isinstance(options, SegmenterOptions):
        if trusted := set(short_words(vocabulary_in(data.word_lists, options.vocabulary))):
            sentences = [with_words_joined(sentence, trusted) for sentence in sentences]
        if how.settles_doubts:
            sentences = settled(sentences, data.word_lists)
        return replace(data, model_labelled=sentences)
    counts = Counter(word for s in sentences for at, word in enumerate(s.words) if at not in s.unlabelled)
    words = WordList(list(counts), list(map(float, counts.values())), [""] * len(counts))
    taught = _for_tagging(labels, sources, options.task, how.open_labels) if how.open_labels else ()
    return replace(data, word_lists=[*data.word_lists, words], model_labelled=taught)
