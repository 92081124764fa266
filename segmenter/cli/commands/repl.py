from segmenter.cli import options as o
from segmenter.cli.cutting import segmenter_of


def command(
    model: o.Model = "general",
    user_dict: o.UserDict = None,
    hints: o.Hints = None,
    engine: o.Engine = "crf",
    no_fallback: o.NoFallback = False,
    no_rules: o.NoRules = False,
) -> None:
    """Cut sentences as you type them, see the reasons, and correct them.

    \b
    Examples:
      segmenter repl -u names.txt
      segmenter repl < commands.txt
    """
    cutter = segmenter_of(locals())
    from segmenter.cli.repl.prompt import run_repl

    run_repl(cutter, model)
