"""What `segmenter.train` does for each task."""

import os
from collections.abc import Callable, Iterator
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from segmenter import __version__
from segmenter.api.curve import with_curve
from segmenter.api.loading import load_model
from segmenter.api.saving import train_to_file
from segmenter.api.segmenter import Segmenter, shared_segmenter
from segmenter.api.tasks import reject
from segmenter.base.errors import OptionError, require_choice
from segmenter.base.extras import require_extra
from segmenter.base.progress import OnProgress, Progress
from segmenter.base.storage import Paths, StrPath, as_paths
from segmenter.base.writing import check_output, refuse_overwriting
from segmenter.cutting.pipeline import BARE
from segmenter.files.corpora.catalog import locate
from segmenter.model.bundled import set_of
from segmenter.model.model import ENGINES, Model
from segmenter.training.data.vocabulary import ORGANISATIONS, vocabulary_in, with_organisations
from segmenter.training.fitting import fit
from segmenter.training.options import Options, SegmenterOptions, taken
from segmenter.training.prepared import Data, Prepared
from segmenter.training.segmenting import prepare_segmenting
from segmenter.training.sources import Sources, describe_files

Chosen = TypeVar("Chosen", bound=Options)
_ONLY_TASK, _NEURAL = {"hcrf": "classify", "bert": "segment"}, ("lstm", "bert")


class Corpora(NamedTuple):
    train: Paths
    dev: StrPath | None
    lexicon: Paths
    format: str | None
    encoding: str | None
    join_names: bool

    def sources(self, files: dict[str, Paths] | None = None, **models: StrPath | None) -> Sources:
        own = {"train": self.train, "dev": self.dev, "lexicon": self.lexicon} | (files or {})
        return Sources(own, models, load_model, self.format, self.encoding, self.join_names)


class Method(NamedTuple):
    """None stands for the engine's default."""

    task: str
    engine: str
    optimizer: str | None
    hidden: int | None
    epochs: int | None
    l1: float | None
    l2: float | None
    seed: int

    def check(self) -> None:
        """For a linear chain."""
        if _ONLY_TASK.get(self.engine, self.task) != self.task:
            raise OptionError(f"--engine {self.engine} is only for --task {_ONLY_TASK[self.engine]}.")
        require_choice("engine", self.engine, ENGINES)
        if self.engine != "ldcrf":
            reject("is for --engine ldcrf and hcrf", hidden=self.hidden)
        if self.engine in ("hmm", *_NEURAL):
            if self.optimizer == "lbfgs":
                raise OptionError("--optimizer lbfgs is for the engines crf, memm, ldcrf and hcrf.")
            epochs = self.epochs if self.engine == "hmm" else None
            reject(f"is not for --engine {self.engine}", True, epochs=epochs, l1=self.l1, l2=self.l2)


class Run(NamedTuple):
    """What every task takes."""

    method: Method
    tuning: dict[str, Any]
    output: StrPath
    on_progress: OnProgress
    curve: bool

    def settings(self, defaults: dict[str, Any], **more: Any) -> dict[str, Any]:
        """All that was chosen, over an engine's `defaults`."""
        if self.method.optimizer == "lbfgs":  # without dropout or averaging, it ends up surer of itself
            from segmenter.engines.lbfgs.descent import descend

            temperature = round(1.35 * defaults.get("temperature", Options.temperature), 2)
            defaults = defaults | {"epochs": 100, "temperature": temperature, "descend": descend}
        given = more | self.method._asdict() | self.tuning
        return defaults | {name: value for name, value in given.items() if value is not None}

    def options(self, kind: type[Chosen], **more: Any) -> tuple[Chosen, dict[str, Any]]:
        """A task's options with its engine's, and the settings that neither has."""
        self.method.check()
        if self.method.engine in ("crf", "hmm"):
            return taken(kind, settings := self.settings({}, **more)), settings
        from segmenter.engines.catalog import CATALOG

        engine = CATALOG[self.method.engine]
        settings = self.settings(engine.defaults, **more)
        settings["own"] = engine.own_options and taken(engine.own_options, settings)
        return taken(kind, settings), settings


class Teaching(NamedTuple):
    unlabelled: Paths
    teacher: StrPath | None
    label_limit: int | None
    held_out: Paths

    def files(self) -> dict[str, Paths]:
        if self.teacher and not self.unlabelled:
            raise OptionError("--teacher needs raw text to label. Give some with --unlabelled.")
        if not self.teacher:
            reject("is for --teacher", True, label_limit=self.label_limit, held_out=self.held_out)
        return {"unlabelled": self.unlabelled, "held out": self.held_out}


