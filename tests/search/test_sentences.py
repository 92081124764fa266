import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.sentences import score
from segmenter import Segmenter
from tests.support import corpus, write

CUTTER = Segmenter()


@pytest.mark.parametrize(
    "marked",
    [
        "今天下雨。|明天呢？|不知道！",
        "真的吗？！|太好了。。。|走吧",
        "他说：“你好。”|我没理他。",
        "他说：“你好。|再见。”|我没理他。",
        "“你好！”他说。|我没理他。",
        "他喊了一声“救命！”就跑了。|没人听见。",
        "“为什么？”，他想。",
        '他说:"你好。"|我没理他。',
        "我看了《谁动了我的奶酪？》这本书。|不错。",
        "他（真的吗？）来了。|（完。）|下一章",
        "天渐渐黑了……|他还没回来。",
        "我……我不知道。|苹果、香蕉……等等都有。",
        "圆周率约3.14，版本是1.2.3。|对。",
        "见https://a.com/b?c=1!d和www.x.cn/?q。|好。",
        "1. 打开电源。|2. 按下按钮。|3.等待。",
        "Dr. Smith met J. K. Rowling in the U.S. last year.| It cost $3.50.| Really?| Yes!",
        "It was 2020.| Then it rained, e.g. on Monday.",
        "我用Python.|它很好用!|你呢?",
        "判断a!=b或x?y:z。",
        "第一行\n|第二行\r\n\r\n|第三行",
    ],
)
def test_where_sentences_end(marked):
    found = CUTTER.sentences(marked.replace("|", ""))
    assert [sentence.text for sentence in found] == [part.strip() for part in marked.split("|")]


@given(st.text('我说a1。！?.…“”"《》（） \n\u200b', max_size=40))
def test_nothing_but_blanks_is_dropped(text):
    found = CUTTER.sentences(text)
    assert "".join("".join(each.text for each in found).split()) == "".join(text.split())
    assert all(text[start:end] == own == own.strip() != "" for own, start, end in found)


def test_a_line_for_each(cli, tmp_path):
    assert cli("cut", "--sentences", "-t", "我爱北京。你呢？").out == "我 爱 北京 。\n你 呢 ？\n"
    path = write(tmp_path / "in.txt", "我爱北京。你呢？\n\n" * 12_000)
    ids = [
        row
        for row in cli("cut", path, path, "--sentences", "--format", "conllu").out.split("\n")
        if "sent_id" in row
    ]
    assert len(set(ids)) == len(ids) == 48_000
    assert (
        json.loads(cli("cut", "--sentences", "-t", "好。你呢", "--format", "jsonl").out.split("\n")[1])[
            "text"
        ]
        == "你呢"
    )
    assert cli("cut", write(tmp_path / "t.csv", "a\n好\n"), "--column", "a", "--sentences").failed_with(
        "--sentences"
    )
    assert cli(
        "cut",
        write(tmp_path / "bad", "好。好。\n".encode() + b"\xff\n"),
        "--sentences",
        "--encoding",
        "utf-8",
    ).failed_with("line 2")


def test_on_gsd():
    corpus("gsd", "dev")
    assert score("gsd").f1 > 0.95


@pytest.mark.parametrize(
    "sentences",
    [
        ['他笑道：“你来了。"', "她不答。"],
        ['他笑道："你来了。”', '她说："是。"', "走了。"],
        ["他道：“好。", '就这样罢！"', '"不行。"'],
        ['这是上一段的话。"', "众人笑道：“是。”"],
    ],
)
def test_quotes_of_mixed_kinds(sentences):
    assert [sentence.text for sentence in Segmenter().sentences("".join(sentences))] == sentences
