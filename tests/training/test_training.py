from dataclasses import replace

import numpy as np
import pytest

import segmenter
from segmenter import InputError, ModelError, OptionError, OutputError, Segmenter
from segmenter.api.loading import read_model
from segmenter.files.corpora.reading import read_corpus
from segmenter.model.features.extraction import Extractor
from segmenter.model.features.lexicon import NO_WORD, Lexicon
from segmenter.text.folding import Folding
from segmenter.training.crfpp_templates import read_templates
from segmenter.training.data.flat_corpus import FlatCorpus
from segmenter.training.data.known_words import with_corpus
from segmenter.training.optimisers.sgd_epoch import regularise
from tests.support import ROOT, corpus, toy_sentences, write, write_tagged, write_words


@pytest.fixture
def held_out(tmp_path):
    return write_tagged(tmp_path / "held-out.txt", toy_sentences(40, seed=1))


@pytest.fixture
def train(toy_corpus, tmp_path):
    return lambda name="m", corpora=toy_corpus, **options: segmenter.train(
        corpora, tmp_path / name, **options
    )


@pytest.mark.parametrize("engine", ["crf", "hmm"])
@pytest.mark.parametrize(("task", "score"), [("segment", "f1"), ("pos", "accuracy"), ("chunk", "f1")])
def test_every_task_and_engine_learns_the_toy_grammar(train, held_out, task, score, engine):
    model = train(task=task, engine=engine, dev=held_out)
    assert segmenter.evaluate(held_out, model, task=task)[0][score] > 0.95
    assert (read_model(model).crf is None) == (engine == "hmm")


def test_the_same_seed_gives_the_same_file(train):
    assert train("a", seed=5).read_bytes() == train("b", seed=5).read_bytes()
    first, other = (np.concatenate(read_model(train("c", seed=seed)).crf.rows) for seed in (5, 6))
    assert not np.array_equal(first, other)


def test_one_character_is_a_corpus(train, tmp_path):
    assert "".join(Segmenter(train(corpora=write(tmp_path / "c", "好"))).cut("你好世界")) == "你好世界"


def test_the_penalty_step_minimises_its_objective():
    grid = np.linspace(-2, 2, 40_001)
    states, average = np.array([[[-1.5, -0.1, 0.05, 0.9], [4] * 4]], np.float32), np.zeros((1, 4), np.float32)
    objectives = (grid - states[0, 0, :, None]) ** 2 / (2 * 0.5) + 0.3 * abs(grid) + 2 * grid**2 / 2
    regularise(states, average[:0], average, 0.25, 1.0, 0.3, 2.0)
    assert states[0, 0] == pytest.approx(grid[objectives.argmin(axis=1)], abs=1e-4)
    assert average[0] == pytest.approx(states[0, 0] / 4)


def test_l1_gives_a_smaller_model(train):
    loose, tight = (read_model(train(l1=l1)).crf.feature_count for l1 in (0, 2))
    assert tight < loose / 2


def test_a_block_does_not_see_its_own_words(toy_corpus):
    sentences = read_corpus(toy_corpus)
    sentences[0] = replace(sentences[0], words=["鲲鹏"])
    flat = FlatCorpus.of(sentences, Folding(), 2)
    lexicon, kinds_at = with_corpus(Lexicon(), flat, len(flat.folded), 4)
    assert Extractor(lexicon, ())(flat.folded, kinds_at)["starts_kind"][2] == NO_WORD
    assert Extractor(lexicon, ())(flat.folded)["starts_kind"][2] != NO_WORD


def interrupt_the_third_epoch(progress):
    if progress.description.startswith("Epoch 3/"):
        raise KeyboardInterrupt


def test_early_stopping_keeps_the_best_epoch(train, tmp_path):
    # The better the model learns its corpus, the worse it does on characters that all stand alone.
    dev = write(
        tmp_path / "dev", "\n".join(" ".join("".join(word for word, _ in s)) for s in toy_sentences(20))
    )
    reports = []
    model = train(
        corpora=write_words(tmp_path / "c", toy_sentences(3)), dev=dev, epochs=40, on_progress=reports.append
    )
    scores = [float(report.note.split("F1")[1].split()[0]) for report in reports if report.note]
    assert round(100 * read_model(model).provenance["dev_score"], 2) == max(scores) > scores[-1]
    assert len(scores) < 40


