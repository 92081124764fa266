import json

import pytest

from tests.support import run_process, write

SRT = """1
00:00:01,000 --> 00:00:03,500 X1:10
{\\an8}<i>我爱北京</i>天气很好
2024

2
00:00:04,000 --> 00:00:05,000
他说<font color="#ff0000">北京</font>
"""
VTT = """WEBVTT 北京的故事

NOTE 这是注释
还是注释

第一幕
00:01.000 --> 00:03.000 align:start
<v 王小红>我爱北京&amp;上海
"""


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_only_the_cues_text_is_cut(cli, tmp_path, ending):
    path = write(tmp_path / "a.srt", SRT.replace("\n", ending), "gbk")
    cut = SRT.replace("我爱北京</i>天气很好", "我 爱 北京</i> 天气 很 好").replace("他说", "他 说 ")
    assert cli("cut", path).out == cut == run_process("cut", stdin=SRT.encode()).stdout.decode()
    assert cli("count", path, "--min-length", "2").out == "北京\t2\n2024\t1\n天气\t1\n"


def test_webvtt(cli, tmp_path):
    path = write(tmp_path / "a.vtt", VTT)
    assert cli("cut", path).out == VTT.replace("我爱北京&amp;上海", "我 爱 北京 &amp;上海")
    assert cli("count", path, "--min-length", "2").out == "上海\t1\n北京\t1\n"
    rows = cli("cut", path, "--format", "jsonl").out.splitlines()
    assert [json.loads(row)["text"] for row in rows] == [""] * 7 + ["我爱北京 上海"]


def test_a_cues_number_at_the_end_of_a_block(cli, tmp_path, monkeypatch):
    path = write(tmp_path / "a.srt", SRT * 20)
    whole = cli("count", path).out
    monkeypatch.setattr("segmenter.files.reading._CHUNK", 7)
    assert cli("count", path).out == whole


@pytest.mark.parametrize(
    ("name", "content", "kind"),
    [
        ("a.html", "<p>北京</p>", "HTML"),
        ("a.txt", "<!DOCTYPE html>北京", "HTML"),
        ("a", "[Script Info]\n北京", "ASS"),
    ],
)
def test_other_markup_gets_a_hint(cli, tmp_path, name, content, kind):
    outcome = cli("cut", write(tmp_path / name, content), "--adapt")
    assert outcome.status == 0 and "北京" in outcome.out and outcome.err.count(f"{kind}, whose markup") == 1
