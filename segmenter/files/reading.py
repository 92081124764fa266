"""Files and streams, in any encoding, as blocks of whole UTF-8 lines. All input comes through here."""

import codecs
import gzip
import os
import select
import stat
import sys
import warnings
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, suppress
from copy import copy
from functools import partial
from io import BufferedReader
from itertools import chain
from typing import IO, Any, cast

import numpy as np

from segmenter.base.errors import InputError, InputWarning, line_error, require_choice
from segmenter.base.storage import StrPath, spooled
from segmenter.files import cell_dictionaries, encodings
from segmenter.files.blocks import MAX_LINE_BYTES, count_lines
from segmenter.files.blocks import Block as Block
from segmenter.files.subtitles import SUBTITLES, cue_blocks, markup_kind

STDIN = "-"
_CHUNK = 1 << 18
_GZIP = b"\x1f\x8b"


class Reader:
    """One input: a path, or `-` for standard input."""

    is_table = False
    remedy = "Mend that line, or save the file as UTF-8."
    keeps_line_ends = False  # else CRLF and CR become LF
    chunks_at_once = 1  # that are read from a file for each block
    _is_twin = False  # reads ahead for another, which gives the warnings

    def __init__(self, path: StrPath, encoding: str | None = None, errors: str = "strict") -> None:
        require_choice("errors", errors, ("strict", "replace"))
        self.path = os.fspath(path)
        self.name = "standard input" if self.path == STDIN else self.path
        self.encoding = encodings.canonical_name(encoding) if encoding else None
        self.errors = errors
        self.position = 0  # in bytes of the file as stored
        self.replaced = 0
        self.before_waiting: Callable[[], None] = lambda: None  # called when a pipe has nothing more yet
        self._spool: IO[bytes] | None = None  # all of a pipe, once it has been read ahead
        self._begun: Iterator[bytes] | None = None  # a pipe, with its beginning put back

    def beginning(self) -> str:
        """The ASCII among the first bytes, in whatever encoding, without using them up."""
        chunks = self._stored_chunks()
        head = next(chunks, b"")
        if self.path == STDIN or self.size() is None:
            self._begun = chain([head], chunks)
        return head[:4096].decode("ascii", "ignore").replace("\0", "")

    def take_over(self, other: "Reader") -> None:
        self._begun = other._begun

    def read_ahead(self) -> Iterator[str]:
        """The text, in blocks, without using it up. What is wrong with it is left for the real reading."""
        if self.path == STDIN or (self.size() is None and os.path.exists(self.path)):
            self._spool = spooled(self._stored_chunks())
        twin = copy(self)
        twin.errors, twin._is_twin = "replace", True
        with suppress(InputError):
            yield from map(twin.decode, twin.blocks())

    def size(self) -> int | None:
        """None for a pipe or a terminal, whose lines may be waited for."""
        try:
            status = os.fstat(0) if self.path == STDIN else os.stat(self.path)
        except OSError:
            return None
        return status.st_size if stat.S_ISREG(status.st_mode) else None

    def lines(self) -> Iterator[str]:
        for block in self.blocks():
            yield from self.decode(block).split("\n")[:-1]

    def decode(self, block: Block) -> str:
        try:
            return block.data.decode()
        except UnicodeDecodeError as error:
            if self.errors == "strict":
                line = block.first_line + block.data.count(b"\n", 0, error.start)
                cause = f"not valid {(self.encoding or 'utf-8').upper()}. {self.remedy}"
                raise line_error(self.name, line, cause) from None
        text = block.data.decode("utf-8", "replace")
        replaced = text.count("\ufffd") - block.data.count("\ufffd".encode())
        self.replaced += replaced
        return text

    def blocks(self) -> Iterator[Block]:
        """Each block is yielded as soon as its last line has arrived."""
        line, waiting, waiting_size = 1, [], 0
        chunks = _without_mark(self._utf8_chunks())
        for chunk in chunks if self.keeps_line_ends else _with_line_feeds(chunks):
            end = chunk.rfind(b"\n") + 1
            waiting_size += chunk.find(b"\n") if end else len(chunk)
            if waiting_size > MAX_LINE_BYTES:
                raise line_error(self.name, line, "longer than 256 MiB. Break it into shorter lines.")
            if not end:
                waiting.append(memoryview(chunk))
                continue
            data = b"".join([*waiting, memoryview(chunk)[:end]])
            waiting, waiting_size = [memoryview(chunk)[end:]], len(chunk) - end
            yield Block(data, line)
            line += count_lines(chunk)
        if waiting_size:
            yield Block(b"".join([*waiting, b"\n"]), line)

    def _utf8_chunks(self) -> Iterator[bytes]:
        chunks = self._stored_chunks()
        head = next(chunks, b"")
        while len(head) < 4 and not head.endswith(b"\n") and (more := next(chunks, b"")):
            head += more
        if cell_dictionaries.is_cell_dictionary(head, self.name):
            self.encoding = "utf-8"
            yield cell_dictionaries.as_word_list(b"".join([head, *chunks]), self.name)
            return
        if not self.encoding:
            encodings.refuse_binary(head, self.name)
            self.encoding = encodings.marked_encoding(head)
        elif self.encoding == "utf-16" and not encodings.marked_encoding(head):
            self.encoding = encodings.likelier_utf16(head)
        at_start, rest = True, chain([head], chunks)
        while not self.encoding:
            chunk = next(rest, None)
            if chunk is None:
                return
            # An unfinished line could not be answered yet, so more of it may serve as evidence.
            while (
                len(chunk) < 4096
                and not chunk.endswith((b"\n", b"\r", b"\n\0"))
                and (more := next(rest, b""))
            ):
                chunk += more
            if encodings.is_plain_ascii(chunk):  # settles nothing
                at_start = False
                yield chunk
                continue
            if self.size() is not None:
                chunk += next(rest, b"")
            self.encoding = encodings.guess_encoding(chunk, self.name, at_start)
            rest = chain([chunk], rest)
        yield from rest if self.encoding in ("utf-8", "utf-8-sig") else self._transcode(rest, self.encoding)

    def _transcode(self, chunks: Iterator[bytes], encoding: str) -> Iterator[bytes]:
        decoder = codecs.getincrementaldecoder(encoding)(encodings.MARKING)
        try:
            for chunk in chain(chunks, [b""]):
                yield decoder.decode(chunk, final=not chunk).encode("utf-8", "surrogateescape")
        except UnicodeError as error:
            raise InputError(f"{self.name}: not valid {encoding}: {error}. Try another --encoding.") from None

    def _stored_chunks(self) -> Iterator[bytes]:
        if self._spool:
            self._spool.seek(0)
            yield from iter(partial(self._spool.read, _CHUNK), b"")
            return
        if begun := self._begun:
            self._begun = None
            yield from begun
            return
        try:
            with ExitStack() as stack:
                if self.path == STDIN and sys.stdin is None:
                    return
                opened = (
                    sys.stdin.buffer if self.path == STDIN else stack.enter_context(open(self.path, "rb"))
                )
                file = cast(BufferedReader, opened)
                stream: Any = gzip.GzipFile(fileobj=file) if file.peek(2).startswith(_GZIP) else file
                stored = self.size() is not None
                while chunk := stream.read(_CHUNK * self.chunks_at_once) if stored else stream.read1(_CHUNK):
                    self.position = file.tell() if stored else self.position + len(chunk)
                    yield chunk
                    if not stored and not _is_ready(file):
                        self.before_waiting()
        except BrokenPipeError:
            raise
        except (EOFError, zlib.error, gzip.BadGzipFile):
            raise InputError(
                f"{self.name}: the gzip data is damaged or cut short. Get a fresh copy."
            ) from None
        except FileNotFoundError:
            raise InputError(f"{self.name}: no such file. Check the path.") from None
        except IsADirectoryError:
            raise InputError(f"{self.name}: is a folder. Name a file.") from None
        except OSError as error:
            raise InputError(f"{self.name}: cannot be read: {error.strerror}.") from None


