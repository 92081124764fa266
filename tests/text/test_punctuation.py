"""Brackets, emoticons and the dots of names, with every bundled model."""

import pytest

from segmenter import Segmenter

MODELS = ["general", "open", "ud", "cantonese"]


@pytest.mark.parametrize("model", MODELS)
def test_no_bracket_quote_or_stop_joins_a_word(each_path, model):
    text = "（一）申请；（十二）“甲”、(三)《乙》：好！！啊，哈？嗯。‘丙’,丁;"
    assert all(word.isalnum() or len(word) == 1 for word in Segmenter(model).cut(text))


def test_they_stay_inside_what_other_rules_keep_whole(each_path):
    assert {"1,280", "14:30", "don’t"} < set(Segmenter().cut("付1,280元，14:30到，说don’t"))


def test_a_hint_may_hold_one(each_path):
    (cutter := Segmenter()).add_hint("晚安，地球", strength=12)
    assert "晚安，地球" in cutter.cut("看了晚安，地球这部电影")


@pytest.mark.parametrize("model", MODELS)
def test_an_emoticon_is_one_token(each_path, model):
    cutter = Segmenter(model)
    emoticons = ["[微笑]", "[doge]", "[流淚]", "[偷笑R]", "[没见过][没见过]"]
    words = cutter.cut("好" + "啊".join(emoticons) + "[摘要]见[1][1]和[美]")
    assert [word for word in words if "[" in word and len(word) > 1] == [
        *emoticons[:4],
        "[没见过]",
        "[没见过]",
    ]


def test_an_emoticon_is_treated_as_an_emoji_is():
    cutter = Segmenter(punctuation=False)
    assert cutter.tag("好[捂脸]，👍")[1:] == [("[捂脸]", "w"), ("👍", "w")]
    assert "捂脸" in cutter.cut("[捂脸]", mode="search")


@pytest.mark.parametrize("model", ["general", "open"])
@pytest.mark.parametrize("name", ["乔·拜登", "馬克．吐溫", "史蒂夫‧乔布斯", "珍妮佛．勞倫斯"])
def test_the_dot_of_a_foreign_name_joins_it(each_path, model, name):
    assert name in Segmenter(model).cut(f"這是{name}的故事")


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("text", ["他倒在怀里．王夫人便笑了", "都回去罢．我们也走", "西安·兰州的车票"])
def test_another_dot_joins_nothing(model, text):
    assert {"．", "·"} & set(Segmenter(model).cut(text))


def test_a_model_whose_corpus_splits_such_names_still_does():
    assert "·" in Segmenter("ud").cut("馬克·吐溫的小說")
