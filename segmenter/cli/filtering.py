"""What `cut` and `tag` share: from inputs to standard output, a file, or a tree of files."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import typer

from segmenter.api.formats import Style
from segmenter.api.rendering import Output, Renderer
from segmenter.api.segmenter import Segmenter
from segmenter.api.streaming import (
    Streamer,
    Write,
    encoding_writer,
    file_writer,
    mirrored_files,
    usable_cores,
)
from segmenter.decoding.separator import FIELD_SEPARATOR
from segmenter.errors import InputError, OptionError
from segmenter.storage import StrPath, refuse_overwriting
from segmenter.text.reading import STDIN, ArgumentReader, Reader, TextReader
from segmenter.ui.progress import byte_progress
from segmenter.ui.terminal import for_terminal, note

Target = tuple[list[Reader], Path | None]


@dataclass(frozen=True)
class Files:
    inputs: Sequence[str] | None
    text: str | None
    output: Path | None
    encoding: str | None
    errors: str
    output_encoding: str
    also_read: Sequence[StrPath]  # dictionaries and models, which the output must not replace

    def _reader(self, path: StrPath) -> Reader:
        return TextReader(path, self.encoding, self.errors)

    @property
    def mirrors(self) -> bool:
        return any(Path(path).is_dir() for path in self.inputs or ())

    def targets(self) -> list[Target]:
        if self.text is not None:
            if self.inputs:
                raise OptionError("give either --text or files, not both.")
            return [([ArgumentReader(self.text, self.encoding, self.errors)], self.output)]
        inputs = self.inputs or [STDIN]
        if not self.mirrors:
            return [(list(map(self._reader, inputs)), self.output)]
        if len(inputs) > 1 or self.output is None:
            raise OptionError("a folder must be the only input, and needs -o with a folder to mirror it in.")
        return [
            ([self._reader(source)], target)
            for source, target in mirrored_files(Path(inputs[0]), self.output)
        ]


def _standard_output(terminal_delimiter: str | None) -> Write:
    def write(data: Output) -> None:
        if terminal_delimiter is not None:
            data = for_terminal(str(data, "utf-8", "replace"), terminal_delimiter).encode("utf-8", "replace")
        sys.stdout.buffer.write(data)
        sys.stdout.buffer.flush()

    return write


def run_filter(segmenter: Segmenter, style: Style, files: Files, jobs: int | None) -> None:
    targets, failed = files.targets(), False
    on_terminal = files.output is None and sys.stdout.isatty()
    renderer = Renderer(
        segmenter._pipeline(), replace(style, delimiter=FIELD_SEPARATOR) if on_terminal else style
    )
    sizes = [reader.size() for readers, _ in targets for reader in readers]
    known_size = sum(filter(None, sizes))
    renderer.expect(known_size)
    # Between two pipes there may be a co-process, which is idle rather than long.
    with byte_progress("Cutting", wanted=not on_terminal and bool(known_size or files.output)) as show:
        streamer = Streamer(
            renderer, jobs or usable_cores(), lambda done: show(done, None if None in sizes else known_size)
        )
        for readers, output in targets:
            sources = [0 if reader.path == STDIN else reader.path for reader in readers]
            refuse_overwriting(output or 1, [*sources, *files.also_read])
            try:
                if output is None:
                    write = _standard_output(style.delimiter if on_terminal else None)
                    streamer.run(
                        readers,
                        encoding_writer(write, "utf-8" if on_terminal else files.output_encoding, "output"),
                    )
                else:
                    with file_writer(output, make_folder=files.mirrors) as write:
                        streamer.run(readers, encoding_writer(write, files.output_encoding, str(output)))
            except InputError as error:  # one bad file does not stop the rest of a tree
                note(f"error: {error}")
                failed = True
            for reader in readers:
                if reader.replaced:
                    note(f"warning: {reader.name}: replaced {reader.replaced} invalid byte sequence(s).")
    if failed:
        raise typer.Exit(1)
