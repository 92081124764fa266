import gzip

import pytest

from segmenter import InputError
from segmenter.files.corpora.chunk_labels import bioes_labels, chunks_of
from segmenter.files.corpora.reading import read_corpus
from segmenter.files.corpora.word_lists import read_word_list
from tests.support import write

WORDS = ["[", "市", "图书馆", "借出", "1/2", "/"]


def conllu_row(number, word, tag="X"):
    return "\t".join([str(number), word, "_", tag, *"______"]) + "\n"


@pytest.mark.parametrize(
    "text",
    [
        "[ 市\t图书馆\u3000借出  1/2 /\r\n\r\n",
        "[/w 市/n 图书馆/n 借出/v 1/2/m //w",
        "19980101-01-001-002/m  [/w  [市/n  图书馆/n]nt  借出/v  1/2/m  //w\n",
        "# text = x\n" + conllu_row("1-2", "[市") + "".join(conllu_row(n, w) for n, w in enumerate(WORDS, 1)),
        "[ S\n市 S\n图 B\n书 M\n馆 E\n借\tB\n出\tE\n1 B\n/ M\n2 E\n/ S\n\n",
    ],
    ids=["words", "tagged", "brackets", "conllu", "bmes"],
)
def test_formats_are_told_apart(tmp_path, text):
    assert [sentence.words for sentence in read_corpus(write(tmp_path / "c", text))] == [WORDS]


def test_the_format_can_be_given(tmp_path):
    assert read_corpus(write(tmp_path / "c", "km/h m/s"), "words")[0].words == ["km/h", "m/s"]


@pytest.mark.parametrize(
    ("text", "task", "message"),
    [
        ("今天早上下了一场很大的雨。\n", "segment", "has no spaces"),
        (" \n", "segment", "holds no sentences"),
        ("我/r 来/v\n他/r 走 了/u\n", "segment", "line 2: '走' has no tag"),
        ("我 S\n图 B\n书 S\n", "segment", "line 3: S cannot stand"),
        ("我 S\n图 B\n", "segment", "line 2: the sentence ends inside"),
        (conllu_row(1, "我") * 2 + "3\t来\n", "segment", "line 3: a CoNLL-U row"),
        ("我 来\n他 ⟦走了\n", "segment", "line 2: ⟦ has no partner"),
        ("我 来\n", "pos", "line 1: a word has no part of speech"),
        ("我 r O\n来 v O\n京 B-LOC\n", "chunk", "line 3: 2 columns where 3"),
        ("我 O\n来 O\n京 LOC\n", "chunk", "line 3: 'LOC' is no chunk label"),
    ],
)
def test_a_malformed_corpus_names_the_place(tmp_path, text, task, message):
    with pytest.raises(InputError, match=message):
        read_corpus(write(tmp_path / "c", text), task=task, partial=True)


@pytest.mark.parametrize(
    ("run", "people"),
    [
        ("李 明", "李明"),
        ("李 明 王 小红 张 伟", "李明 王小红 张伟"),
        ("欧阳 小雪 赵 刚", "欧阳小雪 赵刚"),
        ("林 郑 小芳", "林郑小芳"),
        ("安德烈 李 明", "安德烈 李明"),
    ],
)
def test_a_run_of_names_may_hold_several_people(tmp_path, run, people):
    path = write(tmp_path / "c", " ".join(f"{word}/nr" for word in run.split()) + " 说/v")
    assert read_corpus(path, whole_names=True)[0].words == [*people.split(), "说"]


def test_entities_come_from_tags_and_brackets(tmp_path):
    path = write(tmp_path / "c", "李/nr 明/nr 在/p [北京/ns 大学/n]nt 和/c 上海/ns")
    assert read_corpus(path, task="chunk")[0].chunks == [(0, 1, "nr"), (2, 4, "nt"), (5, 6, "ns")]


@pytest.mark.parametrize("labels", ["I-a I-a B-a O I-b", "B-a I-a B-a O B-b", "B-a E-a S-a O S-b"])
def test_chunk_schemes(labels):
    assert bioes_labels(chunks_of(labels.split()), 5) == ["B-a", "E-a", "S-a", "O", "S-b"]


def test_word_lists(tmp_path):
    assert read_word_list(write(tmp_path / "plain", "学习 3 v\n\n书\n")).words == ["学习", "书"]
    cedict = read_word_list(
        write(tmp_path / "c.gz", gzip.compress("# note\n學生 学生 [xue2 sheng5] /pupil/\n".encode()))
    )
    assert (cedict.words, cedict.simplified) == (["學生", "学生"], {"學": "学"})


@pytest.mark.parametrize("first", ["[xue2 sheng5]", "[[xue2sheng5]]"])
def test_cedict_of_either_version_or_both(tmp_path, first):
    cedict = read_word_list(
        write(tmp_path / "c", f"學生 学生 {first} /pupil/\n電腦 电脑 [[dian4nao3]] /computer/\n")
    )
    assert cedict.words == ["學生", "学生", "電腦", "电脑"] and cedict.simplified["腦"] == "脑"


@pytest.mark.parametrize(
    "tags",
    ["B I I I I B B I", "B B2 B3 M E S B E", "B I I I E S B E", "b m m m e s b e", "B I I I I S B I"],
)
def test_any_set_of_position_tags(tmp_path, tags):
    rows = "".join(f"{c}\t{tag}\n" for c, tag in zip("人民共和国的北京", tags.split(), strict=True))
    path = write(tmp_path / "a", f"{rows}\n\ufeff\tS\n\n\tS\n\n{rows}")
    assert [sentence.words for sentence in read_corpus(path)] == [["人民共和国", "的", "北京"]] * 2
