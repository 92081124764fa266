"""Parts of speech and chunks as training problems."""

from collections import Counter
from collections.abc import Callable, Sequence
from typing import cast

import numpy as np

from segmenter.base.arrays import Array
from segmenter.base.errors import InputError
from segmenter.base.progress import OnProgress, unwatched
from segmenter.files.corpora.chunk_labels import OUTSIDE, bioes_labels, chunks_of, may_follow
from segmenter.files.corpora.names import PERSON
from segmenter.files.corpora.sentence import Sentence
from segmenter.model.checks import MAX_LABELS
from segmenter.model.features.lexicon import Lexicon
from segmenter.model.features.templates import keys_of, template_name
from segmenter.model.model import Model, pack_words
from segmenter.model.scorer import Sequences
from segmenter.tagging import features, listed_runs
from segmenter.tagging.features import NO_TAG, TOKEN_REACH, Tokens, tag_value, word_columns
from segmenter.tagging.model import TaggerModel
from segmenter.tagging.training.allowed_labels import allowed_for
from segmenter.tagging.training.options import TaggerOptions
from segmenter.tagging.training.typed_words import word_types_of
from segmenter.tagging.word_types import WordTypes
from segmenter.text.folding import Folding
from segmenter.training.counts import Counts
from segmenter.training.data.numbering import number_features
from segmenter.training.fitting import fit
from segmenter.training.hmm import count_hmm
from segmenter.training.optimisers.problem import Problem
from segmenter.training.prepared import Data, Prepared, best_labels

_HMM_SMOOTHING = 0.3


def _labels_of(sentence: Sentence, task: str) -> list[str]:
    return sentence.tags or [] if task == "pos" else bioes_labels(sentence.chunks or [], len(sentence.words))


def _taught_labels(sentence: Sentence) -> list[str]:
    labels = _labels_of(sentence, "pos" if sentence.chunks is None else "chunk")
    return ["" if at in sentence.unlabelled else label for at, label in enumerate(labels)]


def _label_set(labelled: list[list[str]], task: str, base: Model | None) -> tuple[str, ...]:
    """The first is the edge label: for parts of speech, the one that ends most sentences."""
    found = {label for labels in labelled for label in labels}
    if task == "chunk":
        found = {f"{prefix}-{label[2:]}" for label in found - {OUTSIDE} for prefix in "BIES"}
    first = OUTSIDE if task == "chunk" else Counter(labels[-1] for labels in labelled).most_common(1)[0][0]
    labels = tuple(dict.fromkeys([*(base.labels if base else [first]), *sorted(found)]))
    if len(labels) > MAX_LABELS:
        raise InputError(f"the corpus has {len(labels)} labels; the limit is {MAX_LABELS}. Check its format.")
    return labels


def _columns(
    sentences: Sequence[Sentence], folding: Folding, types: WordTypes, task: str, reads_runs: bool
) -> tuple[Tokens, dict[str, Array]]:
    tokens = Tokens.of([sentence.words for sentence in sentences])
    columns = word_columns(tokens.words, folding, types)
    if task == "chunk":
        tags = [[tag_value(tag) for tag in s.tags] if s.tags else [NO_TAG] * len(s.words) for s in sentences]
        columns["tag"] = tokens.spread(tags, NO_TAG)
    if reads_runs:
        numbers = np.arange(len(tokens.words), dtype=np.int32)
        columns["run"] = listed_runs.run_column(numbers, listed_runs.described(tokens.words))
    return tokens, columns


def _people(sentences: Sequence[Sentence]) -> set[str]:
    """Those that a chunk marks or, in a corpus without chunks of people, a tag."""
    marked = {"".join(s.words[a:b]) for s in sentences for a, b, kind in s.chunks or () if kind == PERSON}
    tagged = (zip(s.words, s.tags, strict=True) for s in sentences if s.tags)
    return marked or {word for pairs in tagged for word, tag in pairs if tag == PERSON}


