"""Files, or a column of tables, as the input of any job."""

import os
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence

from segmenter.api.destinations import files_below
from segmenter.base.errors import InputWarning, OptionError
from segmenter.base.progress import OnProgress, Progress, unwatched
from segmenter.base.storage import Paths, StrPath, as_paths
from segmenter.files.blocks import CELL_BREAK, TEXT_TABLE_SUFFIXES, WORKBOOK_SUFFIXES
from segmenter.files.reading import ArgumentReader, Reader, TextReader


def byte_progress(
    description: str, readers: Sequence[Reader], on_progress: OnProgress
) -> Callable[[Reader], None]:
    sizes, positions, done = [reader.size() for reader in readers], dict[Reader, int](), 0
    total = None if None in sizes else sum(filter(None, sizes))

    def report(reader: Reader) -> None:
        nonlocal done
        done, positions[reader] = done + reader.position - positions.get(reader, 0), reader.position
        on_progress(Progress(description, done, total, in_bytes=True))

    return report


def warn_of_replacements(readers: Sequence[Reader]) -> None:
    for reader in readers:
        if reader.replaced:
            warnings.warn(
                f"{reader.name}: replaced {reader.replaced} invalid byte sequence(s).", InputWarning, 3
            )


class Documents:
    """An iterable of texts from files, which are read as it goes.

    Args:
        files: Files and folders; "-" is standard input. Each file is one text.
        text: One text, in place of files.
        column: Read the files as tables, and take this column's cells. A name, or a number from 1.
        sheet: Of a workbook, likewise. By default, the first.
        lines: Each line is a text.
        encoding: By default it is detected.
        errors: "replace" puts U+FFFD for invalid bytes, with a warning; "strict" refuses them.
    Raises:
        OptionError: Both files and a text are given, or neither.
        InputError: While iterating, a file cannot be read or lacks the column.
    """

    def __init__(
        self,
        files: Paths = None,
        *,
        text: str | None = None,
        column: str | int | None = None,
        sheet: str | int | None = None,
        lines: bool = False,
        encoding: str | None = None,
        errors: str = "strict",
    ) -> None:
        self._paths, self._text, self._encoding, self._errors = as_paths(files), text, encoding, errors
        self._column, self._sheet = (None if each is None else str(each) for each in (column, sheet))
        self._by_line = lines or column is not None
        if (text is not None) == bool(self._paths):
            raise OptionError(
                "give either --text or files, not both." if self._paths else "give some files, or a text."
            )
        if (sheet is not None and column is None) or (column is not None and text is not None):
            raise OptionError("--column is for files, and --sheet goes with --column.")

    def _reader(self, path: StrPath) -> Reader:
        if self._column is not None:
            from segmenter.spreadsheets.opening import open_table

            return open_table(path, self._column, self._sheet, self._encoding, self._errors)
        if os.fspath(path).lower().removesuffix(".gz").endswith(TEXT_TABLE_SUFFIXES + WORKBOOK_SUFFIXES):
            from segmenter.spreadsheets.opening import hint_at_column

            hint_at_column(path)
        return TextReader(path, self._encoding, self._errors)

    def _named(self) -> list[StrPath]:
        return [
            file for path in self._paths for file in (files_below(path) if os.path.isdir(path) else [path])
        ]

    def _readers(self, paths: Sequence[StrPath] | None = None) -> list[Reader]:
        if self._text is not None:
            return [ArgumentReader(self._text, self._encoding, self._errors)]
        return list(map(self._reader, paths or self._named()))

    def _files(self, readers: Sequence[Reader]) -> list[StrPath]:
        return [reader.path for reader in readers if self._text is None]

    def _texts(self, description: str, on_progress: OnProgress) -> Iterator[str]:
        readers = self._readers()
        report = byte_progress(description, readers, on_progress)
        for reader in readers:
            if self._by_line:
                for block in reader.blocks():
                    yield from reader.decode(block).split("\n")[:-1]
                    report(reader)
            else:
                yield "".join(map(reader.decode, reader.blocks()))
                report(reader)
        warn_of_replacements(readers)

    def __iter__(self) -> Iterator[str]:
        texts = self._texts("", unwatched)
        return texts if self._column is None else (text.replace(CELL_BREAK, " ") for text in texts)


def files_of(texts: Iterable[str]) -> list[StrPath]:
    return texts._named() if isinstance(texts, Documents) else []


def watched(texts: Iterable[str], description: str, on_progress: OnProgress) -> Iterable[str]:
    if isinstance(texts, str | os.PathLike):
        raise TypeError("expected an iterable of texts; put one text in a list, and files in Documents")
    return texts._texts(description, on_progress) if isinstance(texts, Documents) else texts
