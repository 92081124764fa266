"""Telling encodings apart by how likely their characters are.

Validity is not enough: short UTF-16 can be valid UTF-8, most Big5 is valid GB18030, and so is
much UTF-8 with one bad byte. Each candidate's cost is −log P(text), in nats, and the least wins.
"""

import codecs
import re
from functools import cache

import numpy as np

from segmenter.base.arrays import F32
from segmenter.base.errors import InputError, OptionError
from segmenter.base.storage import package_text
from segmenter.text.properties import to_codes

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    ("\ufeff".encode("gb18030"), "gb18030"),
)
_BINARY_KINDS = {
    rb"PK\x03\x04": "a zip archive or an Office document (docx, xlsx)",
    rb"%PDF-\d": "a PDF document",
    rb"\xd0\xcf\x11\xe0\xa1\xb1": "an Office document (doc, xls)",
    rb"\x89PNG\r\n": "a PNG image",
    rb"\xff\xd8\xff[\xc0-\xef]": "a JPEG image",
    rb"GIF8[79]a": "a GIF image",
    rb"II\*\x00|MM\x00\*": "a TIFF image",
    rb"RIFF....(WEBP|WAVE|AVI )|\x00\x00..ftyp": "an image, sound or video file",
    rb"PAR1\x15|PAR1\0": "a Parquet file",
    rb"ARROW1\0\0": "an Arrow or Feather file",
    rb"SQLite format 3\0": "an SQLite database",
    rb"\x7fELF": "a program",
    rb"BZh\d1AY|\xfd7zXZ|7z\xbc\xaf|\x28\xb5\x2f\xfd|Rar!\x1a": "a compressed archive other than gzip",
}
_PRIOR_COSTS = {"utf-8": 0, "gb18030": 7, "cp950": 8, "big5hkscs": 9, "utf-16-le": 9, "utf-16-be": 10}
_PLAIN_ASCII = bytes([9, 10, 12, 13, 27, *range(32, 127)])
_BAD_BYTE, _UNHEARD_OF, _RARE_HAN, _OTHER_SCRIPT, _SAME_SCRIPT = 22.0, 20.0, 14.5, 13.0, 5.0
_HANGUL = 10.0
_IMPLAUSIBLE = 12.5  # mean cost of a character; Chinese text stays near 7
_GBK_FAMILY, _GBK_EURO = ("gb2312", "gbk", "gb18030"), 0x80
_SAMPLE = 1 << 18
_QUICK_SAMPLE = 1 << 12


def _mended(error: UnicodeError, invalid: str) -> tuple[str, int]:
    """Reads what Windows writes and Python's codecs lack. Other bytes become `invalid`."""
    assert isinstance(error, UnicodeDecodeError)
    if error.encoding in _GBK_FAMILY and error.object[error.start] == _GBK_EURO:
        return "€", error.start + 1
    if error.encoding in ("cp950", "big5hkscs"):  # each has characters that the other lacks
        other = "big5hkscs" if error.encoding == "cp950" else "cp950"
        character = error.object[error.start : error.start + 2].decode(other, "replace")
        if "\ufffd" not in character:
            return character, error.start + 2
    return invalid, error.end


def _written_euro(error: UnicodeError) -> tuple[bytes, int]:
    if isinstance(error, UnicodeEncodeError) and error.encoding == "gbk" and error.object[error.start] == "€":
        return bytes([_GBK_EURO]), error.start + 1
    raise error


# Error handlers. MARKING's byte is never part of UTF-8, so it can stand for invalid ones.
MARKING, _REPLACING, AS_WINDOWS = "segmenter.mark", "segmenter.replace", "segmenter.euro"
codecs.register_error(MARKING, lambda error: _mended(error, b"\xff".decode("utf-8", "surrogateescape")))
codecs.register_error(_REPLACING, lambda error: _mended(error, "\ufffd"))
codecs.register_error(AS_WINDOWS, _written_euro)


def canonical_name(encoding: str) -> str:
    try:
        "".encode(encoding)
        return codecs.lookup(encoding).name
    except (LookupError, ValueError) as error:
        raise OptionError(f"unknown encoding {encoding!r}. Try utf-8, gb18030, cp950 or utf-16.") from error


def marked_encoding(head: bytes) -> str | None:
    return next((encoding for mark, encoding in _MARKS if head.startswith(mark)), None)


def is_plain_ascii(data: bytes) -> bool:
    return data.isascii() and not data.translate(None, _PLAIN_ASCII)


def refuse_binary(head: bytes, source: str) -> None:
    for magic, kind in _BINARY_KINDS.items():
        if re.match(magic, head, re.DOTALL):
            raise InputError(f"{source}: this is {kind}, not text. Export it as plain text or CSV first.")


