import sys
from typing import Annotated

import typer

import segmenter
from segmenter.cli import options as o
from segmenter.cli.views.progress import progress_display
from segmenter.cli.views.terminal import for_terminal

command = typer.Typer(
    help="""List, fetch and inspect the standard corpora.

    \b
    Examples:
      segmenter corpora fetch pku
      segmenter corpora raw msr > input.txt
    """
)

Corpus = Annotated[
    str, typer.Argument(metavar="CORPUS", help="A file, a name such as pku, or a split such as gsd:dev.")
]


@command.command("list")
def list_corpora() -> None:
    """Show the corpora, and what is on disk."""
    from segmenter.cli.views.corpora import corpora_view
    from segmenter.cli.views.drawing import new_console

    new_console().print(corpora_view(segmenter.corpora.listing(), segmenter.corpora.folder()))


@command.command()
def stats(corpus: Corpus, format: o.CorpusFormat = None, encoding: o.Encoding = None) -> None:
    """Show a corpus's size and word lengths."""
    from segmenter.cli.views.corpora import statistics_view
    from segmenter.cli.views.drawing import new_console

    new_console().print(
        statistics_view(segmenter.corpora.statistics(corpus, format=format, encoding=encoding))
    )


@command.command()
def raw(corpus: Corpus, format: o.CorpusFormat = None, encoding: o.Encoding = None) -> None:
    """Print a gold corpus without its spaces: the right input for any segmenter."""
    text = "".join(f"{line}\n" for line in segmenter.corpora.texts(corpus, format=format, encoding=encoding))
    sys.stdout.write(for_terminal(text, "") if sys.stdout.isatty() else text)


@command.command()
def fetch(
    names: Annotated[
        list[str], typer.Argument(metavar="NAME...", help="Corpora, splits such as pku:train, or suite.")
    ],
) -> None:
    """Show each corpus's terms, and download it."""
    with progress_display() as show:
        segmenter.corpora.fetch(*names, on_progress=show)
