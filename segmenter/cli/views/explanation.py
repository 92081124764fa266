"""The lattice and the reasons for a cut."""

from collections.abc import Iterable, Sequence
from typing import Any

from rich.cells import cell_len
from rich.console import Console, ConsoleOptions, Group, RenderResult
from rich.text import Text

from segmenter import Explanation
from segmenter.cli.views.drawing import (
    ACCENT,
    BAD,
    DOUBTFUL_BELOW,
    GOOD,
    QUIET,
    Sheet,
    definitions,
    heading,
    painted,
    plain,
)
from segmenter.cli.views.terminal import visible

_CELL = 6
_AUTHORS = {"crf": "CRF", "bert": "BERT", "hmm": "HMM", "hmm fallback": "HMM fallback"}


def _centred(text: str, style: str = "") -> Text:
    spare = _CELL - cell_len(text)
    return Text(" " * (spare // 2)).append(text, style).append(" " * (spare - spare // 2))


def _label(character: str) -> str:
    """One that takes no room of its own would cling to its neighbour in the grid."""
    shown = "␣" if character.isspace() else visible(character)
    return shown if cell_len(shown) and not 0x1F1E6 <= ord(character) <= 0x1F1FF else f"{ord(character):04X}"


def _cell(character: Any, tag: str) -> Text:
    probability = character.probabilities[tag]
    number = "1.0" if probability >= 0.995 else f"{probability:.2f}"[1:]
    if tag == character.tag:
        return _centred(f"[{number}]", f"bold {ACCENT}")
    return _centred(f" {number} ") if probability >= 0.005 else _centred("  ·  ", QUIET)


class _Lattice:
    def __init__(self, characters: Sequence[Any]) -> None:
        self._characters = characters

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        columns = max((options.max_width - 2) // _CELL, 1)
        for first in range(0, len(self._characters), columns):
            band = self._characters[first : first + columns]
            yield from [Text()] * (first > 0)
            yield Text.assemble("  ", *(_centred(_label(character.text), "bold") for character in band))
            for tag in band[0].probabilities:
                yield Text.assemble((f"{tag} ", "bold"), *(_cell(character, tag) for character in band))


def alternatives_view(alternatives: Iterable[tuple[list[str], float]]) -> Sheet:
    sheet = Sheet(["P", "Words"], "><")
    for words, probability in alternatives:
        sheet.add(f"{probability:.3f}", painted(words))
    return sheet


def _decision_view(decision: Any) -> Group:
    verb = "cut" if decision.cut else "join"
    gap = ("|" if decision.cut else "+").join([decision.before, decision.after])
    title = f"Closest decision: {verb} {gap} ({decision.probability:.2f})"
    sheet, weights = Sheet([f"For {verb}", "Reason"], "><"), dict[str, float]()
    for feature in decision.features:
        reason = f"{feature.name}:{feature.value} at {feature.character}" if feature.name else feature.reason
        weights[reason] = weights.get(reason, 0) + feature.weight
    for reason, weight in sorted(weights.items(), key=lambda pair: -abs(pair[1])):
        sheet.add(plain(f"{weight:+.2f}", GOOD if weight > 0 else BAD), reason)
    return Group(heading(title), *[sheet] * bool(weights))


def _long_words_view(long_words: Sequence[Any]) -> Group:
    sheet = Sheet(["Parts", "Joined because it is"], "<<")
    for word in long_words:
        sheet.add(" + ".join(word.parts), word.reason)
    return Group(heading("Long words"), sheet) if long_words else Group()


def explanation_view(explanation: Explanation) -> Group:
    words = Sheet(["Word", "P", "Decided by"], "<><", keys=2)
    for word in explanation.words:
        words.add(word.text, f"{word.confidence:.2f}", _AUTHORS.get(word.decided_by, word.decided_by))
    return Group(
        painted(
            [word.text for word in explanation.words],
            (w.confidence < DOUBTFUL_BELOW for w in explanation.words),
        ),
        heading("Tag probabilities; [ ] is the best path"),
        _Lattice(explanation.characters),
        heading("Alternatives"),
        alternatives_view((each.words, each.probability) for each in explanation.alternatives),
        _decision_view(explanation.closest_decision) if explanation.closest_decision else definitions([]),
        _long_words_view(explanation.long_words),
        heading("Words"),
        words,
    )
