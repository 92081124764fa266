"""Scoring taggers and chunkers, on the gold's words and from raw text."""

from collections.abc import Sequence
from typing import Any

from segmenter.cutting.pipeline import Pipeline
from segmenter.evaluation.gold_corpus import GoldCorpus
from segmenter.files.corpora.chunk_labels import Chunk
from segmenter.files.corpora.names import join_names, tagged_entities
from segmenter.files.corpora.sentence import Sentence
from segmenter.tagging.by_character import synonyms
from segmenter.tagging.sentences import Sentences, chunks_of, tags_of
from segmenter.tagging.span_counts import TagScores, TypedSpan, counts_by_type, in_characters
from segmenter.tagging.taggers import Taggers
from segmenter.training.counts import Counts

CONFUSIONS = 10


def _spans(sentences: Sentences, chunks: Sequence[Sequence[Chunk]]) -> list[list[TypedSpan]]:
    return [in_characters(*pair) for pair in zip(sentences, chunks, strict=True)]


def _tag_spans(sentences: Sentences, tags: Sentences) -> list[list[TypedSpan]]:
    return _spans(sentences, [[(at, at + 1, tag) for at, tag in enumerate(row)] for row in tags])


def _total(gold: list[list[TypedSpan]], output: list[list[TypedSpan]]) -> Counts:
    return Counts.total(counts_by_type(gold, output).values())


def _cut(sentences: Sequence[Sentence], pipeline: Pipeline) -> list[list[str]]:
    return pipeline.cut_all(sentence.text for sentence in sentences)


def score_tagger(gold: GoldCorpus, taggers: Taggers, pipeline: Pipeline) -> dict[str, Any]:
    scores = TagScores()
    for sentence, tags in zip(
        gold.sentences, tags_of([s.words for s in gold.sentences], taggers), strict=True
    ):
        scores.add(sentence.words, sentence.tags or [], tags, taggers.tagger.model.vocabulary)
    # From raw text, the gold follows the segmenter's way with personal names.
    joins = pipeline.settings.model.provenance.get("options", {}).get("join_names")
    wanted = list(map(join_names, gold.sentences)) if joins else gold.sentences
    words = _cut(wanted, pipeline)
    gold_spans = _tag_spans([s.words for s in wanted], [s.tags or [] for s in wanted])
    joint = _total(gold_spans, _tag_spans(words, tags_of(words, taggers)))
    return {
        "accuracy": scores.accuracy,
        "unknown_accuracy": scores.unknown_accuracy,
        "gold_words": scores.pairs.total(),
        "unknown_words": scores.unknown.total(),
        **{f"joint_{name}": value for name, value in joint.scores().items()},
        "confusions": [{"gold": a, "output": b, "count": n} for a, b, n in scores.confusions(CONFUSIONS)],
    }


def score_chunker(gold: GoldCorpus, taggers: Taggers, pipeline: Pipeline) -> dict[str, Any]:
    sentences = gold.sentences
    gold_words, words = [s.words for s in sentences], _cut(sentences, pipeline)
    types = {kind for sentence in sentences for _, _, kind in sentence.chunks or ()}
    renamed = synonyms(types, {label[2:] for label in taggers.chunker.model.labels})
    chunks = [
        [(first, end, renamed.get(kind, kind)) for first, end, kind in s.chunks or ()] for s in sentences
    ]
    wanted = _spans(gold_words, chunks)
    gold_words = (
        words if sentences[0].by_character else gold_words
    )  # it has none, so both scores are of raw text
    derived = sentences[0].chunks_from_tags
    column = [s.tags or [] for s in sentences] if sentences[0].tags and not derived else None
    by_type = counts_by_type(wanted, _spans(gold_words, chunks_of(gold_words, column, taggers)))
    tags = tags_of(words, taggers) if derived or taggers.chunker.needs_tags else None

    def described(counts: Counts) -> dict[str, Any]:
        sizes = {
            "gold_spans": counts.gold,
            "predicted_spans": counts.predicted,
            "correct_spans": counts.correct,
        }
        return counts.scores() | sizes

    read_off = _total(wanted, _spans(words, list(map(tagged_entities, tags)))) if tags and derived else None
    return {
        **described(Counts.total(by_type.values())),
        "types": {kind: described(counts) for kind, counts in by_type.items()},
        "from_raw_text": described(_total(wanted, _spans(words, chunks_of(words, tags, taggers)))),
        "read_off_tagger": described(read_off) if read_off else None,
    }
