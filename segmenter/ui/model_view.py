"""What is in a model."""

import numpy as np
from rich.console import Group

from segmenter.decoding.explaining import describe_values
from segmenter.features.characters import COLUMN_SIZES
from segmenter.features.templates import template_name, values_of
from segmenter.model.finding import BUNDLED, load_model, model_path
from segmenter.model.inspection import StrongFeature, strongest_features
from segmenter.model.model import Model
from segmenter.storage import StrPath
from segmenter.ui.drawing import NONE, Sheet, facts, heading, plain

_CHARACTER_COLUMNS = {"first", "second", "penultimate", "last"}  # of taggers, whose words are only hashes


def _size(name: StrPath) -> str:
    return f"{model_path(name).stat().st_size / 1e6:.2f} MB"


def _data(model: Model) -> list[dict[str, str]]:
    return model.provenance.get("data", [])


def models_view() -> Sheet:
    sheet = Sheet(["Name", "Task", "Size", "What"], "<<><")
    for name, description in BUNDLED.items():
        sheet.add(plain(name, "bold"), load_model(name).task, _size(name), description)
    return sheet


def _transitions(model: Model) -> Sheet:
    sheet = Sheet(["", *model.labels], "<" + ">" * len(model.labels))
    for label, row in zip(model.labels, model.weights("crf").real_transitions().tolist(), strict=True):
        sheet.add(
            plain(label, "bold"), *(f"{weight:+.2f}" if np.isfinite(weight) else NONE for weight in row)
        )
    return sheet


def _value(feature: StrongFeature) -> str:
    values = [int(column[0]) for column in values_of(feature.template, np.array([feature.key]))]
    template = tuple(
        ("char" if column in _CHARACTER_COLUMNS else column, at) for column, at in feature.template
    )
    return describe_values(template, values)


def model_view(name: StrPath) -> Group:
    model = load_model(name)
    options = ", ".join(f"{key}={value}" for key, value in model.provenance.get("options", {}).items())
    summary = [
        ("Task", model.task),
        ("Engines", "CRF, HMM" if model.crf else "HMM"),
        ("Size", _size(name)),
        ("Checksum", model.checksum[:16]),
        (
            "Features",
            f"{model.weights('crf').feature_count:,} from {len(model.weights('crf').templates)} templates",
        ),
        ("Training words", f"{len(model.vocabulary):,}"),
        ("Lexicon words", f"{np.count_nonzero(model.lexicon.kinds):,}"),
        ("Temperature", model.temperature),
        ("Options", options),
        *((f"Data: {file['role']}", f"{file['name']} ({file['sha256'][:8]})") for file in _data(model)),
    ]
    strongest = Sheet(["Weight", "Label", "Feature"], "><<", keys=2)
    for feature in strongest_features(model, {*COLUMN_SIZES, *_CHARACTER_COLUMNS, "length"}, 15):
        strongest.add(
            f"{feature.weight:+.2f}", feature.label, f"{template_name(feature.template)} = {_value(feature)}"
        )
    transitions = heading("Transitions, from row to column"), _transitions(model)
    return Group(plain(name, "bold"), facts(summary), *transitions, heading("Strongest features"), strongest)
