from segmenter.cli import groups
from segmenter.cli import options as o
from segmenter.cli.running import segmenter_of


def command(*, model: groups.Model, granularity: o.Granularity = "short", words: groups.Words) -> None:
    """Cut sentences as you type them, see the reasons, and correct them.

    \b
    Examples:
      segmenter repl -u names.txt
      segmenter repl < commands.txt
    """
    from segmenter.cli.repl.prompt import run_repl

    run_repl(segmenter_of(model, words, granularity=granularity), model.model, granularity)
