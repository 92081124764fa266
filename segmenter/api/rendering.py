"""From a block of input lines to output bytes: in a kernel where one can do it, else in Python."""

from bisect import bisect_left
from dataclasses import replace

from segmenter.api.formats import Line, Style, format_line
from segmenter.api.pipeline import Pipeline
from segmenter.api.tokens import Token, locate
from segmenter.decoding.separator import FIELD_SEPARATOR
from segmenter.text.reading import Block, Reader

Output = bytes | memoryview
_BYTES_A_CHARACTER = 3


class Renderer:
    def __init__(self, pipeline: Pipeline, style: Style) -> None:
        self._pipeline, self._style = pipeline, style
        simple = (
            style == Style(style.format, style.delimiter, tags=style.tags) and not pipeline.filter.drops_any
        )
        formats = ("text",) if style.tags else ("text", "jsonl")
        self._in_kernel = simple and style.format in formats and not (style.tags and pipeline.user_tags)

    def expect(self, size: int) -> None:
        """Load the kernel at once if a job of `size` bytes would come to need it."""
        if size // _BYTES_A_CHARACTER > self._pipeline.decoder.budget:
            self.prepare(size)

    def prepare(self, size: int) -> bool:
        """Expect `size` more bytes. True if kernels will do the work, so that threads can share it."""
        return self._in_kernel and self._pipeline.decoder.engine_for(size // _BYTES_A_CHARACTER) is not None

    def render(self, block: Block, reader: Reader, lines_before: int) -> Output:
        if self._in_kernel and self._pipeline.decoder.engine:
            output = self._render_in_kernel(block.data)
            if output is None:  # decoding raises, or replaces the bad bytes
                output = self._render_in_kernel(reader.decode(block).encode())
            assert output is not None
            return output
        lines = self._lines(reader.decode(block).split("\n")[:-1], lines_before + block.first_line)
        return "".join(format_line(line, self._style) for line in lines).encode("utf-8", "surrogateescape")

    def _render_in_kernel(self, data: bytes) -> Output | None:
        style, engine = self._style, self._pipeline.decoder.engine
        assert engine
        delimiter, separator = style.delimiter.encode("utf-8", "surrogateescape"), FIELD_SEPARATOR.encode()
        if style.format == "jsonl":
            return engine.render(data, None)
        if len(delimiter) == 1 and not style.tags:
            return engine.render(data, delimiter[0])
        if (separated := engine.render(data, separator[0])) is None:
            return None
        if style.tags:
            from segmenter.decoding.fast.tag_writing import tag_lines

            separated = tag_lines(separated, self._pipeline.annotator.tagger)
        return bytes(separated).replace(separator, delimiter)

    def _lines(self, texts: list[str], first_number: int) -> list[Line]:
        style, pipeline = self._style, self._pipeline
        sentences = (
            [text.split() for text in texts] if style.pretokenized else pipeline.decoder.words_of_each(texts)
        )
        tags = pipeline.tags(sentences) if style.tags else None
        chunks = pipeline.annotator.chunks(sentences, tags) if style.entities else None
        confidences = pipeline.confidences_of_each(texts, sentences) if style.confidence else None
        lines = []
        for at, (text, words) in enumerate(zip(texts, sentences, strict=True)):
            tokens = locate(text, words)
            line = Line(
                first_number + at,
                text,
                pipeline.with_subwords(tokens) if style.mode == "search" else tokens,
                confidences[at] if confidences else (),
                pipeline.nbest(text, style.nbest) if style.nbest else (),
                tags[at] if tags else (),
                chunks[at] if chunks else (),
            )
            lines.append(self._filtered(line) if pipeline.filter.drops_any else line)
        return lines

    def _filtered(self, line: Line) -> Line:
        kept = [at for at, token in enumerate(line.tokens) if self._pipeline.filter.keeps(token.text)]
        tokens: list[Token] = [line.tokens[at] for at in kept]
        chunks = [
            (bisect_left(kept, start), bisect_left(kept, end), kind) for start, end, kind in line.chunks
        ]
        return replace(
            line,
            tokens=tokens,
            confidences=line.confidences and [line.confidences[at] for at in kept],
            tags=line.tags and [line.tags[at] for at in kept],
            chunks=[chunk for chunk in chunks if chunk[0] < chunk[1]],
        )
