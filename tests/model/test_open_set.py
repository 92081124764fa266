"""Nothing restricted goes into an open model, is loaded beside one, or ships in an open wheel."""

import json
import os
import re
import shutil
import subprocess
import sys
import tarfile
import tomllib

import pytest

import hatch_build
from segmenter import Segmenter, evaluate
from segmenter.files.corpora.catalog import catalog, expand_groups
from segmenter.model.bundled import BUNDLED, OPEN, RESTRICTED
from segmenter.recipes.natural import corpus as natural
from segmenter.recipes.reading import written_recipe
from tests.support import ROOT, corpus, run_process, write

OPEN_TERMS = re.compile(r"(CC BY(-SA)? [34]\.0|CC0|MIT|Apache-2\.0|Unlicense|WTFPL|Public domain)\.?( |$)")
OWN_FILES = {"./vocabulary.tsv", "./sentences.txt", "./frames.txt", "./word-tags.tsv"}
MADE_FROM = {
    natural.NAME: natural.SOURCES,
    "gcdt-natural": ["gcdt"],
    "kyoto-natural": ["kyoto"],
    "written": [],
}
TEACHER = tomllib.loads((ROOT / "models/teacher.toml").read_text("utf-8"))


def sources(recipe):
    """The corpora that it learns from, through every model that it names. `held_out` is only avoided."""
    for key in (
        "corpora",
        "with_names",
        "words_alone",
        "dev",
        "lexicon",
        "unlabelled",
        "teacher",
        "tagger",
        "init",
    ):
        given = recipe.get(key, [])
        if isinstance(given, dict):
            yield from sources(given)
            continue
        for name in expand_groups([given] if isinstance(given, str) else given):
            if key in ("teacher", "tagger", "init") and name in BUNDLED:
                yield from sources(written_recipe(name))
            elif name == "./open.labels":
                yield from sources(TEACHER)
            elif name not in OWN_FILES:
                own = name.partition(":")[0]
                yield from MADE_FROM.get(own, [own])


def closed_sources(name):
    return {each for each in sources(written_recipe(name)) if not OPEN_TERMS.match(catalog()[each].terms)}


@pytest.mark.parametrize("name", BUNDLED)
def test_a_model_is_open_if_and_only_if_all_its_sources_are(name):
    assert bool(closed_sources(name)) == (name not in OPEN)


@pytest.mark.parametrize("name", BUNDLED)
def test_its_card_names_every_source(name):
    teacher = written_recipe(name).get("teacher")
    cards = [name, teacher] if teacher in tuple(BUNDLED) else [name]
    text = "".join((ROOT / f"models/{card}.md").read_text("utf-8") for card in cards)
    assert [each for each in sources(written_recipe(name)) if f"`{each}`" not in text] == []


def test_the_novel_on_which_adapt_is_scored_is_in_no_model():
    assert "hongloumeng" not in {each for name in BUNDLED for each in sources(written_recipe(name))}


COMMANDS = """
cut in.txt --adapt --stopwords default --granularity long
cut in.txt --mode terms
tag in.txt --entities
count in.txt --pos n,v --negation
keywords in.txt
explain 我爱北京
discover in.txt
evaluate gold.txt
evaluate gold.txt --task pos
evaluate gold.txt --task chunk
"""
WATCHED = """
import json, os, sys
opened = set()
sys.addaudithook(lambda event, given: event == "open" and opened.add(os.path.basename(str(given[0]))))
from segmenter.cli import run
for command in sys.argv[1].strip().splitlines():
    assert run([*command.split(), *sys.argv[2:]]) == 0, command
import segmenter.compat.jieba as ours
ours.install(model="open")
import jieba.analyse, jieba.posseg
jieba.analyse.extract_tags("我爱北京"), jieba.analyse.textrank("我爱北京"), jieba.posseg.lcut("我爱北京")
jieba.Tokenizer().lcut("我爱北京"), jieba.posseg.POSTokenizer().lcut("我爱北京")
list(jieba.finalseg.cut("北京"))
print(json.dumps(sorted(opened)))
"""


