from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from segmenter.cli import options as o
from segmenter.training.defaults import DEFAULT_ENTROPY, DEFAULT_EPOCHS, DEFAULT_L1, DEFAULT_L2
from segmenter.ui.terminal import note


def command(
    corpora: Annotated[list[str], Argument(metavar="CORPUS...", help="Files, or names such as sxu.")],
    output: o.ModelOutput,
    task: o.Task = "segment",
    dev: Annotated[
        str | None, Option(metavar="FILE", help="Held-out data: stop early on it, and calibrate.")
    ] = None,
    lexicon: Annotated[
        list[str] | None, Option(metavar="FILE", help="A word list or CC-CEDICT. Repeatable.")
    ] = None,
    init: Annotated[str | None, Option(metavar="MODEL", help="Fine-tune this model.")] = None,
    unlabelled: Annotated[
        list[str] | None, Option(metavar="FILE", help="Raw text to learn from too. Repeatable.")
    ] = None,
    entropy: Annotated[
        float, Option(help="Weight of entropy regularisation on the raw text.")
    ] = DEFAULT_ENTROPY,
    templates: Annotated[Path | None, Option(help="Character templates in CRF++'s syntax.")] = None,
    tagger: Annotated[
        str | None, Option(metavar="MODEL", help="For chunks: take parts of speech from this model.")
    ] = None,
    engine: Annotated[str, Option(metavar="crf|hmm", help="hmm counts a model in seconds.")] = "crf",
    epochs: Annotated[int, Option(help="Passes over the corpus.")] = DEFAULT_EPOCHS,
    l1: Annotated[float, Option("--l1", help="L1 penalty: more gives a smaller model.")] = DEFAULT_L1,
    l2: Annotated[float, Option("--l2", help="L2 penalty.")] = DEFAULT_L2,
    seed: Annotated[int, Option(help="The same data, options and seed give the same model.")] = 0,
    format: o.CorpusFormat = None,
    encoding: o.Encoding = None,
    join_names: o.JoinNames = False,
) -> None:
    """Train a model on labelled text.

    \b
    Examples:
      segmenter train corpus.txt --dev dev.txt -o my.model
      segmenter train corrected.txt --init general -o mine.model
      segmenter train tagged.txt --task pos -o tagger.model
    """
    from segmenter.training.trainer import train
    from segmenter.ui.training_view import training_display

    with training_display(task) as watcher:
        train(
            corpora,
            output,
            dev=dev,
            lexicon=lexicon,
            join_names=join_names,
            task=task,
            engine=engine,
            epochs=epochs,
            l1=l1,
            l2=l2,
            seed=seed,
            format=format,
            encoding=encoding,
            templates=templates,
            init=init,
            unlabelled=unlabelled,
            entropy=entropy,
            tagger=tagger,
            _watcher=watcher,
        )
    note(f"Wrote {output}.")
