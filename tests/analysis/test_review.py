"""`Review`, and the usual cuts that its answers are."""

import io
import pickle
import random

import pytest
from rich.cells import cell_len

import segmenter
from benchmarks.review import Gold, curve
from segmenter import InputError, OptionError, OutputError, Question, Review, Segmenter
from segmenter.cli.reviewing.screen import Screen
from segmenter.cli.views.drawing import new_console
from tests.support import COMMAND, ROOT, corpus, on_path, run_process, write

NAME = "听雨"  # a maid's, and also a verb with its object
FRAMES = [
    "{}笑道：“我知道了。”",
    "太太叫{}去倒茶。",
    "{}忙起身让座。",
    "他对{}说了几句话。",
    "{}听了，便出去了。",
]
LINES = [frame.format(NAME) for frame in FRAMES] * 4 + (ROOT / "corpora/sample.txt").read_text(
    "utf-8"
).split()


def about(text):
    return Question(text, 0, [], [])


def times_whole(cutter, word=NAME):
    return sum(words.count(word) for words in cutter.cut_many(LINES))


def test_the_first_question_is_a_name_that_comes_apart():
    review = Review(LINES, cutter := Segmenter())
    before, question = times_whole(cutter), next(review)
    assert (question.text, question.count) == (NAME, 20) and before < 10
    assert sum(count for _, count in question.cuts) <= 20 and all(
        NAME in "".join(words) for words, _ in question.cuts
    )
    assert len({after[:1] for _, _, after in question.examples}) == 5
    assert review.answer(question, [NAME], "nr") == 20 - before and times_whole(cutter) == 20
    assert (NAME, "nr") in cutter.tag(LINES[1]) and (NAME, "nr") in [
        (e.text, e.type) for e in cutter.entities(LINES[1])
    ]
    texts = [each.text for each in review]
    assert NAME not in texts and len(texts) == len(set(texts)) > 20


def test_the_context_wins_where_it_is_plain(each_path):
    review = Review(["他是研究生。", "研究生命起源"], cutter := Segmenter())
    review.answer(about("研究生"), ["研究生"])
    assert cutter.cut("研究生命起源") == ["研究", "生命", "起源"] and "研究生" in cutter.cut("他是研究生。")


def test_a_split_and_no_word(each_path):
    text = "我们学习自然语言"
    assert Segmenter().cut(text)[:2] == ["我们", "学习"]
    review = Review([text], cutter := Segmenter())
    assert review.answer(about("我们"), ["我", "们"]) == 1 == review.answer(about("学习"), None)
    assert cutter.cut(text)[0] == "我" and "学习" not in cutter.cut(text)
    assert [review.undo().text for _ in range(2)] == ["学习", "我们"] and cutter.cut(text) == Segmenter().cut(
        text
    )
    with pytest.raises(OptionError, match="nothing to undo"):
        review.undo()


@pytest.mark.parametrize(
    ("words", "tag"), [("我们", None), ([], None), (["我"], None), (["我", "们"], "r"), (["我们"], "人 名")]
)
def test_a_bad_answer_changes_nothing(words, tag):
    review = Review(["我们"], cutter := Segmenter())
    with pytest.raises(OptionError):
        review.answer(about("我们"), words, tag)
    assert not cutter._dictionary and not cutter._dictionary.usual


@pytest.mark.parametrize("seed", range(3))
def test_the_saved_file_gives_the_reviewed_cut_on_both_paths(seed, tmp_path):
    pick, path = random.Random(seed), write(tmp_path / "my.dict", "云原生 120 nz\n1 ~ 10\t\n")
    review = Review(LINES, cutter := Segmenter(hints=path))
    for _, question in zip(range(25), review, strict=False):
        text, at = question.text, pick.randrange(1, len(question.text))
        review.answer(question, *pick.choice([([text], "ns"), ([text],), (None,), ([text[:at], text[at:]],)]))
        review.save(path)
        if pick.random() < 0.2:
            review.undo()
    review.save(path)
    reviewed = list(cutter.tag_many(LINES))
    assert reviewed != list(Segmenter().tag_many(LINES)) and path.read_text("utf-8").startswith(
        "云原生 120 nz\n1 ~ 10\t\n"
    )
    for again in (
        on_path("plain", hints=path),
        on_path("kernel", hints=path),
        pickle.loads(pickle.dumps(cutter)),
    ):
        assert list(again.tag_many(LINES)) == reviewed
    assert [cutter.nbest(line, 1)[0][0] for line in LINES] == [
        [word for word, _ in line] for line in reviewed
    ]
    assert cutter.tokenize(LINES[0], confidence=True) and list(map(cutter.cut, LINES)) == list(
        cutter.cut_many(LINES)
    )