def _enriched(data: Data, sources: Sources, options: Options, rest: dict[str, Any], run: Run) -> Data:
    """With what the wings add: whole names, sentences made from frames, and a teacher's labels."""
    if sources.join_names and options.task != "chunk":  # a chunker's reader has joined them
        from segmenter.tagging.training.whole_names import with_whole_names

        data = with_whole_names(data)
    if fillings := rest.pop("fillings", 0):
        from segmenter.recipes.frames import SURNAMES, with_slots_filled

        filled = with_slots_filled(
            data.sentences, data.word_lists, fillings, options.task != "segment", options.seed
        )
        others = [words for words in data.word_lists if words.name != SURNAMES]  # its counts are of people
        data = replace(data, sentences=filled, word_lists=others)
    if options.task != "segment" and (vocabulary := run.tuning.get("vocabulary")):
        names = set(vocabulary_in(data.word_lists, vocabulary).of_types(*ORGANISATIONS))
        data = replace(data, sentences=[with_organisations(each, names) for each in data.sentences])
    if "teacher" in sources.models:
        from segmenter.recipes.distilling.student import Distilling, with_teachers_labels

        data = with_teachers_labels(data, sources, options, taken(Distilling, rest), run.on_progress)
    return data


def _fit_by_engine(prepared: Prepared, options: Options, on_progress: OnProgress, checkpoint: Path) -> Model:
    if prepared.data.templates.of_transitions:
        from segmenter.engines.transition_features import fit_with_transition_features

        return fit_with_transition_features(prepared, options, on_progress)
    if options.engine in ("crf", "hmm"):
        return fit(prepared, options, on_progress)
    from segmenter.engines.catalog import trainer_of

    if options.engine in _NEURAL:
        return trainer_of(options.engine).fit(prepared, options, on_progress, checkpoint)
    return fit(prepared, options, on_progress, trainer_of(options.engine))


def _train_chain(
    run: Run,
    sources: Sources,
    options: Chosen,
    rest: dict[str, Any],
    prepare: Callable[[Data, Chosen], Prepared],
) -> Path:
    """A segmenter, a tagger or a chunker, by any engine."""
    checkpoint = Path(f"{run.output}.checkpoint")
    if run.curve and not sources.files["dev"]:
        raise OptionError("--curve needs held-out data to score on. Give some with --dev.")
    if options.engine in _NEURAL:
        encoder = Path(options.own.encoder if options.own else checkpoint.with_suffix(".encoder"))
        encoder_files = [encoder, *encoder.glob("*.json"), *encoder.glob("*.safetensors")]
        refuse_overwriting([run.output, checkpoint], [*sources.paths(), *encoder_files])
        require_extra("neural", f"--engine {options.engine}")

    def learn(data: Data) -> Model:
        data = _enriched(data, sources, options, dict(rest), run)
        run.on_progress(Progress("Collecting features"))
        return _fit_by_engine(prepare(data, options), options, run.on_progress, checkpoint)

    learn_all: Callable[[Data], Model] = partial(with_curve, learn, run.on_progress) if run.curve else learn
    if "init" in sources.models and not run.curve:
        from segmenter.api.fine_tuning import with_gain_shown

        learn_all = partial(with_gain_shown, learn, run.on_progress)
    path = train_to_file(sources, options, rest, run.output, learn_all, run.on_progress)
    if options.engine in _NEURAL:
        checkpoint.unlink(missing_ok=True)
    return path


def train_segmenter(
    run: Run,
    corpora: Corpora,
    teaching: Teaching,
    init: StrPath | None,
    templates: StrPath | None,
    only_templates: bool,
    entropy: float | None,
    network: dict[str, Any],
) -> Path:
    if run.method.engine != "bert":
        reject("is for --engine bert", **network)
    if teaching.teacher or not teaching.unlabelled:
        reject("is for --unlabelled without --teacher", True, entropy=entropy)
    if only_templates and (init or not templates or run.method.engine in ("hmm", "bert")):
        raise OptionError("--only-templates needs --templates FILE, and is not for --init, hmm or bert.")
    more = {"only_templates": only_templates, "label_limit": teaching.label_limit, "entropy": entropy}
    more |= {"margin": 0.0} if only_templates else {}  # the textbook's likelihood, which suits few features
    options, rest = run.options(SegmenterOptions, **more, **network)
    sources = corpora.sources(
        teaching.files() | {"templates": templates}, init=init, teacher=teaching.teacher
    )
    return _train_chain(run, sources, options, rest, prepare_segmenting)


