"""segmenter inside the real programs that it plugs into."""

import json
import subprocess
import sys
import zipfile
from functools import partial

import pytest

from segmenter import Segmenter
from tests.support import ROOT, write

INSTALL = "import segmenter.compat.jieba; segmenter.compat.jieba.install()\n"


def python(code, folder):
    result = subprocess.run([sys.executable, "-c", code], cwd=folder, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    return result.stdout


@pytest.mark.parametrize("source", ["ours", "jieba's interface"])
def test_whoosh(tmp_path, source):
    from whoosh import fields, index, qparser

    from segmenter.compat.jieba.analyse import ChineseAnalyzer
    from segmenter.compat.whoosh import analyzer

    chosen = analyzer(Segmenter(user_dict=["显卡"])) if source == "ours" else ChineseAnalyzer()
    with index.create_in(
        tmp_path, fields.Schema(body=fields.TEXT(analyzer=chosen, stored=True))
    ).writer() as writer:
        for text in ("我在中华人民共和国买了RTX4090显卡。", "北京天气很好"):
            writer.add_document(body=text)
    with index.open_dir(tmp_path).searcher() as searcher:
        parse = qparser.QueryParser("body", searcher.schema).parse
        assert [
            len(searcher.search(parse(q))) for q in ("人民", "rtx", '"北京天气"', '"天气北京"', "上海")
        ] == [1, 1, 1, 0, 0]
        assert ">人民</b>共和国" in searcher.search(parse("人民"))[0].highlights("body")


def test_spacy_from_a_config(tmp_path):
    spacy = pytest.importorskip("spacy", reason="needs the extra `hosts`")
    tokenizer = {"@tokenizers": "segmenter.Tokenizer.v1", "user_dict": ["爱北京"]}
    spacy.blank("zh", config={"nlp": {"tokenizer": tokenizer}}).to_disk(tmp_path)
    document = spacy.load(tmp_path)(text := " 我爱北京  天气 好\n")
    assert document.text == text and [token.text for token in document] == [
        " ",
        "我",
        "爱北京",
        " ",
        "天气",
        "好",
        "\n",
    ]


def test_sphinx_searches_with_our_words(tmp_path):
    write(tmp_path / "conf.py", "language = 'zh_CN'\n")
    write(tmp_path / "index.rst", "手册\n====\n\n这里讲磁控溅射薄膜。\n")
    build = "import jieba; jieba.add_word('控溅射薄', 10**9)\n"
    build += "from sphinx.cmd.build import main; assert main(['-q', '.', 'out']) == 0"
    python(INSTALL + build, tmp_path)
    index = (tmp_path / "out/searchindex.js").read_text("utf-8")
    assert "控溅射薄".encode("unicode_escape").decode() in index


def test_installed_it_gives_jiebas_flags_and_imported_it_keeps_its_own(tmp_path):
    code = "import jieba.posseg, jieba.analyse\nfrom segmenter.compat.jieba import posseg\n"
    code += "for m in (jieba.posseg, posseg): print(*(p.flag for p in m.cut('我的书丢了，Python')))"
    assert python(INSTALL + code, tmp_path) == "r uj n v ul x eng\nr u n v y w nx\n"


def test_a_zipped_package_finds_its_models(tmp_path):
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        for path in (p for p in (ROOT / "segmenter").rglob("*.*") if p.suffix != ".pyc"):
            archive.write(path, path.relative_to(ROOT))
        archive.write(ROOT / "models/general.model", "segmenter/bundled/models/general.model")
    code = "import sys; sys.path.insert(0, 'all.zip'); import segmenter\n"
    assert (
        python(code + "print('all.zip' in segmenter.__file__, *segmenter.cut('我爱北京'))", tmp_path)
        == "True 我 爱 北京\n"
    )


def test_a_frozen_program_finds_its_models(tmp_path):
    pytest.importorskip("PyInstaller", reason="needs the extra `hosts`")
    script = write(
        tmp_path / "program.py", "import segmenter\nprint(*segmenter.cut('我爱北京。' * 40_000)[:3])\n"
    )
    unused = ["pandas", "scipy", "matplotlib", "pyarrow", "PIL", "pytest", "sphinx", "wordcloud", "tkinter"]
    flags = [f"--exclude-module={name}" for name in unused] + [f"--paths={ROOT}"]
    built = subprocess.run(
        [sys.executable, "-m", "PyInstaller", script, *flags], cwd=tmp_path, capture_output=True, text=True
    )
    if "shared library" in built.stderr and built.returncode:
        pytest.skip("needs a Python that was built with --enable-shared")
    assert built.returncode == 0, built.stderr
    result = subprocess.run([tmp_path / "dist/program/program"], capture_output=True, text=True)
    assert (result.stdout, result.stderr) == ("我 爱 北京\n", "")


DOCUMENTS = ["我的電腦坏了", "小猫在睡觉", "今天天气很好", "他去了北京"]
TERMS = partial(Segmenter().cut, mode="terms")


def test_bm25s():
    import bm25s

    index = bm25s.BM25()
    index.index(list(map(TERMS, DOCUMENTS)), show_progress=False)
    found, _ = index.retrieve([TERMS("电脑"), TERMS("猫")], k=1, show_progress=False)
    assert found.tolist() == [[0], [1]]


def test_langchain():
    retrievers = pytest.importorskip("langchain_community.retrievers", reason="needs the extra `hosts`")
    retriever = retrievers.BM25Retriever.from_texts(DOCUMENTS, preprocess_func=TERMS, k=1)
    assert [retriever.invoke(query)[0].page_content for query in ("电脑", "猫")] == DOCUMENTS[:2]


def test_whoosh_with_terms(tmp_path):
    from whoosh import fields, index, qparser

    from segmenter.compat.whoosh import analyzer

    body = fields.TEXT(analyzer=analyzer(mode="terms"), multitoken_query="or", stored=True)
    with index.create_in(tmp_path, fields.Schema(body=body)).writer() as writer:
        for text in DOCUMENTS:
            writer.add_document(body=text)
    with index.open_dir(tmp_path).searcher() as searcher:
        parse = qparser.QueryParser("body", searcher.schema).parse
        assert [searcher.search(parse(query))[0]["body"] for query in ("修电脑", "猫")] == DOCUMENTS[:2]
        assert [len(searcher.search(parse(query))) for query in ('"猫在睡"', '"睡猫"')] == [1, 0]
        assert ">電腦</b>" in searcher.search(parse("电脑"))[0].highlights("body")


def test_mkdocs_material_searches_with_our_words(tmp_path):
    pytest.importorskip("material", reason="needs the extra `hosts`")
    write(tmp_path / "mkdocs.yml", "site_name: x\ntheme: {name: material, language: zh}\n")
    write(tmp_path / "docs/index.md", "# 手册\n\n我爱北京天安门。\n")
    python(INSTALL + "from mkdocs.__main__ import cli; cli(['build', '-q'])", tmp_path)
    index = json.loads((tmp_path / "site/search/search_index.json").read_text("utf-8"))
    assert "我\u200b爱\u200b北京\u200b天安门" in index["docs"][0]["text"]


def test_what_speech_synthesisers_ask_of_jieba_fast(tmp_path):
    code = """
import logging, jieba_fast, jieba_fast.posseg as psg
jieba_fast.setLogLevel(logging.CRITICAL)
flags = {word: flag for word, flag in psg.lcut("他去过北京，看着书，买了iPhone")}
print(*map(flags.get, ["过", "着", "了", "iPhone"]), *jieba_fast.cut_for_search("北京"))
"""
    assert python(INSTALL + code, tmp_path).split() == ["ug", "uz", "ul", "eng", "北京"]


def test_install_takes_a_segmenters_options_and_keeps_added_words(tmp_path):
    code = """
import segmenter.compat.jieba as ours
ours.add_word("爱北京啊")
ours.install(model="open", granularity="long")
import jieba, jieba.posseg
assert jieba.lcut("我爱北京啊，中国工商银行") == ["我", "爱北京啊", "，", "中国工商银行"]
assert [word for word, _ in jieba.posseg.cut("中国工商银行")] == ["中国工商银行"]
"""
    python(code, tmp_path)
