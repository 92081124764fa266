import pytest

import segmenter
from segmenter import ModelError, Segmenter
from tests.support import toy_sentences, write, write_tagged


@pytest.fixture(scope="module")
def encoder(tmp_path_factory):
    transformers = pytest.importorskip("transformers", reason="needs the extra `neural`")
    torch = pytest.importorskip("torch", reason="needs the extra `neural`")
    folder = tmp_path_factory.mktemp("encoder")
    characters = sorted({c for sentence in toy_sentences() for word, _ in sentence for c in word} | {"0"})
    tokens = ["[PAD]", "[UNK]", "[CLS]", "[SEP]", "[MASK]", *characters]
    write(folder / "vocab.txt", "\n".join(tokens))
    torch.manual_seed(0)
    config = transformers.BertConfig(
        vocab_size=len(tokens),
        hidden_size=32,
        num_hidden_layers=3,
        num_attention_heads=2,
        intermediate_size=32,
        initializer_range=0.2,
    )
    transformers.BertModel(config).save_pretrained(folder)
    return folder


@pytest.fixture(scope="module")
def teacher(encoder, toy_corpus):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("segmenter.engines.bert.training._ENCODER_RATE", 3e-3)  # this one was never pretrained
        return segmenter.train(
            toy_corpus, encoder / "teacher.model", engine="bert", encoder=encoder, epochs=50, dev=toy_corpus
        )


def test_it_learns_and_works_as_any_model_does(teacher, tmp_path, cli):
    held_out = write_tagged(tmp_path / "held-out", toy_sentences(40, seed=1))
    assert segmenter.evaluate(held_out, teacher)[0]["f1"] > 0.97
    words = write(tmp_path / "words", "在北\n历史 0\n")
    assert cli("cut", "-m", teacher, "-u", words, "-t", "我们在北京研究历史。a@b.cn").out.split()[1::6] == [
        "在北",
        "a@b.cn",
    ]
    cutter, line = Segmenter(teacher), "我们在北京研究历史。"
    assert cutter.cut(line * 40) == next(cutter.cut_many([line * 40, line]))
    assert "".join(cutter.cut(line * 40)) == line * 40
    assert {word.decided_by for word in cutter.explain(line).words} == {"bert"}
    assert "".join(cutter.cut("研究生命" * 99)) == "研究生命" * 99 and cutter.cut("") == []


def test_its_file_is_safetensors_and_damage_is_noticed(teacher, tmp_path):
    from safetensors.numpy import load_file

    assert "output.weight" in load_file(teacher)
    content = teacher.read_bytes()
    for at in (20, len(content) // 2, len(content) - 1):
        for damaged in (content[:at], content[:at] + bytes([content[at] ^ 1]) + content[at + 1 :]):
            with pytest.raises(ModelError, match=r"damaged|not a segmenter"):
                Segmenter(write(tmp_path / "bad", damaged))


def test_an_interrupted_run_resumes_to_the_same_model(encoder, toy_corpus, tmp_path):
    def train(name, on_progress):
        return segmenter.train(
            toy_corpus, tmp_path / name, engine="bert", encoder=encoder, epochs=3, on_progress=on_progress
        )

    def interrupt(progress):
        if progress.done == 5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt, match="resumes"):
        train("stopped", interrupt)
    reports = []
    assert train("stopped", reports.append).read_bytes() == train("whole", print).read_bytes()
    assert any("Resuming at step 5" in report.note for report in reports)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["stopped", "whole"]


def test_mistakes_get_one_line(cli, teacher, toy_corpus, tmp_path):
    train = ["train", toy_corpus, "-o", tmp_path / "m"]
    assert cli(*train, "--engine", "bert", "--encoder", tmp_path).failed_with("no encoder")
    assert cli(*train, "--engine", "bert", "--task", "pos").failed_with("only for --task segment")
    assert cli(*train, "--init", teacher).failed_with("only a CRF")
    assert cli("adapt", toy_corpus, "-m", teacher, "-o", tmp_path / "m").failed_with("only a CRF")


def test_without_the_extra_the_error_names_it(cli, toy_corpus, tmp_path, monkeypatch):
    monkeypatch.setattr("segmenter.base.extras.find_spec", lambda name: None)
    assert cli("train", toy_corpus, "--engine", "bert", "-o", tmp_path / "m").failed_with("extra `neural`")