def train_tagger(
    run: Run,
    corpora: Corpora,
    teaching: Teaching,
    init: StrPath | None,
    tagger: StrPath | None,
    segmenter: Segmenter | None,
) -> Path:
    """Or a chunker."""
    from segmenter.tagging.by_character import in_words
    from segmenter.tagging.training.cross_fitting import with_tags_for_chunking
    from segmenter.tagging.training.options import TaggerOptions
    from segmenter.tagging.training.problem import prepare_tagging

    def prepare(data: Data, options: TaggerOptions) -> Prepared:
        if any(sentence.by_character for sentence in (*data.sentences, *data.dev)):
            cutter = (segmenter or Segmenter(set_of(tagger or init or "").model))._pipeline()
            sentences, dev = (in_words(list(each), cutter) for each in (data.sentences, data.dev))
            data = replace(data, sentences=sentences, dev=dev)
        elif segmenter:
            raise OptionError(
                "these corpora have their own words, so nothing is cut. Leave out -m and dictionaries."
            )
        if options.task == "chunk":
            data = with_tags_for_chunking(data, sources.model("tagger", "pos"), options, run.on_progress)
        return prepare_tagging(data, options)

    if not teaching.teacher:
        reject("is for --task segment, or for --teacher", unlabelled=teaching.unlabelled)
    options, rest = run.options(TaggerOptions, label_limit=teaching.label_limit)
    sources = corpora.sources(teaching.files(), init=init, tagger=tagger, teacher=teaching.teacher)
    return _train_chain(run, sources, options, rest, prepare)


def train_parser(run: Run, corpora: Corpora) -> Path:
    from segmenter.parsing.model import save_parser
    from segmenter.parsing.training.parser import fit_parser

    if run.method.engine != "crf":
        raise OptionError("the parts of a parser are CRFs. Leave --engine out.")
    options, rest = run.options(Options)
    learn = partial(fit_parser, options=options, on_progress=run.on_progress)
    return train_to_file(corpora.sources(), options, rest, run.output, learn, run.on_progress, save_parser)


def train_classifier(
    run: Run, corpora: Corpora, columns: tuple[Any, ...], segmenter: Segmenter | None, given: dict[str, Any]
) -> Path:
    from segmenter.analysis.classes import naive_bayes
    from segmenter.analysis.classes.labelled_texts import LabelledColumns, class_counts, read_labelled_texts

    method, chains = run.method, None
    bayes = taken(
        naive_bayes.BayesOptions, given | {"engine": None if method.engine == "crf" else method.engine}
    )
    if method.engine == "hcrf":
        from segmenter.engines.catalog import HiddenStates
        from segmenter.engines.hcrf import training as hcrf

        reject(
            "is for --task classify with naive Bayes", vectors=given["vectors"], smoothing=given["smoothing"]
        )
        chosen = run.settings(hcrf.DEFAULTS)
        chains = replace(taken(Options, chosen), own=taken(HiddenStates, chosen))
    else:
        reject("is for --engine ldcrf and hcrf", hidden=method.hidden)
        passes = {"optimizer": method.optimizer, "epochs": method.epochs, "l1": method.l1, "l2": method.l2}
        reject("is not for naive Bayes, which counts in one pass", **passes)
    cutter, paths = (
        segmenter or shared_segmenter(),
        [locate(name, "train") for name in as_paths(corpora.train)],
    )
    if not paths:
        raise OptionError("give at least one corpus to train on.")
    check_output(run.output, [*paths, *cutter._inputs()])
    run.on_progress(Progress("Reading"))
    pairs = [
        pair
        for path in paths
        for pair in read_labelled_texts(path, LabelledColumns(*columns), corpora.encoding)
    ]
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
        settings = {"ngrams": bayes.ngrams} | {
            name: (vars(chains) | vars(chains.own))[name] for name in Method._fields
        }
    else:
        model = naive_bayes.fit(*naive_bayes.count_features(batches, bayes.ngrams), labels, bayes)
        settings = asdict(bayes)
    settings["model"] = os.path.basename(cutter._models["model"])
    data = describe_files("train", [path for path in paths if os.path.isfile(path)])
    replace(model, provenance={"segmenter": __version__, "options": settings, "data": data}).save(run.output)
    return Path(run.output)
