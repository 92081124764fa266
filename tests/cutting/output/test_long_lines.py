import pytest

from tests.support import ROOT, write

SENTENCES = (ROOT / "corpora/story.txt").read_text("utf-8").replace("\n", ' "a\\b" 讨\u200b论。')


@pytest.fixture
def in_pieces(monkeypatch):
    def shrink():
        for name, size in (("PIECE", 1000), ("_CONTEXT", 300), ("_LONGEST_WORD", 4000)):
            monkeypatch.setattr(f"segmenter.cutting.output.long_lines.{name}", size)

    return shrink


@pytest.mark.parametrize(
    "command",
    [
        "cut",
        "cut -d // --no-punct --mode search",
        "cut --format bmes",
        "cut --format conllu --no-punct",
        "cut --format conllu",
        "tag --entities --format jsonl",
        "count",
    ],
)
def test_pieces_give_what_the_whole_line_does(cli, tmp_path, in_pieces, command):
    path = write(tmp_path / "in", f"{SENTENCES * 30}\n我爱北京\n")
    whole = cli(*command.split(), path)
    in_pieces()
    assert cli(*command.split(), path) == whole and whole.status == 0


@pytest.mark.parametrize("unit", ["北京天气", "哈", "a", " ", "，"])
def test_a_line_without_sentences_loses_nothing(cli, tmp_path, in_pieces, monkeypatch, unit):
    in_pieces()
    monkeypatch.setattr("segmenter.cutting.pipeline.MAX_LINE_BYTES", 6000)  # no piece may be longer
    output = cli("cut", "--mode", "words", "-d", "||", write(tmp_path / "in", unit * 9000)).out
    assert output.replace("||", "") == (unit * 9000).strip() + "\n"
    assert unit != "北京天气" or set(output.strip().split("||")) == {"北京", "天气"}