class TextReader(Reader):
    """Text that a command cuts, for which it has more ways out of a bad byte."""

    remedy = (
        "If it is in another encoding, pass --encoding (gb18030, cp950…); to go on anyway, --errors replace."
    )

    def blocks(self) -> Iterator[Block]:
        """Of subtitles, only the cues' text."""
        blocks = super().blocks()
        if first := next(blocks, None):
            if (kind := markup_kind(first.data, self.name)) and kind not in SUBTITLES and not self._is_twin:
                cause = f"this is {kind}, whose markup is cut as text too"
                warnings.warn(f"{self.name}: {cause}. Save it as plain text or SRT first.", InputWarning, 2)
            blocks = chain([first], blocks)
            yield from cue_blocks(blocks, self.decode, kind) if kind in SUBTITLES else blocks


class ArgumentReader(TextReader):
    """Text from the command line."""

    def __init__(self, text: str, encoding: str | None = None, errors: str = "strict") -> None:
        super().__init__("--text", encoding, errors)
        self.encoding = "utf-8"  # the locale has decoded it already
        self._data = text.encode("utf-8", "surrogateescape") or b"\n"

    def size(self) -> int:
        return len(self._data)

    def _stored_chunks(self) -> Iterator[bytes]:
        yield self._data


def _is_ready(file: BufferedReader) -> bool:
    try:
        return bool(select.select([file], [], [], 0)[0])
    except (OSError, ValueError):  # Windows cannot tell
        return False


def _without_mark(chunks: Iterator[bytes]) -> Iterator[bytes]:
    yield next(filter(None, chunks), b"").removeprefix(codecs.BOM_UTF8)
    yield from filter(None, chunks)


def _with_line_feeds(chunks: Iterator[bytes]) -> Iterator[bytes]:
    after_return = False
    for chunk in chunks:
        rest = chunk.removeprefix(b"\n") if after_return else chunk
        after_return = chunk.endswith(b"\r")
        yield _replace_returns(rest) if b"\r" in rest else rest


def _replace_returns(data: bytes) -> bytes:
    codes = np.frombuffer(data, np.uint8)
    following = np.flatnonzero(codes == ord("\r")) + 1
    if (codes.take(following, mode="clip") == ord("\n")).all():
        return data.replace(b"\r", b"")  # several times faster than searching for two bytes
    return data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