def test_usual_lines_may_be_written_by_hand(tmp_path):
    cutter = Segmenter(hints=write(tmp_path / "d", f"{NAME} ~ {NAME} nr\n我们 ~ 我 们\n学习 ~ 学 习 0.1\n"))
    assert (NAME, "nr") in cutter.tag(LINES[1]) and cutter.cut("我们学习") == ["我", "们", "学习"]
    with pytest.raises(InputError, match=r"line 2: .*one word"):
        Segmenter(hints=write(tmp_path / "d", "好\n我们 ~ 我 们 r\n"))


def test_a_forced_word_wins_and_is_not_asked_about():
    review = Review(LINES, cutter := Segmenter(user_dict=[NAME, "雨笑"]))
    assert NAME not in [each.text for each in review]
    review.answer(about("雨笑道"), ["雨", "笑道"])
    assert "雨笑" in cutter.cut("雨笑道")


@pytest.mark.parametrize("texts", [[], [""], ["abc 123"], ["\u200b", "好"]])
def test_nothing_to_ask(texts):
    assert list(Review(texts, Segmenter())) == []


def test_a_long_text_is_sampled_and_its_counts_are_scaled(monkeypatch):
    monkeypatch.setattr("segmenter.api.review.SAMPLE_CHARACTERS", 60_000)
    review = Review(LINES[:5] * 4000, Segmenter())
    assert len(review._sample.text) < 61_000 and next(review).count == pytest.approx(20_000, rel=0.02)


def test_the_text_is_never_written_over(tmp_path):
    path = write(tmp_path / "story.txt", "\n".join(LINES))
    with pytest.raises(OutputError, match="both an input"):
        Review(segmenter.Documents(path), Segmenter()).save(path)


def test_piped_answers_are_saved_and_a_second_run_resumes(tmp_path):
    table, output = (
        write(tmp_path / "t.csv", "id,text\n" + "".join(f'1,"{line}"\n' for line in LINES)),
        tmp_path / "my.dict",
    )
    command = "review", table, "--column", "text", "-o", output
    first = run_process(*command, stdin="ｗ\nu\n2\ns\n".encode())
    assert first.returncode == 0 and output.read_text("utf-8").startswith(f"{NAME} ~ {NAME} nr ")
    assert "1 answer changed" in first.stdout.decode() and len(output.read_text("utf-8").splitlines()) == 1
    second = run_process(*command, stdin="n\n别的 词\n".encode())
    assert second.returncode == 1 and b"line 2" in second.stderr and second.stderr.count(b"\n") == 1
    assert (
        not second.stdout.decode().lstrip().startswith(f"{NAME} ")
        and len(output.read_text("utf-8").splitlines()) == 2
    )


def test_on_a_terminal_of_60_columns_with_an_input_method(tmp_path):
    pexpect = pytest.importorskip("pexpect")
    story, output = write(tmp_path / "story.txt", "\n".join(LINES)), tmp_path / "my.dict"
    arguments = [*COMMAND[1:], "review", str(story), "-o", str(output)]
    child = pexpect.spawn(COMMAND[0], arguments, dimensions=(24, 60), encoding="utf-8", timeout=60)
    for keys, answer in (
        ("２", "person"),
        ("u", "Undone"),
        ("8 \r", "听 / 雨"),
        ("u", "Undone"),
        ("听、雨\r", "听 / 雨"),
    ):
        child.expect("quit.*>")
        child.send(keys)
        child.expect(answer + r"\.")
    child.expect("quit.*>")
    child.send("0")
    child.expect("1 answer changed")
    assert output.read_text("utf-8").startswith(f"{NAME} ~ 听 雨 ")


def test_a_screen_fits_and_is_aligned():
    examples = [("很长的前文" * 4, NAME, "很长的后文" * 4), ("a\x1b[2J[b]", NAME, ""), ("", NAME, "道")]
    console = new_console(file=io.StringIO(), width=60)
    console.print(Screen(Question(NAME, 3, [(["听", "雨"], 3)], examples)))
    rows = console.file.getvalue().splitlines()
    assert max(map(cell_len, rows)) <= 60 and "\x1b" not in "".join(rows)
    assert {cell_len(row.partition(NAME)[0]) for row in rows[2:] if NAME in row} == {28}


def test_answers_mend_a_novel():
    corpus("novel", "dev")
    (f1, crossings), *_, (f1_after, crossings_after) = (
        map(float, each.split(", ")) for each in curve(Gold("novel"))
    )
    assert f1_after > f1 + 1 and crossings_after < min(crossings, 1.5)
