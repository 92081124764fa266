"""From a block of input lines to output bytes."""

from collections.abc import Iterable, Iterator
from functools import partial

from segmenter.cutting.output import bmes, conllu, jsonl, text
from segmenter.cutting.output.long_lines import LongLine, split_long_line
from segmenter.cutting.output.style import Style
from segmenter.cutting.pipeline import BARE, Pipeline, Request
from segmenter.cutting.segmentation import Segmentation
from segmenter.files.reading import Block, Reader

Chunk = bytes | memoryview
_BYTES_A_CHARACTER = 3


def cut_block(pipeline: Pipeline, request: Request, block: Block, reader: Reader) -> Segmentation:
    try:
        return pipeline.run(block.data, request, from_file=True)
    except UnicodeDecodeError:  # the reader names the line, or replaces the bad bytes
        return pipeline.run(reader.decode(block).encode(), request)


class Renderer:
    def __init__(self, pipeline: Pipeline, request: Request, style: Style) -> None:
        style.check(request)
        self.pipeline, self._request, self._style = pipeline, request, style
        delimiter = style.delimiter.encode("utf-8", "surrogateescape")
        is_bare = request == BARE and style.format == "text" and not pipeline.filter.drops_any
        self._separator = delimiter[0] if is_bare and len(delimiter) == 1 else None

    def expect(self, size: int) -> None:
        """Load the kernel at once if a job of `size` bytes would come to need it."""
        self.pipeline.decoder.expect(size // _BYTES_A_CHARACTER)

    def is_compiled(self) -> bool:
        """Only then can threads share the work."""
        return self.pipeline.decoder.engine is not None or (
            self._request.pretokenized and self.pipeline.tier.spend(0)
        )

    def render(self, block: Block, reader: Reader, lines_before: int) -> Iterator[Chunk]:
        long_line, rest = (
            (None, block) if self._request.nbest else split_long_line(block, reader, self.pipeline)
        )
        if long_line:
            yield from self._render_long_line(long_line, lines_before + block.first_line)
        if rest.data:
            yield from self._render_lines(rest, reader, lines_before)

    def _render_long_line(self, line: LongLine, number: int) -> Iterable[Chunk]:
        style, tier, pieces = self._style, self.pipeline.tier, partial(line.cut, self._request)
        if style.format == "text":
            return text.write_pieces(pieces(), style.delimiter, tier)
        if style.format == "conllu":
            return conllu.write_pieces(pieces, number, tier)
        if style.format == "jsonl":
            return jsonl.write_pieces(line.texts, pieces(), tier)
        return bmes.write_pieces(pieces(), tier)

    def _render_lines(self, block: Block, reader: Reader, lines_before: int) -> Iterable[Chunk]:
        engine, style, tier = self.pipeline.decoder.engine, self._style, self.pipeline.tier
        if (
            engine
            and self._separator is not None
            and (fused := engine.separated(block.data, self._separator))
        ):
            return [fused]
        found = cut_block(self.pipeline, self._request, block, reader)
        if style.format == "text":
            return text.write(found, style.delimiter, tier)
        if style.format == "conllu":
            return conllu.write(found, lines_before + block.first_line, tier)
        return (jsonl if style.format == "jsonl" else bmes).write(found, tier)
