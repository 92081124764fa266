"""`segmenter.parse_files`."""

import warnings
from collections.abc import Callable, Iterator, Sequence

from segmenter.api.destinations import Destination
from segmenter.api.documents import Documents
from segmenter.api.files import write_each
from segmenter.api.jobs import Job
from segmenter.api.loading import load_model
from segmenter.api.segmenter import Segmenter
from segmenter.base.errors import InputError, InputWarning, OptionError, quoted, require_choice
from segmenter.base.progress import OnProgress, unwatched
from segmenter.base.storage import Paths, StrPath
from segmenter.files.reading import Block, Reader
from segmenter.parsing.clauses import Method
from segmenter.parsing.formats import FORMATS, spelled, words_and_tags
from segmenter.parsing.parser import parser_of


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
    """Do `segmenter parse`: a tree for each line.

    Args:
        inputs, output, output_encoding, jobs, on_progress, on_error: As for `cut_files`.
        segmenter: Only its user's words and its rules are used.
        parser, search, islands, guide: As for `Segmenter.parse`.
        text, column, sheet, encoding, errors: As for `Documents`.
        pretokenized: The input has whitespace between its words already.
        pretagged: The input is word/tag, in the treebank's tags.
        format: "penn", "jsonl", or "tree" for a drawing.
        noun_phrases: List the base noun phrases.
    Raises:
        InputError, OutputError, OptionError: As `cut_files` does.
        ModelError: The parser cannot be loaded.
    """
    require_choice("format", format, FORMATS)
    if (pretokenized and pretagged) or (column is not None and format != "penn"):
        raise OptionError("give only one of --pretokenized and --pretagged, and of --column and --format.")
    method, own = Method.of(search, islands, guide), parser_of(load_model(parser, "parse"))
    cutter = segmenter or Segmenter()
    cut, unknown_tags = cutter._cutter_for(own), set[str]()

    def work(block: Block, reader: Reader, lines_before: int) -> Iterator[bytes]:
        lines, tags = reader.decode(block).split("\n")[:-1], None
        if pretagged:
            words, tags = words_and_tags(lines, reader.name, block.first_line)
            unknown_tags.update(own.unknown_tags(words, tags))
        else:
            words = [line.split() for line in lines] if pretokenized else cut(lines)
        for parse in own.parse(words, tags, method):
            yield spelled(parse, format, noun_phrases).encode("utf-8", "replace")

    def prepare(readers: Sequence[Reader]) -> Job:
        return Job("Parsing", work, lambda: True, "noun_phrases" if noun_phrases else "tree", None)

    documents = Documents(inputs, text=text, column=column, sheet=sheet, encoding=encoding, errors=errors)
    read = [own.model.path, *cutter._inputs()]
    write_each(documents, output, read, prepare, output_encoding, jobs, on_progress, on_error)
    if unknown_tags:
        names = quoted(" ".join(sorted(unknown_tags)))
        warnings.warn(
            f"{parser} does not know the tags {names}, so it went by its own tagger's.", InputWarning, 2
        )