def test_an_interruption_saves_the_best_epoch_beside_the_output(train, tmp_path):
    output = write(tmp_path / "my.model", "precious")
    with pytest.raises(KeyboardInterrupt, match=r"my\.interrupted\.model"):
        train("my.model", on_progress=interrupt_the_third_epoch)
    assert output.read_text() == "precious"
    assert read_model(tmp_path / "my.interrupted.model").provenance["epoch"] == 2


def test_partial_labels_teach_what_they_say(train, tmp_path):
    lines = [f"⟦{''.join(word for word, _ in s[:3])}⟧ 研 究 ⟦历史。⟧" for s in toy_sentences(60)]
    labelled = write_words(tmp_path / "full", [s for s in toy_sentences() if ("研究", "v") not in s])
    model = train(corpora=[labelled, write(tmp_path / "partial", "\n".join(lines))])
    assert Segmenter(model).cut("我们在北京研究历史。") == ["我们", "在", "北京", "研", "究", "历史", "。"]
    assert "历史。" not in read_model(model).vocabulary


def test_unlabelled_text_adds_variety_and_entropy_sharpens(train, tmp_path):
    lines = (ROOT / "corpora/sample.txt").read_text("utf-8").split()
    raw, few = write(tmp_path / "raw", "\n".join(lines)), write_words(tmp_path / "few", toy_sentences(20))
    plain, sharp = (train(f"m{weight}", few, unlabelled=raw, entropy=weight) for weight in (0, 1))
    assert "variety4" in read_model(plain).crf.columns
    for line in lines:
        before, after = (Segmenter(model, fallback=False).nbest(line, 1)[0][1] for model in (plain, sharp))
        assert after > before


def test_fine_tuning_learns_the_new_and_keeps_the_old(train, tmp_path):
    text = "我们采用磁控溅射靶制备薄膜。"
    assert "磁控溅射靶" not in segmenter.cut(text)
    lines = [
        f"{who} {verb} 磁控溅射靶 {rest} 。"
        for who in ("他们", "工厂", "该 方法")
        for verb in ("使用", "更换", "需要")
        for rest in ("", "进行 镀膜")
    ]
    tuned = Segmenter(train(corpora=write(tmp_path / "c", "\n".join(lines)), init="general"))
    assert "磁控溅射靶" in tuned.cut(text)
    assert tuned.cut("我們今天討論經濟發展的問題") == ["我們", "今天", "討論", "經濟", "發展", "的", "問題"]


def test_a_chunker_from_columns_gives_only_well_formed_spans(train, tmp_path):
    rows = [
        "".join(f"{word} {tag} {'I-NP' if tag[0] in 'nmqar' else 'O'}\n" for word, tag in s)
        for s in toy_sentences()
    ]
    columns = write(tmp_path / "np", "\n".join(rows))
    model = train(corpora=columns, task="chunk")
    assert segmenter.evaluate(columns, model, task="chunk")[0]["types"]["NP"]["f1"] == 1
    assert ("3本书", 7, 10, "NP") in Segmenter(chunker=model).entities("我们在北京讨论3本书。")


@pytest.mark.parametrize(
    "line", ["U1:%x[5,0]", "U1:%x[0,2]", "B1:%x[0,2]", "X1:%x[0,0]", "U1:%x[0]", "U1:bias"]
)
def test_unsupported_templates_name_their_line(tmp_path, line):
    with pytest.raises(InputError, match="line 3: "):
        read_templates(write(tmp_path / "t", f"# comment\nU0:%x[0,0]\n{line}\nB\n"))


def test_mistaken_options(train, toy_corpus):
    for options in ({"epochs": 0}, {"l2": -1}, {"l1": float("nan")}, {"engine": "svm"}, {"format": "xml"}):
        with pytest.raises(OptionError):
            train(**options)
    with pytest.raises(ModelError, match="tags parts of speech"):
        train(init="pos")
    with pytest.raises(OutputError, match="both an input and the output"):
        segmenter.train(toy_corpus, toy_corpus)


def test_closed_gsd(train):
    assert segmenter.evaluate(corpus("gsd", "dev"), train(corpora=corpus("gsd", "train")))[0]["f1"] >= 0.935
