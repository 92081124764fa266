"""What is in a model."""

from typing import Any

from rich.console import Group

from segmenter.cli.views.drawing import NONE, Sheet, definitions, heading, plain


def _size(size: int) -> str:
    return f"{size / 1e6:.2f} MB"


def models_view(models: dict[str, dict[str, Any]]) -> Sheet:
    sheet = Sheet(["Name", "Task", "Size", "What"], "<<><")
    for name, model in models.items():
        sheet.add(plain(name, "bold"), model["task"], _size(model["size"]), model["summary"])
    return sheet


def _transitions(model: dict[str, Any]) -> Sheet:
    sheet = Sheet(["", *model["labels"]], "<" + ">" * len(model["labels"]))
    for label, row in zip(model["labels"], model["transitions"], strict=True):
        sheet.add(plain(label, "bold"), *(NONE if weight is None else f"{weight:+.2f}" for weight in row))
    return sheet


def model_view(name: str, model: dict[str, Any]) -> Group:
    summary = [
        ("Task", model["task"]),
        ("Engines", ", ".join(model["engines"]).upper()),
        ("Size", _size(model["size"])),
        ("Checksum", model["checksum"][:16]),
    ]
    origins = [
        ("Options", ", ".join(f"{key}={value}" for key, value in model["options_in_effect"].items())),
        *((f"Data: {file['role']}", f"{file['name']} ({file['sha256'][:8]})") for file in model["data"]),
    ]
    if model["task"] == "parse":
        summary += [(key.title(), f"{model[key]:,}") for key in ("tags", "symbols", "rules")]
        return Group(
            plain(name, "bold"), definitions([*summary, ("Phrases", ", ".join(model["labels"])), *origins])
        )
    if model["task"] == "classify":
        summary += [("Features", f"{model['features']:,}"), ("Classes", ", ".join(model["labels"]))]
        return Group(plain(name, "bold"), definitions(summary + origins))
    summary += [
        ("Features", f"{model['features']:,} from {len(model['templates'])} templates"),
        ("Training words", f"{model['training_words']:,}"),
        ("Lexicon words", f"{model['lexicon_words']:,}"),
        ("Temperature", model["temperature"]),
        *origins,
    ]
    strongest = Sheet(["Weight", "Label", "Feature"], "><<", keys=2)
    for feature in model["strongest_features"]:
        strongest.add(
            f"{feature['weight']:+.2f}", feature["label"], f"{feature['template']} = {feature['value']}"
        )
    transitions = heading("Transitions, from row to column"), _transitions(model)
    return Group(
        plain(name, "bold"), definitions(summary), *transitions, heading("Strongest features"), strongest
    )
