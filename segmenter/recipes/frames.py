"""Sentences with slots, such as `{person}/nr`, which are filled from word lists.

They teach kinds of text that a corpus lacks: addresses, companies, and names beside a word that could take
one of their characters.
"""

import re
from collections.abc import Callable, Container, Sequence
from dataclasses import replace
from itertools import accumulate
from random import Random

from segmenter.files.corpora.sentence import Sentence
from segmenter.files.corpora.word_lists import WordList

SURNAMES = "surnames"  # the name of that list
_SLOT = re.compile(r"\{([a-z]+)\}")
_SURELY_ONE_WORD = {
    "person": 4,
    "historical": 4,
    "province": 4,
    "city": 4,
    "district": 4,
    "town": 4,
    "road": 4,
}  # characters
_SHORT = 3  # … for other slots. The inside of a longer filler stays unlabelled.
_TRIES = 40  # at a filler that makes a word with its neighbour
_MORE_FOR_NAMES = 3  # so that a tagger meets each organisation a few times
_COMMON_SURNAMES = 300
# Characters of given names, in life and in fiction. Model-labelled.
_GIVEN = (
    "伟芳娜敏静丽强磊军洋勇艳杰娟涛明超秀兰霞平刚桂英华玉萍红玲芬燕彬鹏辉宇浩凯健俊帆旭宁龙林欣怡婷雪琳晶妍茜"
    "倩颖佳慧莹洁丹梅琴云莲真环荣爱香月文永建国志海波生光天达安岩中茂进有坚和博诚先敬震振壮会思群豪心邦承乐绍"
    "功松善厚庆民友裕河哲江亮政谦奇固之轮翰朗伯宏言若鸣朋斌梁栋维启克伦翔泽晨辰士以家致树炎德行时泰盛雄琛钧冠"
    "策腾楠榕风航弘子涵梓轩一诺诗雨桐萱睿昊然嘉沐瑶彤悦晓小春秋冬金立成新学东南卫向正长兴福贵顺发水山"
    "风尘寒墨逸凡渊羽霄炎烈影夜痕歌辞砚珩璃瑾婉柔嫣芷萝鸢蝶烟霜凝碧紫青素灵幽玄昭景煜枫竹松岚澜川野舟遥远默然"
    "无不如若千九长清怀知修承惊傲绝孤离忘玲珑珠翠菊莺蓉芸薇茹蕊媚娥姝钰琪瑜璋珏瑞禄寿虎彪豹魁勋钦敖坤乾鸿鹤"
)
_ALSO_WORDS = "于于于应应向连曾时常方任何成高管安万全路白"  # surnames
_ENDS_OF_PLACES, _SHARE_LIKE_PLACES = "军军军山江海河川林洋京", 0.08  # and of armies; given names too
_NICKNAMES = "{0}{0} {0}{0} {0}{1} {0}{1} 阿{0} 小{0} 小{surname} 老{surname} {0}儿 {0}哥 {0}姐".split()
_ORGANISATION = re.compile(
    ".{2,10}(大学|学院|公司|集团|银行|委员会|协会|研究所|研究院|医院|中学|出版社|基金会)"
)
_PLACE = re.compile(".{2,8}(公园|机场|广场|大桥|水库|群岛|半岛|山脉|自治县|保护区|开发区)")
_ROAD = re.compile("[^路街]{2,3}[路街]")


