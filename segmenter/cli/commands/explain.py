from dataclasses import asdict
from typing import Annotated

from typer import Argument, BadParameter, Option

from segmenter.cli import groups
from segmenter.cli import options as o
from segmenter.cli.running import segmenter_of
from segmenter.cli.views.terminal import print_json


def command(
    *,
    sentence: Annotated[str | None, Argument(metavar="TEXT")] = None,
    text: Annotated[str | None, Option("-t", "--text", help="The text, as `cut` takes it.")] = None,
    as_json: o.Json = False,
    model: groups.Model,
    granularity: o.Granularity = "short",
    words: groups.Words,
) -> None:
    """Show why a text is cut as it is.

    \b
    Examples:
      segmenter explain 乒乓球拍卖完了
      segmenter explain 结婚的和尚未结婚的 --json
    """
    from segmenter.cli.views.drawing import new_console
    from segmenter.cli.views.explanation import explanation_view

    if (sentence is None) == (text is None):
        raise BadParameter("give one text, with or without -t.")
    explanation = segmenter_of(model, words, granularity=granularity).explain(sentence or text or "")
    if as_json:
        print_json(asdict(explanation))
    else:
        new_console().print(explanation_view(explanation))
