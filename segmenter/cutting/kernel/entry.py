"""Where a call into the kernel begins."""

from segmenter.cutting.kernel.arguments import STRING, STRINGS, Setup, StringScratch
from segmenter.cutting.kernel.batches import cut_lines
from segmenter.cutting.kernel.strings import cut_strings, items_of
from segmenter.cutting.kernel.workspace import Workspace
from segmenter.native import Packed, kernel


@kernel
def cut(
    setup: Packed[Setup],
    workspace: Packed[Workspace],
    strings: Packed[StringScratch],
    source: int,
    size: int,
    output: int,
    options: int,
) -> int:
    """The one entry, for bytes and for strings, so that what they share is compiled once."""
    if options & (STRING | STRINGS):
        texts = items_of(strings, source) if options & STRINGS else source
        return cut_strings(setup, workspace, strings, texts, size)
    return cut_lines(setup, workspace, source, size, output, options)
