from typing import Annotated

import typer

from segmenter.cli import options as o
from segmenter.ui.terminal import note

command = typer.Typer(
    help="""List, inspect and rebuild models.

    \b
    Examples:
      segmenter models show general
      segmenter models build ud -o ud.model
    """
)


@command.command("list")
def list_models() -> None:
    """Show the bundled models."""
    from segmenter.ui.drawing import new_console
    from segmenter.ui.model_view import models_view

    new_console().print(models_view())


@command.command()
def show(model: Annotated[str, typer.Argument(metavar="MODEL", help="A bundled name or a file.")]) -> None:
    """Show a model's data, options, size, transitions and strongest features."""
    from segmenter.ui.drawing import new_console
    from segmenter.ui.model_view import model_view

    new_console().print(model_view(model))


@command.command()
def build(
    name: Annotated[str, typer.Argument(metavar="NAME", help="general, ud, pos or ner.")],
    output: o.ModelOutput,
) -> None:
    """Train a bundled model again from its recipe."""
    from segmenter.training import recipes
    from segmenter.ui.training_view import training_display

    with training_display() as watcher:
        recipes.build(name, output, watcher)
    note(f"Wrote {output}.")
