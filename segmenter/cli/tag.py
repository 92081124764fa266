from typing import Annotated

from typer import Option

from segmenter.cli import options as o


def command(
    files: o.Inputs = None,
    tagger: Annotated[str, Option(metavar="MODEL", help="pos, or a model trained with --task pos.")] = "pos",
    chunker: Annotated[str | None, Option(metavar="MODEL", help="Mark spans with this model.")] = None,
    entities: Annotated[bool, Option("--entities", help="Mark names with the bundled chunker, ner.")] = False,
    pretokenized: Annotated[
        bool, Option("--pretokenized", help="The input is cut into words already.")
    ] = False,
    text: o.Text = None,
    encoding: o.Encoding = None,
    errors: o.Errors = "strict",
    output: o.Output = None,
    format: o.Format = "text",
    delimiter: o.Delimiter = " ",
    output_encoding: o.OutputEncoding = "utf-8",
    no_punct: o.NoPunct = False,
    stopwords: o.Stopwords = None,
    model: o.Model = "general",
    user_dict: o.UserDict = None,
    hints: o.Hints = None,
    engine: o.Engine = "crf",
    no_fallback: o.NoFallback = False,
    no_rules: o.NoRules = False,
    jobs: o.Jobs = None,
) -> None:
    """Cut text and tag each word's part of speech, as word/tag.

    \b
    Examples:
      segmenter tag -t 我爱北京天安门
      segmenter tag news.txt --entities --format jsonl
    """
    from segmenter.api.formats import Style
    from segmenter.api.segmenter import Segmenter
    from segmenter.cli.filtering import Files, run_filter

    style = Style(format, delimiter, tags=True, entities=entities or bool(chunker), pretokenized=pretokenized)
    segmenter = Segmenter(
        model,
        user_dict=user_dict,
        hints=hints,
        engine=engine,
        fallback=not no_fallback,
        rules=not no_rules,
        punctuation=not no_punct,
        stopwords=stopwords,
        tagger=tagger,
        chunker=chunker or "ner",
    )
    also_read = [model, tagger, chunker or "", *(user_dict or ()), *(hints or ()), *(stopwords or ())]
    run_filter(
        segmenter, style, Files(files, text, output, encoding, errors, output_encoding, also_read), jobs
    )
