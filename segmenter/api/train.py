"""`segmenter.train`."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

from segmenter.api.tasks import TASKS, only_for
from segmenter.base.errors import require_choice
from segmenter.base.progress import OnProgress, unwatched
from segmenter.base.storage import Paths, StrPath

if TYPE_CHECKING:
    from segmenter.api.segmenter import Segmenter


def train(
    corpora: Paths,
    output: StrPath,
    *,
    dev: StrPath | None = None,
    lexicon: Paths = None,
    join_names: bool = False,
    task: str = "segment",
    engine: str = "crf",
    optimizer: str | None = None,
    hidden: int | None = None,
    epochs: int | None = None,
    l1: float | None = None,
    l2: float | None = None,
    seed: int = 0,
    format: str | None = None,
    encoding: str | None = None,
    templates: StrPath | None = None,
    only_templates: bool = False,
    curve: bool = False,
    init: StrPath | None = None,
    unlabelled: Paths = None,
    entropy: float | None = None,
    tagger: StrPath | None = None,
    teacher: StrPath | None = None,
    label_limit: int | None = None,
    held_out: Paths = None,
    encoder: StrPath | None = None,
    layers: int | None = None,
    column: str | int | None = None,
    label_column: str | int | None = None,
    sheet: str | int | None = None,
    vectors: str | None = None,
    ngrams: int | None = None,
    smoothing: float | None = None,
    segmenter: "Segmenter | None" = None,
    on_progress: OnProgress = unwatched,
    _tuning: dict[str, Any] | None = None,  # any other of the task's options, for recipes and benchmarks
) -> Path:
    """Do `segmenter train`. docs/training.md says more of each option; None stands for its default.

    Args:
        corpora: Labelled text: files, or names such as "sxu".
        output: The model file to write.
        task: "segment", "pos", "chunk", "classify" or "parse".
        format, encoding: Of the corpora. By default they are detected.
        dev: Held-out data, on which to stop early and to calibrate.
        lexicon: Lists of words or counts, or CC-CEDICT.
        join_names: In word/tag text, make each person's name one word.
        engine: "crf", "hmm", "memm", "ldcrf", "lstm" or "bert". For classes: "complement", which is the
            default, "multinomial", "bernoulli" or "hcrf".
        optimizer: "sgd" or "lbfgs".
        hidden: Hidden states for each label, in ldcrf and hcrf.
        epochs: Passes over the corpus.
        l1, l2: The penalties' weights. More L1 gives a smaller model.
        seed: The same data, options and seed give the same model.
        templates: A file of character templates, in CRF++'s syntax.
        only_templates: Use those and no other feature.
        curve: First train on an eighth, a quarter and a half of it. `models.describe` gives each score.
        init: A CRF to fine-tune.
        unlabelled: Raw text to learn from too.
        entropy: The weight of entropy regularisation on that text.
        teacher: A segmenter that labels that text instead.
        label_limit: It labels only so many characters, the hardest first.
        held_out: Corpora. It skips the lines that quote them.
        tagger: For chunks: take the parts of speech from this model.
        encoder, layers: For bert: a name on the model hub or a folder, and how many of its layers to keep.
        column, label_column, sheet: For classes: where a table has its texts and their labels.
        vectors: For naive Bayes: "counts", "tfidf" or "binary".
        smoothing: For naive Bayes: is added to every count.
        ngrams: For classes: character n-grams up to this length count beside the words.
        segmenter: For classes, and for names that are labelled by character: cuts the texts.
        on_progress: Is called with a Progress now and then. Its notes give each epoch's scores.
    Returns:
        The path of `output`.
    Raises:
        InputError, ModelError, OutputError: A corpus or a model cannot be read, or the output written.
        OptionError: An option is out of range, or of no use to the task. A few only give an InputWarning.
    """
    from segmenter.api import training_tasks as tasks

    require_choice("task", task, TASKS)
    only_for("segment", task, templates=templates, only_templates=only_templates or None)
    only_for("segment", task, encoder=encoder, layers=layers)
    only_for("segment", task, True, entropy=entropy)
    only_for("segment pos chunk", task, init=init, join_names=join_names or None, curve=curve or None)
    only_for("segment pos chunk", task, teacher=teacher, unlabelled=unlabelled)
    only_for("segment pos chunk", task, True, label_limit=label_limit, held_out=held_out)
    only_for("segment pos chunk parse", task, dev=dev, lexicon=lexicon, format=format)
    only_for("chunk", task, tagger=tagger)
    only_for("chunk classify", task, segmenter=segmenter)
    only_for("classify", task, column=column, label_column=label_column, sheet=sheet)
    only_for("classify", task, vectors=vectors, ngrams=ngrams, smoothing=smoothing)

    method = tasks.Method(task, engine, optimizer, hidden, epochs, l1, l2, seed)
    run = tasks.Run(method, _tuning or {}, output, on_progress, curve)
    texts = tasks.Corpora(corpora, dev, lexicon, format, encoding, join_names)
    teaching = tasks.Teaching(unlabelled, teacher, label_limit, held_out)
    match task:
        case "segment":
            network = {"encoder": encoder and os.fspath(encoder), "layers": layers}
            return tasks.train_segmenter(
                run, texts, teaching, init, templates, only_templates, entropy, network
            )
        case "pos" | "chunk":
            return tasks.train_tagger(run, texts, teaching, init, tagger, segmenter)
        case "parse":
            return tasks.train_parser(run, texts)
        case _:
            bayes = {"ngrams": ngrams, "vectors": vectors, "smoothing": smoothing}
            return tasks.train_classifier(run, texts, (column, label_column, sheet), segmenter, bayes)
