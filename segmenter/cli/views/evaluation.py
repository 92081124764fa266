"""Tables of scores, from the records that `segmenter.evaluate` returns."""

from collections import defaultdict
from statistics import fmean
from typing import Any

from rich.console import Group, RenderableType
from rich.text import Text

from segmenter.cli.views.drawing import BAD, GOOD, NONE, QUIET, Sheet, heading, percent, plain

Record = dict[str, Any]
_LONG_WORD = 5  # the last row stands for this length and more
_FRACTIONS = ("precision", "recall", "f1")
_VOCABULARY = ("oov_rate", "oov_recall", "iv_recall")


def _speed(speed: float | None) -> str:
    return NONE if speed is None else f"{speed / 1e6:.2f}"


def _mean(records: list[Record], key: str) -> float | None:
    values = [record[key] for record in records]
    return None if None in values else fmean(values)


def segment_sheet(records: list[Record]) -> Sheet:
    by_system = defaultdict(list)
    for record in records:
        by_system[record["system"]].append(record)
    compares = any(record["p_value"] is not None for record in records)
    headers = ["Corpus", "System", "Precision", "Recall", "F1", "95% interval", *["p"] * compares]
    sheet = Sheet(
        [*headers, "X", "OOV rate", "OOV recall", "IV recall", "Mchar/s"], "<<" + ">" * (9 + compares), keys=2
    )

    def add(record: Record, interval: str, p: str) -> None:
        scores = [
            percent(record["precision"]),
            percent(record["recall"]),
            plain(percent(record["f1"]), "bold"),
        ]
        rest = [
            f"{record['crossings']:.2f}",
            *(percent(record[key]) for key in _VOCABULARY),
            _speed(record["chars_per_second"]),
        ]
        sheet.add(record["corpus"], record["system"], *scores, plain(interval, QUIET), *[p] * compares, *rest)

    for record in records:
        p = NONE if record["p_value"] is None else f"{record['p_value']:.3f}"
        add(record, f"{percent(record['f1_low'])}–{percent(record['f1_high'])}", p)
    if len(records) > len(by_system):
        sheet.end_section()
        for system, own in by_system.items():
            means = {
                key: _mean(own, key) for key in (*_FRACTIONS, *_VOCABULARY, "crossings", "chars_per_second")
            }
            add({"corpus": "mean", "system": system, **means}, "", "")
    return sheet


def footnotes(records: list[Record]) -> list[str]:
    skipped = {record["corpus"]: record["skipped"] for record in records if record.get("skipped")}
    notes = [
        f"{corpus}: skipped {count} mismatched sentence{'s' * (count > 1)}."
        for corpus, count in skipped.items()
    ]
    parts = dict.fromkeys(
        part for record in records for part in record.get("signature", "").split("|") if part
    )
    return notes + [f"Signature: {'|'.join(parts)}"] * bool(parts)


def _in_context(error: Record, side: str, style: str) -> Text:
    return Text.assemble(
        plain(error["before"], QUIET),
        " ",
        plain(f"[{' '.join(error[side])}]", style),
        " ",
        plain(error["after"], QUIET),
    )


def error_sheets(record: Record) -> list[tuple[str, Sheet]]:
    where, sheets = f"{record['corpus']}, {record['system']}", []
    for kind in dict.fromkeys(error["kind"] for error in record["errors"]):
        sheet = Sheet(["Count", "Gold", "Output"], "><<")
        errors = [error for error in record["errors"] if error["kind"] == kind]
        for error in errors:
            sheet.add(error["count"], _in_context(error, "gold", GOOD), _in_context(error, "output", BAD))
        total = f": {record['crossing_words']:,} output words cross a gold word" * (kind == "crossing")
        sheets.append((f"{kind.capitalize()} ({where}){total}", sheet))
    lengths = Sheet(["Length", "Recall"], ">>")
    for length, recall in record["recall_by_length"].items():
        lengths.add(f"{length}{'+' * (length == _LONG_WORD)}", percent(recall))
    confusion = Sheet(["Gold", *record["confusion"]], "<>>>>")
    for tag, row in record["confusion"].items():
        confusion.add(
            tag, *(plain(f"{count:,}", "bold" if output == tag else "") for output, count in row.items())
        )
    return [
        *sheets,
        (f"Recall by word length ({where})", lengths),
        (f"Gold tags against output tags ({where})", confusion),
    ]


