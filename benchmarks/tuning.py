"""The measurements on dev splits that the defaults rest on."""

from collections import Counter

from benchmarks.common import f1, sentences, table, train, with_dev, write_raw, write_words
from segmenter.api.loading import load_model
from segmenter.compat.jieba import Tokenizer
from segmenter.model.features.default_templates import FEATURE_GROUPS, NO_COUNT_GROUPS
from segmenter.training.counts import spans_of

GROUPS = FEATURE_GROUPS | NO_COUNT_GROUPS
CORPORA = ("peoples-daily", "sxu", "gsd")


def ablation_rows():
    splits = [[write_words(f"{name}-{n}", part) for n, part in enumerate(with_dev(name))] for name in CORPORA]

    def scores(**options):
        return [f1(dev, train(corpus, **options)) for corpus, dev in splits]

    full = scores()
    yield "All features", *full
    variants = {f"Without {group}": {"_tuning": {"without": [group]}} for group in GROUPS}
    variants |= {
        "Only n-grams": {"_tuning": {"without": sorted(GROUPS.keys() - {"n-grams"})}},
        "With CC-CEDICT": {"lexicon": "cedict"},
    }
    for label, options in variants.items():
        yield label, *(f"{score - base:+.2f}" for score, base in zip(scores(**options), full, strict=True))


def unlabelled_rows():
    corpus, dev = with_dev("sxu")
    tenth = len(sentences("sxu")) // 10
    labelled = write_words("tenth", corpus[:tenth])
    raw = write_raw("rest", corpus[tenth:])
    dev = write_words("dev", dev)
    variants = {"Labelled tenth alone": {}, "With accessor variety": {"unlabelled": raw, "entropy": 0}}
    variants |= {
        f"… and `--entropy {weight}`": {"unlabelled": raw, "entropy": weight} for weight in (0.03, 0.3, 1)
    }
    for label, options in variants.items():
        model = train(labelled, **options)
        yield label, f1(dev, model), f1("sxu", model)


def added_word_rows():
    """New words of SXU's dev split. A false match is an added word where the gold has none."""
    import jieba

    jieba.setLogLevel("ERROR")
    theirs, dev, known = jieba.Tokenizer(), with_dev("sxu")[1], load_model("general").vocabulary
    theirs.initialize()
    counts = Counter(word for sentence in dev for word in sentence.words)
    han = [word for word in counts if len(word) > 1 and all("一" <= character <= "鿿" for character in word)]
    for label, words in [
        ("New to `general`", {word for word in han if word not in known}),
        ("New to both", {word for word in han if word not in known and not theirs.FREQ.get(word)}),
    ]:
        for name, tokenizer in (("segmenter", Tokenizer()), ("jieba", jieba.Tokenizer())):
            for word in sorted(words):
                tokenizer.add_word(word)
            whole = false = 0
            gold = [(s.text, set(spans_of(s.words))) for s in dev]
            for text, spans in gold:
                found = [(start, end) for word, start, end in tokenizer.tokenize(text) if word in words]
                whole = whole + sum(span in spans for span in found)
                false = false + sum(span not in spans for span in found)
            yield label, name, sum(counts[word] for word in words), whole, false


def main():
    table(
        "What each group of features is worth",
        ["Closed F1 on dev", "People's Daily", "SXU", "GSD"],
        ablation_rows(),
    )
    table("A tenth of SXU labelled, the rest raw", ["", "Dev", "Test"], unlabelled_rows())
    table(
        "Words added through jieba's interface",
        ["Words", "System", "Occurrences", "Come out whole", "False matches"],
        added_word_rows(),
    )
