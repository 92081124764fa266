import random
from collections import Counter
from itertools import chain

import pytest

from segmenter import Segmenter
from segmenter.analysis.new_words.census import Census
from segmenter.text.properties import to_text
from tests.support import run_process, write

NAMES = ["拾花", "望晴", "安儿", "听雪"]
FRAMES = [
    "{}笑道，你先回去罢。",
    "只见{}从外面进来了。",
    "众人都问{}怎么了。",
    "{}听了，便把书递给{}。",
    "老太太叫{}去倒茶。",
    "{}和{}在院子里说话。",
    "这是{}的主意。",
    "{}忙起身让座。",
    "他看着{}半天没有作声。",
    "{}想了一想，又对{}说了。",
]
_pick = random.Random(0)
NOVEL = [_pick.choice(FRAMES).format(*_pick.sample(NAMES, 2)) for _ in range(600)]


def share_whole(lines):
    words = Counter(word for line in lines for word in line)
    return min(words[name] / "".join(NOVEL).count(name) for name in NAMES)


def test_names_that_recur_come_out_whole(each_path):
    cutter = Segmenter()
    assert share_whole(cutter.cut_many(NOVEL, adapt=True)) > 0.9
    assert share_whole(cutter.cut_many(NOVEL)) < 0.7  # and the segmenter itself is as it was


def test_an_iterator_a_file_and_a_pipe_agree(tmp_path, cli):
    wanted = list(Segmenter().cut_many(NOVEL, adapt=True))
    assert list(Segmenter().cut_many(iter(NOVEL), adapt=True)) == wanted
    path = write(tmp_path / "novel", "\n".join(NOVEL), "gbk")
    text = "".join(" ".join(w) + "\n" for w in wanted)
    assert cli("cut", "--adapt", path).out == text
    assert run_process("cut", "--adapt", stdin=path.read_bytes()).stdout.decode() == text


def test_the_users_words_win():
    cutter = Segmenter()
    cutter.remove_word(NAMES[0])
    assert not any(NAMES[0] in line for line in cutter.cut_many(NOVEL, adapt=True))


@pytest.mark.parametrize("texts", [[], [""], ["a b"], ["好"], ["好" * 50], ["\ud800好\u200b好好"]])
def test_any_text_can_be_adapted_to(texts):
    assert ["".join(words) for words in Segmenter().cut_many(texts, adapt=True)] == [
        "".join(t.split()) for t in texts
    ]


def test_bad_input_gets_its_usual_error(tmp_path, cli):
    assert cli("cut", "--adapt", tmp_path / "none").failed_with("no such file")
    path = write(tmp_path / "bad", "我爱北京\n".encode() * 9 + b"\xff\n")
    assert cli("cut", "--adapt", path, "--encoding", "utf-8").failed_with("line 10")


def test_the_census_counts_as_a_search_does():
    cutter = Segmenter()
    census, text = Census(NOVEL[:80], cutter._pipeline()), "\n".join(NOVEL[:80])
    words = Counter(cutter.cut(text))
    for tally in census.tallies(4, 2):
        strings = [to_text(census.codes[at : at + tally.length]) for at in tally.first]
        assert tally.counts.tolist() == [text.count(string) for string in strings] != []
        assert (tally.whole * tally.counts).round().tolist() == [words[string] for string in strings]


def test_a_title_is_counted_after_every_surname():
    lines = [frame.format("钟经理", "许医师") for frame in FRAMES] * 30
    words = Counter(word for line in Segmenter().cut_many(lines, adapt=True) for word in line)
    assert words["经理"] == 300 and words["医师"] == 90


def test_a_common_word_takes_no_character_that_recurs_beside_it():
    lines = [frame.format("钟经理", "许医师") for frame in FRAMES] * 30
    before, after = (Counter(chain(*Segmenter().cut_many(lines, adapt=each))) for each in (False, True))
    assert after["经理"] >= before["经理"] > 200 and after["医师"] >= before["医师"] > 0
