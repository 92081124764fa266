import inspect
import io
import subprocess
import sys

import jieba as real
import jieba.analyse as real_analyse
import jieba.posseg as real_posseg
import pytest

from segmenter import InputWarning
from segmenter.compat import jieba
from segmenter.compat.jieba import analyse, finalseg, posseg
from tests.support import write

TEXT = "他来到  北京大学\r\n学习Python，很开心"
FUNCTIONS = (
    "cut lcut cut_for_search lcut_for_search tokenize load_userdict add_word del_word suggest_freq initialize"
    " get_DAG get_FREQ get_dict_file calc enable_parallel disable_parallel enable_paddle"
)
ANALYSE = "extract_tags textrank set_stop_words set_idf_path TFIDF TextRank"


def parameters(function):
    return [(p.name, p.kind, p.default) for p in inspect.signature(function).parameters.values()]


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        *(
            (getattr(jieba, name), getattr(real, name))
            for name in [*FUNCTIONS.split(), "setLogLevel", "Tokenizer"]
        ),
        *((getattr(analyse, name), getattr(real_analyse, name)) for name in ANALYSE.split()),
        (posseg.cut, real_posseg.cut),
        (posseg.lcut, real_posseg.lcut),
    ],
)
def test_signatures(ours, theirs):
    assert [each for each in parameters(ours) if each[0] != "options"] == parameters(theirs)


@pytest.mark.parametrize(
    "call",
    [
        lambda j: j.cut(TEXT),
        lambda j: j.cut(TEXT.encode("gbk"), HMM=False),
        lambda j: j.lcut(TEXT, cut_all=True),
        lambda j: j.cut_for_search(TEXT),
        lambda j: j.lcut_for_search(TEXT),
        lambda j: j.tokenize(TEXT, mode="search"),
    ],
)
def test_shapes(call):
    ours, theirs = call(jieba), call(real)
    assert type(ours) is type(theirs)
    assert set(map(type, ours)) == set(map(type, theirs))


def test_whitespace_is_kept_as_jieba_keeps_it():
    assert "".join(jieba.cut(TEXT)) == TEXT
    assert [t for t in jieba.tokenize(TEXT) if t[0].isspace()] == [
        t for t in real.tokenize(TEXT) if t[0].isspace()
    ]


def test_full_mode_gives_every_word():
    assert {"研究", "研究生", "生命", "的"} <= set(jieba.lcut("研究生命的起源", cut_all=True))


def test_added_words_are_strong_hints():
    tokenizer = jieba.Tokenizer()
    assert "看书吧" not in tokenizer.lcut("去看书吧学C++")
    tokenizer.load_userdict(io.BytesIO("\ufeff看书吧 5 n\nC++ nz\n和服\n".encode()))
    assert {"看书吧", "C++"} <= set(tokenizer.cut("去看书吧学C++"))
    assert "和服" not in tokenizer.lcut("提供产品和服务")
    assert tokenizer.suggest_freq(("图书", "馆"), True) < 10 and tokenizer.lcut("图书馆") == ["图书", "馆"]
    tokenizer.del_word("产品")
    assert "产品" not in tokenizer.lcut("提供产品") and "产品" in jieba.lcut("提供产品")


def test_posseg():
    pairs = posseg.lcut("我 爱北京")
    assert [tuple(pair) for pair in pairs] == [tuple(pair) for pair in real_posseg.lcut("我 爱北京")]
    assert (pairs[0].word, pairs[0].flag, str(pairs[0]), repr(pairs[0])) == (
        "我",
        "r",
        "我/r",
        "pair('我', 'r')",
    )


@pytest.mark.parametrize(
    ("tune", "text", "word", "is_there"),
    [
        (lambda j: j.add_word("中国人民银行", 10**6), "中国人民银行宣布降息", "中国人民银行", True),
        (lambda j: j.suggest_freq("台中", True), "「台中」正确应该不会被切开", "台中", True),
        (lambda j: j.suggest_freq("台中", True), "在这个平台中搜索", "台中", False),
        (lambda j: j.del_word("高速公路"), "高速公路旁有一家店", "公路", True),
        (lambda j: j.suggest_freq(("中", "将"), True), "如果放到旧字典中将出错", "中将", False),
    ],
)
def test_tuning_does_what_it_does_in_jieba(tune, text, word, is_there):
    for tokenizer in (real.Tokenizer(), jieba.Tokenizer()):
        tune(tokenizer)
        assert (word in tokenizer.lcut(text)) == is_there


