"""Reading and cutting files."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from segmenter.api.destinations import Destination, mirrored, place_of
from segmenter.api.documents import Documents, byte_progress, warn_of_replacements
from segmenter.api.jobs import Job, keeping_markup, write_job
from segmenter.api.segmenter import Segmenter
from segmenter.base.errors import InputError, OptionError
from segmenter.base.progress import OnProgress, Progress, unwatched
from segmenter.base.storage import Paths, StrPath
from segmenter.base.writing import check_suffix, refuse_overwriting
from segmenter.cutting.output.rendering import Renderer
from segmenter.cutting.output.style import Style
from segmenter.cutting.pipeline import Request
from segmenter.files.blocks import ITEM_BREAK
from segmenter.files.reading import Reader


def read_lines(path: StrPath, encoding: str | None = None, errors: str = "strict") -> Iterator[str]:
    """Read a file in any usual encoding.

    Args:
        path: It may be gzipped; "-" is standard input.
        encoding, errors: As for `Documents`.
    Returns:
        Its lines, without their ends.
    Raises:
        InputError: It cannot be read or decoded.
    """
    return Reader(path, encoding, errors).lines()


def adapted_to(readers: Sequence[Reader], segmenter: Segmenter, on_progress: OnProgress) -> Segmenter:
    on_progress(Progress("Finding the text's own words"))
    segmenter._pipeline().backends.for_work(sum(reader.size() or 0 for reader in readers))
    return segmenter._adapted(text for reader in readers for text in reader.read_ahead())


def _writable_name(reader: Reader, mirrored_name: Path) -> Path:
    """Of all the kinds of workbook that are read, only xlsx is written."""
    is_other_workbook = reader.is_table and mirrored_name.suffix.lower() in (".xls", ".xlsb", ".ods")
    return mirrored_name.with_name(f"{mirrored_name.name}.xlsx") if is_other_workbook else mirrored_name


def write_each(
    documents: Documents,
    output: Destination,
    also_read: Sequence[StrPath],
    prepare: Callable[[Sequence[Reader]], Job],
    output_encoding: str,
    jobs: int | None,
    on_progress: OnProgress,
    on_error: Callable[[InputError], object] | None,
) -> None:
    """Run a job on lines or rows: into one output, or into a tree that mirrors the inputs."""
    tree = mirrored(documents._paths, output)
    readers = documents._readers([source for source, _ in tree] if tree else None)
    targets: list[tuple[list[Reader], Destination]] = [(readers, output)]
    if tree:
        targets = [([r], _writable_name(r, target)) for r, (_, target) in zip(readers, tree, strict=True)]
    elif len(readers) > 1 and readers[0].is_table:
        raise OptionError("several tables cannot share one output. Give -o a folder, as in -o results/.")
    refuse_overwriting([place_of(target) for _, target in targets], [*documents._files(readers), *also_read])
    if not tree:
        check_suffix(place_of(output), is_table=readers[0].is_table)
    job = prepare(readers)
    report = byte_progress(job.description, readers, on_progress)
    for own, target in targets:
        try:
            write_job(job, own, target, output_encoding, jobs, report, make_folder=bool(tree))
        except InputError as error:
            if on_error is None:
                raise
            on_error(error)
        warn_of_replacements(own)


def cut_files(
    inputs: Paths,
    output: Destination,
    segmenter: Segmenter | None = None,
    *,
    text: str | None = None,
    column: str | int | None = None,
    sheet: str | int | None = None,
    format: str = "text",
    delimiter: str = " ",
    mode: str = "words",
    confidence: bool = False,
    nbest: int | None = None,
    tags: bool = False,
    entities: bool = False,
    pretokenized: bool = False,
    sentences: bool = False,
    adapt: bool = False,
    encoding: str | None = None,
    errors: str = "strict",
    output_encoding: str = "utf-8",
    jobs: int | None = None,
    on_progress: OnProgress = unwatched,
    on_error: Callable[[InputError], object] | None = None,
) -> None:
    """Do `segmenter cut` or, with `tags`, `segmenter tag`: a line out for each line in.

    Args:
        inputs: Files and folders; "-" is standard input.
        output: A file, a binary stream, or a folder that gets a file for each input.
        segmenter: By default, `Segmenter()`.
        text, column, sheet, encoding, errors: As for `Documents`. A table is written with a column added.
        format: "text", "jsonl", "bmes" or "conllu".
        delimiter: Between words.
        mode, confidence: As for `Segmenter.tokenize`.
        nbest: Write so many cuts of each line.
        tags, entities: Add parts of speech, and mark names.
        pretokenized: The input has whitespace between its words already.
        sentences: Write a line for each sentence instead.
        adapt: Read it twice: first to find its own names and terms.
        output_encoding: Of the output.
        jobs: How many threads. By default, one for each usable core.
        on_progress: Is called with a Progress now and then.
        on_error: Is given each bad input's error, so that the other files of a folder are still cut.
    Raises:
        InputError, OutputError: A file cannot be read, or written. No half of one is left.
        OptionError: The options do not go together.
    """
    cutter = segmenter or Segmenter()
    request = Request(mode, False, confidence, nbest, tags or entities, entities, pretokenized)
    Style(format, delimiter).check(request)
    if column is not None and (format != "text" or nbest or sentences):
        unfit = "--sentences" if sentences else "--format and --nbest"
        raise OptionError(f"--column writes the table with a column added, so leave out {unfit}.")
    documents = Documents(inputs, text=text, column=column, sheet=sheet, encoding=encoding, errors=errors)

    def prepare(readers: Sequence[Reader]) -> Job:
        chosen = adapted_to(readers, cutter, on_progress) if adapt and not pretokenized else cutter
        style = Style(format, delimiter if column is None else ITEM_BREAK)
        renderer = Renderer(chosen._pipeline(), request, style, readers)
        name = "tags" if request.tags else "words"
        job = Job("Cutting", renderer.render, renderer.is_compiled, name, delimiter)
        if not sentences:
            return (
                job._replace(work=keeping_markup(job.work, delimiter))
                if format == "text" and not nbest
                else job
            )
        from segmenter.search.sentences import sentence_blocks

        return job._replace(blocks=sentence_blocks)

    write_each(documents, output, cutter._inputs(), prepare, output_encoding, jobs, on_progress, on_error)
