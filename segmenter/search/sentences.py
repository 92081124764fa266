"""Where sentences end."""

import re
from collections.abc import Iterator

from segmenter.files.reading import Block, Reader

_QUOTES = dict(zip("“‘「『", "”’」』", strict=True))
_TITLES, _BRACKETS = {"《": "》", "〈": "〉"}, dict(zip("（(【[〔", "）)】]〕", strict=True))
_OPENERS = "".join([*_QUOTES, *_TITLES, *_BRACKETS])
_CLOSERS = "".join([*_QUOTES.values(), *_TITLES.values(), *_BRACKETS.values()])
_HAN = "\u3400-\u9fff"
_LINE = re.compile(r"[^\n\r\v\f\x85\u2028\u2029]+")
_EVENT = re.compile(
    r"(?P<address>(?:://|www\.)[!-~]*[\w/=])|(?P<stop>[。！？!?｡…⋯.．]+)|[" + re.escape(_OPENERS) + '"”]',
    re.ASCII,
)
_CLOSING = re.compile(f"[{re.escape(_CLOSERS)}。！？!?…\u200b\ufeff\ufe0f]*")
_DOUBLE_CLOSERS = '”"'
_NOTHING_TO_QUOTE = re.compile(r'\s|[^"”]*?(?:$|“|[：:]")')  # so the mark before it closes earlier speech
_GOES_ON = re.compile(r"\s*[，,、；;：:—]|(?:的(?!确|確|士)|地(?=[说說问問道喊叫])|之类|之類|等等|等[。，])")
_SPEAKER = re.compile(f"[{_HAN}]{{1,12}}(?:说|說|道|问|問|答|喊|叫|想)[着著]?[。，：]")
_INTRODUCES = "：:，,说說道问問答喊"
_ABBREVIATION = re.compile(
    r"(?:\b(?i:mr|mrs|ms|dr|prof|st|jr|sr|vs|no|fig|eq|vol|pp|inc|ltd|co|corp|mt|cf|al)|\b[A-Z]|[A-Za-z]\.[A-Za-z])$",
    re.ASCII,
)
_LIST_NUMBER = re.compile(
    r"(?:^|[\s：:；;，,])(?:[0-9０-９]{1,3}(?:\.[0-9]{1,3})*|[一二三四五六七八九十]{1,3}|[A-Za-z])$"
)
_LONGEST_ASIDE, _LONGEST_PHRASE = 200, 30  # characters: of a title or bracket, and of a quoted phrase
_STAMMER = 2  # so few characters before an ellipsis are no sentence
_BLOCK = 1 << 16  # characters


def _period_ends(line: str, start: int, at: int, after: int) -> bool:
    """For a lone period at `at`, in a sentence from `start`. Its closing marks reach to `after`."""
    before, following = line[max(start, at - 12) : at], line[after : after + 8]
    if not before or _ABBREVIATION.search(before):
        return False
    is_han_next = re.match(rf"\s*[{_HAN}]", following) is not None
    if (number := _LIST_NUMBER.search(before)) and (is_han_next or not number.start() or number[0][0] != " "):
        return False
    if following[:1].isspace():
        return not following.lstrip()[:1].islower()
    return is_han_next and not before[-1].isdigit()


def _ellipsis_ends(line: str, start: int, at: int, after: int) -> bool:
    clause, following = re.split(r"\W", line[max(start, at - 8) : at])[-1], line[after : after + 8].lstrip()
    if following[:1].islower() or following[:1] in clause[:1] + "等":
        return False
    return len(clause) > _STAMMER or line[after - 1] in _CLOSERS


def _ends(line: str, start: int, marks: re.Match[str], after: int) -> bool:
    text, at = marks[0], marks.start()
    if _GOES_ON.match(line, after):
        return False
    if text in (".", "．"):
        return _period_ends(line, start, at, after)
    if not text.strip("…⋯.．"):
        return _ellipsis_ends(line, start, at, after)
    following = line[after : after + 1]
    return not (text.isascii() and following.isascii() and following.strip() and line[at - 1 : at].isascii())


def _skipped_to(line: str, start: int, at: int) -> int:
    """Past what opens at `at`, if no sentence ends in it: a title, an aside, or a cited phrase."""
    opener, before = line[at], line[max(start, at - 8) : at].strip()
    is_quote = opener in _QUOTES or opener == '"'
    closer = (_QUOTES | _TITLES | _BRACKETS).get(opener, opener)
    farthest = at + (_LONGEST_PHRASE if is_quote else _LONGEST_ASIDE)
    ends = (line.find(each, at + 1, farthest) for each in (_DOUBLE_CLOSERS if opener in '“"' else closer))
    end = min((each for each in ends if each >= 0), default=-1)
    stands_alone = opener not in _TITLES and (not before or (is_quote and before[-1] in _INTRODUCES))
    return at + 1 if end < 0 or stands_alone or (opener not in _TITLES and line[end - 1] == "。") else end + 1


def _breaks(line: str) -> Iterator[int]:
    start = at = 0
    in_quotes = False  # double ones. Typists open them with one kind, and close them with the other.
    while event := _EVENT.search(line, at):
        at = event.end()
        if event[0] == "”" or (event[0] == '"' and in_quotes and line[at - 2] not in "：:"):
            in_quotes = False
        elif not event.lastgroup:
            at = _skipped_to(line, start, event.start())
            in_quotes |= event[0] in '“"' and at == event.end()
        elif event.lastgroup == "stop":
            closing = _CLOSING.match(line, at)
            at = closing.end() if closing else at
            in_quotes &= "”" not in line[event.end() : at]
            if line[at : at + 1] == '"' and (in_quotes or _NOTHING_TO_QUOTE.match(line, at + 1)):
                closing, in_quotes = _CLOSING.match(line, at + 1), False
                at = closing.end() if closing else at
            is_speech = line[at - 1] in '”’」』"' and line[start : start + 4].lstrip()[:1] in '“‘「『"'
            if _ends(line, start, event, at) and not (is_speech and _SPEAKER.match(line, at)):
                yield (start := at)
    yield len(line)


def sentence_spans(text: str) -> Iterator[tuple[int, int]]:
    """Without the blanks around each."""
    for found in _LINE.finditer(text):
        line, start = found[0], 0
        for end in _breaks(line):
            if sentence := line[start:end].lstrip():
                first = found.start() + end - len(sentence)
                yield first, first + len(sentence.rstrip())
            start = end


def sentence_blocks(reader: Reader) -> Iterator[Block]:
    """The input with a line for each sentence. As in a reader's own blocks, only a first line can be long."""
    number = 1
    for text in map(reader.decode, reader.blocks()):
        groups, size = list[list[str]](), _BLOCK
        for start, end in sentence_spans(text):
            if (size := size + end - start) > _BLOCK:
                groups.append([])
                size = end - start
            groups[-1].append(text[start:end])
        for group in groups:
            yield Block(("\n".join(group) + "\n").encode(), number)
            number += len(group)
