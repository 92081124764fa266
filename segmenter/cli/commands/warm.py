from typing import Annotated

from typer import Argument

import segmenter
from segmenter.cli.views.progress import progress_display
from segmenter.cli.views.terminal import note


def command(
    models: Annotated[
        list[str] | None, Argument(metavar="[MODEL]...", help="Your own models, if any.")
    ] = None,
) -> None:
    """Build models' tables now, so that no later run starts slowly. For a container's image.

    \b
    Examples:
      segmenter warm
      SEGMENTER_CACHE=/opt/cache segmenter warm my.model
    """
    with progress_display(after=0) as show:
        folder = segmenter.warm(models, on_progress=show)
    note(f"The cache in {folder} is warm.")
