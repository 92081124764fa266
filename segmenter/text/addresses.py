"""Where URLs, e-mail addresses and IPv6 addresses end. Each scan returns `start` for "not one".

An address is all ASCII or all full-width: `shift` is what to subtract from its code points.
"""

from string import ascii_letters, digits, hexdigits

from segmenter.base.arrays import Ints
from segmenter.native import step
from segmenter.text.scanning import WIDTH_SHIFT, ascii_set, is_in, is_lower_case, spelling, spellings

_LETTERS = ascii_set(ascii_letters)
_ALPHANUMERIC = ascii_set(ascii_letters + digits)
_DIGITS = ascii_set(digits)
_HEX = ascii_set(hexdigits)
_LABEL = ascii_set(ascii_letters + digits + "-")
_MAILBOX = ascii_set(ascii_letters + digits + "._%+-'")
_URL = ascii_set(ascii_letters + digits + "-._~:/?#[]@!$&'()*+,;=%|")
_WIDE_URL = ascii_set(ascii_letters + digits + "-._~:/#@&=%")  # the rest, when wide, is Chinese punctuation
_CLOSING = ascii_set(".,;:!?'*([|")
_AFTER_FIRST_WORD = ascii_set(ascii_letters + digits + "._%+-':@")
_AFTER_HOST = ascii_set("/?#:")
_LONGEST_MAILBOX, _LONGEST_HOST, _LONGEST_SCHEME = 64, 255, 16  # these bounds keep scanning linear


_WWW, _MAILTO = spellings("www mailto")
# A name without a scheme counts as a URL only under one of these, so that `setup.py` does not.
_TOP_LEVEL = spellings("com cn org net edu gov io tw hk mo jp uk co me tv info dev app ai cc xyz")


@step
def _run_end(codes: Ints, at: int, members: tuple[int, ...], shift: int, limit: int) -> int:
    end = at
    while end - at < limit and is_in(codes[end] - shift, members):
        end += 1
    return end


@step
def _last_label(codes: Ints, start: int, shift: int) -> int:
    """Where the last label of a dotted host name starts; `start` if there is no dot."""
    label = start
    while label - start < _LONGEST_HOST:
        end = _run_end(codes, label, _LABEL, shift, _LONGEST_HOST)
        if end == label or codes[end] - shift != ord(".") or not is_in(codes[end + 1] - shift, _ALPHANUMERIC):
            return label
        label = end + 1
    return start


@step
def _path_end(codes: Ints, start: int, shift: int) -> int:
    """The end of a URL's rest, without closing punctuation or a bracket that it did not open."""
    at = end = start
    depth = 0
    while is_in(codes[at] - shift, _WIDE_URL if shift else _URL):
        code = codes[at] - shift
        depth += (code == ord("(") or code == ord("[")) - (code == ord(")") or code == ord("]"))
        if depth < 0:
            break
        at += 1
        if not is_in(code, _CLOSING):
            end = at
    return end


@step
def _ipv6_end(codes: Ints, start: int) -> int:
    at, colons, elided = start, 0, False
    while colons < 8:
        end = _run_end(codes, at, _HEX, 0, 4)
        if codes[end] != ord(":") or not (codes[end + 1] == ord(":") or is_in(codes[end + 1], _HEX)):
            complete = (elided or colons == 7) and not is_in(codes[end], _ALPHANUMERIC)
            dotted = codes[end] == ord(".") and is_in(codes[end + 1], _ALPHANUMERIC)
            return end if complete and not dotted else start
        elided = elided or codes[end + 1] == ord(":")
        at, colons = end + 1, colons + 1
    return start


@step
def _is_list_item(codes: Ints, label: int, shift: int) -> bool:
    """3.AI or 12.App, unlike 58.com."""
    before = label - 2
    while before > label - 4 and is_in(codes[before] - shift, _DIGITS):
        before -= 1
    is_number = before < label - 2 and not is_in(codes[before] - shift, _LABEL)
    return is_number and not is_lower_case(codes[label])


@step
def address_end(codes: Ints, start: int) -> int:
    """The end of the address that starts at `start`."""
    shift = WIDTH_SHIFT if codes[start] > WIDTH_SHIFT else 0
    word_end = _run_end(codes, start, _ALPHANUMERIC, shift, _LONGEST_MAILBOX)
    if word_end == start or not is_in(codes[word_end] - shift, _AFTER_FIRST_WORD):
        return start
    if codes[word_end] - shift == ord(":"):
        slashes = codes[word_end + 1] - shift == ord("/") and codes[word_end + 2] - shift == ord("/")
        is_scheme = slashes and is_in(codes[start] - shift, _LETTERS) and word_end - start <= _LONGEST_SCHEME
        if is_scheme or spelling(codes, start, word_end) == _MAILTO:
            return _path_end(codes, word_end, shift)
        return _ipv6_end(codes, start)
    at_sign = _run_end(codes, start, _MAILBOX, shift, _LONGEST_MAILBOX)
    is_mail = codes[at_sign] - shift == ord("@")
    host = at_sign + 1 if is_mail else start
    label = _last_label(codes, host, shift)
    end = _run_end(codes, label, _ALPHANUMERIC, shift, _LONGEST_HOST)
    if label == host or not is_in(codes[label] - shift, _LETTERS):
        return start
    if is_mail:
        return end
    is_listed = spelling(codes, label, end) in _TOP_LEVEL and not _is_list_item(codes, label, shift)
    if spelling(codes, start, word_end) != _WWW and not is_listed:
        return start
    return _path_end(codes, end, shift) if is_in(codes[end] - shift, _AFTER_HOST) else end
