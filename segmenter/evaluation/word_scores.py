"""Scoring several segmenters on several corpora."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from hashlib import sha256
from pathlib import Path
from typing import Any
from unicodedata import east_asian_width

from segmenter import __version__
from segmenter.base.errors import InputError, OptionError
from segmenter.base.storage import StrPath, file_checksum
from segmenter.cutting.pipeline import Pipeline
from segmenter.evaluation.baseline import MaximumMatcher
from segmenter.evaluation.bootstrap import RESAMPLES, interval, p_value, resampled_f1
from segmenter.evaluation.gold_corpus import GoldCorpus, prediction_path, read_prediction
from segmenter.evaluation.mistakes import KINDS, Mistakes
from segmenter.files.corpora.sentence import Sentence
from segmenter.files.corpora.word_lists import read_word_list
from segmenter.training.counts import Counts, spans_of

BASELINE = "maximum matching"


@dataclass(frozen=True)
class Comparison:
    """What to score, and how."""

    models: Sequence[tuple[StrPath, Callable[[list[str]], Pipeline]]] = ()  # each from the texts to cut
    predicted: Sequence[StrPath] = ()
    baseline: bool = False
    train_words: StrPath | None = None
    skip_mismatched: bool = False
    seed: int = 0
    cutting: dict[str, Any] = field(default_factory=dict)  # the options of the pipelines, for the signature


@dataclass(frozen=True)
class _Output:
    system: str
    signature: str
    words: Sequence[list[str] | None]
    vocabulary: frozenset[str] | None
    seconds: float | None = None


@dataclass(frozen=True)
class Result:
    corpus: str
    system: str
    counts: Counts
    has_vocabulary: bool
    interval: tuple[float, float]
    p_value: float | None
    speed: float | None  # characters a second
    skipped: int
    signature: tuple[str, ...]
    pairs: list[tuple[Sentence, list[str]]]

    @cached_property
    def mistakes(self) -> Mistakes:
        mistakes = Mistakes()
        for gold, words in self.pairs:
            mistakes.add(gold.words, words)
        return mistakes

    def record(self, errors: int = 0) -> dict[str, Any]:
        counts = self.counts
        record: dict[str, Any] = {"corpus": self.corpus, "system": self.system}
        record |= {name: getattr(counts, name) for name in ("precision", "recall", "f1", "crossings")}
        record |= {
            n: getattr(counts, n) if self.has_vocabulary else None
            for n in ("oov_rate", "oov_recall", "iv_recall")
        }
        record |= {
            "gold_words": counts.gold,
            "predicted_words": counts.predicted,
            "correct_words": counts.correct,
            "crossing_words": counts.crossing,
        }
        record |= {"f1_low": self.interval[0], "f1_high": self.interval[1], "p_value": self.p_value}
        record |= {
            "chars_per_second": self.speed,
            "skipped": self.skipped,
            "signature": "|".join(self.signature),
        }
        if errors:
            commonest = [mistake for kind in KINDS for mistake in self.mistakes.commonest(kind, errors)]
            record["errors"] = [{"kind": mistake.kind, **vars(mistake)} for mistake in commonest]
            record["recall_by_length"] = self.mistakes.recall_by_length()
            record["confusion"] = {a: {b: self.mistakes.confusion[a, b] for b in "BMES"} for a in "BMES"}
        return record


def _marks(words: list[str], others: list[str]) -> str:
    """A ^ under each word that the other cut lacks. Han characters take two columns."""
    shared = set(spans_of(others))
    widths = (sum(1 + (east_asian_width(character) in "WF") for character in word) for word in words)
    marked = zip(widths, spans_of(words), strict=True)
    return " ".join(width * (" " if span in shared else "^") for width, span in marked).rstrip()


def differing_sentences(results: Sequence[Result]) -> Iterator[str]:
    for result in results:
        for gold, words in result.pairs:
            if gold.words != words:
                yield f"# {result.corpus}, line {gold.line}, {result.system}\n"
                yield f"- {' '.join(gold.words)}\n+ {' '.join(words)}\n? {_marks(words, gold.words)}\n\n"


def _model_output(name: StrPath, pipeline: Pipeline, texts: list[str]) -> _Output:
    pipeline.backends.for_work(sum(map(len, texts)))  # so that loading it is not timed
    start = time.perf_counter()
    words = pipeline.cut_all(texts)
    seconds, model = time.perf_counter() - start, pipeline.settings.model
    return _Output(str(name), f"{Path(name).name}@{model.checksum[:8]}", words, model.vocabulary, seconds)


def _baseline_output(gold: GoldCorpus, vocabulary: frozenset[str] | None, texts: list[str]) -> _Output:
    if vocabulary is None:
        raise OptionError(f"{gold.name}: --baseline needs a word list. Pass --train-words.")
    matcher, start = MaximumMatcher(vocabulary), time.perf_counter()
    words = list(map(matcher.cut, texts))
    return _Output(BASELINE, "fmm", words, vocabulary, time.perf_counter() - start)


def _score(
    gold: GoldCorpus, outputs: list[_Output], shared: frozenset[str] | None, seed: int, settings: list[str]
) -> Iterator[Result]:
    """A sentence that one system lacks is left out for all, so that they stay paired."""
    kept = [at for at in range(len(gold.sentences)) if all(output.words[at] for output in outputs)]
    if not kept:
        raise InputError(f"{gold.name}: no predicted sentence has the gold's characters. Check the files.")
    pairs = [[(gold.sentences[at], output.words[at] or []) for at in kept] for output in outputs]
    counts = [
        [Counts.of_words(sentence.words, words, shared or output.vocabulary) for sentence, words in system]
        for output, system in zip(outputs, pairs, strict=True)
    ]
    totals, samples = list(map(Counts.total, counts)), resampled_f1(counts, seed)
    size, corpus = sum(len(sentence.text) for sentence in gold.sentences), f"corpus:{gold.signature}"
    for at, output in enumerate(outputs):
        yield Result(
            gold.name,
            output.system,
            totals[at],
            bool(shared or output.vocabulary),
            interval(samples[at]),
            p_value(samples[at], samples[0], totals[at].f1 - totals[0].f1) if at else None,
            size / output.seconds if output.seconds else None,
            len(gold.sentences) - len(kept),
            (*settings, corpus, f"system:{output.signature}"),
            pairs[at],
        )


def _settings(comparison: Comparison) -> list[str]:
    settings = [f"segmenter:{__version__}", f"bootstrap:{RESAMPLES}", f"seed:{comparison.seed}"]
    for name, value in (comparison.cutting | {"words": comparison.train_words}).items():
        for each in value if isinstance(value, list) else [value]:
            if each is not None:
                is_file = name in ("words", "user_dict", "hints")
                each = sha256(ascii(each).encode()).hexdigest()[:8] if name == "patterns" else each
                settings.append(f"{name}:{file_checksum(each)[:8] if is_file else str(each).lower()}")
    return settings + ["skip-mismatched"] * comparison.skip_mismatched


def compare(corpora: Sequence[GoldCorpus], comparison: Comparison) -> list[Result]:
    listed = frozenset(read_word_list(comparison.train_words).words) if comparison.train_words else None
    results: list[Result] = []
    for gold in corpora:
        texts, vocabulary = [sentence.text for sentence in gold.sentences], listed or gold.training_words()
        outputs = [
            _model_output(name, pipeline_for(texts), texts) for name, pipeline_for in comparison.models
        ]
        for predicted in comparison.predicted:
            path = prediction_path(predicted, gold, len(corpora))
            words = read_prediction(path, gold, comparison.skip_mismatched)
            outputs.append(_Output(str(predicted), f"{path.name}@{file_checksum(path)[:8]}", words, None))
        if comparison.baseline:
            outputs.append(_baseline_output(gold, vocabulary or outputs[0].vocabulary, texts))
        results += _score(gold, outputs, vocabulary, comparison.seed, _settings(comparison))
    return results
