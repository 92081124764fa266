"""Which separators and signs belong to a number, date, time or version."""

from segmenter.base.arrays import Ints
from segmenter.native import step
from segmenter.text.properties import DIGIT, HAN, LETTER, SPACE
from segmenter.text.scanning import ascii_set, is_in, narrow, skip

_SIGNS = tuple(map(ord, "+-−±"))
_PERCENTS = tuple(map(ord, "%‰‱"))
_ENDS_OPERAND = ascii_set(")]}%+-")
_CLOSERS = tuple(map(ord, "”’》」』】〕‰"))
_LONGEST_UNIT = 3  # characters


@step
def is_percent(code: int) -> bool:
    return narrow(code) in _PERCENTS


@step
def _two_digits(codes: Ints, at: int) -> int:
    return (codes[at] & 15) * 10 + (codes[at + 1] & 15)


@step
def _hyphen_binds(codes: Ints, flags: Ints, at: int, left: int, right: int, hyphens: int) -> bool:
    """In 2025-03-08, 2025-03 and 03-08, but not in a range such as 3-5 or 1998-2001."""
    after = at + 1 + right
    if narrow(codes[after]) == ord("-") and flags[after + 1] & DIGIT:
        return True
    if hyphens or (left <= 4 and right >= 7):  # or a telephone number
        return True
    if right != 2:
        return False
    if left == 4:
        return 1 <= _two_digits(codes, at + 1) <= 12
    if left != 2 or not 1 <= _two_digits(codes, at + 1) <= 31:
        return False
    # 12-25 is a date unless a unit follows it, as in 10-20个.
    month = _two_digits(codes, at - 2)
    return 1 <= month <= 9 or (1 <= month <= 12 and not flags[after] & HAN)


@step
def separator_binds(codes: Ints, flags: Ints, at: int, hyphens: int) -> bool:
    """Whether the character at `at`, which a digit follows, continues the run before it."""
    code, left = narrow(codes[at]), 0
    while left < 5 and flags[at - 1 - left] & DIGIT:
        left += 1
    if not left:
        exponent = narrow(codes[at - 1]) | 32 == ord("e") and flags[at - 2] & DIGIT != 0
        return exponent and code in _SIGNS
    if code == ord(".") or code == ord("/"):
        return True
    right = skip(flags, at + 1, DIGIT) - at - 1
    if code == ord(","):
        # A wide comma between narrow digits separates the items of a list.
        return left <= 3 and right == 3 and (codes[at] == code or codes[at + 1] > 0xFF00)
    if code == ord(":"):
        return codes[at] == code or (left <= 2 and right == 2)
    if code == ord("+"):  # a time zone
        return left == 2 and right == 2 and codes[at - 3] == ord(":") and codes[at + 3] == ord(":")
    return code == ord("-") and _hyphen_binds(codes, flags, at, left, right, hyphens)


@step
def _ends_quantity(codes: Ints, flags: Ints, at: int) -> bool:
    """Whether a number and its unit stand before `at`, so that a dash marks a range: 3年-5年, 3个月-5个月."""
    last = codes[at - 1]
    if flags[at - 2] & DIGIT:
        return flags[at - 1] & HAN != 0 or 0x2100 <= last <= 0x214F or last == 0xB0
    unit = at + 1
    while flags[unit] & DIGIT or codes[unit] == ord("."):
        unit += 1
    for size in range(2, _LONGEST_UNIT + 1):
        if flags[at - 1] & HAN and flags[at - 1 - size] & DIGIT and codes[unit + size - 1] == last:
            return True
    return False


@step
def opens_number(codes: Ints, flags: Ints, at: int) -> bool:
    """Whether the character at `at`, which a digit follows, is that number's sign or leading point."""
    code, before = narrow(codes[at]), at - 1
    if code == ord("."):
        return flags[before] & SPACE != 0
    if code not in _SIGNS:
        return False
    if flags[before] & (DIGIT | LETTER) or is_in(narrow(codes[before]), _ENDS_OPERAND):
        return False
    return flags[before] & SPACE != 0 or not (
        codes[before] + 0 in _CLOSERS or _ends_quantity(codes, flags, at)
    )
