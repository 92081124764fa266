"""The people and places that `--adapt` finds."""

import pickle
from statistics import fmean

import pytest

import segmenter
from benchmarks.cast import shares
from segmenter import Segmenter
from tests.support import FIXTURES, corpus, write

FRAMES = [
    "{}笑道：“我知道了。”",
    "太太叫{}去倒茶。",
    "{}低声道：“你先回去。”",
    "他对{}说了几句话。",
    "{}听了，便到落雁谷去了。",
    "那丫头道：“{}不在这里。”",
    "{}道：“我从落雁谷来。”",
    "众人都在落雁谷等{}。",
    "忽然道：“王夫人和{}呢？”",
]
PEOPLE = "听雨", "琥珀", "石小磊"
LINES = [frame.format(name) for frame in FRAMES for name in PEOPLE] * 3


def test_people_and_places_hold_in_every_job():
    cutter, people = Segmenter(), dict.fromkeys(PEOPLE, 27)
    assert not people.items() <= dict(segmenter.count(LINES, pos="nr")).items()
    assert dict(segmenter.count(LINES, pos="nr", adapt=True)) == people | {"王夫人": 9}
    assert segmenter.count(LINES, pos="ns", adapt=True) == [("落雁谷", 27)]
    names = [(each.text, each.type) for line in cutter.entities_many(LINES, adapt=True) for each in line]
    assert [names.count((name, "nr")) for name in PEOPLE] == [27] * 3
    (found,) = segmenter.keywords(["\n".join(LINES)], pos="nr", adapt=True, phrases=False)
    assert {each.text for each in found} == {*PEOPLE, "王夫人"}


def test_a_users_tag_wins_and_another_tag_set_gets_none_of_ours(tmp_path):
    cutter = Segmenter(user_dict=write(tmp_path / "d", "琥珀 9 nz\n"))
    assert {tag for line in cutter.tag_many(LINES, adapt=True) for word, tag in line if word == "琥珀"} == {
        "nz"
    }
    tagger = segmenter.train(write(tmp_path / "c", "他/PRON 来/VERB\n" * 9), tmp_path / "m", task="pos")
    assert {tag for line in Segmenter(tagger=tagger).tag_many(LINES, adapt=True) for _, tag in line} <= {
        "PRON",
        "VERB",
    }


@pytest.mark.parametrize("verb", ["曰", "道"])
def test_a_verb_of_speaking_joins_no_name(verb):
    lines = [
        f"{name}{verb}：“{said}”"
        for name in ("操", "玄德", "云长", "贾琏", "瑜")
        for said in ("善。", "不可。", "何也？")
    ] * 9
    words = [word for line in Segmenter().cut_many(lines, adapt=True) for word in line]
    assert words.count(verb) == len(lines)


def test_an_adapted_model_keeps_what_adapt_finds(tmp_path):
    learned = segmenter.adapt(write(tmp_path / "story", "\n".join(LINES)), tmp_path / "m")
    cutter, wanted = Segmenter(tmp_path / "m"), list(Segmenter().tag_many(LINES, adapt=True))
    assert set(PEOPLE) <= set(learned) and list(cutter.tag_many(LINES)) == wanted
    assert list(pickle.loads(pickle.dumps(cutter)).tag_many(LINES)) == wanted
    assert cutter.copy(model="general").cut(LINES[3]) == Segmenter().cut(LINES[3])
    cutter.split_word(["听", "雨"])
    assert "听雨" not in cutter.cut(LINES[3])


def test_what_release_4_stored_opens():
    stored = FIXTURES / "release-4"
    for cutter in (Segmenter(stored / "adapted.model"), Segmenter(hints=stored / "answers.dict")):
        assert ("听雨", "nr") in cutter.tag("太太叫听雨去倒茶。")
    assert pickle.loads((stored / "segmenter.pickle").read_bytes()).cut("我们叫听雨") == [
        "我",
        "们",
        "叫",
        "听雨",
    ]


def test_the_people_of_a_novel_are_counted():
    corpus("hongloumeng", "raw")
    assert fmean(shares("general", True).values()) >= 0.93
