"""What `segmenter.evaluate` does for each task."""

import warnings
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from segmenter.api.destinations import suffix_of, write_table
from segmenter.api.loading import load_model
from segmenter.api.segmenter import Segmenter
from segmenter.base.errors import InputError, InputWarning, OptionError, OutputError
from segmenter.base.storage import Paths, StrPath, as_paths
from segmenter.base.writing import atomic_write, check_output, check_suffix
from segmenter.cutting.pipeline import Pipeline, batches
from segmenter.evaluation.gold_corpus import GoldCorpus, prediction_path
from segmenter.evaluation.word_scores import Comparison, compare, differing_sentences
from segmenter.files.corpora.catalog import locate
from segmenter.model.bundled import BUNDLED, DEFAULT, model_path, set_of

Records = list[dict[str, Any]]


class Gold(NamedTuple):
    task: str
    gold: Sequence[StrPath]
    format: str | None
    encoding: str | None
    join_names: bool

    def read(self) -> list[GoldCorpus]:
        return [
            GoldCorpus.read(name, self.format, self.encoding, self.task, self.join_names)
            for name in self.gold
        ]


class Cutting(NamedTuple):
    fallback: bool
    rules: bool
    user_dict: Paths
    hints: Paths
    granularity: str
    patterns: list[str] | None

    def options(self) -> dict[str, Any]:
        """For a Segmenter, which would take some strings in a list for words."""
        files = {name: list(map(Path, as_paths(getattr(self, name)))) for name in ("user_dict", "hints")}
        return self._asdict() | files


class Rivals(NamedTuple):
    """The systems beside the models."""

    predicted: Paths
    skip_mismatched: bool
    baseline: bool
    train_words: StrPath | None


def _pipeline_for(segmenter: Segmenter, adapt: bool, texts: list[str]) -> Pipeline:
    return (segmenter._adapted(map("\n".join, batches(texts))) if adapt else segmenter)._pipeline()


def score_segmenters(
    gold: Gold,
    model: list[StrPath],
    rivals: Rivals,
    cutting: Cutting,
    engine: str,
    adapt: bool,
    errors: int,
    diff: StrPath | None,
    seed: int,
) -> Records:
    corpora, predicted, options = gold.read(), as_paths(rivals.predicted), cutting.options()
    options["engine"] = engine
    models = model or ([] if predicted else [DEFAULT.model])
    if diff:
        read = [*map(model_path, models), rivals.train_words, *options["user_dict"], *options["hints"]]
        for corpus in corpora:
            read += [*corpus.paths(), *(prediction_path(each, corpus, len(corpora)) for each in predicted)]
        check_output(diff, read)
        check_suffix(diff, is_table=False)
    pipelines = [(name, partial(_pipeline_for, Segmenter(name, **options), adapt)) for name in models]
    others = predicted, rivals.baseline, rivals.train_words, rivals.skip_mismatched
    signed = options | {"adapt": adapt or None, "granularity": {"long": "long"}.get(cutting.granularity)}
    results = compare(corpora, Comparison(pipelines, *others, seed, signed))
    if diff:
        with atomic_write(diff) as file:
            file.writelines(text.encode("utf-8", "replace") for text in differing_sentences(results))
    return [result.record(errors) for result in results]


def _each(
    gold: Gold, models: Sequence[StrPath], score: Callable[[GoldCorpus, StrPath], dict[str, Any]]
) -> Records:
    return [{"corpus": c.name, "system": str(name)} | score(c, name) for c in gold.read() for name in models]


def _cutter_for(name: StrPath, segmenter: StrPath | None, cutting: Cutting) -> Pipeline:
    """For a tagger or a chunker."""
    return Segmenter(segmenter or set_of(name).model, **cutting.options())._pipeline()


