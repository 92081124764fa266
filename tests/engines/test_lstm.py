import subprocess
import sys
from types import SimpleNamespace

import numpy as np
import pytest

import segmenter
from segmenter import Segmenter
from segmenter.model.features.templates import parse_templates
from segmenter.model.scorer import Sequences
from segmenter.model.weights import Weights
from segmenter.text.gaps import CUT, JOIN, OPEN, POSSIBLE_TRANSITIONS, S, allowed_tags
from tests.support import damaged_copies, toy_sentences

torch = pytest.importorskip("torch", reason="needs the extra `neural`")
lstm = pytest.importorskip("segmenter.engines.lstm.training")


@pytest.fixture(scope="module")
def model(toy_corpus):
    return segmenter.train(toy_corpus, toy_corpus.with_name("lstm"), engine="lstm", epochs=4, dev=toy_corpus)


def test_it_learns_and_runs_without_pytorch(model):
    sentences = [[word for word, _ in sentence] for sentence in toy_sentences(40, seed=1)]
    texts, cutter = list(map("".join, sentences)), Segmenter(model)
    assert list(cutter.cut_many(texts)) == sentences
    assert cutter.cut("".join(texts)) == [word for words in sentences for word in words]
    assert {word.decided_by for word in cutter.explain("他在北京看书").words} == {"lstm"}
    assert cutter.cut(" ") == [] and not model.with_suffix(".checkpoint").exists()
    code = "import sys, segmenter; sys.modules['torch'] = None\n"
    code += f"print(*segmenter.Segmenter({str(model)!r}).cut({texts[0]!r}))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).split() == sentences[0]


def test_numpy_gives_pytorchs_scores():
    torch.manual_seed(0)
    templates, random = parse_templates("char[0]", "class[0]"), np.random.default_rng(0)
    network = lstm.Network(templates, [np.arange(1, 301), np.arange(1, 6)], 4).half().float().eval()
    network.output.weight.data *= 16
    rows = random.integers(1, [301, 6], (700, 2))
    spans = np.array([[2, 9], [11, 12], [14, 14], [16, 150], [152, 698]])
    chain = Weights.of_transitions(templates, np.zeros((4, 4)))
    sequences = Sequences({"char": rows[:, 0], "class": rows[:, 1]}, spans)
    found = network.scorer().scores(chain, np.zeros((700, 4), np.int32), sequences) / chain.scale
    for first, end in spans:
        expected = network(torch.tensor(np.pad(rows[first:end], ((2, 2), (0, 0))))[None])[0, 2:-2]
        np.testing.assert_allclose(found[first:end], expected.detach().numpy(), atol=0.01)


def test_the_gradient_through_the_crf():
    gaps = np.array([JOIN, CUT, JOIN, CUT, OPEN, CUT, CUT, JOIN, CUT, JOIN, JOIN], np.uint8)
    allowed = allowed_tags(gaps).reshape(2, 5, 4)
    problem = SimpleNamespace(possible_transitions=POSSIBLE_TRANSITIONS, edge=S)
    torch.manual_seed(0)
    inputs = [torch.randn(shape, dtype=torch.float64, requires_grad=True) for shape in ((2, 5, 4), (4, 4))]
    assert torch.autograd.gradcheck(lambda *each: lstm.chain_loss(*each, allowed, problem, 1.0), inputs)


def test_it_tags(toy_corpus, toy_model, tmp_path):
    tagger = segmenter.train(toy_corpus, tmp_path / "m", task="pos", engine="lstm", epochs=5)
    assert [tag for _, tag in Segmenter(toy_model, tagger=tagger).tag("张伟在上海看书。")] == [
        "nr",
        "p",
        "ns",
        "v",
        "n",
        "w",
    ]


def test_a_damaged_one_is_refused(model, tmp_path, cli):
    for name in damaged_copies(model, tmp_path / "bad"):
        if name.startswith(("lstm.0", "lstm.gates", "lstm.output")):
            assert cli("cut", "-t", "书", "-m", tmp_path / "bad").failed_with("damaged"), name
