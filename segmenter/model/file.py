"""The model file. docs/models.md describes the format."""

import os
from dataclasses import replace
from importlib import import_module
from typing import TYPE_CHECKING, Any

from segmenter.analysis.classes.model import NaiveBayes, TextClassifier
from segmenter.base.arrays import Array
from segmenter.base.errors import ModelError, OptionError
from segmenter.base.storage import StrPath
from segmenter.engines.safetensors_file import is_safetensors, read_safetensors, write_safetensors
from segmenter.model.archive import Archive, ForeignArchiveError, read_archive, write_archive
from segmenter.model.checks import check_model, require
from segmenter.model.features.lexicon import FIELDS, Lexicon
from segmenter.model.features.trie import Trie
from segmenter.model.model import SCORERS, Model
from segmenter.model.scorer import Scorer
from segmenter.model.stored_weights import restored_weights, stored_weights
from segmenter.tagging.word_types import WordTypes
from segmenter.text.folding import Folding

if TYPE_CHECKING:
    from segmenter.parsing.model import ParserModel

    AnyModel = Model | TextClassifier | ParserModel

FORMAT_VERSION = 2
_ENGINES = "segmenter.engines"


def stored_model(model: Model) -> tuple[dict[str, Any], dict[str, Array]]:
    metadata: dict[str, Any] = {
        "format_version": FORMAT_VERSION,
        "task": model.task,
        "labels": model.labels,
        "edge": model.edge,
        "temperature": model.temperature,
        "provenance": model.provenance,
    }
    arrays: dict[str, Array] = {
        "folding.variants": model.folding.variants,
        "folding.standards": model.folding.standards,
        "lexicon.edges": model.lexicon.trie.edges,
        **{f"lexicon.{name}": values for name in FIELDS if (values := model.lexicon.field(name)).any()},
        "types.words": model.word_types.words,
        "types.values": model.word_types.values,
        "seen": model.seen,
        "words": model.packed_words,
    }
    for engine, weights in (("crf", model.crf), ("hmm", model.hmm)):
        if weights:
            metadata[engine], own = stored_weights(weights, engine)
            arrays |= own
    if model.scorer:
        settings, own = model.scorer.stored()
        metadata["scorer"] = {"engine": model.scorer.engine, **settings}
        arrays |= own
    return metadata, arrays


def save_model(model: Model, path: StrPath) -> None:
    metadata, arrays = stored_model(model)
    if network := getattr(model.scorer, "network", None):
        write_safetensors(path, metadata | {"encoder": network.config()}, arrays, network.tensors())
    else:
        write_archive(path, metadata, arrays)


def save_classifier(model: TextClassifier, path: StrPath) -> None:
    settings, arrays = model.own_parts()
    settings |= {name: getattr(model, name) for name in ("task", "labels", "engine", "ngrams", "provenance")}
    write_archive(path, {"format_version": FORMAT_VERSION, **settings}, {"keys": model.keys, **arrays})


def _classifier(archive: Archive, path: StrPath) -> TextClassifier:
    fields = {name: value for name, value in archive.metadata.items() if name != "format_version"}
    fields |= {"labels": tuple(fields["labels"]), "provenance": dict(fields["provenance"])}
    kind: Any = import_module(f"{_ENGINES}.hcrf").HiddenChains if fields["engine"] == "hcrf" else NaiveBayes
    model = kind(**fields | archive.arrays, checksum=archive.checksum, path=os.path.abspath(path))
    model.check()
    return model


def _scorer(archive: Archive, model: Model) -> Scorer:
    settings = archive.metadata["scorer"]
    require(settings["engine"] in SCORERS and model.crf, "engine")
    if settings["engine"] != "bert":
        return import_module(f"{_ENGINES}.{settings['engine']}").restored(settings, archive.arrays, model)
    require(archive.tensors, "encoder")
    from segmenter.engines.bert.encoder import GapEncoder
    from segmenter.engines.bert.scorer import EncoderScorer

    return EncoderScorer(GapEncoder.stored(archive.metadata["encoder"], archive.tensors))


def restored_model(archive: Archive, path: StrPath) -> Model:
    metadata, arrays, labels = archive.metadata, archive.arrays, tuple(archive.metadata["labels"])
    model = Model(
        metadata["task"],
        labels,
        metadata["edge"],
        restored_weights(metadata["crf"], arrays, "crf", len(labels)) if "crf" in metadata else None,
        restored_weights(metadata["hmm"], arrays, "hmm", len(labels)),
        Folding(arrays["folding.variants"], arrays["folding.standards"]),
        Lexicon(
            Trie(arrays["lexicon.edges"]), {n: arrays[k] for n in FIELDS if (k := f"lexicon.{n}") in arrays}
        ),
        arrays["seen"],
        arrays["words"],
        float(metadata["temperature"]),
        dict(metadata["provenance"]),
        archive.checksum,
        os.path.abspath(path),
        WordTypes(*(arrays[name] for name in ("types.words", "types.values") if name in arrays)),
    )
    check_model(model)
    return replace(model, scorer=_scorer(archive, model)) if "scorer" in metadata else model


def read_model(path: StrPath) -> Model:
    if not isinstance(model := read_any_model(path), Model):
        raise ModelError(f"{path}: this model labels no words. Use it with `segmenter {model.task}`.")
    return model


def read_any_model(path: StrPath) -> "AnyModel":
    try:
        archive = (read_safetensors if is_safetensors(path) else read_archive)(path)
        if (version := archive.metadata["format_version"]) > FORMAT_VERSION:
            raise ModelError(
                f"{path}: a newer segmenter wrote this model (format {version}; this one reads up to "
                f"{FORMAT_VERSION}). Upgrade segmenter."
            )
        if archive.metadata["task"] == "parse":
            return import_module("segmenter.parsing.model").restored_parser(archive, path)
        return (_classifier if archive.metadata["task"] == "classify" else restored_model)(archive, path)
    except OSError as error:
        raise ModelError(f"{path}: cannot be read: {error.strerror}. Name a model file.") from None
    except ForeignArchiveError:
        raise ModelError(f"{path}: not a segmenter model. Make one with `segmenter train`.") from None
    except OptionError as error:
        raise ModelError(str(error)) from None
    except (ValueError, KeyError, TypeError, IndexError) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else error
        raise ModelError(f"{path}: damaged model ({cause}). Copy it again, or retrain it.") from None
