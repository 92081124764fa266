"""`segmenter.parse_files`."""

import warnings
from collections.abc import Callable, Iterator, Sequence

from segmenter.api.documents import Documents
from segmenter.api.files import write_each
from segmenter.api.segmenter import Segmenter
from segmenter.base.errors import InputError, InputWarning, OptionError, line_error, quoted, require_choice
from segmenter.base.progress import OnProgress, unwatched
from segmenter.base.storage import Paths, StrPath
from segmenter.cutting.output.jobs import Job
from segmenter.files.destinations import Destination
from segmenter.files.reading import Block, Reader
from segmenter.jit import announcing_compilations
from segmenter.model.finding import load_parser
from segmenter.parsing.clauses import Method
from segmenter.parsing.parser import parser_of
from segmenter.parsing.writing import FORMATS, spelled


def _words_and_tags(
    lines: list[str], source: str, first_line: int
) -> tuple[list[list[str]], list[list[str]]]:
    rows = [[item.rpartition("/") for item in line.split()] for line in lines]
    for number, row in enumerate(rows, first_line):
        for item in row:
            if not all(item):
                cause = f"{quoted(''.join(item))} is not word/tag. For words alone, use --pretokenized."
                raise line_error(source, number, cause)
    return [[item[0] for item in row] for row in rows], [[item[2] for item in row] for row in rows]


def parse_files(
    inputs: Paths,
    output: Destination,
    segmenter: Segmenter | None = None,
    *,
    parser: StrPath = "sinica",
    text: str | None = None,
    column: str | int | None = None,
    sheet: str | int | None = None,
    pretokenized: bool = False,
    pretagged: bool = False,
    format: str = "penn",
    noun_phrases: bool = False,
    search: str | None = None,
    islands: str | None = None,
    guide: str | None = None,
    encoding: str | None = None,
    errors: str = "strict",
    output_encoding: str = "utf-8",
    jobs: int | None = None,
    on_progress: OnProgress = unwatched,
    on_error: Callable[[InputError], object] | None = None,
) -> None:
    """Do `segmenter parse`. Of `segmenter`, only the user's words and the rules are used."""
    require_choice("format", format, FORMATS)
    if (pretokenized and pretagged) or (column is not None and format != "penn"):
        raise OptionError("give only one of --pretokenized and --pretagged, and of --column and --format.")
    method, own, cutter = (
        Method.of(search, islands, guide),
        parser_of(load_parser(parser)),
        segmenter or Segmenter(),
    )
    cut, strange_tags = own.cutter(cutter._pipeline().settings), set[str]()

    def work(block: Block, reader: Reader, lines_before: int) -> Iterator[bytes]:
        lines, tags = reader.decode(block).split("\n")[:-1], None
        if pretagged:
            words, tags = _words_and_tags(lines, reader.name, block.first_line)
            strange_tags.update(own.strange_tags(words, tags))
        else:
            words = [line.split() for line in lines] if pretokenized else cut(lines)
        for parse in own.parse(words, tags, method):
            yield spelled(parse, format, noun_phrases).encode("utf-8", "replace")

    def prepare(readers: Sequence[Reader]) -> Job:
        return Job("Parsing", work, lambda: True, "noun_phrases" if noun_phrases else "tree", None)

    documents = Documents(inputs, text=text, column=column, sheet=sheet, encoding=encoding, errors=errors)
    with announcing_compilations(on_progress):
        read = [own.model.path, *cutter._inputs()]
        write_each(documents, output, read, prepare, output_encoding, jobs, on_progress, on_error)
    if strange_tags:
        names = quoted(" ".join(sorted(strange_tags)))
        warnings.warn(
            f"{parser} does not know the tags {names}, so it went by its own tagger's.", InputWarning, 2
        )
