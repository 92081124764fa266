"""From a block of input lines to output bytes."""

from collections.abc import Iterable, Iterator, Sequence

from segmenter import native
from segmenter.cutting.output import text
from segmenter.cutting.output.long_lines import Piece, split_long_line
from segmenter.cutting.output.style import Style
from segmenter.cutting.pipeline import BYTES_A_CHARACTER, Pipeline, Request
from segmenter.cutting.segmentation import Segmentation
from segmenter.files.reading import Block, Reader

Chunk = bytes | memoryview


def cut_block(pipeline: Pipeline, request: Request, block: Block, reader: Reader) -> Segmentation:
    try:
        return pipeline.run(block.data, request, from_file=True)
    except UnicodeDecodeError:  # the reader names the line, or replaces the bad bytes
        return pipeline.run(reader.decode(block).encode(), request)


class Renderer:
    def __init__(self, pipeline: Pipeline, request: Request, style: Style, readers: Sequence[Reader]) -> None:
        style.check(request)
        pipeline.backends.for_work(sum(reader.size() or 0 for reader in readers) // BYTES_A_CHARACTER)
        self.pipeline, self._request, self._style = pipeline, request, style
        # Stages that describe each new word make hundreds of numpy calls a block, however few are new.
        for reader in readers:
            reader.chunks_at_once = 4 if request.tags or request.mode != "words" else 1
        delimiter = style.delimiter.encode("utf-8", "surrogateescape")
        self._separator = delimiter[0] if style.format == "text" and len(delimiter) == 1 else None

    def is_compiled(self) -> bool:
        """Only then can threads share the work."""
        return native.is_loaded() and (self._request.pretokenized or not self.pipeline.settings.scorer)

    def render(self, block: Block, reader: Reader, lines_before: int) -> Iterator[Chunk]:
        long_line, rest = split_long_line(block, reader, self.pipeline, self._request)
        if long_line:
            yield from self._written(long_line, lines_before + block.first_line)
        if not rest.data:
            return
        cutter, separator = self.pipeline.fast_cutter(self._request), self._separator
        if cutter and separator is not None and (separated := cutter.separated(rest.data, separator)):
            yield separated
        else:
            piece = Piece(cut_block(self.pipeline, self._request, rest, reader))
            yield from self._written([piece], lines_before + rest.first_line)

    def _written(self, pieces: Iterable[Piece], first_line: int) -> Iterable[Chunk]:
        if self._style.format == "text":
            return text.write(pieces, self._style.delimiter)
        from segmenter.cutting.output import bmes, conllu, jsonl

        if self._style.format == "conllu":
            return conllu.write(pieces, first_line)
        return (jsonl if self._style.format == "jsonl" else bmes).write(pieces)