def score_taggers(
    gold: Gold, model: list[StrPath], segmenter: StrPath | None, cutting: Cutting, engine: str
) -> Records:
    from segmenter.tagging.scores import score_tagger
    from segmenter.tagging.taggers import Taggers

    def score(corpus: GoldCorpus, name: StrPath) -> dict[str, Any]:
        own = set_of(name).tagger if name == set_of(name).model else name
        taggers = Taggers(partial(load_model, own), engine)
        return score_tagger(corpus, taggers, _cutter_for(name, segmenter, cutting))

    return _each(gold, model or [set_of(segmenter or "").tagger], score)


def score_chunkers(
    gold: Gold,
    model: list[StrPath],
    segmenter: StrPath | None,
    cutting: Cutting,
    engine: str,
    tagger: StrPath | None,
) -> Records:
    from segmenter.tagging.scores import score_chunker
    from segmenter.tagging.taggers import Taggers

    def score(corpus: GoldCorpus, name: StrPath) -> dict[str, Any]:
        usual = set_of(name if name in BUNDLED else segmenter or name)
        names = {"pos": tagger or usual.tagger, "chunk": usual.chunker if name == usual.model else name}
        taggers = Taggers(lambda task: load_model(names[task], task), engine)
        return score_chunker(corpus, taggers, _cutter_for(name, segmenter, cutting))

    return _each(gold, model or [set_of(segmenter or "").chunker], score)


def score_parsers(
    gold: Gold, model: list[StrPath], search: str | None, islands: str | None, guide: str | None
) -> Records:
    from segmenter.parsing.clauses import Method
    from segmenter.parsing.parser import parser_of
    from segmenter.parsing.scores import score_parser

    def score(corpus: GoldCorpus, name: StrPath) -> dict[str, Any]:
        return {"search": method.search} | score_parser(
            corpus.sentences, parser_of(load_model(name, "parse")), method
        )

    method = Method.of(search, islands, guide)
    return _each(gold, model or ["sinica"], score)


def score_classifiers(
    gold: Gold, model: list[StrPath], columns: tuple[Any, ...], segmenter: StrPath | None, cutting: Cutting
) -> Records:
    from segmenter.analysis.classes.labelled_texts import LabelledColumns, class_counts, read_labelled_texts
    from segmenter.analysis.classes.scores import score_classes
    from segmenter.api.classifier import Classifier

    if not model:
        raise OptionError("no classifier is bundled. Train one with --task classify, and give it with -m.")
    cutter, records = Segmenter(segmenter or DEFAULT.model, **cutting.options()), []
    for name in gold.gold:
        pairs = read_labelled_texts(locate(name, "dev"), LabelledColumns(*columns), gold.encoding)
        texts, labels = zip(*pairs, strict=True)
        for path in model:
            classifier = Classifier(path, cutter)
            if unknown := [label for label in labels if label not in classifier.labels]:
                cause = f"{name}: {path} has no class for {class_counts(unknown)}"
                if len(unknown) == len(labels):
                    raise InputError(f"{cause} Check --label-column.")
                warnings.warn(cause, InputWarning, 4)
            output = list(classifier.classify_many(texts))
            records.append({"corpus": str(name), "system": str(path), **score_classes(labels, output)})
    return records


def check_table(output: StrPath, gold: Gold, others: list[StrPath | None]) -> None:
    check_output(output, [*gold.gold, *others])
    if suffix_of(output) not in (".csv", ".xlsx"):
        raise OutputError(f"{output}: scores are written as a table. Name it .csv or .xlsx.")


def write_scores(output: StrPath, records: Records) -> None:
    """A row for each record, with its numbers and texts. A chunker also gets one for each type of chunk."""

    rows = []
    for record in records:
        names = {"corpus": record["corpus"], "system": record["system"]}
        rows += [names | {"spans": kind} | scores for kind, scores in record.get("types", {}).items()]
        rows.append(names | ({"spans": "all"} if "types" in record else {}) | record)
    header = dict.fromkeys(
        key for row in rows for key, cell in row.items() if isinstance(cell, str | int | float)
    )
    cells = [["" if row.get(key) is None else row[key] for key in header] for row in rows]
    write_table(list(header), cells, output)
