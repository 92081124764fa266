"""The vocabulary, the frames and the converted treebank."""

from collections import Counter

import pytest

from segmenter.files.corpora.reading import read_corpus
from segmenter.files.corpora.sentence import Sentence
from segmenter.files.corpora.word_lists import WordList, read_word_list
from segmenter.recipes.distilling.settling import settled
from segmenter.recipes.frames import with_slots_filled
from segmenter.recipes.natural.aligning import Token
from segmenter.recipes.natural.corpus import natural_corpus
from segmenter.recipes.natural.decisions import Decisions
from segmenter.recipes.natural.words import natural_words
from segmenter.tagging.training import renaming
from segmenter.training.data.vocabulary import with_organisations, with_words_joined
from tests.support import ROOT, corpus

TYPES = set("company brand app homonym organisation product term slang dish medicine place person".split())


def test_each_line_of_the_vocabulary_is_whole():
    rows = [line.split("\t") for line in (ROOT / "models/vocabulary.tsv").read_text("utf-8").splitlines()]
    assert [row for row in rows if len(row) != 3 or not row[1].isdigit() or row[2] not in TYPES] == []
    assert [word for word, times in Counter(row[0] for row in rows).items() if times > 1] == []


def test_trusted_words_mend_a_teachers_cut_but_never_cross_it():
    sentence = Sentence(["被", "种", "草", "各种", "草莓", "吃瓜", "啊呀"], unlabelled=frozenset([5, 6]))
    mended = with_words_joined(sentence, {"种草", "吃瓜"})
    assert (mended.words, mended.unlabelled) == (["被", "种草", "各种", "草莓", "吃瓜", "啊呀"], {5})


def test_brands_become_organisations():
    sentence = Sentence(["索尼", "和", "索尼", "公司"], tags=["nz", "c", "nz", "n"], chunks=[(2, 4, "nt")])
    mended = with_organisations(sentence, {"索尼"})
    assert (mended.tags[0], mended.chunks) == ("nt", [(0, 1, "nt"), (2, 4, "nt")])


def test_a_slot_prefers_a_filler_that_its_neighbour_could_take():
    lists = [
        WordList(list("白王李张"), [1.0] * 4, [""] * 4, name="surnames"),
        WordList(["告白"], [0.0], ["word"], {"東": "东"}),
        read_word_list(ROOT / "models/vocabulary.tsv"),
    ]
    frames = [Sentence(["转告", "{person}"]), Sentence(["{organisation}"])]
    made = with_slots_filled(frames, lists, 200, for_tagger=False, seed=0)
    assert 100 < sum(each.words[-1][0] == "白" for each in made) < 150
    assert all((len(s.words[0]) > 3) == bool(s.unlabelled) for s in made)


@pytest.mark.parametrize(
    ("theirs", "ours"),
    [
        ("一/CD 个/NNB 人/NN 成/VV 为/VV 科学/NN 家/SFN 们/SFN", "一个 人 成为 科学家 们"),
        ("三/CD 个/NNB 人/NN 的/DEC 个/NNB 人/NN", "三 个 人 的 个人"),
        ("2004/CD 年/NNB 5/CD 月/NNB 住/VV 3/CD 年/NNB", "2004年 5月 住 3 年"),
        ("也是/VC 最大/JJ 不同/JJ 岛上/NN 该国/NN", "也 是 最 大 不同 岛 上 该 国"),
        ("王/NNP 世纲/NNP 是/VC 美国/NNP 人/SFN 副/PFA 总统/NN", "王世纲 是 美国 人 副 总统"),
    ],
)
def test_natural_words(theirs, ours):
    decisions = Decisions.read(WordList([], [], []), WordList([], [], []))
    tokens = [Token(*item.split("/")) for item in theirs.split()]
    assert [token.text for token in natural_words(tokens, decisions)] == ours.split()


def test_the_conversion_keeps_the_text():
    original = read_corpus(corpus("uner", "dev"))
    for name, split in (("uner", "train"), ("gsd", "train"), ("cedict", "words"), ("wordfreq", "words")):
        corpus(name, split)
    assert [each.text for each in read_corpus(natural_corpus("dev"))] == [each.text for each in original]


def test_a_dictionary_settles_a_teachers_doubts():
    words = ["高血压", "还是", "艰苦奋斗"]
    dictionary = WordList(words, [0] * 3, ["noun", "word", "idiom"], simplified={"壓": "压"})
    doubted = Sentence(["高血压", "还是", "要", "艰苦", "奋斗", "三五天"], unlabelled=frozenset([0, 1, 5]))
    (sentence,) = settled([doubted], [dictionary])
    assert sentence.words == ["高血压", "还是", "要", "艰苦奋斗", "三五天"]
    assert sentence.unlabelled == {1, 4}


def test_a_renamed_sentence_keeps_its_context(monkeypatch):
    monkeypatch.setattr(renaming, "LONGEST_PLAIN_LIST", 0)
    titles = WordList(["东吴大学", "王安忆"], [0, 0], ["", ""])
    named = Sentence(["王明", "在", "北京", "大学", "教书"], chunks=[(0, 1, "nr"), (2, 4, "nt")])
    (copy,) = renaming.Renamer([titles], 0).copies([named, Sentence(["好"], chunks=[])])
    assert copy.words == ["王安忆", "在", "东吴大学", "教书"]
    assert copy.chunks == [(0, 1, "nr"), (2, 3, "nt")]
