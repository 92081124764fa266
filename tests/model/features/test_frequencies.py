import math
import random
from functools import cache

import numpy as np
import pytest

import segmenter
from segmenter import Segmenter
from segmenter.api.loading import load_model
from segmenter.cutting.passage import Passage
from segmenter.files.corpora.word_lists import WordList
from segmenter.model.features.extraction import Extractor
from segmenter.model.features.lexicon import Lexicon
from segmenter.model.features.trie import Strings
from segmenter.text.folding import Folding
from segmenter.training.data.word_counts import mixed_counts, with_frequencies
from tests.support import write


def test_worth_and_gain_follow_their_formulas():
    counts = {"理": 1e5, "由": 1e6, "无": 1e6, "理由": 1e5, "无理": 1e4, "无理由": 1e3}
    lexicon, words = with_frequencies(Lexicon(), counts, 0), Strings.of(["理由", "无理由", "由理"])
    assert lexicon.look_up("worth", words).tolist() == [round(math.log(1e3)), round(math.log(1e4)), 0]
    assert lexicon.look_up("gain", words)[1] == round(math.log(1e-6 / (1e-3 * 1e-4)) / 1.25 + 4)


@pytest.mark.parametrize("seed", range(20))
def test_the_margin_is_that_of_an_exact_search(seed):
    """In five characters, no more words can overlap in a row than the rounds allow for."""
    pick, text = random.Random(seed), "甲乙丙丁戊"
    strings = [text[a:b] for a in range(5) for b in range(a + 2, min(a + 4, 5) + 1)]
    worth = {word: pick.randint(1, 12) for word in pick.sample(strings, 5)}
    spelled = Strings.of(list(worth))
    lexicon, nodes = Lexicon().extended(spelled.codes, spelled.lengths)
    lexicon.field("worth")[nodes] = list(worth.values())

    @cache
    def best(part):
        words = [n for n in range(1, len(part) + 1) if n == 1 or part[:n] in worth]
        return max((worth.get(part[:n], 0) + best(part[n:]) for n in words), default=0)

    passage = Passage.of(text + "\n")
    margins = Extractor(lexicon, ["margin"])(Folding()(passage.codes))["margin"][passage.line_starts[0] :]
    for gap in range(1, 5):
        spanning = [(at, word) for word in worth if (at := text.index(word)) < gap < at + len(word)]
        joined = [best(text[:at]) + worth[word] + best(text[at + len(word) :]) for at, word in spanning]
        lead = (
            max([*joined, best(text[: gap - 1]) + best(text[gap + 1 :])])
            - best(text[:gap])
            - best(text[gap:])
        )
        assert margins[gap] == (np.clip(lead // 2 + 8, 1, 15) if joined else 0)


def test_a_list_of_terms_is_scaled_by_the_words_that_it_shares():
    words = [chr(0x4E00 + n) * 2 for n in range(30)]
    first = WordList(words, [1000.0] * 30, [""] * 30)
    terms = WordList([*words[:25], "术语"], [5.0] * 25 + [10.0], [""] * 26)
    counts = mixed_counts([first, terms], Folding())
    assert counts["术语"] == pytest.approx(2 * counts[words[0]]) == pytest.approx(2e9 / 30)


def test_counts_decide_between_words_that_the_corpus_never_had(tmp_path):
    pick = random.Random(0)
    words = list({chr(0x4E00 + pick.randrange(300)) + chr(0x4E00 + pick.randrange(300)) for _ in range(6000)})

    def sentences(name, vocabulary):
        lines = (
            " ".join(pick.choice(w) if pick.random() < 0.3 else w for w in pick.sample(vocabulary, 8))
            for _ in range(300)
        )
        return write(tmp_path / name, "\n".join(lines))

    corpus, test = sentences("train", words[:3000]), sentences("test", words[3000:])
    listed = [f"{word}\t1000" for word in words] + [f"{chr(0x4E00 + n)}\t3000" for n in range(300)]
    plain = segmenter.train(corpus, tmp_path / "plain")
    counted = segmenter.train(
        corpus, tmp_path / "counted", lexicon=write(tmp_path / "counts", "\n".join(listed))
    )
    before, after = (row["f1"] for row in segmenter.evaluate(test, [plain, counted]))
    assert after > 0.85 > 0.6 > before and "margin" in load_model(counted).crf.columns


def test_a_users_frequency_is_the_same_evidence(each_path):
    def chance(frequency):
        cutter = Segmenter()
        cutter.add_hint("书店门", frequency=frequency, strength=0)
        return sum(p for words, p in cutter.nbest("他在书店门口等人", 100) if "书店门" in words)

    assert chance(10**7) > 2 * chance(0)
