"""The commands, as typer parses them."""

import sys
from collections.abc import Iterable
from importlib import import_module
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from segmenter import __version__
from segmenter.cli.groups import with_blocks_spread
from segmenter.cli.options import FOR_TASKS
from segmenter.cli.running import UsageError

_PANELS = {
    "Everyday": "cut tag count keywords classify review repl as-jieba",
    "Models": "train evaluate discover adapt models corpora warm",
    "Study": "explain parse",
}
COMMANDS = {name: panel for panel, names in _PANELS.items() for name in names.split()}
# Of another option given twice the last counts, as usual. Of these, that would silently drop an input.
_ONCE_ONLY = ("column", "label_column", "sheet", "text", "pos")


class _Command(TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        values, _, given = self.make_parser(ctx).parse_args(list(args))
        for parameter in self.params if "task" in values else ():
            panel = getattr(parameter, "rich_help_panel", None) or ""
            parameter.hidden = panel.startswith(FOR_TASKS) and str(values["task"]) not in panel  # type: ignore[attr-defined]
        for option in given:
            if option.name in _ONCE_ONLY and given.count(option) > 1:
                remedy = "Join the tags with commas" if option.name == "pos" else "Run it once for each"
                raise UsageError(f"{option.opts[-1]} is given twice. {remedy}.")
        return super().parse_args(ctx, args)


def _show_version(wanted: bool) -> None:
    if wanted:
        from segmenter.native.library import status

        print(f"segmenter {__version__}\n{status()}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_show_version, help="Show the version, and whether compiled code is in use."
        ),
    ] = False,
) -> None:
    """Cut Chinese text into words, quickly and accurately. With no command, open the REPL.

    \b
    Examples:
      segmenter cut -t 我爱北京天安门
      segmenter cut book.txt -o words.txt
      segmenter train corpus.txt -o my.model
      segmenter evaluate gold.txt -m my.model
    """


def build_app(names: Iterable[str] = COMMANDS) -> typer.Typer:
    app = typer.Typer(add_completion=False, context_settings={"help_option_names": ["-h", "--help"]})
    app.callback()(_root)
    for name in names:
        command = import_module(f"segmenter.cli.commands.{name.replace('-', '_')}").command
        if isinstance(command, typer.Typer):
            app.add_typer(command, name=name, rich_help_panel=COMMANDS[name])
        else:
            settings = {"allow_interspersed_args": name != "as-jieba"}  # whose command has options of its own
            register = app.command(
                name, cls=_Command, context_settings=settings, rich_help_panel=COMMANDS[name]
            )
            register(with_blocks_spread(command))
    return app


def dispatch(arguments: list[str]) -> int:
    arguments = arguments or ["repl" if sys.stdin.isatty() and sys.stdout.isatty() else "--help"]
    # Only the command that runs is imported.
    group: Any = typer.main.get_command(build_app((arguments[0],) if arguments[0] in COMMANDS else COMMANDS))
    try:
        with group.make_context("segmenter", arguments) as context:
            group.invoke(context)
    except typer.Exit as done:
        return done.exit_code
    return 0
