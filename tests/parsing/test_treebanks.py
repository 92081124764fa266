import nltk
import pytest

from segmenter import InputError
from segmenter.files.corpora.reading import read_corpus
from tests.support import corpus, write

SINICA = "#1:1.[0] S(agent:NP(property:NP(Head:Nab:門)|Head:Nab:貓)|Head:VC2:看|goal:NP(Head:Nab:書))"
SINICA += "#。(PERIODCATEGORY)\n"
PENN = """<S ID=1>
( (IP-HLN (NP-SBJ (-NONE- *pro*))
    (VP (VV 看)
        (NP-OBJ=2 (PU -LRB-) (NN 书)))) )
</S>
(ROOT (NP (NN 猫)))
"""


def test_sinica(tmp_path):
    (sentence,) = read_corpus(write(tmp_path / "t", SINICA, "big5"), encoding="big5")
    assert str(sentence.tree) == "(S (NP (NP (Nab 門)) (Nab 貓)) (VC2 看) (NP (Nab 書)))"
    assert (sentence.tree._head, sentence.chunks) == (1, [(0, 1, "NP"), (3, 4, "NP")])


def test_penn(tmp_path):
    first, second = read_corpus(write(tmp_path / "t", PENN))
    assert (first.line, first.words, first.tags) == (2, ["看", "(", "书"], ["VV", "PU", "NN"])
    assert [str(first.tree), str(second.tree)] == [
        "(IP (VP (VV 看) (NP (PU -LRB-) (NN 书))))",
        "(NP (NN 猫))",
    ]
    assert first.tree.draw() == "IP ─── VP ─┬─ VV 看\n           └─ NP ─┬─ PU (\n                  └─ NN 书"


@pytest.mark.parametrize(
    ("good", "bad"),
    [
        *(
            (SINICA, bad)
            for bad in ("NP(Head:Nab:貓", "NP(Head:Nab:貓))", "NP(貓)", "NP()", "貓", "NP(a:" * 999)
        ),
        *(
            ("(NP (NN 猫))\n", bad)
            for bad in ("(NP (NN 猫)", "(NP (NN 猫)))", "(NP 猫 (NN 猫))", "()", "猫", "(A " * 999)
        ),
    ],
    ids=lambda text: text[:12],
)
def test_a_malformed_tree_names_its_line(tmp_path, good, bad):
    with pytest.raises(InputError, match=r"t.* 3.*malformed tree"):
        read_corpus(write(tmp_path / "t", f"{good}{good}{bad}\n{good}"), task="parse")


def test_sinica_is_read_as_nltk_reads_it():
    path = corpus("sinica")
    lines, sentences = path.read_text("utf-8").splitlines(), read_corpus(path)
    assert len(sentences) == 1000 and lines[0].startswith("#10:")
    for line, sentence in zip(lines, sentences, strict=True):
        if "[" not in (text := line.partition(" ")[2].rpartition(")#")[0] + ")") and "Head:Head" not in text:
            assert nltk.Tree.fromstring(str(sentence.tree)) == nltk.tree.sinica_parse(text)
