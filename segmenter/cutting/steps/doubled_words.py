"""AABB words such as 安安稳稳. Any word AB may be doubled so, and no corpus holds more than a few of them.

Both paths run these steps. `starts`, `spans` and `ends` are the columns `starts_kind` and so on.
"""

from segmenter.base.arrays import Ints
from segmenter.model.features.lexicon import KINDS, KNOWN, LISTED, OFTEN, SELDOM
from segmenter.native import inlined, step
from segmenter.text.gaps import BY_RULE, CUT, JOIN, OPEN
from segmenter.text.properties import HAN

_KIN = tuple(map(ord, "爸妈媽爹娘爷爺奶公婆姥哥姐弟妹叔婶嬸伯舅姑嫂"))  # 爸爸妈妈 is two nouns
_WORDS_WHEN_DOUBLED = tuple(map(ord, "好谢謝刚剛常往仅僅渐漸每"))  # adverbs and 谢谢, which begin no AABB


@inlined
def _is_word(match: int) -> bool:
    return match % KINDS >= LISTED and match % KINDS != SELDOM


@inlined
def _kind_of_pair(match: int) -> int:
    """A longer word, such as 静静的, hides that of the pair that it starts with."""
    return match % KINDS if match // KINDS <= 2 else min(match % KINDS, OFTEN)


@step
def is_doubled_word(folded: Ints, flags: Ints, starts: Ints, spans: Ints, ends: Ints, at: int) -> bool:
    """Whether the AABB at `at` doubles a word, rather than chaining three, as 大会 会议 议程 does."""
    if not flags[at] & flags[at + 2] & HAN or folded[at] == folded[at + 2] or folded[at] + 0 in _KIN:
        return False
    first_pair, second_pair = _kind_of_pair(starts[at]), _kind_of_pair(starts[at + 2])
    if not starts[at + 1] or min(first_pair, second_pair) >= KNOWN:  # 看看 爷爷
        return False
    from_left = _is_word(ends[at]) or _is_word(spans[at])
    runs_on = _is_word(spans[at + 3]) and starts[at + 2] // KINDS <= 2  # unlike 静静的, which keeps the pair
    to_right = _is_word(starts[at + 3]) or runs_on
    if from_left and to_right:
        return False
    return not (from_left or to_right) or max(first_pair, second_pair) >= OFTEN


@step
def part_doubled_words(folded: Ints, starts: Ints, gaps: Ints, at: int) -> None:
    """Cut an AABB that is two words, such as 好好 看看, which models take for one by its shape."""
    is_two = folded[at] + 0 in _WORDS_WHEN_DOUBLED and _kind_of_pair(starts[at + 2]) >= OFTEN
    if is_two and folded[at] != folded[at + 2] and gaps[at + 2] == OPEN:
        gaps[at + 2] = CUT | BY_RULE


@step
def join_doubled_word(gaps: Ints, at: int) -> None:
    """Unless the user has decided one of its gaps."""
    if gaps[at + 1] == OPEN and gaps[at + 2] == OPEN and gaps[at + 3] == OPEN:
        gaps[at + 1] = gaps[at + 2] = gaps[at + 3] = JOIN | BY_RULE
        for end in (at, at + 4):
            gaps[end] = gaps[end] if gaps[end] != OPEN else CUT | BY_RULE
