from segmenter.cli import options as o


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
    from segmenter.api.segmenter import Segmenter
    from segmenter.ui.repl import run_repl

    segmenter = Segmenter(
        model, user_dict=user_dict, hints=hints, engine=engine, fallback=not no_fallback, rules=not no_rules
    )
    run_repl(segmenter, model)
