"""`segmenter.count`."""

from collections.abc import Collection, Iterable
from contextlib import closing

from segmenter.analysis.counts.counting import WordCounter
from segmenter.api.destinations import Destination, place_of, suffix_of, write_table, writer_to
from segmenter.api.documents import Documents, byte_progress, files_of, warn_of_replacements, watched
from segmenter.api.files import adapted_to
from segmenter.api.pretokenized import all_taken_as_cut, taken_as_cut
from segmenter.api.segmenter import Segmenter
from segmenter.api.streaming import Streamer
from segmenter.base.errors import OptionError
from segmenter.base.extras import require_extra
from segmenter.base.progress import OnProgress, unwatched
from segmenter.base.storage import StrPath
from segmenter.base.writing import check_output, check_suffix, check_writable, refuse_overwriting
from segmenter.cutting.output.long_lines import split_long_line
from segmenter.cutting.output.rendering import Renderer, cut_block
from segmenter.cutting.output.style import Style
from segmenter.cutting.pipeline import Request
from segmenter.files.reading import Block, Reader


def check_destination(output: Destination | None, read: Iterable[StrPath]) -> None:
    if output is not None:
        refuse_overwriting([place := place_of(output)], read)
        if place is not None and not isinstance(place, int):
            check_suffix(place, is_table=True)
            check_writable(place)


def _count_files(
    documents: Documents,
    segmenter: Segmenter,
    request: Request,
    counter: WordCounter,
    adapt: bool,
    jobs: int | None,
    on_progress: OnProgress,
) -> None:
    readers = documents._readers()
    pipeline = (adapted_to(readers, segmenter, on_progress) if adapt else segmenter)._pipeline()
    renderer = Renderer(pipeline, request, Style(), readers)

    def work(block: Block, reader: Reader, lines_before: int) -> tuple[()]:
        if request.pretokenized:
            counter.add(taken_as_cut([reader.decode(block)], pipeline, request))
            return ()
        long_line, rest = split_long_line(block, reader, pipeline, request)
        for piece in long_line or ():
            counter.add(pipeline.numbered(piece.tokens))
        if rest.data:
            counter.add(pipeline.numbered(cut_block(pipeline, request, rest, reader)))
        return ()

    report = byte_progress("Counting", readers, on_progress)
    with closing(Streamer[None](work, renderer.is_compiled, jobs, report)) as streamer:
        streamer.run(readers, bool)
    warn_of_replacements(readers)


def count(
    texts: Iterable[str],
    output: Destination | None = None,
    segmenter: Segmenter | None = None,
    *,
    top: int | None = None,
    min_length: int = 1,
    pos: str | Collection[str] | None = None,
    negation: bool = False,
    ignore_case: bool = False,
    adapt: bool = False,
    pretokenized: bool = False,
    cloud: StrPath | None = None,
    font: StrPath | None = None,
    jobs: int | None = None,
    on_progress: OnProgress = unwatched,
) -> list[tuple[str, int]]:
    """Count words, without punctuation.

    Args:
        texts: Strings, or `Documents`.
        output: Write the counts there too: a .csv, .xlsx or text file, or a binary stream.
        segmenter: By default, `Segmenter()`. Its stop words are left out.
        top: Keep only so many.
        min_length: Leave out words of fewer characters.
        pos: Keep only these parts of speech, as "n,v" or a collection.
        negation: Count a negated verb or adjective as one item, such as 不满意.
        ignore_case: Count words that differ in case or width as their commonest spelling.
        cloud, font: Draw a word cloud into this .png file; by default, in a Chinese font of the system.
        pretokenized: The texts have whitespace between their words already. `word/tag` keeps its tags.
        adapt, jobs, on_progress: As for `cut_files`.
    Returns:
        (word, count) pairs, commonest first.
    Raises:
        InputError, OutputError, OptionError: As `cut_files` does.
    """
    if min_length < 1 or (top is not None and top < 1):
        raise OptionError("--top and --min-length must be 1 or more.")
    segmenter = segmenter or Segmenter()
    read = [*files_of(texts), *segmenter._inputs(), *filter(None, [font])]
    check_destination(output, read)
    if cloud:
        from segmenter.analysis.counts.cloud import chinese_font, cloud_png

        check_output(cloud, read)
        if suffix_of(cloud) != ".png" or cloud == output:
            raise OptionError(f"{cloud}: a cloud is a PNG picture of its own. End its name with .png.")
        require_extra("cloud", "--cloud")
        font = chinese_font(font)
    tags = segmenter._checked_tags(pos, pretokenized)
    counter = WordCounter(tags, segmenter._filter.stopwords, min_length, negation)
    request = Request(tags=bool(tags or negation), pretokenized=pretokenized, drops=False)
    if isinstance(texts, Documents):
        _count_files(texts, segmenter, request, counter, adapt and not pretokenized, jobs, on_progress)
    elif pretokenized:
        for tokens in all_taken_as_cut(watched(texts, "", on_progress), segmenter._pipeline(), request):
            counter.add(tokens)
    else:
        for tokens in segmenter._run(watched(texts, "", on_progress), request, adapt):
            counter.add(segmenter._pipeline().numbered(tokens))
    counts = counter.ranked(ignore_case)[:top]
    if cloud:
        picture = cloud_png(counts, str(font))
        with writer_to(cloud) as write:
            write(picture)
    if output is not None:
        write_table(["word", "count"], counts, output)
    return counts