def test_frequencies_and_the_graph():
    tokenizer = jieba.Tokenizer()
    assert not tokenizer.initialized and tokenizer.FREQ["的"] > tokenizer.FREQ["北京"] > 1000
    total = tokenizer.total
    tokenizer.add_word("京天", 7, "nz")
    assert tokenizer.initialized and tokenizer.total == total + 7
    assert tokenizer.get_DAG("北京天x") == {0: [0, 1], 1: [1, 2], 2: [2], 3: [3]}
    assert "\n京天 7 nz\n" in tokenizer.get_dict_file().read().decode()
    tags = posseg.POSTokenizer(tokenizer).word_tag_tab
    assert (tags["京天"], tags["北京"], tags.get("天京北")) == ("nz", "ns", None)
    assert "".join(finalseg.cut(TEXT)) == TEXT


@pytest.mark.parametrize("name", ["extract_tags", "textrank"])
@pytest.mark.parametrize("options", [{}, {"withWeight": True}, {"allowPOS": ["n", "ns"], "withFlag": True}])
def test_keywords_have_jiebas_shapes(name, options):
    text = "北京的公司发布了手机，手机的价格不高，公司希望手机在北京畅销"
    ours, theirs = (getattr(module, name)(text, 2, **options) for module in (analyse, real_analyse))
    assert [type(each).__name__ for each in ours] == [type(each).__name__ for each in theirs]
    assert "手机" in repr(ours) and "手机" in repr(theirs)


def test_with_the_same_idf_the_weights_are_jiebas(tmp_path):
    idf, text = str(write(tmp_path / "idf", "北京 2.5\n天气 4\n上海 9")), "北京 天气 北京 手机"
    ours, theirs = (
        module.TFIDF(idf).extract_tags(text, withWeight=True) for module in (analyse, real_analyse)
    )
    assert ours == theirs


@pytest.mark.parametrize("flags", [[], ["-d"], ["-p", "-d", "|"], ["-a", "-n"]])
def test_the_command_line(flags):
    ours, theirs = (
        subprocess.run(
            [sys.executable, "-m", name, "-q", *flags], input="我爱北京\n".encode(), capture_output=True
        )
        for name in (jieba.__name__, "jieba")
    )
    assert ours.stdout == theirs.stdout != b""


def test_the_attributes_that_programs_read():
    assert analyse.TFIDF.STOP_WORDS == real_analyse.TFIDF.STOP_WORDS and type(analyse.TFIDF.STOP_WORDS) is set
    for name in ("re_userdict", "re_eng"):
        assert getattr(jieba, name).pattern == getattr(real, name).pattern
    ranker = analyse.TextRank()
    assert (ranker.span, ranker.pos_filt) == (5, real_analyse.TextRank().pos_filt)
    values, median = (extractor := analyse.TFIDF()).idf_loader.get_idf()
    assert values is extractor.idf_freq and values["的"] < values["北京"] < median and "天京北" not in values


@pytest.mark.parametrize(
    "change",
    [
        lambda each: each.idf_freq.update({"天气": 90}),
        lambda each: setattr(each, "median_idf", 0.5),
        lambda each: setattr(each, "stop_words", ["北京"]),
        lambda each: each.stop_words.add("手机"),
    ],
)
def test_the_attributes_of_tfidf_act_as_jiebas(tmp_path, change):
    idf = str(write(tmp_path / "idf", "北京 2.5\n天气 4\n上海 9"))
    ours, theirs = analyse.TFIDF(idf), real_analyse.TFIDF(idf)
    change(ours), change(theirs)
    text = "北京 天气 北京 手机 the"
    assert ours.extract_tags(text, withWeight=True) == theirs.extract_tags(text, withWeight=True)


