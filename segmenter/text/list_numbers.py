"""Telling the number of a list's item, as in 1.Java or Excel.2., from a part of a name such as 1.txt."""

from segmenter.base.arrays import Ints
from segmenter.native import step
from segmenter.text.properties import DIGIT, LETTER
from segmenter.text.scanning import ascii_set, is_in, is_lower_case, narrow, skip, spelling, spellings

_LONGEST_NUMBER = 2  # digits
_INSIDE_NUMBERS = ascii_set(".,:-/")
_INSIDE_PATHS = ascii_set("._-/\\")
_AFTER_NUMBERS = tuple(map(ord, ".、)"))
_FILE_SUFFIXES = spellings(
    "txt md csv tsv json xml html pdf doc docx xls xlsx ppt pptx jpg jpeg png gif bmp svg mp wav avi mov "
    "zip rar gz tar log dat exe py js sh"
)
_NUMBERED_ABBREVIATIONS = spellings("no vol ver rev fig tab eq ch sec art pp op ep lv")


@step
def _is_suffix(codes: Ints, flags: Ints, dot: int) -> bool:
    word = spelling(codes, dot + 1, skip(flags, dot + 1, LETTER))
    return word == ord("x") or (is_lower_case(codes[dot + 1]) and word in _FILE_SUFFIXES)


@step
def _word_start(flags: Ints, end: int) -> int:
    while flags[end - 1] & LETTER:
        end -= 1
    return end


@step
def _is_in_path(codes: Ints, flags: Ints, first: int) -> bool:
    return is_in(narrow(codes[first - 1]), _INSIDE_PATHS) and flags[first - 2] & LETTER != 0


@step
def _follows_list_number(codes: Ints, flags: Ints, dot: int) -> bool:
    """1.Java, but not 3.x, 1.txt or 5.3.RELEASE."""
    before = dot - 1
    while flags[before] & DIGIT and before >= dot - _LONGEST_NUMBER:
        before -= 1
    is_inner = flags[before - 1] & DIGIT and is_in(narrow(codes[before]), _INSIDE_NUMBERS)
    if flags[before] & (DIGIT | LETTER) or is_inner or narrow(codes[before]) == ord("_"):
        return False
    return not _is_suffix(codes, flags, dot)


@step
def _precedes_list_number(codes: Ints, flags: Ints, dot: int) -> bool:
    """Excel.2, but not No.1, H.264 or libc.so.6."""
    first, end = _word_start(flags, dot), skip(flags, dot + 1, DIGIT)
    goes_on = flags[end] & LETTER or (narrow(codes[end]) == ord(".") and flags[end + 1] & DIGIT)
    if end - dot - 1 > _LONGEST_NUMBER or goes_on or spelling(codes, first, dot) in _NUMBERED_ABBREVIATIONS:
        return False
    if narrow(codes[end]) == ord(".") and flags[end + 1] & LETTER:
        return _follows_list_number(codes, flags, end)
    return narrow(codes[end]) in _AFTER_NUMBERS or (dot - first > 1 and not _is_in_path(codes, flags, first))


@step
def is_beside_list_number(codes: Ints, flags: Ints, dot: int) -> bool:
    """Whether a dot parts a word from the number of its own item, or of the next."""
    if flags[dot - 1] & DIGIT and flags[dot + 1] & LETTER:
        return _follows_list_number(codes, flags, dot)
    if flags[dot - 1] & LETTER and flags[dot + 1] & DIGIT:
        return _precedes_list_number(codes, flags, dot)
    return False


@step
def is_inside_name(codes: Ints, flags: Ints, dot: int) -> bool:
    """Whether a dot surely joins its neighbours, as in setup.py, 1.txt, 3.x, No.1 and libc.so.6."""
    if flags[dot - 1] & (DIGIT | LETTER) and flags[dot + 1] & LETTER:
        return _is_suffix(codes, flags, dot)
    if not (flags[dot - 1] & LETTER and flags[dot + 1] & DIGIT) or _precedes_list_number(codes, flags, dot):
        return False
    first = _word_start(flags, dot)
    return _is_in_path(codes, flags, first) or spelling(codes, first, dot) in _NUMBERED_ABBREVIATIONS
