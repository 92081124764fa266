"""Options that several commands share."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from segmenter import models

DEFAULT_MODEL = models.DEFAULT
_INPUT, _OUTPUT, _CUTTING = "Input", "Output", "Cutting"
FOR_TASKS = "For --task "  # a panel whose title starts so is left out of another task's help
SEGMENT, CHAINS, CLASSIFY = (FOR_TASKS + tasks for tasks in ("segment", "segment, pos or chunk", "classify"))


def in_panel(panel: str) -> Callable[..., Any]:
    """Makes options for one panel of the help: from a value's name, a sentence, and any flags."""
    return lambda metavar, text, *flags: Option(*flags, metavar=metavar, help=text, rich_help_panel=panel)


Inputs = Annotated[
    list[str] | None, Argument(metavar="[FILE]...", help="Files or a folder. Default: standard input.")
]
RawFiles = Annotated[list[str], Argument(metavar="FILE...", help="Raw text; - is standard input.")]
Text = Annotated[
    str | None, Option("-t", "--text", help="Use this text instead of files.", rich_help_panel=_INPUT)
]
Column = Annotated[
    str | None,
    Option(
        metavar="NAME|N", help="Read this column of a CSV, TSV, xlsx or JSONL file.", rich_help_panel=_INPUT
    ),
]
LabelColumn = Annotated[
    str | None, Option(metavar="NAME|N", help="The column of labels.", rich_help_panel=CLASSIFY)
]
TextColumn = Annotated[
    str | None, Option(metavar="NAME|N", help="The column of texts.", rich_help_panel=CLASSIFY)
]
TextSheet = Annotated[
    str | None, Option(metavar="NAME|N", help="The workbook's sheet.", rich_help_panel=CLASSIFY)
]
Sheet = Annotated[str | None, Option(metavar="NAME|N", help="The workbook's sheet.", rich_help_panel=_INPUT)]
Encoding = Annotated[
    str | None, Option(help="The input's encoding. Default: detected.", rich_help_panel=_INPUT)
]
Errors = Annotated[
    str, Option(metavar="strict|replace", help="What to do with invalid bytes.", rich_help_panel=_INPUT)
]
CorpusFormat = Annotated[
    str | None,
    Option(
        "--format",
        help="words, tagged, conllu, bmes, partial, columns, uner, sinica or penn. Default: detected.",
        rich_help_panel=_INPUT,
    ),
]
JoinNames = Annotated[
    bool,
    Option(
        "--join-names", help="In word/tag text, make each person's name one word.", rich_help_panel=_INPUT
    ),
]
Task = Annotated[
    str,
    Option(
        metavar="segment|pos|chunk|classify|parse", help="Words, tags, chunks, classes of texts, or trees."
    ),
]

Output = Annotated[
    str | None,
    Option(
        "-o",
        "--output",
        metavar="PATH",
        help="A file, or a folder to put each input's in.",
        rich_help_panel=_OUTPUT,
    ),
]
TableOutput = Annotated[
    str | None,
    Option("-o", "--output", metavar="FILE", help="A .csv, .xlsx or text file.", rich_help_panel=_OUTPUT),
]
Pos = Annotated[str | None, Option(metavar="TAGS", help="Only these parts of speech, such as n,v.")]
Tagger = Annotated[
    str | None,
    Option(
        metavar="MODEL",
        help="One trained with --task pos. Default: the one that goes with the model.",
        rich_help_panel=_CUTTING,
    ),
]
ModelOutput = Annotated[str, Option("-o", "--output", metavar="FILE", help="The model file to write.")]
Format = Annotated[
    str, Option(metavar="text|jsonl|bmes|conllu", help="The output format.", rich_help_panel=_OUTPUT)
]
Delimiter = Annotated[
    str,
    Option(
        "-d",
        "--delimiter",
        help="Between words. Default: a space.",
        show_default=False,
        rich_help_panel=_OUTPUT,
    ),
]
OutputEncoding = Annotated[str, Option(help="The output's encoding.", rich_help_panel=_OUTPUT)]
Pretokenized = Annotated[bool, Option("--pretokenized", help="The input is cut into words already.")]
Confidence = Annotated[bool, Option("--confidence", help="Give each word's probability.")]
NoPunct = Annotated[bool, Option("--no-punct", help="Drop punctuation and symbols.", rich_help_panel=_OUTPUT)]
Stopwords = Annotated[
    list[Path] | None,
    Option(
        metavar="FILE|default",
        help="Drop the words in this file, or the bundled ones.",
        rich_help_panel=_OUTPUT,
    ),
]
Json = Annotated[bool, Option("--json", help="Print JSON.", rich_help_panel=_OUTPUT)]

Model = Annotated[
    str, Option("-m", "--model", help="general, open, ud, cantonese, or a file.", rich_help_panel=_CUTTING)
]
Engine = Annotated[
    str, Option(metavar="crf|hmm", help="The model's own engine, or its HMM alone.", rich_help_panel=_CUTTING)
]
Granularity = Annotated[
    str, Option(metavar="short|long", help="long keeps names and terms whole.", rich_help_panel=_CUTTING)
]
NoFallback = Annotated[
    bool,
    Option(
        "--no-fallback", help="Let the CRF decide among characters it never saw.", rich_help_panel=_CUTTING
    ),
]
IgnoreSpaces = Annotated[
    bool,
    Option(
        "--ignore-spaces", help="Skip blanks between Han characters, as PDFs have.", rich_help_panel=_CUTTING
    ),
]
NoRules = Annotated[
    bool, Option("--no-rules", help="Let the model cut numbers, URLs and such.", rich_help_panel=_CUTTING)
]
UserDict = Annotated[
    list[Path] | None,
    Option(
        "-u", "--user-dict", help="Words to force, forbid or split. Repeatable.", rich_help_panel=_CUTTING
    ),
]
Hints = Annotated[
    list[Path] | None, Option(help="Words that context may overrule. Repeatable.", rich_help_panel=_CUTTING)
]
Patterns = Annotated[
    list[str] | None,
    Option("--pattern", metavar="REGEX", help="Keep each match whole. Repeatable.", rich_help_panel=_CUTTING),
]
Adapt = Annotated[
    bool,
    Option(
        "--adapt", help="Read twice: first to find the text's own names and terms.", rich_help_panel=_CUTTING
    ),
]
Jobs = Annotated[
    int | None,
    Option("-j", "--jobs", min=1, help="Threads. Default: every usable core.", rich_help_panel=_CUTTING),
]

_PARSING = FOR_TASKS + "parse"
Search = Annotated[
    str | None, Option(metavar="island|exhaustive", help="Default: island.", rich_help_panel=_PARSING)
]
Islands = Annotated[
    str | None,
    Option(metavar="words|chunks", help="Where the search starts. Default: words.", rich_help_panel=_PARSING),
]
Guide = Annotated[
    str | None,
    Option(
        metavar="local|neighbouring", help="What ranks its edges. Default: local.", rich_help_panel=_PARSING
    ),
]
