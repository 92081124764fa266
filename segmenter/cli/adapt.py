from segmenter.cli import options as o
from segmenter.ui.terminal import note


def command(
    files: o.RawFiles, output: o.ModelOutput, model: o.Model = "general", encoding: o.Encoding = None
) -> None:
    """Make a model for the field of a raw text. It needs no labels.

    \b
    Examples:
      segmenter adapt novel.txt -o novel.model
      segmenter cut novel.txt -m novel.model
    """
    from segmenter.training.adapting import adapt

    note(f"Learned {adapt(files, output, model, encoding):,} new words. Wrote {output}.")
