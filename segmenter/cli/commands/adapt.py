import segmenter
from segmenter.cli import options as o
from segmenter.cli.views.progress import progress_display
from segmenter.cli.views.terminal import note


def command(
    files: o.RawFiles, output: o.ModelOutput, model: o.Model = o.DEFAULT_MODEL, encoding: o.Encoding = None
) -> None:
    """Make a model that keeps the names and terms which --adapt finds in a raw text.

    \b
    Examples:
      segmenter adapt novel.txt -o novel.model
      segmenter cut novel.txt -m novel.model
    """
    with progress_display(after=0) as show:
        words = segmenter.adapt(files, output, model=model, encoding=encoding, on_progress=show)
    note(f"Learned {len(words):,} new words. Wrote {output}.")
