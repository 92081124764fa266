import sys
from contextlib import nullcontext
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Annotated, Any, NamedTuple

from typer import Argument, Option

import segmenter
from segmenter.cli import groups
from segmenter.cli import options as o
from segmenter.cli.options import CHAINS, CLASSIFY, SEGMENT, in_panel
from segmenter.cli.running import UsageError, keywords_for
from segmenter.cli.views.progress import progress_display
from segmenter.cli.views.terminal import note

_method, _segment, _chains, _classify = map(in_panel, ("Method", SEGMENT, CHAINS, CLASSIFY))
_chunk, _cutting = map(in_panel, (o.FOR_TASKS + "chunk", o.FOR_TASKS + "chunk or classify"))
_texts = in_panel(o.FOR_TASKS + "segment, pos, chunk or parse")
_ENGINES = "crf, hmm, memm, ldcrf, lstm or bert. For classes: complement, multinomial, bernoulli or hcrf."
Text = str | None
Texts = list[str] | None
Number = int | None
Weight = float | None
Files = list[Path] | None


class Method(NamedTuple):
    engine: Annotated[str, _method("NAME", _ENGINES)] = "crf"
    optimizer: Annotated[Text, _method("sgd|lbfgs", "For crf, memm, ldcrf and hcrf. Default: sgd.")] = None
    hidden: Annotated[Number, _method("N", "Hidden states a label. Default: 2 for ldcrf, 3 for hcrf.")] = None
    epochs: Annotated[Number, _method("N", "Passes over the corpus. Default: 12; lbfgs, 100; bert, 1.")] = (
        None
    )
    l1: Annotated[Weight, _method("X", "L1 penalty: more gives a smaller model. Default: 0.02.")] = None
    l2: Annotated[Weight, _method("X", "L2 penalty. Default: 0.3.")] = None
    seed: Annotated[int, _method("N", "The same data, options and seed give the same model.")] = 0


class Chains(NamedTuple):
    dev: Annotated[Text, _texts("FILE", "Held-out data: stop early on it, and calibrate.")] = None
    lexicon: Annotated[Texts, _texts("FILE", "Words, counts or CC-CEDICT. Repeatable.")] = None
    curve: Annotated[
        bool, _chains(None, "Score an eighth, a quarter, a half and all on --dev.", "--curve")
    ] = False
    init: Annotated[Text, _chains("MODEL", "Fine-tune this model.")] = None
    unlabelled: Annotated[Texts, _chains("FILE", "Raw text to learn from too. Repeatable.")] = None
    teacher: Annotated[Text, _chains("MODEL", "Have this model label the raw text.")] = None
    label_limit: Annotated[Number, _chains("N", "The teacher labels N characters, the hardest first.")] = None
    held_out: Annotated[Texts, _chains("CORPUS", "The teacher skips lines that quote it. Repeatable.")] = None
    tagger: Annotated[Text, _chunk("MODEL", "Take parts of speech from this model.")] = None


class Words(NamedTuple):
    templates: Annotated[Path | None, _segment("FILE", "Character templates in CRF++'s syntax.")] = None
    only_templates: Annotated[bool, _segment(None, "Use no other feature.", "--only-templates")] = False
    entropy: Annotated[Weight, _segment("X", "Weight of entropy on the raw text. Default: 0.5.")] = None
    encoder: Annotated[Text, _segment("NAME", "For bert. Default: google-bert/bert-base-chinese.")] = None
    layers: Annotated[Number, _segment("N", "For bert: how many of the encoder's layers. Default: 6.")] = None


class Classes(NamedTuple):
    vectors: Annotated[Text, _classify("tfidf|counts|binary", "Default: counts.")] = None
    ngrams: Annotated[Number, _classify("N", "Character n-grams up to N, beside words. Default: 2.")] = None
    smoothing: Annotated[Weight, _classify("X", "Added to every count. Default: 0.5.")] = None


class Cutting(NamedTuple):
    model: Annotated[
        Text, _cutting("MODEL", f"Cuts the texts. Default: {o.DEFAULT_MODEL}.", "-m", "--model")
    ] = None
    user_dict: Annotated[Files, _cutting("FILE", "As for cut.", "-u", "--user-dict")] = None
    hints: Annotated[Files, _cutting("FILE", "As for cut.")] = None
    stopwords: Annotated[Files, _cutting("FILE", "As for cut.")] = None


def _show_curve(curve: list[dict[str, Any]], task: str) -> None:
    from segmenter.cli.views.curve import curve_chart, curve_table
    from segmenter.cli.views.drawing import new_console

    measure = "accuracy" if task == "pos" else "F1"
    if sys.stdout.isatty():
        new_console().print(curve_chart(curve, measure))
    else:
        print(curve_table(curve, measure), end="")


def command(
    *,
    corpora: Annotated[list[str], Argument(metavar="CORPUS...", help="Files, or names such as sxu.")],
    output: Annotated[Text, Option("-o", "--output", metavar="FILE", help="The model file to write.")] = None,
    corpus: groups.Corpus,
    method: Method,
    chains: Chains,
    words: Words,
    classes: Classes,
    cutting: Cutting,
) -> None:
    """Train a model on labelled text.

    \b
    Examples:
      segmenter train corpus.txt --dev dev.txt -o my.model
      segmenter train corrected.txt --init general -o mine.model
      segmenter train tagged.txt --task pos -o tagger.model
    """
    if output is None and not chains.curve:
        raise UsageError("Missing option '-o' / '--output'.")
    options = keywords_for(corpus, method, chains, words, classes)
    if any(cutting):
        options["segmenter"] = segmenter.Segmenter(**keywords_for(cutting))
    with TemporaryDirectory() if output is None else nullcontext() as scratch:
        with progress_display(after=0) as show:
            path = segmenter.train(
                corpora, f"{scratch}/model" if output is None else output, **options, on_progress=show
            )
        if chains.curve:
            _show_curve(segmenter.models.describe(path)["curve"], corpus.task)
    if output:
        note(f"Wrote {output}.")
