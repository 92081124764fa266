"""Parts of speech and chunks as training problems."""

from collections import Counter
from collections.abc import Callable, Sequence

import numpy as np

from segmenter.arrays import Array
from segmenter.corpus.chunk_labels import OUTSIDE, bioes_labels, chunks_of, may_follow
from segmenter.corpus.sentence import Sentence
from segmenter.errors import InputError
from segmenter.features import tokens as features
from segmenter.features.lexicon import Lexicon
from segmenter.features.templates import keys_of
from segmenter.features.tokens import NO_TAG, TOKEN_REACH, TokenColumns, Tokens, tag_value
from segmenter.model.checks import MAX_LABELS
from segmenter.model.model import Model, pack_words
from segmenter.model.weights import Weights
from segmenter.training.hmm import count_hmm
from segmenter.training.numbering import number_features
from segmenter.training.options import Options
from segmenter.training.sgd import Problem
from segmenter.training.task import Data, Prepared, best_labels

_HMM_SMOOTHING = 0.3


def _labels_of(sentence: Sentence, task: str) -> list[str]:
    return sentence.tags or [] if task == "pos" else bioes_labels(sentence.chunks or [], len(sentence.words))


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
    sentences: Sequence[Sentence], maker: TokenColumns, task: str
) -> tuple[Tokens, dict[str, Array]]:
    tokens = Tokens.of([sentence.words for sentence in sentences])
    if task == "pos":
        return tokens, maker(tokens)
    tags = [[tag_value(tag) for tag in s.tags] if s.tags else [NO_TAG] * len(s.words) for s in sentences]
    return tokens, maker(tokens, tokens.spread(tags, NO_TAG))


def _dev_scorer(dev: Sequence[Sentence], model: Model, maker: TokenColumns) -> Callable[[Weights], float]:
    """Accuracy for parts of speech, span F1 for chunks."""
    tokens, columns = _columns(dev, maker, model.task)

    def score(weights: Weights) -> float:
        path = np.array(model.labels)[best_labels(weights, columns, tokens.spans, model.edge)].tolist()
        correct = total = 0
        for sentence, (start, end) in zip(dev, tokens.spans.tolist(), strict=True):
            if model.task == "pos":
                gold, found = set(enumerate(sentence.tags or [])), set(enumerate(path[start:end]))
                correct, total = correct + len(gold & found), total + len(gold) + len(found)
            else:
                wanted, marked = set(sentence.chunks or []), set(chunks_of(path[start:end]))
                correct, total = correct + len(wanted & marked), total + len(wanted) + len(marked)
        return 2 * correct / max(total, 1)

    return score


def prepare_tagging(data: Data, options: Options) -> Prepared:
    task, base, maker = options.task, data.base, TokenColumns(data.folding)
    labelled = [_labels_of(sentence, task) for sentence in data.sentences]
    labels = _label_set(labelled, task, base)
    possible = np.array(
        [[task == "pos" or may_follow(before, after) for after in labels] for before in labels]
    )
    tokens, columns = _columns(data.sentences, maker, task)
    number_of = {label: number for number, label in enumerate(labels)}
    marked = tokens.spread([[number_of[label] for label in row] for row in labelled], -1)
    is_word, gold = marked >= 0, np.maximum(marked, 0)

    if base and base.labels == labels:
        hmm = base.hmm
    else:
        inner = is_word[TOKEN_REACH:-TOKEN_REACH]
        keys = [keys_of(template, columns, TOKEN_REACH)[inner] for template in features.TOKEN_HMM_TEMPLATES]
        moves = np.stack([gold[:-1], gold[1:]], axis=1)[is_word[:-1] | is_word[1:]]
        hmm = count_hmm(features.TOKEN_HMM_TEMPLATES, keys, gold[is_word], moves, possible, _HMM_SMOOTHING)
    words = pack_words({w for s in data.sentences for w in s.words} | (base.vocabulary if base else set()))
    model = Model(task, labels, 0, None, hmm, data.folding, Lexicon(), np.zeros(0, np.int32), words)
    score = _dev_scorer(data.dev, model, maker) if data.dev else None
    if options.engine == "hmm":
        return Prepared(model, None, score)
    old = base.crf if base else None
    uses_tags = task == "chunk" and all(sentence.tags for sentence in data.sentences)
    templates = (
        old.templates if old else features.POS_TEMPLATES + (features.TAG_TEMPLATES if uses_tags else ())
    )
    numbering = number_features(templates, columns, len(gold), options.min_count, old)
    allowed = np.eye(len(labels), dtype=np.bool_)[gold]
    return Prepared(
        model, Problem(numbering, allowed, tokens.spans, len(tokens.spans), possible, 0, old), score
    )
