"""`segmenter.train`: from files to a model file."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from segmenter import __version__
from segmenter.corpus.catalog import locate
from segmenter.corpus.formats import read_corpus
from segmenter.corpus.sentence import Sentence
from segmenter.corpus.word_lists import read_word_list
from segmenter.errors import ModelError, OptionError
from segmenter.features.crfpp import read_templates
from segmenter.model.file import save_model
from segmenter.model.finding import load_model
from segmenter.model.model import Model
from segmenter.storage import Paths, StrPath, as_paths, check_writable, file_checksum, refuse_overwriting
from segmenter.text.folding import Folding
from segmenter.training.cross_fitting import cross_fitted, retagged
from segmenter.training.defaults import DEFAULT_ENTROPY, DEFAULT_EPOCHS, DEFAULT_L1, DEFAULT_L2
from segmenter.training.fitting import Interrupted, fit
from segmenter.training.options import Options
from segmenter.training.progress import Watcher
from segmenter.training.raw_text import read_raw_text
from segmenter.training.task import Data


def describe_files(role: str, paths: Sequence[StrPath]) -> list[dict[str, str]]:
    return [{"role": role, "name": Path(path).name, "sha256": file_checksum(path)} for path in paths]


def _base_model(init: StrPath | None, options: Options) -> Model | None:
    base = load_model(init, options.task) if init else None
    if base and (base.crf is None or options.engine == "hmm"):
        raise ModelError(f"{init}: only a CRF can be fine-tuned. To get an HMM, train anew without --init.")
    return base


def _with_tags_for_chunking(data: Data, tagger: StrPath | None, options: Options, watcher: Watcher) -> Data:
    if tagger:
        model = load_model(tagger, "pos")
        return replace(
            data, sentences=retagged(data.sentences, model), dev=data.dev and retagged(data.dev, model)
        )
    if options.engine == "crf" and all(sentence.chunks_from_tags for sentence in data.sentences):
        return cross_fitted(data, options.seed, watcher)
    return data


def train(
    corpora: Paths,
    output: StrPath,
    *,
    dev: StrPath | None = None,
    lexicon: Paths = None,
    join_names: bool = False,
    task: str = "segment",
    engine: str = "crf",
    epochs: int = DEFAULT_EPOCHS,
    l1: float = DEFAULT_L1,
    l2: float = DEFAULT_L2,
    seed: int = 0,
    format: str | None = None,
    encoding: str | None = None,
    templates: StrPath | None = None,
    init: StrPath | None = None,
    unlabelled: Paths = None,
    entropy: float = DEFAULT_ENTROPY,
    tagger: StrPath | None = None,
    _tuning: dict[str, Any] | None = None,  # the other fields of Options, for recipes and benchmarks
    _watcher: Watcher | None = None,
) -> Path:
    """Train a model, write it to `output`, and return that path. The arguments are `segmenter train`'s."""
    options = Options(task, engine, epochs, l1, l2, entropy, seed, **_tuning or {})
    watcher = _watcher or Watcher()
    files: dict[str, list[Any]] = {
        "train": [locate(name, "train") for name in as_paths(corpora)],
        "dev": [locate(name, "dev") for name in as_paths(dev)],
        "lexicon": [locate(name, "words") for name in as_paths(lexicon)],
        "unlabelled": [locate(name, "raw") for name in as_paths(unlabelled)],
        "templates": as_paths(templates),
    }
    if not files["train"]:
        raise OptionError("give at least one corpus to train on.")
    if (task != "segment" and (templates or unlabelled)) or (tagger and task != "chunk"):
        raise OptionError(
            "--templates and --unlabelled are for --task segment, and --tagger is for --task chunk."
        )
    check_writable(output)
    refuse_overwriting(output, [path for paths in files.values() for path in paths])
    base = _base_model(init, options)

    def read(paths: list[Path]) -> list[Sentence]:
        return [
            s
            for path in paths
            for s in read_corpus(path, format, encoding, task=task, whole_names=join_names, partial=True)
        ]

    watcher.stage("Reading")
    lists = list(map(read_word_list, files["lexicon"]))
    simplified = {old: new for word_list in lists for old, new in word_list.simplified.items()}
    data = Data(
        read(files["train"]),
        read(files["dev"]),
        [word for word_list in lists for word in word_list.words],
        base.folding if base else Folding.of(simplified),
        read_raw_text(files["unlabelled"], encoding).lines if unlabelled else (),
        read_templates(templates) if templates else None,
        base,
    )
    if task == "chunk":
        data = _with_tags_for_chunking(data, tagger, options, watcher)
    inherited = base.provenance if base else {}
    joins = join_names or inherited.get("options", {}).get("join_names", False)
    described = [row for role, paths in files.items() for row in describe_files(role, paths)]
    provenance = {
        "segmenter": __version__,
        "options": asdict(options) | {"join_names": joins},
        "data": inherited.get("data", []) + described,
    }

    def save(model: Model, path: Path) -> Path:
        save_model(replace(model, provenance=provenance | model.provenance), path)
        return path

    try:
        model = fit(data, options, watcher)
    except Interrupted as interruption:
        rescue = Path(output).with_stem(f"{Path(output).stem}.interrupted")
        save(interruption.model, rescue)
        epoch = interruption.model.provenance["epoch"]
        raise KeyboardInterrupt(
            f"Interrupted. The best epoch so far ({epoch}) is saved in {rescue}."
        ) from None
    return save(model, Path(output))
