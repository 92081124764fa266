import re

import pytest

import hatch_build
import segmenter
from segmenter.analysis.keywords.background import bundled_background
from segmenter.api.loading import load_model, read_model
from segmenter.cutting.long_words.table import bundled_table
from segmenter.model.bundled import BUNDLED, OPEN, RESTRICTED, model_path
from segmenter.recipes.natural.corpus import natural_corpus
from tests.support import ROOT, corpus, write


@pytest.mark.parametrize("name", BUNDLED)
def test_each_is_small_and_has_a_recipe_and_a_card(name):
    path = model_path(name)
    assert path.stat().st_size <= 14e6
    assert path.with_suffix(".toml").exists() and path.with_suffix(".md").exists()


@pytest.mark.parametrize("name", BUNDLED)
def test_each_passes_the_checks_that_loading_by_name_skips(name):
    assert read_model(model_path(name)).checksum == load_model(name).checksum


def dev_f1(name, split, model="general", **options):
    return segmenter.evaluate(corpus(name, split), model, **options)[0]["f1"]


@pytest.mark.parametrize(("name", "split", "least"), [("sxu", "train", 0.92), ("gsd", "dev", 0.80)])
def test_general_on_text_that_it_never_saw(name, split, least):
    score = dev_f1(name, split)
    assert score >= least
    assert dev_f1(name, split, rules=False) - score <= 0.002
    assert dev_f1(name, split, fallback=False) - score <= 0.001


def test_the_hmm():
    assert dev_f1("sxu", "train", engine="hmm") >= 0.77


@pytest.mark.parametrize("name", ["gsd", "gsd-simp"])
def test_ud(name):
    assert dev_f1(name, "dev", "ud") >= 0.955


def test_cantonese():
    assert dev_f1("hkcancor", "dev", "cantonese") >= 0.95


@pytest.mark.parametrize(
    ("model", "name", "split", "task", "least"),
    [
        ("cantonese-pos", "hkcancor", "dev", "pos", 0.90),
        ("ner", "uner", "dev", "chunk", 0.69),
        ("open-ner", "uner", "dev", "chunk", 0.70),
        ("ner", "weibo-ner", "dev", "chunk", 0.49),
        ("open-ner", "weibo-ner", "dev", "chunk", 0.40),
    ],
)
def test_floors_of_the_taggers(tmp_path, model, name, split, task, least):
    (record,) = segmenter.evaluate(corpus(name, split), model, task=task)
    assert (record["accuracy"] if task == "pos" else record["from_raw_text"]["f1"]) >= least


@pytest.mark.parametrize(("model", "least"), [("open-pos", 0.92), ("pos", 0.74)])
def test_floors_on_gsd_with_converted_tags(model, least):
    corpus("uner", "dev"), corpus("gsd-simp", "dev"), corpus("cedict", "words")
    assert segmenter.evaluate(natural_corpus("dev"), model, task="pos")[0]["accuracy"] >= least


@pytest.mark.parametrize("read", [bundled_table, bundled_background])
def test_a_table_that_is_cut_short(tmp_path, monkeypatch, read):
    for name in ("long-words.table", "keywords.table"):
        write(tmp_path / name, (ROOT / "models" / name).read_bytes()[:2_000_000])
    monkeypatch.setattr("segmenter.model.bundled.bundled_folder", lambda name: tmp_path)
    with pytest.raises(segmenter.ModelError, match=r"cut short.*Install"):
        read.__wrapped__()


def test_cantonese_has_its_own_tagger():
    assert ("冇", "v1") in segmenter.Segmenter("cantonese").tag("我而家冇錢")


def test_todays_text():
    cutter = segmenter.Segmenter()
    assert {"理由", "显存", "重启"} < set(
        cutter.cut("七天无理由退货。显卡的显存不够用，电脑重启之后还是不行")
    )
    assert not {"nr"} & {tag for _, tag in cutter.tag("比亚迪和特斯拉都在降价，我只想躺平")}
    assert cutter.entities("他在中国科学院计算技术研究所工作")[0][::3] == ("中国科学院计算技术研究所", "nt")


@pytest.mark.parametrize("model", ["general", "open"])
def test_names(model):
    cutter = segmenter.Segmenter(model)
    names = cutter.entities("华为和腾讯都在招人，阿里巴巴投资了美团")
    assert [name[::3] for name in names] == [(name, "nt") for name in ("华为", "腾讯", "阿里巴巴", "美团")]
    assert cutter.entities("罗非鱼很好吃。他为人耿直，常吃何首乌。") == []
    tags = dict(cutter.tag("14:30开会，2024-05-01到期，比分3:1，２４：００，2024/5/1"))
    assert [word for word, tag in tags.items() if tag == "t"] == [
        "14:30",
        "2024-05-01",
        "２４：００",
        "2024/5/1",
    ]


def test_the_notices_give_every_models_terms():
    notices = [(ROOT / name).read_text("utf-8") for name in ("NOTICE", "NOTICE-RESTRICTED")]
    terms = hatch_build.OPEN_TERMS, hatch_build.RESTRICTED_TERMS
    for notice, declared, models in zip(notices, terms, (OPEN, RESTRICTED), strict=True):
        assert set(declared.split(" AND ")) - {"MIT"} == set(
            re.findall(r"(?m)^(?:CC-|LicenseRef-)\S+", notice)
        )
        assert all(f" {name}.model" in notice for name in models)
    assert set(hatch_build.RESTRICTED) == set(RESTRICTED)


@pytest.mark.parametrize("model", ["general", "open"])
def test_names_in_everyday_text(model):
    cutter = segmenter.Segmenter(model)
    assert cutter.entities("周一开会，周五交报告，秋冬新款下周到货") == []
    assert ("雷军", "nr") in [name[::3] for name in cutter.entities("雷军表示，明年会更好")]
    assert "一次性" in cutter.cut("请不要用一次性筷子")
    assert cutter.cut("秦霜怒道：“住手！”")[0] == "秦霜"
    assert "中共" not in cutter.cut("这次检查中共发现三处隐患")


@pytest.mark.parametrize(
    "model",
    ["general", pytest.param("open", marks=pytest.mark.xfail(strict=True, reason="it reads X军 as an army"))],
)
def test_a_person_who_acts_as_a_firm_does(model):
    assert segmenter.Segmenter(model).entities("雷军昨天发布了新手机")[0][::3] == ("雷军", "nr")