def opened_by_every_command(folder, *more, **options):
    write(folder / "in.txt", "王小红在北京研究自然语言。\n" * 5)
    write(folder / "gold.txt", "我/r 爱/v 北京/ns\n")
    command = [sys.executable, "-c", WATCHED, COMMANDS, *more]
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stderr
    return {name.removesuffix(".model") for name in json.loads(result.stdout.splitlines()[-1])}


def test_naming_open_selects_the_whole_set(tmp_path):
    opened = opened_by_every_command(tmp_path, "-m", "open")
    assert {"open", "open-pos", "open-ner"} < opened and not opened & set(RESTRICTED)
    assert Segmenter().copy(model="open")._models == Segmenter("open")._models


def test_a_package_without_restricted_models(tmp_path, monkeypatch):
    monkeypatch.setattr(hatch_build, "IS_OPEN_ONLY", True)
    hatch_build.Terms(str(ROOT), {}).update(metadata := {})
    assert metadata == {"license": "MIT AND CC-BY-SA-4.0", "license-files": ["LICENSE", "NOTICE"]}
    command = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(command, cwd=ROOT, env=os.environ | OPEN_ONLY, check=True, capture_output=True)
    shutil.unpack_archive(wheel := next(tmp_path.glob("*.whl")), project := tmp_path / "site", "zip")
    assert "-py3-none-" in wheel.name and len(list(project.glob("segmenter/bundled/compiled/*.npz"))) == 1
    assert not {path.stem for path in project.glob("segmenter/bundled/models/*")} & set(RESTRICTED)
    assert "open" in opened_by_every_command(project)
    command = [sys.executable, "-m", "segmenter", "cut", "-t", "我", "-m", "general"]
    refused = subprocess.run(command, cwd=project, capture_output=True, text=True)
    assert refused.returncode == 1 and "SEGMENTER_OPEN_ONLY" in refused.stderr


OPEN_ONLY = {"SEGMENTER_OPEN_ONLY": "1"}


def test_the_variable_works_at_run_time(tmp_path):
    opened = opened_by_every_command(tmp_path, env=os.environ | OPEN_ONLY)
    assert "open-ner" in opened and not opened & set(RESTRICTED)
    copy = shutil.copyfile(ROOT / "models/pos.model", tmp_path / "mine.model")
    for command in (["cut", "-m", "general"], ["tag", "--tagger", copy], ["parse"]):
        refused = run_process(*command, "-t", "我", env=OPEN_ONLY)
        assert refused.returncode == 1 and b"SEGMENTER_OPEN_ONLY is set" in refused.stderr


def test_an_open_sdist_holds_no_restricted_model(tmp_path):
    command = [sys.executable, "-m", "hatchling", "build", "-t", "sdist", "-d", tmp_path]
    subprocess.run(command, cwd=ROOT, env=os.environ | OPEN_ONLY, check=True, capture_output=True)
    with tarfile.open(next(tmp_path.glob("*.tar.gz"))) as archive:
        names = {name.partition("/")[2] for name in archive.getnames()}
    assert {"models/open.model", "models/open.labels", "NOTICE"} < names and "NOTICE-RESTRICTED" not in names
    assert not [name for name in names for model in RESTRICTED if name.startswith(f"models/{model}.")]


@pytest.mark.parametrize("name", OPEN)
def test_the_notice_credits_every_source(name):
    notice = " ".join((ROOT / "NOTICE").read_text("utf-8").split())
    assert [each for each in sources(written_recipe(name)) if catalog()[each].credit not in notice] == []


def test_its_words_are_the_natural_ones():
    assert (
        Segmenter("open").cut("因此华为成为一个赚美元的公司") == "因此 华为 成为 一个 赚 美元 的 公司".split()
    )
    assert Segmenter("open").tag("我们昨天在北京吃了饭")[:4] == [
        ("我们", "r"),
        ("昨天", "t"),
        ("在", "p"),
        ("北京", "ns"),
    ]


def test_on_dev_data():
    assert evaluate(corpus("sxu", "train"), "open")[0]["f1"] > 0.90
    assert evaluate(corpus("uner", "dev"), "open", task="chunk")[0]["from_raw_text"]["f1"] > 0.70