def _pos_sheets(records: list[Record]) -> list[tuple[str, Sheet]]:
    scores = Sheet(
        ["Corpus", "System", "Accuracy", "On unknown words", "Joint F1 from raw text"], "<<>>>", keys=2
    )
    sheets = [("", scores)]
    for record in records:
        scores.add(
            record["corpus"],
            record["system"],
            *(percent(record[k]) for k in ("accuracy", "unknown_accuracy", "joint_f1")),
        )
        confusions = Sheet(["Gold", "Output", "Count"], "<<>")
        for confusion in record["confusions"]:
            confusions.add(*confusion.values())
        sheets += [(f"Commonest confusions ({record['corpus']}, {record['system']})", confusions)] * bool(
            record["confusions"]
        )
    return sheets


def _chunk_sheet(records: list[Record]) -> Sheet:
    sheet = Sheet(["Corpus", "System", "Spans", "Precision", "Recall", "F1", "Gold"], "<<<>>>>", keys=3)
    for record in records:
        totals = {
            "all": record,
            "all, from raw text": record["from_raw_text"],
            "read off the tagger": record["read_off_tagger"],
        }
        for name, scores in [*record["types"].items(), *totals.items()]:
            if scores:
                sheet.add(
                    record["corpus"],
                    record["system"],
                    name,
                    *(percent(scores[k]) for k in _FRACTIONS),
                    scores["gold_spans"],
                )
        sheet.end_section()
    return sheet


def _class_sheets(records: list[Record]) -> list[tuple[str, Sheet]]:
    scores = Sheet(["Corpus", "System", "Accuracy", "Mean F1", "Texts"], "<<>>>", keys=2)
    sheets = [("", scores)]
    for record in records:
        which, labels = f"{record['corpus']}, {record['system']}", list(record["classes"])
        shares = percent(record["accuracy"]), percent(record["macro_f1"])
        scores.add(record["corpus"], record["system"], *shares, record["texts"])
        classes = Sheet(["Class", "Precision", "Recall", "F1", "Texts"], "<>>>>")
        confusion = Sheet(["Gold", *labels], "<" + ">" * len(labels))
        for label, own in record["classes"].items():
            classes.add(label, *(percent(own[key]) for key in _FRACTIONS), own["texts"])
            row = record["confusion"][label].items()
            confusion.add(label, *(plain(n or "·", "bold" if other == label else "") for other, n in row))
        sheets += [(f"Classes ({which})", classes), (f"Gold in rows, output in columns ({which})", confusion)]
    return sheets


def _tree_sheets(records: list[Record]) -> list[tuple[str, Sheet]]:
    scores = Sheet(
        ["Corpus", "System", "Precision", "Recall", "F1", "Exact match", "Coverage", "Edges"],
        "<<>>>>>>",
        keys=2,
    )
    others = Sheet(
        ["Corpus", "System", "From words", "From raw text", "Base noun phrases", "The chunker's"],
        "<<>>>>",
        keys=2,
    )
    for record in records:
        names, shares = (record["corpus"], record["system"]), (*_FRACTIONS, "exact_match", "coverage")
        scores.add(*names, *(percent(record[key]) for key in shares), f"{record['edges']:,}")
        given_less = record["from_words"]["f1"], record["from_raw_text"]["f1"]
        others.add(*names, *map(percent, (*given_less, record["noun_phrase_f1"], record["chunker_f1"])))
    return [("", scores), ("More F1. The table above is from gold words and tags", others)]


def _sheets(records: list[Record], task: str) -> list[tuple[str, Sheet]]:
    if task == "parse":
        return _tree_sheets(records)
    if task == "classify":
        return _class_sheets(records)
    if task == "pos":
        return _pos_sheets(records)
    if task == "chunk":
        return [("", _chunk_sheet(records))]
    return [
        ("", segment_sheet(records)),
        *(pair for r in records if "errors" in r for pair in error_sheets(r)),
    ]


def evaluation_view(records: list[Record], task: str = "segment") -> Group:
    (_, scores), *details = _sheets(records, task)
    parts: list[RenderableType] = [scores, *(plain(text, QUIET) for text in footnotes(records))]
    return Group(*parts, *(part for title, sheet in details for part in (heading(title), sheet)))


def evaluation_markdown(records: list[Record], task: str) -> str:
    tables = [
        f"**{plain(title)}**\n\n" * bool(title) + sheet.markdown() for title, sheet in _sheets(records, task)
    ]
    return "\n".join([*tables, *(f"`{plain(text)}`\n" for text in footnotes(records))])
