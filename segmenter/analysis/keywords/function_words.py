"""Words that the background table, which knows only Chinese and tags modals as verbs, takes for content."""

import numpy as np

from segmenter.base.arrays import Bools
from segmenter.model.features.trie import Strings, StringSet
from segmenter.text.folding import Folding, fold_for_matching

_ENGLISH = StringSet(
    """a about above after again against all also although am among an and any are as at be because been
    before being below between both but by can cannot could did do does doing down during each either else
    etc even every few for from further had has have having he her here hers him his how however i if in
    into is it its itself just may me might more most much must my neither no nor not now of off on once one
    only or other our ours out over own per same shall she should since so some such than that the their
    theirs them then there therefore these they this those though through thus to too under until up upon us
    very via was we were what when where whether which while who whom whose why will with within without
    would yet you your yours can't don't doesn't didn't isn't won't it's i'm we're you're""".split()
)
_MODALS = StringSet(
    "可以 能够 应该 应当 必须 可能 愿意 不能 不会 不可 不得 不要 不用 只能 得以 能否 可否 是否".split()
)
# Each may be part of a term, as in 太阳能 or 可持续发展, but seldom its last word.
_LOOSE_ENDS = StringSet("能 会 要 可 应 该 须 需 想 敢 肯 愿 得 需要 想要 值得 是 有 没有".split())


def are_function_words(words: Strings, folding: Folding) -> Bools:
    """In capitals, an English one is an acronym: IT, US, WHO."""
    is_acronym = words.all_of((words.codes >= ord("A")) & (words.codes <= ord("Z")))
    is_english = _ENGLISH.holds(words, fold_for_matching(words.codes))
    return np.logical_or(is_english & ~is_acronym, _MODALS.holds(words, folding(words.codes)))


def are_loose_ends(words: Strings, folding: Folding) -> Bools:
    return _LOOSE_ENDS.holds(words, folding(words.codes))
