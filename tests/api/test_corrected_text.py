"""Work that a user has corrected is kept."""

import re

import pytest

import segmenter
from segmenter import InputWarning, Segmenter
from segmenter.cli.repl.entries import entries_of
from tests.support import COMMAND, FIXTURES, run_process, toy_sentences, write, write_words

TAGGED = "[轻食/n 碗店/n]nt 的/u 袭人/nr 说/v TCP/IP/nx [捂脸]/w 。/w\n袭人/nr 不/d 满意/a\n"


def test_counting_keeps_words_and_tags(cli, tmp_path):
    path = write(tmp_path / "t.txt", TAGGED + "北京 的 TCP/IP\n")
    counts = dict(line.split("\t") for line in cli("count", path, "--pretokenized").out.splitlines())
    assert (counts["袭人"], counts["轻食"], counts["碗店"], counts["TCP/IP"], counts["的"]) == tuple("21122")
    assert cli("count", path, "--pretokenized", "--pos", "nr,ns").out == "袭人\t2\n北京\t1\n"
    assert ("不满意", 1) in segmenter.count([TAGGED], pretokenized=True, negation=True)
    assert segmenter.count(["他/PN 来/VV"], pretokenized=True, pos="VV") == [("来", 1)]


def test_our_own_cut_gives_what_the_raw_text_does(cli, tmp_path):
    lines = ["深度学习模型的训练需要大量数据和machine learning经验。", "", "球队赢得了比赛的冠军。"]
    raw = write(tmp_path / "raw.txt", "\n".join(lines))
    jobs = ["count"], ["keywords", "--lines"], ["keywords", "--together", "--lines", "--pos", "n"]
    for maker in ("cut", "tag"):
        cut = write(tmp_path / "cut.txt", cli(maker, raw).out)
        for job in (
            *jobs,
            ["classify", "--explain", "--classifier", FIXTURES / "release-2/format-2-classify.model"],
        ):
            assert cli(*job, cut, "--pretokenized").out == cli(*job, raw).out != ""


def test_fine_tuning_says_what_it_gains(cli, toy_model, tmp_path):
    apart = [
        [(character, "") for word, _ in sentence for character in word] for sentence in toy_sentences(60)
    ]
    outcome = cli("train", write_words(tmp_path / "c", apart), "--init", toy_model, "-o", tmp_path / "m")
    before, after = map(
        float, re.search(r"F1 on 12 held-out lines: (.*) before, (.*) after", outcome.err).groups()
    )
    assert after > before and "warning" not in outcome.err


def test_and_warns_of_a_loss(toy_model, tmp_path):
    """Every fifth line is held out, and those alone keep the model's convention."""
    lines = [
        s if at % 5 == 4 else [(c, "") for w, _ in s for c in w] for at, s in enumerate(toy_sentences(300))
    ]
    with pytest.warns(InputWarning, match="made the model worse: 100.00 became"):
        segmenter.train(write_words(tmp_path / "c", lines), tmp_path / "m", init=toy_model)
    assert Segmenter(tmp_path / "m").cut("北京")


@pytest.mark.parametrize(
    ("typed", "entries"),
    [
        ("邢夫人 薛姨妈", [("邢夫人", None), ("薛姨妈", None)]),
        ("邢夫人 nr、薛姨妈/nr", [("邢夫人", "nr"), ("薛姨妈", "nr")]),
        ("主营业地 n", [("主营业地", "n")]),
        ("machine learning", [("machine learning", None)]),
        ("华为 Mate 60", [("华为 Mate 60", None)]),
        ("plan b", [("plan b", None)]),
    ],
)
def test_the_repl_reads_words_as_a_person_means_them(typed, entries):
    assert entries_of(typed) == entries


def test_the_repl_lists_corrections_and_changes_granularity():
    typed = (
        ":add 邢夫人 薛姨妈\n:add 云原生 120\n:granularity long\n:add 甲乙 n\n:undo\n:list\n中国工商银行\n"
    )
    done = run_process("repl", stdin=typed.encode())
    assert done.stdout.decode().replace("?", "").splitlines()[-2:] == [
        "1. added 邢夫人, 薛姨妈  unsaved",
        "中国工商银行",
    ]
    assert "frequency" in done.stderr.decode()


def test_the_repl_asks_before_it_loses_corrections(tmp_path):
    child = pytest.importorskip("pexpect").spawn(
        COMMAND[0], [*COMMAND[1:], "repl"], encoding="utf-8", timeout=60
    )
    for prompt, typed in (
        (">", ":add 轻食碗"),
        ("Added.*>", ":quit"),
        ("Save to:", str(tmp_path / "my.dict")),
    ):
        child.expect(prompt)
        child.sendline(typed)
    child.expect("Saved 1 entry")
    assert child.wait() == 0 and (tmp_path / "my.dict").read_text("utf-8") == "轻食碗\n"