def test_the_attributes_of_textrank_act():
    text, ranker = "公司发布手机，公司销售电脑，市场欢迎手机", analyse.TextRank()
    wide = ranker.textrank(text, withWeight=True)
    ranker.span = 2
    assert ranker.textrank(text, withWeight=True) != wide
    ranker.pairfilter = lambda pair: pair.word in ("发布", "手机")
    assert set(ranker.textrank(text)) == {"发布", "手机"} and ranker.textrank("") == []


def test_whooshs_highlight_marks_a_term_inside_a_word():
    from whoosh.highlight import UppercaseFormatter, WholeFragmenter, highlight

    formatter = UppercaseFormatter()
    formatter.format_token = lambda text, token, replace=False: f"[{token.text}]"
    ours, theirs = (
        highlight("他买了一台电冰箱", ["冰箱"], module.ChineseAnalyzer(), WholeFragmenter(), formatter)
        for module in (analyse, real_analyse)
    )
    assert ours == theirs == "他买了一台电[冰箱]"


REVIEW = "我的书是新的，但是我们都说the书和OK的店一样好……大家可以看看"


def test_deleting_a_stop_list_glues_nothing(each_path):
    tokenizer = jieba.Tokenizer()
    before = tokenizer.lcut(REVIEW)
    for word in ["的", "是", "，", "the", "OK", "……"]:
        tokenizer.del_word(word)
    assert tokenizer.lcut(REVIEW) == before
    deleted = ["但是", "我们", "大家", "可以"]
    for word in deleted:
        tokenizer.del_word(word)
    assert tokenizer.lcut(REVIEW) == [
        part for word in before for part in (word if word in deleted else [word])
    ]


def test_deleting_undoes_adding():
    tokenizer = jieba.Tokenizer()
    tokenizer.add_word("big data")
    assert tokenizer.lcut("big data") == ["big data"]
    tokenizer.del_word("big data")
    assert tokenizer.lcut("big data") == ["big", " ", "data"]


@pytest.mark.parametrize(("parts", "text"), [(("B", "超"), "去做B超检查"), (("T", "恤"), "一件T恤很好")])
def test_a_mixed_word_is_split_as_jieba_splits_it(parts, text):
    for tokenizer in (real.Tokenizer(), jieba.Tokenizer()):
        tokenizer.suggest_freq(parts, True)
        assert set(parts) <= set(tokenizer.lcut(text))


@pytest.mark.parametrize(
    ("word", "text", "stays"),
    [
        ("肺炎", "小儿肺炎怎么治", True),
        ("学习", "研究深度学习", False),
        ("银行", "他在中国人民银行上班", False),
    ],
)
def test_under_long_an_added_word_stays_unless_a_dictionary_has_the_longer_one(each_path, word, text, stays):
    tokenizer = jieba.Tokenizer(granularity="long")
    assert word not in tokenizer.lcut(text)
    tokenizer.add_word(word, 100_000, "own")
    assert (word in tokenizer.lcut(text)) == stays
    assert (posseg.pair(word, "own") in posseg.POSTokenizer(tokenizer).lcut(text)) == stays


def test_allowed_flags_win_over_our_filter():
    text = "我们买了300台电脑，我们非常满意"
    assert analyse.extract_tags(text, allowPOS=None) == analyse.extract_tags(text)
    assert "我们" not in analyse.extract_tags(text)
    assert set(analyse.extract_tags(text, allowPOS=("m", "r", "d"))) == {"300", "我们", "非常"}


def test_search_modes_take_line_feeds_with_invisible_characters():
    text = "\ufeff我爱北京\n上海天气"
    assert {"北京", "\n", "天气"} <= set(jieba.lcut_for_search(text)) & set(jieba.lcut(text, cut_all=True))
    assert "上海" in [token.text for token in analyse.ChineseAnalyzer()(text)]


def test_a_line_with_pinyin_is_not_taken_in_silence():
    with pytest.warns(InputWarning, match="line 2.*pinyin"):
        jieba.Tokenizer().load_userdict(io.StringIO("北京\n'shang'hai 上海\n"))


def test_installing_after_the_real_one_warns():
    script = "import {}; from segmenter.compat.jieba import install; install(); install()"
    late, early = (
        subprocess.run([sys.executable, "-c", script.format(name)], capture_output=True)
        for name in ("jieba", "os")
    )
    assert late.stderr.count(b"the real jieba is imported already") == 1 and early.stderr == b""
