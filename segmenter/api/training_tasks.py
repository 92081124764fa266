"""What `segmenter.train` does for each task."""

import os
from collections.abc import Callable, Iterator
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from segmenter import __version__
from segmenter.analysis.classes.labelled_texts import LabelledColumns, class_counts, read_labelled_texts
from segmenter.api.loading import load_model
from segmenter.api.segmenter import Segmenter, shared_segmenter
from segmenter.api.tasks import Task, reject
from segmenter.base.errors import OptionError, require_choice
from segmenter.base.extras import require_extra
from segmenter.base.progress import OnProgress, Progress
from segmenter.base.storage import Paths, StrPath, as_paths
from segmenter.base.writing import check_output, refuse_overwriting
from segmenter.cutting.pipeline import BARE
from segmenter.engines.catalog import ENGINES, trainer_of
from segmenter.files.corpora.catalog import locate
from segmenter.model.bundled import set_of
from segmenter.model.model import Model
from segmenter.training.data.frames import SURNAMES, with_slots_filled
from segmenter.training.data.vocabulary import ORGANISATIONS, vocabulary_in, with_organisations
from segmenter.training.distilling.student import with_teachers_labels
from segmenter.training.fitting import fit
from segmenter.training.options import Options
from segmenter.training.prepared import Data, Prepared
from segmenter.training.segmenting import prepare_segmenting
from segmenter.training.sources import Sources, describe_files
from segmenter.training.trainer import train_to_file


class Corpora(NamedTuple):
    corpora: Paths
    dev: StrPath | None
    lexicon: Paths
    format: str | None
    encoding: str | None

    def sources(self, files: dict[str, Paths] | None = None, **models: StrPath | None) -> Sources:
        own = {"train": self.corpora, "dev": self.dev, "lexicon": self.lexicon}
        return Sources(own | (files or {}), models, load_model, self.format, self.encoding)


class Run(NamedTuple):
    """What every task takes."""

    task: str
    output: StrPath
    engine: str
    optimizer: str | None
    hidden: int | None
    epochs: int | None
    l1: float | None
    l2: float | None
    seed: int
    on_progress: OnProgress
    tuning: dict[str, Any] | None

    def some(self, names: str) -> dict[str, Any]:
        return {name: getattr(self, name) for name in names.split()}

    def chosen(self) -> dict[str, Any]:
        if self.engine not in ("ldcrf", "hcrf"):
            reject(self.some("hidden"), "is for --engine ldcrf and hcrf")
        return self.some("task engine optimizer hidden epochs l1 l2 seed") | (self.tuning or {})

    def options(self, **more: Any) -> Options:
        if self.engine == "hcrf" or (self.engine == "bert" and self.task != "segment"):
            raise OptionError(f"--engine {self.engine} is only for --task {_ONLY_TASK[self.engine]}.")
        require_choice("engine", self.engine, tuple(ENGINES))
        engine = ENGINES[self.engine]
        if self.engine == "hmm" or engine.is_neural:
            if self.optimizer == "lbfgs":
                raise OptionError("--optimizer lbfgs is for the engines crf, memm, ldcrf and hcrf.")
            unused = self.some("l1 l2" if engine.is_neural else "epochs l1 l2")
            reject(unused, f"is not for --engine {self.engine}", warn=True)
        return Options.of(engine.defaults, **more | self.chosen())


class Teaching(NamedTuple):
    unlabelled: Paths
    teacher: StrPath | None
    label_limit: int | None
    held_out: Paths

    def files(self) -> dict[str, Paths]:
        if self.teacher and not self.unlabelled:
            raise OptionError("--teacher needs raw text to label. Give some with --unlabelled.")
        if not self.teacher:
            reject(
                {"label_limit": self.label_limit, "held_out": self.held_out}, "is for --teacher", warn=True
            )
        return {"unlabelled": self.unlabelled, "held out": self.held_out}


_ONLY_TASK = {"hcrf": "classify", "bert": "segment"}


def _train_chain(
    run: Run, sources: Sources, options: Options, prepare: Callable[[Data, Options], Prepared]
) -> Path:
    """A segmenter, a tagger or a chunker, by any engine."""
    checkpoint, is_neural = Path(f"{run.output}.checkpoint"), ENGINES[options.engine].is_neural
    if is_neural:
        encoder = Path(options.encoder)
        encoder_files = [encoder, *encoder.glob("*.json"), *encoder.glob("*.safetensors")]
        refuse_overwriting([run.output, checkpoint], [*sources.paths(), *encoder_files])
        require_extra("neural", f"--engine {options.engine}")

    def learn(data: Data) -> Model:
        if options.join_names and options.task != "chunk":  # a chunker's reader has joined them
            from segmenter.tagging.training.whole_names import with_whole_names

            data = with_whole_names(data)
        if options.fillings:
            fillings = data.word_lists, options.fillings, options.task != "segment", options.seed
            others = [
                words for words in data.word_lists if words.name != SURNAMES
            ]  # its counts are of people
            data = replace(data, sentences=with_slots_filled(data.sentences, *fillings), word_lists=others)
        if options.vocabulary and options.task != "segment":
            names = set(vocabulary_in(data.word_lists, options.vocabulary).of_types(*ORGANISATIONS))
            data = replace(data, sentences=[with_organisations(each, names) for each in data.sentences])
        if "teacher" in sources.models:
            data = with_teachers_labels(data, sources, options, run.on_progress)
        run.on_progress(Progress("Collecting features"))
        prepared, trainer = prepare(data, options), trainer_of(options.engine)
        if is_neural:
            return trainer.fit(prepared, options, run.on_progress, checkpoint)
        return fit(prepared, options, run.on_progress, trainer)

    path = train_to_file(sources, options, run.output, learn, run.on_progress)
    if is_neural:
        checkpoint.unlink(missing_ok=True)
    return path