def _dev_scorer(dev: Sequence[Sentence], model: TaggerModel, reads_runs: bool) -> Callable[[Model], float]:
    """Span F1 for chunks. For parts of speech the same count gives the accuracy."""
    tokens, columns = _columns(dev, model.folding, model.word_types, model.task, reads_runs)

    def counts(sentence: Sentence, labels: list[str]) -> Counts:
        if model.task == "pos":
            return Counts.of_sets(enumerate(sentence.tags or []), enumerate(labels))
        return Counts.of_sets(sentence.chunks or [], chunks_of(labels))

    def score(trained: Model) -> float:
        scores = trained.scores(Sequences(columns, tokens.spans))
        path = np.array(model.labels)[
            best_labels(trained.weights(), scores, tokens.spans, model.edge)
        ].tolist()
        return Counts.total(map(counts, dev, (path[start:end] for start, end in tokens.spans.tolist()))).f1

    return score


def score_on(sentences: Sequence[Sentence], model: Model) -> float:
    return _dev_scorer(sentences, cast(TaggerModel, model), "run" in model.weights().columns)(model)


def prepare_tagging(data: Data, options: TaggerOptions) -> Prepared:
    task, base = options.task, data.base
    labelled = [_labels_of(sentence, task) for sentence in data.sentences]
    labels = _label_set(labelled, task, base)
    possible = np.array(
        [[task == "pos" or may_follow(before, after) for after in labels] for before in labels]
    )
    types = (
        base.word_types
        if isinstance(base, TaggerModel)
        else word_types_of(data.word_lists, data.folding, _people(data.sentences))
    )
    old = base.crf if base else None
    reads_runs = "run" in old.columns if old else options.reads_runs
    sentences, taught = (
        [*data.sentences, *data.model_labelled],
        list(map(_taught_labels, data.model_labelled)),
    )
    tokens, columns = _columns(sentences, data.folding, types, task, reads_runs)
    number_of = {label: number for number, label in enumerate(labels)}
    # A teacher's labels get the numbers after those, since each may allow several.
    loose = {
        label: at for at, label in enumerate(sorted({each for row in taught for each in row}), len(labels))
    }
    numbers = [[*map(number_of.__getitem__, row)] for row in labelled] + [
        [*map(loose.__getitem__, row)] for row in taught
    ]
    marked = tokens.spread(numbers, -1)
    is_word, gold = (marked >= 0) & (marked < len(labels)), np.maximum(marked, 0)

    if base and base.labels == labels:
        hmm = base.hmm
    else:
        if options.hmm_sentences:
            is_word[tokens.spans[: options.hmm_sentences].max() :] = False
        inner = is_word[TOKEN_REACH:-TOKEN_REACH]
        keys = [keys_of(template, columns, TOKEN_REACH)[inner] for template in features.TOKEN_HMM_TEMPLATES]
        transitions = np.stack([gold[:-1], gold[1:]], axis=1)[is_word[:-1] | is_word[1:]]
        hmm = count_hmm(
            features.TOKEN_HMM_TEMPLATES, keys, gold[is_word], transitions, possible, _HMM_SMOOTHING
        )
    words = pack_words({w for s in data.sentences for w in s.words} | (base.vocabulary if base else set()))
    model = TaggerModel(
        task, labels, 0, None, hmm, data.folding, Lexicon(), np.zeros(0, np.int32), words, word_types=types
    )
    score = _dev_scorer(data.dev, model, reads_runs) if data.dev else None
    if not options.has_features:
        return Prepared(data, model, None, score)
    uses_tags = task == "chunk" and all(sentence.tags for sentence in data.sentences)
    usual = (
        features.POS_TEMPLATES
        + features.TAG_TEMPLATES * uses_tags
        + features.TYPE_TEMPLATES * bool(len(types.words))
        + features.RUN_TEMPLATES * reads_runs
    )
    if options.sees_neighbours:
        usual = tuple(template for template in usual if all(offset == 0 for _, offset in template))
    templates = old.templates if old else tuple(t for t in usual if template_name(t) not in options.without)
    numbering = number_features(templates, columns, len(gold), options.min_count, old)
    choices = [allowed_for(label, labels, options.takes_tags_loosely) for label in loose]
    allowed = np.vstack([np.eye(len(labels), dtype=np.bool_), *choices])[gold]
    problem = Problem(
        numbering,
        allowed,
        tokens.spans,
        len(sentences),
        possible,
        0,
        old,
        len(taught),
        new_sure_lead=options.sure_lead,
    )
    return Prepared(data, model, problem, score)


def fit_tagger(data: Data, options: TaggerOptions, on_progress: OnProgress = unwatched) -> TaggerModel:
    return cast(TaggerModel, fit(prepare_tagging(data, options), options, on_progress))
