import json
from dataclasses import asdict
from typing import Annotated

from typer import Argument

from segmenter.cli import options as o


def command(
    text: Annotated[str, Argument(metavar="TEXT")],
    as_json: o.Json = False,
    model: o.Model = "general",
    user_dict: o.UserDict = None,
    hints: o.Hints = None,
    engine: o.Engine = "crf",
    no_fallback: o.NoFallback = False,
    no_rules: o.NoRules = False,
) -> None:
    """Show why a text is cut as it is.

    \b
    Examples:
      segmenter explain 乒乓球拍卖完了
      segmenter explain 结婚的和尚未结婚的 --json
    """
    from segmenter.api.segmenter import Segmenter
    from segmenter.ui.drawing import new_console
    from segmenter.ui.explain_view import explanation_view

    segmenter = Segmenter(
        model, user_dict=user_dict, hints=hints, engine=engine, fallback=not no_fallback, rules=not no_rules
    )
    explanation = segmenter._pipeline().explain(text)
    if as_json:
        print(json.dumps(asdict(explanation), ensure_ascii=False, indent=2))
    else:
        new_console().print(explanation_view(explanation))
