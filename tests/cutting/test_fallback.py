from segmenter import Segmenter


def authors(segmenter, text):
    return {word.text: word.decided_by for word in segmenter.explain(text).words}


def test_the_hmm_decides_only_among_characters_that_the_crf_never_saw(toy_model):
    text = "我们在北京研究鲲鹏麒麟。"
    decided = authors(Segmenter(toy_model), text)
    assert {decided[word] for word in ("我们", "在", "北京")} == {"crf"}
    assert "hmm fallback" in decided.values()
    assert set(authors(Segmenter(toy_model, fallback=False), text).values()) == {"crf"}


def test_a_hint_is_evidence(toy_model):
    assert (
        "hmm fallback" not in authors(Segmenter(toy_model, hints=["鲲鹏麒麟"]), "我们研究鲲鹏麒麟。").values()
    )


def test_every_author_is_named():
    decided = authors(Segmenter(user_dict=["看书吧"]), "我们看书吧a@b.cn")
    assert decided == {"我们": "crf", "看书吧": "user word", "a@b.cn": "rule"}
    assert set(authors(Segmenter(engine="hmm"), "我们看书").values()) == {"hmm"}
