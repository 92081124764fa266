from typing import Annotated

import typer

import segmenter
from segmenter.cli import options as o
from segmenter.cli.views.progress import progress_display
from segmenter.cli.views.terminal import note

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
    from segmenter.cli.views.drawing import new_console
    from segmenter.cli.views.models import models_view

    new_console().print(models_view(segmenter.models.bundled()))


@command.command()
def show(model: Annotated[str, typer.Argument(metavar="MODEL", help="A bundled name or a file.")]) -> None:
    """Show a model's data, options, size, transitions and strongest features."""
    from segmenter.cli.views.drawing import new_console
    from segmenter.cli.views.models import model_view

    new_console().print(model_view(model, segmenter.models.describe(model)))


@command.command()
def build(
    name: Annotated[str, typer.Argument(metavar="NAME", help="A bundled model.")],
    output: o.ModelOutput,
) -> None:
    """Train a bundled model again from its recipe."""
    with progress_display(after=0) as show:
        segmenter.models.build(name, output, on_progress=show)
    note(f"Wrote {output}.")