def _pools(lists: Sequence[WordList], for_tagger: bool, known: Container[str]) -> dict[str, list[str]]:
    """The fillers of each slot but those of people. `known` has the corpus's words."""

    def typed(*types: str) -> list[str]:
        return [word for words in lists if not words.simplified for word in words.of_types(*types)]

    def with_surname(words: list[str]) -> list[str]:
        return [word for word in words if word[0] in surnames and 1 < len(word) < 4 and word not in known]

    def in_dictionary(kind: str) -> list[str]:
        return [word for words in lists if words.simplified for word in words.of_types(kind)[1::2]]

    surnames = set(_surnames(lists)[0])
    places = {"province": "province", "city": "city", "district": "area", "town": "street"}
    pools = {slot: [word for word in typed(kind) if 2 < len(word) < 5] for slot, kind in places.items()}
    pools["town"] = [word for word in pools["town"] if word[-1] in "镇乡"]
    pools["road"] = list(filter(_ROAD.fullmatch, typed("diming")))
    pools |= {
        kind: typed(kind)
        for kind in "company brand app organisation place product dish medicine term".split()
    }
    pools["given"] = [name[1:] for name in typed("lishimingren") if len(name) == 3 and name[0] in surnames]
    pools["seat"] = [word[:2] for word in pools["district"] + pools["city"] if len(word) == 3]
    pools["lookalike"] = with_surname(in_dictionary("noun") + typed("food", "animal", "medical"))
    pools["trait"] = with_surname(in_dictionary("adjective"))
    if for_tagger:  # which meets long words too
        titles = [word for words in lists if words.name == "wikipedia-titles" for word in words.words]
        pools["company"] += typed("homonym")
        pools["organisation"] += list(filter(_ORGANISATION.fullmatch, titles))[::20]
        pools["place"] += list(filter(_PLACE.fullmatch, titles))[::20]
        pools["term"] += [word for word in typed("IT", "medical")[::8] if len(word) > 3]
    return pools


def _surnames(lists: Sequence[WordList]) -> tuple[list[str], list[float]]:
    """With running weights. Rare ones get more than their share, since a corpus has the others."""
    listed = next(words for words in lists if words.name == SURNAMES)
    ranked = sorted(zip(listed.counts, listed.words, strict=True), reverse=True)[:_COMMON_SURNAMES]
    return [name for _, name in ranked], list(accumulate(count**0.5 for count, _ in ranked))


def _filled(frame: Sentence, draw: Callable[[str], str], words: Container[str], random: Random) -> Sentence:
    filled, unlabelled = list(frame.words), set()
    for at, slot in enumerate(map(_SLOT.fullmatch, frame.words)):
        if not slot:
            continue
        before, after = filled[at - 1][-1] if at else " ", "".join(filled[at + 1 : at + 2])[:1] or " "
        fillers = [draw(slot[1]) for _ in range(_TRIES if random.random() < 0.5 else 1)]
        filled[at] = max(fillers, key=lambda each: before + each[0] in words or each[-1] + after in words)
        if len(filled[at]) > _SURELY_ONE_WORD.get(slot[1], _SHORT):
            unlabelled.add(at)
    return replace(frame, words=filled, unlabelled=frozenset(unlabelled))


def with_slots_filled(
    sentences: Sequence[Sentence], lists: Sequence[WordList], fillings: int, for_tagger: bool, seed: int
) -> list[Sentence]:
    """Each sentence that has slots gives way to `fillings` of it, in a random order after the others."""
    frames = [sentence for sentence in sentences if any(map(_SLOT.fullmatch, sentence.words))]
    is_frame = set(map(id, frames))
    others, random = [sentence for sentence in sentences if id(sentence) not in is_frame], Random(seed)
    pools = _pools(lists, for_tagger, {word for sentence in others for word in sentence.words})
    dictionary = {word for words in lists if words.simplified for word in words.words}
    surnames, weights = _surnames(lists)

    def draw(slot: str) -> str:
        surname, given = random.choices(surnames, cum_weights=weights)[0], random.choices(_GIVEN, k=2)
        match slot:
            case "person" if for_tagger and random.random() < _SHARE_LIKE_PLACES:
                return surname + random.choice(_ENDS_OF_PLACES)
            case "person":
                return surname + "".join(given[: 1 + (random.random() < 0.65)])
            case "ambiguous":
                return random.choice(_ALSO_WORDS) + "".join(given)
            case "historical":  # no list has it, but its parts are those of old names
                return surname + random.choice(pools["given"])[random.random() < 0.3 :]
            case "surname":
                return surname
            case "nickname":
                return random.choice(_NICKNAMES).format(*given, surname=surname[0])
        return random.choice(pools[slot])

    def copies(frame: Sentence) -> int:
        return fillings * (_MORE_FOR_NAMES if for_tagger and "nt" in (frame.tags or ()) else 1)

    made = [_filled(frame, draw, dictionary, random) for frame in frames for _ in range(copies(frame))]
    random.shuffle(made)
    return others + made
