"""Finding negated verbs and adjectives, so that 不满意 is not counted as 满意."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from segmenter.cutting.segmentation import Segmentation
from segmenter.model.features.trie import StringSet
from segmenter.text.invisible import without_invisible

# Each word that negates what follows, by what stands for it in an item: 没有收到 counts as 没收到.
_FORMS = {
    "不": "不 不太 不大 不很 不够 不夠 不是 不算 不怎么 不怎麼 不咋 不再 并不 並不 从不 從不 毫不 绝不 絕不",
    "没": "没 没有 没太 没怎么 并没 并没有 从没 从没有",
    "沒": "沒 沒有 沒太 沒怎麼 並沒 並沒有 從沒 從沒有",
    "未": "未 尚未 从未 從未 并未 並未",
}
_KEPT_WHOLE = "别 別 唔 冇 无法 無法 不能 不会 不會 不想 不要 不用 不可 不该 不該 不敢 没法 沒法 未能".split()
_NEGATORS = {form: bare for bare, forms in _FORMS.items() for form in forms.split()}
_NEGATORS |= {word: word for word in _KEPT_WHOLE}
# These say less than "not", or deny a denial. No shorter form means the same.
_HEDGES = frozenset(
    "不一定 不见得 不見得 不完全 不至于 不至於 不得不 不能不 不无 不無 未必 并非 並非 "
    "绝非 絕非 算不上 谈不上 談不上 说不上 說不上 称不上 稱不上".split()
)
_NEGATORS |= {word: word for word in _HEDGES}
_NEGATOR_SET = StringSet(list(_NEGATORS))
# Words that may stand between. An adverb is left out of the item, and a modal stays in: 不会推荐.
_DEGREES = frozenset(
    "是 算 太 大 很 够 夠 怎么 怎麼 咋 那么 那麼 这么 這麼 特别 特別 十分 非常 多 再 "
    "最 挺 蛮 蠻 过于 過於 那样 那樣".split()
)
_MODALS = frozenset("会 會 能 想 要 可以 可能 愿意 願意 敢 肯 该 該 应该 應該 值得".split())
_SCOPES = frozenset(
    "一定 完全 全 都 总 總 总是 總是 绝对 絕對 见得 見得 至于 至於 全都 全部".split()
)  # "not all"
_NEGATIVE = tuple("不没沒未无無")  # how a word begins that is a denial itself: 不好
_OTHER_TAG_SETS = {"verb": "v", "adj": "a", "aux": "v", "adv": "d", "vv": "v", "va": "a"}  # UD's and Penn's
_FARTHEST = 5  # words from the negator to its head


class Negated(NamedTuple):
    item: str
    first: int  # the negator's row
    head: int


def _kind(tag: str) -> str:
    """v, a or d, by the first letter in Peking University's tags and those like them."""
    if tag.isupper() and len(tag) > 1:
        return _OTHER_TAG_SETS.get(tag.lower(), "")
    return "a" if tag in ("z", "i", "l") else tag[0].lower()


def _negated(before: str, words: list[str], kinds: list[str]) -> tuple[str, int] | None:
    """The item and its head's place, among the adjacent words that start with a negator.

    A simple negation loses its adverbs of degree. Any other, such as 不是不好 or 不完全满意, is kept whole.
    """
    item, found, is_simple = _NEGATORS[words[0]], None, words[0] not in _HEDGES
    if item in "别別" and kinds[0] != "d":  # 别 家
        return None
    for at, (word, kind) in enumerate(zip(words[1:], kinds[1:], strict=True), 1):
        if at == 1 and before and word.startswith(before):  # 喜欢不喜欢
            break
        passes = word in _MODALS or word in _DEGREES
        if word.startswith(_NEGATIVE) or word in _SCOPES or (kind == "d" and not passes):
            is_simple = False
        if kind in ("v", "a") and word != "是":
            found = item + word if is_simple else "".join(words[: at + 1]), at
        if word in _MODALS:
            item += word
        elif not (passes or kind == "d" or word in _SCOPES or word in _NEGATORS):
            break
    return found


def negated_words(tokens: Segmentation) -> Iterator[Negated]:
    """`tokens` has numbers and tags."""
    assert tokens.tags and tokens.vocabulary and tokens.numbers is not None
    rows = tokens.by_word(_NEGATOR_SET, lambda words: _NEGATOR_SET.holds(words, words.codes)).nonzero()[0]
    # For each negator: the word before it, itself, and those that follow.
    near = (rows[:, None] + np.arange(-1, _FARTHEST + 1)).clip(0, len(tokens) - 1)
    touch = tokens.ends.take(near[:, :-1]) == tokens.starts.take(near[:, 1:])
    reaches = 2 + np.logical_and.accumulate(touch[:, 1:], axis=1).sum(axis=1)
    texts = tokens.vocabulary.texts(tokens.numbers.take(near.ravel()))
    visible = [text if text.isalnum() or len(text) == 1 else without_invisible(text) for text in texts]
    words = np.array(visible, object).reshape(near.shape)
    done = 0
    kinds = np.array(list(map(_kind, tokens.tags.names)), object).take(tokens.tags.numbers.take(near))
    for row, own, own_kinds, follows, reach in zip(
        rows.tolist(), words.tolist(), kinds.tolist(), touch[:, 0].tolist(), reaches.tolist(), strict=True
    ):
        if row >= done and (negated := _negated(own[0] * follows, own[1:reach], own_kinds[1:reach])):
            yield Negated(negated[0], row, row + negated[1])
            done = row + negated[1] + 1
