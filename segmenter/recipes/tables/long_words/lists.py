"""The open lists, and what they say of a word."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import cache
from typing import Any

import numpy as np

from segmenter.analysis.hashes import comparable
from segmenter.base.arrays import Array
from segmenter.cutting.long_words import lookups
from segmenter.cutting.long_words import table as t
from segmenter.files.corpora.reading import read_corpus
from segmenter.model.features.trie import Strings
from segmenter.recipes.natural.corpus import natural_corpus
from segmenter.recipes.tables.sources import sentences, taught_sentences, word_list
from segmenter.text.folding import Folding
from segmenter.text.properties import NAME_SOUND, properties_of, to_codes, to_text

# A dictionary's word of up to three characters is often a phrase (都会, 个人, 中的) if it starts or ends
# with one of these. Model-labelled.
GRAMMATICAL = set(
    "的地得了着过吗呢吧啊呀嘛么们是有在不没无非未别很太更最挺都也还就才又再只已将要会能可该想和与及或而但却则并且"
    "把被给对从向往为以于由比跟让使到至我你他她它这那哪此其之所谁什怎每各某一二两三四五六七八九十百千万几多半第"
    "个些种次年月日天时点上下中里内外前后来去说等如若因当自同总共约较好大小人"
)
IN_TERMS = set("自多大小无非点")  # those that a term may hold
NEVER_IN_NAMES = set("的了是在和与及或同据被把从向对为等也都就将已并而")
# Of those, the ones that are also verbs, and the ones that are also objects: 上网, 下雨, 打人.
VERBS_TOO, OBJECTS_TOO = set("上下过"), set("人天")
RESULTS = set("完掉光懂饱")  # after a verb, each makes a phrase
# What ends the name of an organisation or a place; what may start one; and what follows one. Model-labelled.
NAME_ENDS = (
    *"部局委厅处署司院所会社团队党军站段厂馆台校行办盟省市县区州镇乡村国岛山河江湖海湾港路街桥寺宫庙园场线楼",
    *"政府 大学 中学 小学 中心 组织 中央 机构 大厦 平原 高原 山脉 盆地 油田 饭店".split(),
)
NAME_STARTS = set("国家 国际 全国 中央 中共 世界 中华 联合国 皇家 国立 市立 省立 联邦".split())
OFFICES = (*"长人元币语", *"主席 书记 主任 总理 总统 议员 委员 国王 大使 经理 总裁".split())
OFFICES += tuple("教授 记者 秘书 代表 官员 人员 时期".split())
CEDICT_TYPES = (
    "surname company person organisation place proper idiom verb noun adverb adjective word".split()
)
TAG_GROUPS = ("NOUN", "PROPN", "VERB", "ADJ", "PART", "NUM", "X", "ADV ADP AUX CCONJ SCONJ DET PRON")
TAUGHT_GROUPS = ("n", "vn b", "v", "a", "nr", "ns", "nt nz", "d ad t r m q p c u f s y")
LEAST_COUNT = 200  # for each billion words, for a word to have a row of its own


@cache
def folding_table() -> Array:
    codes = np.arange(0x10000)
    usual = comparable(codes, Folding.of(word_list("cedict").simplified))
    return np.where(usual < len(codes), usual, codes).astype(np.uint16)


def folded(words: Iterable[str]) -> list[str]:
    codes = to_codes("\n".join(words))
    is_folded = (codes < 0x10000) & (codes != ord("\n"))
    return to_text(np.where(is_folded, folding_table().take(codes, mode="clip"), codes)).split("\n")


@cache
def entries(name: str) -> list[tuple[str, float, str]]:
    """Folded words, with their counts and types."""
    own = word_list(name)
    return list(zip(folded(own.words), own.counts, own.types, strict=True))


def hashes(words: Sequence[str]) -> Array:
    return lookups.hashes_of(Strings.of(words), folding_table())


def _is_phrase(word: str, kind: str) -> bool:
    if len(word) > 3:
        return word[0] in "的了是" or word[-1] in "的了是"
    starts_so = word[0] in GRAMMATICAL and not (kind == "verb" and word[0] in VERBS_TOO)
    if kind == "verb" and word[1:] in RESULTS:
        return True
    is_name = kind in CEDICT_TYPES[1:6] and len(word) == 3
    return not is_name and (starts_so or word[-1] in GRAMMATICAL - OBJECTS_TOO)


@cache
def listed() -> dict[str, int]:
    """The most trusted list that holds each run."""
    fields = [(word, field) for word, _, field in entries("thuocl") if len(word) > 2 and field != "poem"]
    runs = {word: t.TERM_LIST for word, field in fields if not _is_phrase(word, "")}
    places = [word for word, field in fields if field == "diming"] + [
        word for word, _, _ in entries("places")
    ]
    runs |= {word: t.PLACE_LIST for word in places if len(word) > 2}
    runs |= {word: t.DICTIONARY for word, _, kind in entries("cedict") if not _is_phrase(word, kind)}
    runs |= {word: t.VOCABULARY for word, _, kind in entries("vocabulary") if kind != "homonym"}
    runs |= {word: t.TERM_LIST for word, _, kind in entries("vocabulary") if kind == "homonym" and word[3:]}
    return {word: source for word, source in runs.items() if 1 < len(word) <= t.MOST_CHARACTERS}


@cache
def titles() -> set[str]:
    return {word for word, _, _ in entries("wikipedia-titles") if len(word) > 2} - listed().keys()


@cache
def named_titles() -> list[str]:
    """Those of organisations and places."""
    return sorted(
        title for title in titles() if 4 <= len(title) <= 14 and title.endswith(NAME_ENDS) and title.isalpha()
    )


@cache
def counts() -> Counter[str]:
    total = defaultdict[str, float](float)
    for word, count, _ in entries("wordfreq"):
        total[word] += count
    return Counter(total)


@cache
def short_words() -> list[str]:
    """Those that get a row."""
    common = {word for word, count in counts().items() if count >= LEAST_COUNT and min(word) >= "一"}
    known = {word for name in ("cedict", "vocabulary") for word, _, _ in entries(name) if len(word) <= 4}
    return sorted(word for word in common | known if word.isalnum() and len(word) <= 6)


@cache
def last_characters() -> list[str]:
    """A word that ends in any other, such as punctuation, is never a part."""
    han = {word[-1] for word in (*titles(), *short_words()) if word[-1] >= "\u3400" and word[-1].isalpha()}
    return sorted(han | set("abcdefghijklmnopqrstuvwxyz0123456789·"))


@cache
def taught_tags() -> dict[str, Counter[str]]:
    """How often the open teacher gave each word each tag."""
    tags = defaultdict[str, Counter[str]](Counter)
    for sentence in taught_sentences():
        for word, tag in zip(sentence.words, sentence.tags or (), strict=True):
            tags[word][tag] += bool(tag)
    return dict(tags)


@cache
def function_words() -> set[str]:
    """Those that the treebank has mostly as pronouns, measure words, adverbs and the like."""
    tags, closed = defaultdict[str, Counter[bool]](Counter), set("r q d p c u y m f t".split())
    for sentence in read_corpus(natural_corpus("train")):
        for word, tag in zip(sentence.words, sentence.tags or (), strict=True):
            tags[word][tag in closed] += 1
    return {word for word, own in tags.items() if own[True] >= max(3 * own[False], 3)}


def _affix_counts(words: list[str], strings: Collection[str]) -> list[Array]:
    """How many of the strings start with each word, and end with it, with two characters to spare."""
    starts, ends = Counter[str](), Counter[str]()
    for size in range(1, 5):
        long_enough = [string for string in strings if len(string) >= size + 2]
        starts.update(string[:size] for string in long_enough)
        ends.update(string[-size:] for string in long_enough)
    return [np.log1p([each[word] for word in words]) for each in (starts, ends)] + [
        np.log1p([ends[word[-1]] for word in words]) - np.log1p([starts[word[-1]] for word in words])
    ]


def features() -> Array:
    """A row for each short word, and then for each last character."""
    words, types, tags = (
        [*short_words(), *last_characters()],
        defaultdict(set),
        defaultdict[str, Counter[str]](Counter),
    )
    is_known = np.arange(len(words)) < len(short_words())
    for word, _, kind in entries("cedict"):
        types[word].add(kind)
    for sentence in sentences("gsd"):
        for word, tag in zip(folded(sentence.words), sentence.tags or (), strict=True):
            tags[word][tag] += 1
    frequency, sizes = np.log1p([counts()[word] for word in words]), np.array(list(map(len, words)))
    terms = [word for word, _, field in entries("thuocl") if field in ("IT", "medical", "law", "caijing")]
    affixes = [
        *_affix_counts(words, titles()),
        *_affix_counts(words, terms),
        *_affix_counts(words, named_titles()),
    ]
    places = {name[:size] for name, _, kind in entries("places") if kind != "street" for size in (-1, None)}
    endings = [[word.endswith(each) for word in words] for each in (NAME_ENDS, OFFICES)]
    of_words: list[Any] = [
        frequency / 4,
        *(sizes == n for n in (1, 2, 3)),
        *(np.maximum(frequency - n, 0) / 2 for n in (9, 12)),
    ]
    of_words += [[kind in types.get(word, ()) for word in words] for kind in CEDICT_TYPES]
    of_words += [[word not in types for word in words], [word in GRAMMATICAL for word in words]]
    of_words += [[word in each for word in words] for each in (places, NAME_STARTS, titles())] + endings
    seen = [tags.get(word) or Counter() for word in words]
    of_words += [
        [sum(own[tag] for tag in group.split()) / (own.total() + 1) for own in seen] for group in TAG_GROUPS
    ]
    taught = [taught_tags().get(word) or Counter() for word in words]
    of_words += [
        [sum(own[tag] for tag in group.split()) / (own.total() + 1) for own in taught]
        for group in TAUGHT_GROUPS
    ]
    of_words += [each * (sizes > 1) / 2 for each in affixes] + [each * (sizes == 1) / 2 for each in affixes]
    lasts = to_codes("".join(word[-1] for word in words))
    sounds_foreign = properties_of(lasts) & NAME_SOUND != 0
    of_others: list[Any] = [
        np.ones(len(words)),
        lasts < 0x3A,
        lasts < 0x80,
        lasts == ord("·"),
        *(each / 2 for each in affixes),
        *endings,
    ]
    columns = [np.array(each) * is_known for each in of_words] + [each * ~is_known for each in of_others]
    return np.column_stack([*columns, sounds_foreign]).astype(np.float32)
