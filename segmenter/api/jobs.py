"""A job that gives a line for each line or row, and writing its results."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from typing import NamedTuple

from segmenter.api.destinations import Destination, suffix_of, writer_to
from segmenter.api.streaming import Blocks, Streamer, Work
from segmenter.cutting.output.rendering import Chunk
from segmenter.files.encodings import canonical_name
from segmenter.files.reading import Block, Reader
from segmenter.files.subtitles import Cues


class Job(NamedTuple):
    description: str
    work: Work[Chunk]
    gains_from_threads: Callable[[], object]
    column: str  # its name in a table
    joiner: str | None  # between the items of a cell; None if it has only one
    blocks: Blocks | None = None  # in place of a text reader's own


def keeping_markup(work: Work[Chunk], delimiter: str) -> Work[Chunk]:
    """The same work, but that subtitles stay subtitles."""

    def run(block: Block, reader: Reader, lines_before: int) -> Iterable[Chunk]:
        if isinstance(block, Cues):
            return [block.framed(b"".join(work(block.pieces(), reader, lines_before)), delimiter)]
        return work(block, reader, lines_before)

    return run


def write_job(
    job: Job,
    readers: Sequence[Reader],
    target: Destination,
    encoding: str,
    threads: int | None,
    report: Callable[[Reader], None],
    make_folder: bool,
) -> None:
    if not (table := readers[0]).is_table:
        streamer = Streamer(job.work, job.gains_from_threads, threads, report)
        with closing(streamer), writer_to(target, encoding, make_folder) as write:
            streamer.run(readers, write, job.blocks)
        return
    from segmenter.spreadsheets.rows import Rows, Table
    from segmenter.spreadsheets.writing import DelimitedWriter, JsonWriter, writer_kind

    assert isinstance(table, Table)

    def fill(rows: Block, reader: Reader, lines_before: int) -> Iterator[tuple[Rows, str]]:
        assert isinstance(rows, Rows)
        yield rows, b"".join(job.work(rows, reader, lines_before)).decode("utf-8", "replace")

    kind = writer_kind(table, suffix_of(target))
    filler = Streamer(fill, job.gains_from_threads, threads, report)
    with (
        closing(filler),
        writer_to(
            target, encoding if kind in (DelimitedWriter, JsonWriter) else "utf-8", make_folder
        ) as write,
    ):
        writer = kind(table, job.column, job.joiner, write, suffix_of(target))
        if isinstance(writer, DelimitedWriter):
            writer.marks_encoding = canonical_name(encoding) == "utf-8"
        filler.run(readers, lambda filled: writer.add(*filled))
        writer.finish()
