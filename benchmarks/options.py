"""What each option costs, as a multiple of a bare cut's time."""

import csv
import json
import sys
from collections import Counter
from functools import partial

import segmenter
from benchmarks.common import SCRATCH, table, write_lines
from benchmarks.timing import OURS, alternate, alternate_calls, exhaust, run, text_file, varied_lines
from segmenter import Segmenter


def commonest_words():
    counts = Counter(word for words in Segmenter().cut_many(varied_lines()[:5000]) for word in words)
    return write_lines("stopwords", (word for word, _ in counts.most_common(800)))


def tables():
    """The same 30 MB, with a number beside each line."""
    lines, sheet = list(enumerate(segmenter.read_lines(text_file(30)))), SCRATCH / "30.csv"
    with sheet.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("id", "text"), *lines])
    records = (json.dumps({"id": at, "text": line}, ensure_ascii=False) for at, line in lines)
    return {"CSV": sheet, "JSONL": write_lines("30.jsonl", records)}


def command_rows(stopwords):
    options = [
        "--no-punct",
        "--stopwords FILE",
        "--granularity long",
        "--mode search",
        "--mode terms",
        "--format jsonl",
        "--format bmes",
        "--format conllu",
        "--confidence",
    ]
    names = ["cut", *(f"cut {option}" for option in options), "tag", "tag --entities", "count"]
    commands = {name: [*OURS, *name.replace("FILE", str(stopwords)).split(), text_file(30)] for name in names}
    for suffix, path in tables().items():
        commands[f"cut --column, {suffix}"] = [*OURS, "cut", path, "--column", "text"]
    costs = alternate({name: partial(run, command) for name, command in commands.items()})
    for name, cost in costs.items():
        bare = costs["tag" if name.startswith("tag") else "cut"]
        yield f"`{name}`", cost.seconds, round(cost.megabytes), cost.seconds / bare.seconds
    small = [*OURS, "cut", text_file(5)]
    bare, adapted = alternate({flag: partial(run, small + flag.split()) for flag in ("", "--adapt")}).values()
    yield "`cut --adapt`, on 5 MB", adapted.seconds, round(adapted.megabytes), adapted.seconds / bare.seconds
    paragraphs = write_lines("paragraphs", [line for line in varied_lines() if len(line) > 100][:1900])
    jobs = {flags: partial(run, [*OURS, "cut", paragraphs, *flags.split()]) for flags in ("", "--nbest 5")}
    bare, ranked = alternate(jobs).values()
    yield (
        "`cut --nbest 5`, on 1,900 paragraphs",
        ranked.seconds,
        round(ranked.megabytes),
        ranked.seconds / bare.seconds,
    )


def python_rows(stopwords):
    lines, bare = varied_lines()[:40_000], Segmenter()
    calls = {
        "cut_many": bare.cut_many,
        "punctuation=False": Segmenter(punctuation=False).cut_many,
        "stopwords=FILE": Segmenter(stopwords=stopwords).cut_many,
        'mode="search"': partial(bare.cut_many, mode="search"),
        "tokenize_many, confidence=True": partial(bare.tokenize_many, confidence=True),
        "tag_many": bare.tag_many,
        "entities_many": bare.entities_many,
    }
    times = alternate_calls({name: lambda call=call: exhaust(call(lines)) for name, call in calls.items()}, 5)
    for name, seconds in times.items():
        if name not in ("cut_many", "tag_many"):
            yield f"`{name}`", seconds / times["tag_many" if name == "entities_many" else "cut_many"]


def long_line_rows():
    """Of nearly the most that a line may have."""
    (long := SCRATCH / "long").write_bytes(text_file(268).read_bytes().replace(b"\n", b" "))
    for name in ("cut", "cut --format conllu", "cut --confidence", "tag --entities"):
        yield f"`{name}`", round(run([*OURS, *name.split(), long, "-o", "/dev/null"]).megabytes)


def workbook_rows():
    """200,000 rows of 20 cells."""
    import xlsxwriter

    with xlsxwriter.Workbook(path := SCRATCH / "large.xlsx") as book:
        sheet, lines = book.add_worksheet(), varied_lines()[:2000]
        sheet.write_row(0, 0, ["text", *"abcdefghijklmnopqrs"])
        for row in range(1, 200_000):
            sheet.write_row(row, 0, [lines[row % 2000], *range(row % 7, row % 7 + 19)])
    read = [sys.executable, "-c", "import sys, pandas; pandas.read_excel(sys.argv[1])", path]
    jobs = {
        name: partial(run, [*OURS, name, path, "--column", "text", "-o", SCRATCH / "out.xlsx"])
        for name in ("count", "cut")
    }
    *ours, peer = alternate(jobs | {"peer": partial(run, read)}, 1).values()
    for name, cost in zip(jobs, ours, strict=True):
        yield f"`{name}`", cost.seconds, round(cost.megabytes), cost.seconds / peer.seconds


def main():
    segmenter.warm()
    stopwords = commonest_words()
    table("Options on 30 MB", ["Command", "Seconds", "MB", "× the bare command"], command_rows(stopwords))
    table("Options from Python", ["Call", "× the bare call's time"], python_rows(stopwords))
    table("Memory for one long line", ["Command", "MB"], long_line_rows())
    table("A workbook", ["Command", "Seconds", "MB", "× the time of `pandas.read_excel`"], workbook_rows())
