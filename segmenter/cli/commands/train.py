from pathlib import Path
from typing import Annotated

from typer import Argument, Option

import segmenter
from segmenter.cli import groups
from segmenter.cli import options as o
from segmenter.cli.running import keywords_for
from segmenter.cli.views.progress import progress_display
from segmenter.cli.views.terminal import note

_CLASSES = "For --task classify"
_CUTTING = ("model", "user_dict", "hints", "stopwords")


def command(
    *,
    corpora: Annotated[list[str], Argument(metavar="CORPUS...", help="Files, or names such as sxu.")],
    output: o.ModelOutput,
    corpus: groups.Corpus,
    dev: Annotated[
        str | None, Option(metavar="FILE", help="Held-out data: stop early on it, and calibrate.")
    ] = None,
    lexicon: Annotated[
        list[str] | None, Option(metavar="FILE", help="Words, counts or CC-CEDICT. Repeatable.")
    ] = None,
    init: Annotated[str | None, Option(metavar="MODEL", help="Fine-tune this model.")] = None,
    unlabelled: Annotated[
        list[str] | None, Option(metavar="FILE", help="Raw text to learn from too. Repeatable.")
    ] = None,
    teacher: Annotated[
        str | None, Option(metavar="MODEL", help="Have this model label the raw text.")
    ] = None,
    label_limit: Annotated[
        int | None, Option(metavar="N", help="The teacher labels N characters, the hardest first.")
    ] = None,
    held_out: Annotated[
        list[str] | None, Option(metavar="CORPUS", help="The teacher skips lines that quote it. Repeatable.")
    ] = None,
    entropy: Annotated[
        float | None, Option(help="Weight of entropy regularisation on the raw text. Default: 0.5.")
    ] = None,
    templates: Annotated[Path | None, Option(help="Character templates in CRF++'s syntax.")] = None,
    tagger: Annotated[
        str | None, Option(metavar="MODEL", help="For chunks: take parts of speech from this model.")
    ] = None,
    engine: Annotated[
        str,
        Option(
            metavar="NAME",
            help="crf, hmm, memm, ldcrf, lstm or bert. "
            "For classes: complement (the default), multinomial, bernoulli or hcrf.",
        ),
    ] = "crf",
    optimizer: Annotated[
        str | None, Option(metavar="sgd|lbfgs", help="For crf, memm, ldcrf and hcrf. Default: sgd.")
    ] = None,
    hidden: Annotated[
        int | None, Option(metavar="N", help="Hidden states a label. Default: 2 for ldcrf, 3 for hcrf.")
    ] = None,
    encoder: Annotated[
        str | None, Option(metavar="NAME|FOLDER", help="For bert. Default: google-bert/bert-base-chinese.")
    ] = None,
    layers: Annotated[
        int | None, Option(help="For bert: how many of the encoder's layers. Default: 6.")
    ] = None,
    epochs: Annotated[
        int | None, Option(help="Passes over the corpus. Default: 12; lbfgs, 100; bert, 1.")
    ] = None,
    l1: Annotated[
        float | None, Option("--l1", help="L1 penalty: more gives a smaller model. Default: 0.02.")
    ] = None,
    l2: Annotated[float | None, Option("--l2", help="L2 penalty. Default: 0.3.")] = None,
    seed: Annotated[int, Option(help="The same data, options and seed give the same model.")] = 0,
    vectors: Annotated[
        str | None, Option(metavar="tfidf|counts|binary", help="Default: counts.", rich_help_panel=_CLASSES)
    ] = None,
    ngrams: Annotated[
        int | None,
        Option(
            metavar="N", help="Character n-grams up to N, beside words. Default: 2.", rich_help_panel=_CLASSES
        ),
    ] = None,
    smoothing: Annotated[
        float | None, Option(help="Added to every count. Default: 0.5.", rich_help_panel=_CLASSES)
    ] = None,
    model: Annotated[
        str | None,
        Option(
            "-m",
            "--model",
            help=f"Cuts the texts, or names' rows. Default: {o.DEFAULT_MODEL}.",
            rich_help_panel=_CLASSES,
        ),
    ] = None,
    user_dict: Annotated[
        list[Path] | None, Option("-u", "--user-dict", help="As for cut.", rich_help_panel=_CLASSES)
    ] = None,
    hints: Annotated[list[Path] | None, Option(help="As for cut.", rich_help_panel=_CLASSES)] = None,
    stopwords: Annotated[list[Path] | None, Option(help="As for cut.", rich_help_panel=_CLASSES)] = None,
) -> None:
    """Train a model on labelled text.

    \b
    Examples:
      segmenter train corpus.txt --dev dev.txt -o my.model
      segmenter train corrected.txt --init general -o mine.model
      segmenter train tagged.txt --task pos -o tagger.model
    """
    options = dict(locals())
    if cutting := {name: value for name in _CUTTING if (value := options.pop(name))}:
        options["segmenter"] = segmenter.Segmenter(**cutting)
    with progress_display(after=0) as show:
        segmenter.train(**keywords_for(options.pop("corpus"), **options), on_progress=show)
    note(f"Wrote {output}.")
