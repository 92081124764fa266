"""Blocks of options that several commands share. A command takes a block as one parameter."""

import inspect
from collections.abc import Callable
from typing import Any, NamedTuple

from segmenter.cli import options as o


class Input(NamedTuple):
    files: o.Inputs = None
    text: o.Text = None
    column: o.Column = None
    sheet: o.Sheet = None
    encoding: o.Encoding = None
    errors: o.Errors = "strict"


class Output(NamedTuple):
    output: o.Output = None
    output_encoding: o.OutputEncoding = "utf-8"
    jobs: o.Jobs = None


class Words(NamedTuple):
    user_dict: o.UserDict = None
    hints: o.Hints = None
    patterns: o.Patterns = None
    no_rules: o.NoRules = False


class Model(NamedTuple):
    model: o.Model = o.DEFAULT_MODEL
    engine: o.Engine = "crf"
    no_fallback: o.NoFallback = False
    ignore_spaces: o.IgnoreSpaces = False


class Dropping(NamedTuple):
    no_punct: o.NoPunct = False
    stopwords: o.Stopwords = None


class Style(NamedTuple):
    format: o.Format = "text"
    delimiter: o.Delimiter = " "
    confidence: o.Confidence = False


class Corpus(NamedTuple):
    task: o.Task = "segment"
    format: o.CorpusFormat = None
    encoding: o.Encoding = None
    join_names: o.JoinNames = False
    column: o.TextColumn = None
    label_column: o.LabelColumn = None
    sheet: o.TextSheet = None


class Parsing(NamedTuple):
    search: o.Search = None
    islands: o.Islands = None
    guide: o.Guide = None


def _is_block(parameter: inspect.Parameter) -> bool:
    return hasattr(parameter.annotation, "_fields")


def with_blocks_spread(command: Callable[..., None]) -> Callable[..., None]:
    """The command as typer must see it: with each block's options in place of the block."""
    own = inspect.signature(command).parameters.values()

    def run(**given: Any) -> None:
        blocks = {
            p.name: p.annotation._make(map(given.pop, p.annotation._fields)) for p in own if _is_block(p)
        }
        command(**blocks, **given)

    spread: list[inspect.Parameter] = []
    for parameter in own:
        if _is_block(parameter):
            defaults = parameter.annotation._field_defaults
            types = inspect.get_annotations(parameter.annotation)
            spread += [parameter.replace(name=n, default=defaults[n], annotation=types[n]) for n in defaults]
        else:
            spread.append(parameter)
    run.__signature__ = inspect.Signature([p.replace(kind=p.KEYWORD_ONLY) for p in spread])  # type: ignore[attr-defined]
    run.__doc__ = command.__doc__
    return run
