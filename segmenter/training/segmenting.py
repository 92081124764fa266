"""Word segmentation as a training problem."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from segmenter.base.arrays import I32
from segmenter.base.errors import OptionError
from segmenter.base.progress import OnProgress, unwatched
from segmenter.files.corpora.sentence import Sentence
from segmenter.model.features.classes import classes_of
from segmenter.model.features.default_templates import (
    HMM_TEMPLATES,
    RAW_TEXT_TEMPLATES,
    default_templates,
    embedded_templates,
    second_stage_templates,
)
from segmenter.model.features.extraction import Extractor, KindsAt
from segmenter.model.features.lexicon import VARIETY_LENGTHS, Lexicon
from segmenter.model.features.templates import MAX_REACH, Template, reach_of
from segmenter.model.features.trie import flatten
from segmenter.model.model import Model, pack_words
from segmenter.model.weights import Weights
from segmenter.text.folding import BLANK
from segmenter.text.gaps import CUT, POSSIBLE_TRANSITIONS, TAGS, S, allowed_tags, tags_of
from segmenter.text.properties import to_codes, to_text
from segmenter.training.data.clusters import with_clusters
from segmenter.training.data.flat_corpus import FlatCorpus
from segmenter.training.data.known_words import with_corpus, with_words
from segmenter.training.data.letter_words import with_letter_words
from segmenter.training.data.numbering import Numbering, number_features
from segmenter.training.data.variety import with_variety
from segmenter.training.data.vocabulary import short_words, vocabulary_in, with_words_known
from segmenter.training.data.word_counts import with_frequencies
from segmenter.training.dev import Dev
from segmenter.training.fitting import fit
from segmenter.training.hmm import count_hmm
from segmenter.training.optimisers.problem import Problem, SecondStage
from segmenter.training.options import SegmenterOptions
from segmenter.training.prepared import Data, Prepared

Templates = tuple[Template, ...]
_HMM_SMOOTHING = 2.0
_RAW_FOR_ENTROPY = 20  # raw lines for each labelled sentence, at most


def _count_hmm(corpus: FlatCorpus, data: Data, vocabulary: set[str]) -> Weights:
    """Transitions come from the text. Emissions come from it, and from each known word once.

    A listed word counts only if it has a character that the text lacks: a dictionary is so poor
    in single-character words that counting all of it costs accuracy.
    """
    in_text = set(to_text(np.flatnonzero(np.bincount(corpus.folded))))
    listed = to_text(data.folding(to_codes(" ".join(data.listed_words)))).split()
    rare_words = {word for word in listed if not in_text.issuperset(word)}
    tags, labelled = tags_of(corpus.gaps == CUT), corpus.labelled
    codes, lengths = flatten(sorted(vocabulary | rare_words))
    cuts = np.zeros(len(codes) + 1, np.int64)
    cuts[np.append(0, np.cumsum(lengths))] = 1
    characters = np.append(corpus.folded[labelled], data.folding(codes)).astype(np.int64)
    transitions = np.stack([tags[:-1], tags[1:]], axis=1)[labelled[:-1] & labelled[1:]]
    keys = [characters, classes_of(characters).astype(np.int64)]
    return count_hmm(
        HMM_TEMPLATES,
        keys,
        np.append(tags[labelled], tags_of(cuts)),
        transitions,
        POSSIBLE_TRANSITIONS,
        _HMM_SMOOTHING,
    )


def _build_lexicon(
    data: Data,
    options: SegmenterOptions,
    templates: Sequence[Template],
    corpus: FlatCorpus,
    labelled_end: int,
) -> tuple[Lexicon, KindsAt]:
    trusted = short_words(vocabulary_in(data.word_lists, options.vocabulary))
    new_crf = options.has_features and not (data.base or options.only_templates)
    lexicon = with_words(data.base.lexicon if data.base else Lexicon(), data.listed_words, data.folding)
    if options.has_features:
        lexicon = with_frequencies(lexicon, data.word_counts, options.least_count)
    if data.raw_lines:
        raw = data.folding(to_codes(" ".join(["", *data.raw_lines, " " * MAX_REACH])))
        lexicon = with_variety(lexicon, np.append(corpus.folded[:labelled_end], raw), max(VARIETY_LENGTHS))
    elif new_crf and any(name.startswith("variety") for template in templates for name, _ in template):
        lexicon = with_variety(lexicon, corpus.folded, min(VARIETY_LENGTHS))
    lexicon, kinds_at = with_corpus(lexicon, corpus, labelled_end, options.blocks)
    lexicon = with_words_known(lexicon, trusted, data.folding)
    return with_clusters(lexicon, corpus, options.seed) if new_crf else lexicon, kinds_at


def _templates(data: Data, options: SegmenterOptions, old: Weights | None, later: Templates) -> Templates:
    own, has_counts = data.templates.of_tags, bool(data.word_counts)
    if data.templates.of_transitions and (old or later or options.engine != "crf"):
        raise OptionError("B templates with macros are for a new CRF. Leave out --init and --engine.")
    if options.only_templates:
        return own
    usual = default_templates(has_counts, [*options.without, *(("n-grams", "skip pair") if own else ())])
    usual = embedded_templates(has_counts) if options.sees_neighbours else usual
    return (old.templates + own if old else own + usual + later) + (
        RAW_TEXT_TEMPLATES if data.raw_lines else ()
    )


def _drop_rare_characters(numbering: Numbering, templates: Templates, folded: I32, kept: int) -> None:
    """From these templates. The kernel's table has room for all of a character's weights, if it has any."""
    is_rare = ~np.isin(folded, np.argsort(-np.bincount(folded), kind="stable")[:kept])
    for template in templates:
        for offset in (offset for column, offset in template if column == "char"):
            numbering.features[np.roll(is_rare, -offset), numbering.templates.index(template)] = 0


def prepare_segmenting(data: Data, options: SegmenterOptions) -> Prepared:
    base = data.base
    old = base.crf if base else None
    new_stage = second_stage_templates(options.without) if options.sure_lead else ()
    second_stage = old.second_stage if old else new_stage
    of_tags = _templates(data, options, old, second_stage)
    templates = tuple(dict.fromkeys(of_tags + data.templates.of_transitions))
    gold = len(data.sentences)
    raw = data.raw_lines if options.entropy and (options.engine, options.optimizer) == ("crf", "sgd") else ()
    labelled = gold + len(data.model_labelled)
    unlabelled = [Sentence([line], unlabelled=frozenset([0])) for line in raw[: labelled * _RAW_FOR_ENTROPY]]
    vocabulary = {w for s in data.sentences for at, w in enumerate(s.words) if at not in s.unlabelled}
    sentences = [*data.sentences, *data.model_labelled]
    if options.join_letter_words:
        sentences = with_letter_words(sentences, [*data.listed_words, *vocabulary])
    corpus = FlatCorpus.of(sentences + unlabelled, data.folding, reach_of(templates))
    labelled_end = int(corpus.spans[labelled - 1, 1])

    seen = np.flatnonzero(np.bincount(np.append(corpus.folded[:labelled_end], base.seen if base else BLANK)))
    first = data.sentences[: options.hmm_sentences]
    counted = FlatCorpus.of(first, data.folding, 1) if first else corpus
    hmm = base.hmm if base else _count_hmm(counted, data, {w for s in first for w in s.words} or vocabulary)

    lexicon, kinds_at = _build_lexicon(
        data,
        options,
        templates,
        corpus,
        labelled_end if options.teacher_words else int(corpus.spans[gold - 1, 1]),
    )
    words = pack_words(vocabulary | (base.vocabulary if base else set()))
    temperature = base.temperature if base and old else options.temperature
    model = Model(
        "segment", TAGS, S, None, hmm, data.folding, lexicon, seen.astype(np.int32), words, temperature
    )
    model = replace(model, own_words=base.own_words) if base else model
    dev = Dev(data.dev, model) if data.dev else None
    if not options.has_features:
        return Prepared(data, model, None, dev.f1 if dev else None, dev.temperature if dev else None)
    columns = Extractor(lexicon, {name for template in templates for name, _ in template})(
        corpus.folded, kinds_at
    )
    numbering = number_features(templates, columns, labelled_end, options.min_count, old)
    if options.second_stage_characters and not old:
        _drop_rare_characters(numbering, second_stage, corpus.folded, options.second_stage_characters)
    problem = Problem(
        numbering,
        allowed_tags(corpus.gaps),
        corpus.spans,
        labelled,
        POSSIBLE_TRANSITIONS,
        S,
        old,
        labelled - gold,
        new_sure_lead=options.sure_lead,
        second_stage=SecondStage(second_stage, corpus.folded) if second_stage else None,
    )
    return Prepared(data, model, problem, dev.f1 if dev else None, dev.temperature if dev else None, of_tags)


def fit_segmenter(data: Data, options: SegmenterOptions, on_progress: OnProgress = unwatched) -> Model:
    return fit(prepare_segmenting(data, options), options, on_progress)
