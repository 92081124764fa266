"""Where output goes: a stream, a file, or a tree of files that mirrors a folder."""

import codecs
import os
import stat
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from itertools import chain
from pathlib import Path
from typing import IO, Any

from segmenter.base.errors import InputError, OptionError, OutputError
from segmenter.base.storage import StrPath
from segmenter.base.writing import Place, atomic_write, names_folder
from segmenter.files.encodings import AS_WINDOWS, canonical_name
from segmenter.files.reading import STDIN

TABLE_SUFFIXES = (".csv", ".xlsx", ".xlsm")
_SYSTEM_FILES = ("desktop.ini", "thumbs.db", "__macosx", "$recycle.bin")
Destination = StrPath | IO[bytes]
Write = Callable[[bytes | memoryview], object]


def place_of(destination: Destination) -> Place:
    if isinstance(destination, str | os.PathLike):
        return destination
    try:
        return destination.fileno()
    except (AttributeError, OSError, ValueError):
        return None


def _encoding_writer(write: Write, encoding: str, name: str) -> Write:
    """`write`, for UTF-8 that is to be stored in `encoding`."""
    if canonical_name(encoding) == "utf-8":
        return write
    encoder, lines = codecs.getincrementalencoder(encoding)(AS_WINDOWS), 0

    def transcode(data: bytes | memoryview) -> None:
        nonlocal lines
        text = str(data, "utf-8", "replace")
        try:
            write(encoder.encode(text))
        except UnicodeEncodeError as error:
            line = lines + text.count("\n", 0, error.start) + 1
            cause = f"U+{ord(text[error.start]):04X} does not exist in {encoding}"
            raise OutputError(f"{name}, line {line}: {cause}. Choose utf-8 or gb18030.") from None
        lines += text.count("\n")

    return transcode


@contextmanager
def writer_to(
    destination: Destination, encoding: str = "utf-8", make_folder: bool = False
) -> Iterator[Write]:
    """A file appears only when it is whole. A stream gets each piece at once."""
    if not isinstance(destination, str | os.PathLike):
        stream = destination
        yield _encoding_writer(lambda data: (stream.write(data), stream.flush()), encoding, "output")
        return
    if make_folder:
        try:
            Path(destination).parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise OutputError(f"{error.filename}: cannot be made a folder: {error.strerror}.") from None
    with ExitStack() as stack:
        file: Any = stack.enter_context(atomic_write(destination))
        if Path(destination).suffix == ".gz":
            from gzip import GzipFile

            file = stack.enter_context(GzipFile("", "wb", 4, file, mtime=0))
        yield _encoding_writer(file.write, encoding, os.fspath(destination))


def _refuse_folder(error: OSError) -> None:
    raise InputError(f"{error.filename}: cannot be read: {error.strerror}.")


def _is_hidden(path: Path) -> bool:
    """Also what systems and Office keep beside a user's files, which a copy may no longer mark as hidden."""
    if path.name.startswith((".", "~$")) or path.name.lower() in _SYSTEM_FILES:
        return True
    return bool(getattr(path.lstat(), "st_file_attributes", 0) & stat.FILE_ATTRIBUTE_HIDDEN)


def files_below(source: StrPath, leaving_out: Path | None = None) -> list[Path]:
    """In order, but for hidden ones."""
    files, left_out = [], leaving_out and leaving_out.resolve()
    for root, folders, names in os.walk(source, onerror=_refuse_folder):
        shown = {name: path for name in (*folders, *names) if not _is_hidden(path := Path(root, name))}
        folders[:] = sorted(name for name in folders if name in shown and shown[name].resolve() != left_out)
        files += [shown[name] for name in sorted(names) if name in shown and shown[name].is_file()]
    if not files:
        raise InputError(f"{source}: holds no files. Name a folder of text files.")
    return files


def is_folder(destination: Destination) -> bool:
    return isinstance(destination, str | os.PathLike) and names_folder(destination)


def mirrored(inputs: Sequence[StrPath], destination: Destination) -> list[tuple[StrPath, Path]] | None:
    """Each input and its place below the destination, if that is a folder. None for one output."""
    folders = [source for source in inputs if os.path.isdir(source)]
    if not folders and not is_folder(destination):
        return None
    if not isinstance(destination, str | os.PathLike) or (folders and len(inputs) > 1):
        raise OptionError("a folder must be the only input, and needs -o with a folder to mirror it in.")
    target = Path(destination)
    if target.exists() and not target.is_dir():
        raise OutputError(f"{target}: is a file. The output for a folder must be a folder.")
    if not inputs or STDIN in inputs:
        raise OutputError(f"{destination}: is a folder, and the input has no name. Name a file to write.")
    if folders:
        if Path(folders[0]).resolve() == target.resolve():
            raise OutputError(f"{target}: writing there would replace the input. Choose another folder.")
        return [(file, target / file.relative_to(folders[0])) for file in files_below(folders[0], target)]
    if len({Path(source).name for source in inputs}) < len(inputs):
        raise OutputError(f"{destination}: two inputs have the same name. Give their common folder instead.")
    return [(source, target / Path(source).name) for source in inputs]


def suffix_of(destination: Destination) -> str:
    """In lower case and without `.gz`; "" for a stream."""
    if not isinstance(destination, str | os.PathLike):
        return ""
    return Path(os.fspath(destination).lower().removesuffix(".gz")).suffix or "."


def write_table(header: Sequence[str], rows: Sequence[Sequence[str | float]], output: Destination) -> None:
    """As xlsx or CSV by the output's name, and else as bare lines with TABs."""
    with writer_to(output) as write:
        if (suffix := suffix_of(output)) in TABLE_SUFFIXES:
            from segmenter.spreadsheets.writing import new_table

            new_table(header, rows, suffix, write)
        else:
            line = "\t".join(["%s"] * len(header)) + "\n"
            write((line * len(rows) % tuple(chain.from_iterable(rows))).encode("utf-8", "replace"))
