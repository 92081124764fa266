import json
import random

import pytest

from segmenter import Segmenter
from segmenter.files.corpora.raw_text import read_raw_text
from tests.support import write


@pytest.fixture
def novel(tmp_path):
    pick = random.Random(0).choice
    before = ["他拿起", "这就是", "没有人见过", "她终于找到", "大家都想要", "传说中的", "为了", "师父留下"]
    after = ["。", "，心里很高兴。", "之后就走了。", "吗？", "已经很久了。", "和一封信。"]
    things = ["照夜灯", "寒月令", "一本书", "宝剑", "地图", "钥匙", "一个办法"]
    return write(
        tmp_path / "novel.txt", "".join(f"{pick(before)}{pick(things)}{pick(after)}\n" for _ in range(400))
    )


def test_discover_writes_what_user_dict_reads(cli, novel, tmp_path):
    found = json.loads(cli("discover", novel, "--json", "-o", tmp_path / "new.txt").out)
    (lamp,) = (new for new in found[:3] if new["word"] == "寒月令" in new["example"])
    assert lamp["count"] == novel.read_text("utf-8").count("寒月令")
    assert 2 < lamp["entropy"] <= 3
    assert "寒月令" in cli("cut", "-t", "寒月令人", "-u", tmp_path / "new.txt").out.split()


def test_adapt_learns_the_texts_words(cli, novel, tmp_path):
    assert cli("adapt", novel, "-o", tmp_path / "m").status == 0
    lines = [line for line in novel.read_text("utf-8").split() if "寒月令" in line]
    before, after = (
        sum("寒月令" in words for words in Segmenter(m).cut_many(lines)) for m in ("general", tmp_path / "m")
    )
    assert before < after == len(lines)


@pytest.mark.parametrize("command", ["discover", "adapt"])
def test_texts_with_nothing_to_learn(cli, tmp_path, command):
    assert cli(command, write(tmp_path / "latin", "hello"), "-o", tmp_path / "out").status == 0
    assert cli(command, write(tmp_path / "empty", "\n"), "-o", tmp_path / "out").failed_with(
        "empty", "no text"
    )


def test_a_large_text_is_sampled_evenly(tmp_path):
    raw = read_raw_text(
        [write(tmp_path / "big", "甲甲甲\n" * 500_000 + "乙乙乙\n" * 500_000)], None, limit=1_000_000
    )
    assert 0.2 < raw.share <= 0.25
    assert raw.lines.count("甲甲甲") / len(raw.lines) == pytest.approx(0.5, abs=0.12)
