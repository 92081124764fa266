"""From GSD's words to natural ones. A new word has a tag of ours, in lower case, or one of the treebank's."""

import re
from collections.abc import Iterator

from segmenter.recipes.natural.aligning import Token
from segmenter.recipes.natural.decisions import Decisions

_SUFFIXES = ("SFN", "SFV", "SFA")
_YEAR = re.compile("[0-9]{3,4}|[〇零一二三四五六七八九]{4}|[前元]")
_SMALL_NUMBER = re.compile("[0-9]{1,2}|[一二三四五六七八九十正]{1,3}")
_DOTS = "·‧・•"
_TAG_BEFORE = dict.fromkeys("该此每各某本", "DT") | {"像": "VV"}
_TAG_AFTER = {"是": "VC", "在": "p", "给": "p", "到": "VV", "有": "VV"}


def _parted(token: Token, decisions: Decisions) -> Iterator[Token]:
    word, tag = token.text, token.tag
    stays = token.name or word in decisions.whole or word in decisions.joined or tag in ("NNP", "CD")
    is_entry = word in decisions.dictionary
    if stays or not 1 < len(word) < 4:
        yield token
    elif word[0] in decisions.loose_before and (not is_entry or (len(word) == 2 and tag != "NN")):
        is_determiner = _TAG_BEFORE.get(word[0]) == "DT"
        rest = (
            "NNB" if tag == "DT" else "VC" if word[1:] in "是为" else "JJ" if word[0] in "很最更较太" else tag
        )
        yield Token(word[0], _TAG_BEFORE.get(word[0], "RB"))
        yield Token(word[1:], "NN" if is_determiner and rest == "RB" else "VV" if rest == "RB" else rest)
    elif word[-1] in decisions.loose_after and (not is_entry or word[-1] in "是在给"):
        is_place = tag == "NN" and word[-1] not in _TAG_AFTER
        yield Token(word[:-1], "RB" if tag == "VC" else tag)
        yield Token(word[-1], "f" if is_place else _TAG_AFTER.get(word[-1], "VV"))
    else:
        yield token


def _is_time(before: Token | None, number: Token, unit: Token, after: Token | None) -> bool:
    """A date or an hour, rather than a length of time."""
    follows_time = before is not None and before.tag == "t"
    if unit.text == "年":
        is_dated = after is not None and after.tag == "CD" and not number.text.isdigit()
        return bool(_YEAR.fullmatch(number.text)) and not (is_dated and len(number.text) == 1)
    if not _SMALL_NUMBER.fullmatch(number.text):
        return False
    return unit.text in ("月", "日", "时") or (unit.text in ("点", "分", "秒", "号") and follows_time)


def _with_suffix(stem: Token, suffix: Token, decisions: Decisions) -> str | None:
    whole, last = stem.text + suffix.text, suffix.text
    is_name = stem.tag == "NNP"
    if stem.text.isascii() or stem.tag in ("PU", "CD", "t") or last == "们":
        return "NN" if whole in ("人们",) else None
    if is_name and last in decisions.loose_suffixes and len(stem.text) > 1:
        return None
    joins = (
        len(stem.text) == 1
        or (len(stem.text) == 2 and (decisions.is_listed(whole) or last in decisions.productive))
        or (len(stem.text) == 3 and whole in decisions.dictionary)
        or (len(stem.text) <= 4 and last in decisions.long_suffixes)
        or (is_name and last in decisions.place_suffixes)
    )
    return None if not joins else "VV" if suffix.tag == "SFV" else "NNP" if is_name else "NN"


def _tag_if_joined(done: list[Token], second: Token, after: Token | None, decisions: Decisions) -> str | None:
    """For the last word that is `done` and the next, or None if they stay apart."""
    first, before = done[-1], done[-2] if len(done) > 1 else None
    whole, in_one_name = first.text + second.text, first.name and first.name == second.name
    if first.name != second.name and second.tag not in _SUFFIXES and whole not in decisions.joined:
        return None
    if first.tag == "NNP" and not first.text.isascii() and first.name_type in ("nr", ""):
        is_given_name = second.tag == "NNP" and len(first.text) == 1 and len(second.text) <= 2
        is_dotted = second.text in _DOTS or first.text[-1] in _DOTS
        if (in_one_name and (second.tag == "NNP" or is_dotted)) or (is_given_name and len(whole) == 3):
            return "NNP"
    if first.tag == "CD" and _is_time(before, first, second, after):
        return "t"
    is_counted = before is not None and before.tag in ("CD", "DT") and first.tag == "NNB"
    if (
        whole in decisions.joined
        and not is_counted
        and not (after and after.tag in _SUFFIXES and first.tag == "IN")
    ):
        return decisions.joined[whole]
    if second.tag in _SUFFIXES:
        return _with_suffix(first, second, decisions)
    if first.tag == "PFA" and (len(whole) == 2 or (len(whole) == 3 and whole in decisions.dictionary)):
        return None if first.text == "副" else second.tag
    if in_one_name and len(whole) <= 3 and decisions.is_listed(whole):
        return "NNP"
    return "i" if len(whole) == 4 and decisions.dictionary.get(whole) == "idiom" else None


def natural_words(tokens: list[Token], decisions: Decisions) -> list[Token]:
    parts, done = [part for token in tokens for part in _parted(token, decisions)], list[Token]()
    for token, after in zip(parts, [*parts[1:], None], strict=True):
        if done and (tag := _tag_if_joined(done, token, after, decisions)):
            first = done.pop()
            name = first if first.name == token.name else Token("", "")  # one that it cuts into is lost
            token = Token(first.text + token.text, tag, name.name, name.name_type)
        done.append(token)
    return done