def train_segmenter(
    run: Run,
    corpora: Corpora,
    teaching: Teaching,
    init: StrPath | None,
    join_names: bool,
    templates: StrPath | None,
    entropy: float | None,
    encoder: StrPath | None,
    layers: int | None,
) -> Path:
    if run.engine != "bert":
        reject({"encoder": encoder, "layers": layers}, "is for --engine bert")
    if teaching.teacher or not teaching.unlabelled:
        reject({"entropy": entropy}, "is for --unlabelled without --teacher", warn=True)
    more = {"join_names": join_names, "label_limit": teaching.label_limit, "entropy": entropy}
    options = run.options(**more, encoder=encoder and os.fspath(encoder), layers=layers)
    sources = corpora.sources(
        teaching.files() | {"templates": templates}, init=init, teacher=teaching.teacher
    )
    return _train_chain(run, sources, options, prepare_segmenting)


def train_chunker(
    run: Run,
    corpora: Corpora,
    teaching: Teaching,
    init: StrPath | None,
    join_names: bool,
    tagger: StrPath | None,
    segmenter: Segmenter | None,
) -> Path:
    from segmenter.tagging.by_character import in_words
    from segmenter.tagging.training.cross_fitting import with_tags_for_chunking
    from segmenter.tagging.training.problem import prepare_tagging

    def prepare(data: Data, options: Options) -> Prepared:
        if any(sentence.by_character for sentence in (*data.sentences, *data.dev)):
            cutter = (segmenter or Segmenter(set_of(tagger or init or "").model))._pipeline()
            data = replace(
                data, sentences=in_words(list(data.sentences), cutter), dev=in_words(list(data.dev), cutter)
            )
        elif segmenter:
            raise OptionError(
                "these corpora have their own words, so nothing is cut. Leave out -m and dictionaries."
            )
        if options.task == "chunk":
            data = with_tags_for_chunking(data, sources.model("tagger", "pos"), options, run.on_progress)
        return prepare_tagging(data, options)

    if not teaching.teacher:
        reject({"unlabelled": teaching.unlabelled}, "is for --task segment, or for --teacher")
    options = run.options(join_names=join_names, label_limit=teaching.label_limit)
    sources = corpora.sources(teaching.files(), init=init, tagger=tagger, teacher=teaching.teacher)
    return _train_chain(run, sources, options, prepare)


def train_tagger(
    run: Run, corpora: Corpora, teaching: Teaching, init: StrPath | None, join_names: bool
) -> Path:
    return train_chunker(run, corpora, teaching, init, join_names, None, None)


def train_parser(run: Run, corpora: Corpora) -> Path:
    from segmenter.parsing.model import save_parser
    from segmenter.parsing.training.parser import fit_parser

    if run.engine != "crf":
        raise OptionError("the parts of a parser are CRFs. Leave --engine out.")
    options = run.options()
    learn = partial(fit_parser, options=options, on_progress=run.on_progress)
    return train_to_file(corpora.sources(), options, run.output, learn, run.on_progress, save_parser)


def train_classifier(
    run: Run,
    corpora: Paths,
    columns: LabelledColumns,
    encoding: str | None,
    segmenter: Segmenter | None,
    ngrams: int | None,
    vectors: str | None,
    smoothing: float | None,
) -> Path:
    from segmenter.analysis.classes import naive_bayes
    from segmenter.engines.hcrf import training as hcrf

    chosen, given = run.chosen(), {"vectors": vectors, "smoothing": smoothing}
    if run.engine == "hcrf":
        reject(given, "is for --task classify with naive Bayes")
    else:
        reject(run.some("optimizer epochs l1 l2"), "is not for naive Bayes, which counts in one pass")
    given |= {"engine": None if run.engine == "crf" else run.engine, "ngrams": ngrams}
    bayes = naive_bayes.BayesOptions(**{name: value for name, value in given.items() if value is not None})  # type: ignore[arg-type]
    chains = Options.of(hcrf.DEFAULTS, **chosen) if run.engine == "hcrf" else None
    cutter, paths = segmenter or shared_segmenter(), [locate(name, "train") for name in as_paths(corpora)]
    if not paths:
        raise OptionError("give at least one corpus to train on.")
    check_output(run.output, [*paths, *cutter._inputs()])
    run.on_progress(Progress("Reading"))
    pairs = [pair for path in paths for pair in read_labelled_texts(path, columns, encoding)]
    labels = [label for _, label in pairs]
    naive_bayes.numbered_classes(labels)  # too few or too many are an error
    run.on_progress(Progress("", note=class_counts(labels)))

    def texts() -> Iterator[str]:
        for done, (text, _) in enumerate(pairs):
            if done % 1000 == 0:
                run.on_progress(Progress("Counting", done, len(pairs)))
            yield text

    batches = map(cutter._pipeline().numbered, cutter._run(texts(), BARE))
    if chains:
        model: Any = hcrf.fit(batches, labels, bayes.ngrams, chains, run.on_progress)
        settings = {"ngrams": bayes.ngrams} | {name: getattr(chains, name) for name in chosen}
    else:
        model = naive_bayes.fit(*naive_bayes.count_features(batches, bayes.ngrams), labels, bayes)
        settings = asdict(bayes)
    settings["model"] = os.path.basename(cutter._models["model"])
    data = describe_files("train", [path for path in paths if os.path.isfile(path)])
    replace(model, provenance={"segmenter": __version__, "options": settings, "data": data}).save(run.output)
    return Path(run.output)


TASKS: dict[str, Task] = {
    "segment": train_segmenter,
    "pos": train_tagger,
    "chunk": train_chunker,
    "classify": train_classifier,
    "parse": train_parser,
}