@cache
def _costs() -> F32:
    """The cost of each code point of the basic plane; the last entry stands for all later ones."""
    costs = np.full(0x10001, _UNHEARD_OF, np.float32)
    costs[0xA0:0x3400] = costs[0xAC00:0xD7A4] = costs[0xFE00:0xFFF0] = costs[-1] = _OTHER_SCRIPT
    costs[0x180:0x800] = _UNHEARD_OF - 2  # two bytes of GBK often spell one of these in UTF-8
    for first, last in ("Αω", "Ёё", "את", "ءي", "\u0300\u030c"):
        costs[ord(first) : ord(last) + 1] = _OTHER_SCRIPT
    costs[0x3400:0x4E00], costs[0x4E00:0xA000] = _RARE_HAN + 2, _RARE_HAN
    costs[0x3000:0x3020] = costs[0xFF01:0xFF5F] = costs[0xFE50:0xFE58] = costs[0xC0:0x100] = 9
    costs[:32], costs[32:127], costs[0xFFFD] = 12, 4, _BAD_BYTE
    costs[[9, 10, 13, 32]] = 2
    for line in package_text("files/character_costs.txt").split("\n"):
        if line[:1].isdigit():
            cost, characters = line.split("\t")
            costs[np.minimum(to_codes(characters), 0x10000)] = float(cost)
    # The two Big5 codecs read these marks differently, which is no reason to prefer HKSCS.
    windows, hkscs = to_codes("‧﹑¯～⊕⊙∕﹨￥￠￡"), to_codes("•､‾∼♁☉／＼¥¢£")
    costs[windows] = np.minimum(costs[windows], costs[hkscs])
    return costs


def _character_costs(sample: bytes, encoding: str) -> tuple[F32, F32]:
    """The costs of all the characters, and of those beyond ASCII."""
    decoder = codecs.getincrementaldecoder(encoding)(_REPLACING if encoding in _GBK_FAMILY else "replace")
    codes = to_codes(decoder.decode(sample))
    costs = _costs()[np.minimum(codes, 0x10000)]
    if encoding.startswith("utf"):  # other scripts come in runs
        script = np.where((codes >= 0xAC00) & (codes < 0xD7A4), -1, codes >> 7)
        in_run = (costs[1:] == _OTHER_SCRIPT) & (costs[:-1] == _OTHER_SCRIPT) & (script[1:] == script[:-1])
        # Hangul has thousands of syllables, and most GBK looks like them when read as UTF-16.
        costs[1:][in_run] = np.where(script[1:][in_run] < 0, _HANGUL, _SAME_SCRIPT)
    held_back = len(decoder.getstate()[0])  # the sample may end inside a character
    return np.append(costs, np.float32(7 * held_back)), costs[codes > 127]


def _is_long_utf8(sample: bytes) -> bool:
    """Whether so many multi-byte characters are valid that chance is ruled out."""
    try:
        text = codecs.getincrementaldecoder("utf-8")().decode(sample)
    except UnicodeDecodeError:
        return False
    return len(sample) - len(text) >= 40


def likelier_utf16(data: bytes) -> str:
    return min(
        "utf-16-le", "utf-16-be", key=lambda name: float(_character_costs(data[:_SAMPLE], name)[0].sum())
    )


def guess_encoding(data: bytes, source: str, at_start: bool) -> str:
    """The likeliest encoding of `data`. UTF-16 cannot follow lines that were read as ASCII."""
    if _is_long_utf8(data[:_QUICK_SAMPLE]):
        return "utf-8"
    skipped = (len(data) - len(data.lstrip(_PLAIN_ASCII))) & ~1
    sample = data[skipped if skipped > _QUICK_SAMPLE else 0 :][:_SAMPLE]
    candidates = [name for name in _PRIOR_COSTS if at_start or "16" not in name]
    costs = {name: _character_costs(sample, name) for name in candidates}
    best = min(candidates, key=lambda name: _PRIOR_COSTS[name] + costs[name][0].sum(dtype=np.float64))
    beyond_ascii = costs[best][1]
    text = sample.decode(best, "replace")
    if len(text) > 64 and len(re.findall("[\0-\x08\x0e-\x1a\ufffd]", text)) > len(text) / 5:
        raise InputError(f"{source}: this looks like binary data, not text. If it is text, pass --encoding.")
    if best != "utf-8" and len(beyond_ascii) >= 12 and beyond_ascii.mean() > _IMPLAUSIBLE:
        raise InputError(
            f"{source}: not Chinese text in UTF-8, UTF-16, GBK or Big5. If it is text, pass --encoding."
        )
    return best
