import sys
from typing import Annotated

import typer

from segmenter.cli import options as o
from segmenter.errors import OptionError
from segmenter.ui.progress import byte_progress
from segmenter.ui.terminal import for_terminal, note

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
    from segmenter.corpus.catalog import catalog
    from segmenter.ui.catalog_view import corpora_view
    from segmenter.ui.drawing import new_console

    new_console().print(corpora_view(catalog().values()))


@command.command()
def stats(corpus: Corpus, format: o.CorpusFormat = None, encoding: o.Encoding = None) -> None:
    """Show a corpus's size and word lengths."""
    from segmenter.corpus.statistics import statistics_of
    from segmenter.ui.catalog_view import statistics_view
    from segmenter.ui.drawing import new_console

    new_console().print(statistics_view(statistics_of(corpus, format, encoding)))


@command.command()
def raw(corpus: Corpus, format: o.CorpusFormat = None, encoding: o.Encoding = None) -> None:
    """Print a gold corpus without its spaces: the right input for any segmenter."""
    from segmenter.api.gold import Gold

    text = "".join(f"{sentence.text}\n" for sentence in Gold.read(corpus, format, encoding).sentences)
    sys.stdout.write(for_terminal(text, "") if sys.stdout.isatty() else text)


@command.command()
def fetch(
    names: Annotated[
        list[str], typer.Argument(metavar="NAME...", help="Corpora, splits such as pku:train, or suite.")
    ],
) -> None:
    """Show each corpus's terms, and download it."""
    from segmenter.corpus import catalog, fetching

    wanted = []
    for name in catalog.expand_suite(names):
        if not (found := catalog.lookup(name)) or found[1] not in ("", *found[0].splits):
            raise OptionError(f"{name}: no such corpus or split. See `segmenter corpora list`.")
        wanted.append(found)
    for corpus, chosen in wanted:
        note(f"{corpus.name}: {corpus.title}. By {corpus.credit}. Terms: {corpus.terms}")
        for name, split in corpus.splits.items():
            if name == chosen or not (chosen or split.on_request):
                with byte_progress(split.path) as show:
                    fetched = fetching.fetch(corpus, split, show)
                note(f"  {'fetched' if fetched else 'already have'} {catalog.data_folder() / split.path}")
