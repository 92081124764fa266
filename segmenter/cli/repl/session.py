"""What the REPL does with a line. It knows nothing of prompts or keys."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import NamedTuple

from rich.console import Console
from rich.text import Text

from segmenter import OptionError, Segmenter, SegmenterError, models
from segmenter.cli.repl.entries import entries_of
from segmenter.cli.views.drawing import ACCENT, BAD, DOUBTFUL_BELOW, QUIET, definitions, painted, plain
from segmenter.cli.views.explanation import alternatives_view, explanation_view


@dataclass(frozen=True)
class Command:
    arguments: str
    summary: str
    run: Callable[["Repl", str], None]


COMMANDS: dict[str, Command] = {}
_YIELDING = ("parse", "entities")  # so that :p means :pos, and :e :explain
_WITHOUT_COLON = {"help": ":help", "?": ":help", ":exit": ":quit"} | dict.fromkeys(
    ("exit", "quit", "exit()", "quit()"), ":quit"
)


def _command(name: str, arguments: str, summary: str) -> Callable[[Callable[["Repl", str], None]], Command]:
    return lambda run: COMMANDS.setdefault(name, Command(arguments, summary, run))


def _is_model(name: str) -> bool:
    return name in models.bundled() or os.path.isfile(os.path.expanduser(name)) or name.endswith(".model")


def _spans(words: list[str]) -> list[tuple[int, int]]:
    return list(pairwise(accumulate(map(len, words), initial=0)))


class _Correction(NamedTuple):
    before: Segmenter
    description: str


class Repl:
    def __init__(
        self, segmenter: Segmenter, model: str, console: Console, errors: Console, granularity: str = "short"
    ) -> None:
        self.console, self._errors = console, errors
        self._segmenter, self.model, self.granularity = segmenter, model, granularity
        self.finished = False
        self._last_text = ""
        self._steps: list[_Correction] = []
        self._saved: list[_Correction] = []
        self._lines_added: dict[str, list[str]] = {}  # by file: these alone may be taken out of it again

    @property
    def has_unsaved(self) -> bool:
        return self._steps != self._saved

    def handle(self, line: str) -> None:
        """A mistake is reported, and never ends the REPL."""
        name, _, argument = (
            _WITHOUT_COLON.get(line.strip().lower(), line).strip().replace("\u3000", " ").partition(" ")
        )
        try:
            # A Chinese input method types a wide colon.
            if name[:1] in (":", "：") and name[1:].isascii() and name[1:].isalpha():
                self._find(name[1:]).run(self, argument.strip())
            elif name:
                self._show(line)
        except SegmenterError as error:
            self._errors.print(plain(f"error: {error}", BAD), soft_wrap=True)

    def _find(self, name: str) -> Command:
        matches = [name] if name in COMMANDS else [known for known in COMMANDS if known.startswith(name)]
        matches = [known for known in matches if known not in _YIELDING] or matches
        if len(matches) != 1:
            raise OptionError(f"unknown command :{name}. Type :help for the list.")
        return COMMANDS[matches[0]]

    def _say(self, message: str) -> None:
        self.console.print(plain(message, QUIET))

    def _text(self, argument: str) -> str:
        self._last_text = argument or self._last_text
        if not self._last_text:
            raise OptionError("there is no text yet. Type a sentence first, or put one after the command.")
        return self._last_text

    def _show(self, text: str) -> None:
        tokens = self._segmenter.tokenize(self._text(text), confidence=True)
        marks = (token.confidence < DOUBTFUL_BELOW for token in tokens)
        self.console.print(
            painted([token.text for token in tokens], marks), soft_wrap=not self.console.is_terminal
        )

    def _correct(self, description: str, change: Callable[[Segmenter], None]) -> None:
        corrected = self._segmenter.copy()
        change(corrected)
        self._steps.append(_Correction(self._segmenter, description))
        self._segmenter = corrected
        self._announce(description)

    def _announce(self, change: str) -> None:
        self._say(f"{change[0].upper()}{change[1:]}.")
        if self._last_text:
            self._show("")

    @_command("help", "", "List the commands")
    def _help(self, argument: str) -> None:
        self.console.print(
            plain("Type a sentence to cut it; ? marks a doubtful word. TEXT defaults to the last sentence.")
        )
        rows = (
            (plain(f":{name} {c.arguments}", f"not dim {ACCENT}"), c.summary) for name, c in COMMANDS.items()
        )
        self.console.print(definitions(rows))

    @_command("explain", "[TEXT]", "Show the lattice and the reasons")
    def _explain(self, argument: str) -> None:
        self.console.print(explanation_view(self._segmenter.explain(self._text(argument))))

    @_command("nbest", "[N] [TEXT]", "Show the best cuts")
    def _nbest(self, argument: str) -> None:
        first, _, rest = argument.partition(" ")
        counted = first.isascii() and first.removeprefix("-").isdigit() and len(first) < 10
        n, text = (int(first), rest.strip()) if counted else (5, argument)
        self.console.print(alternatives_view(self._segmenter.nbest(self._text(text), n)))

    def _show_labelled(self, pairs: list[tuple[str, str]]) -> None:
        self.console.print(Text(" ").join(plain(word) + plain(f"/{label}", ACCENT) for word, label in pairs))

    @_command("tags", "[TEXT]", "Show each character's B, M, E or S")
    def _tags(self, argument: str) -> None:
        words = self._segmenter.cut(self._text(argument))
        self._show_labelled([(word, f"B{'M' * (len(word) - 2)}E" if word[1:] else "S") for word in words])

    @_command("pos", "[TEXT]", "Show parts of speech")
    def _pos(self, argument: str) -> None:
        self._show_labelled(list(self._segmenter.tag(self._text(argument))))

    @_command("entities", "[TEXT]", "Show persons, places and organisations")
    def _entities(self, argument: str) -> None:
        if names := self._segmenter.entities(self._text(argument)):
            self._show_labelled([(name.text, name.type) for name in names])
        else:
            self._say("No names.")

    @_command("parse", "[TEXT]", "Show the phrase structure")
    def _parse(self, argument: str) -> None:
        for row in self._segmenter.parse(self._text(argument)).draw().split("\n"):
            self.console.print(plain(row), soft_wrap=True)

    @_command("compare", "[MODEL] [TEXT]", "Set the CRF beside the HMM, or another model")
    def _compare(self, argument: str) -> None:
        first, _, rest = argument.partition(" ")
        if first != "hmm" and _is_model(first):
            sides = [
                (self.model, self._segmenter),
                (first, self._segmenter.copy(model=os.path.expanduser(first))),
            ]
        else:
            sides = [(engine.upper(), self._segmenter.copy(engine=engine)) for engine in ("crf", "hmm")]
        text = self._text(rest.strip() if first == "hmm" or _is_model(first) else argument)
        cuts = [segmenter.cut(text) for _, segmenter in sides]
        shared = set(_spans(cuts[0])) & set(_spans(cuts[1]))
        marked = [painted(words, (span not in shared for span in _spans(words)), "[{}]") for words in cuts]
        self.console.print(definitions(zip((name for name, _ in sides), marked, strict=True)))
        if cuts[0] == cuts[1]:
            self._say("They agree.")

    @_command("model", "[MODEL]", "Show or change the model")
    def _model(self, argument: str) -> None:
        if argument:
            self._segmenter, self.model = self._segmenter.copy(model=os.path.expanduser(argument)), argument
        self._announce(f"model: {self.model}")

    @_command("granularity", "[short|long]", "Show or change how long words are")
    def _granularity(self, argument: str) -> None:
        if argument:
            self._segmenter, self.granularity = self._segmenter.copy(granularity=argument), argument
        self._announce(f"granularity: {self.granularity}")

    @_command("add", "WORD… [TAG]", "Force words to come out whole")
    def _add(self, argument: str) -> None:
        entries = entries_of(_required(argument, "add"))

        def add(segmenter: Segmenter) -> None:
            for word, tag in entries:
                segmenter.add_word(word, tag)

        self._correct(f"added {', '.join(word + f' as {tag}' * bool(tag) for word, tag in entries)}", add)

    @_command("split", "A B", "Force AB to be cut into A and B")
    def _split(self, argument: str) -> None:
        parts = argument.split()
        _required(argument if len(parts) > 1 else "", "split")
        self._correct(f"split {' '.join(parts)}", lambda segmenter: segmenter.split_word(parts))

    @_command("remove", "WORD…", "Forbid words")
    def _remove(self, argument: str) -> None:
        words = [word for word, _ in entries_of(_required(argument, "remove"))]

        def remove(segmenter: Segmenter) -> None:
            for word in words:
                segmenter.remove_word(word)

        self._correct(f"forbade {', '.join(words)}", remove)

    @_command("list", "", "List the corrections")
    def _list(self, argument: str) -> None:
        for number, step in enumerate(self._steps, 1):
            self.console.print(
                plain(f"{number}. {step.description}") + plain("  unsaved" * (step not in self._saved), QUIET)
            )
        if not self._steps:
            self._say("No corrections.")

    @_command("undo", "", "Take back the last correction")
    def _undo(self, argument: str) -> None:
        if not self._steps:
            raise OptionError("there is nothing to undo.")
        before, description = self._steps.pop()
        self._segmenter = before.copy(model=os.path.expanduser(self.model), granularity=self.granularity)
        self._announce(f"undone: {description}")

    @_command("dict", "FILE", "Load a user dictionary")
    def _dict(self, argument: str) -> None:
        path, was_saved = os.path.expanduser(_required(argument, "dict")), not self.has_unsaved
        self._correct(f"loaded {argument}", lambda segmenter: segmenter.load_dictionary(path))
        self._saved = list(self._steps) if was_saved else self._saved

    @_command("save", "FILE", "Add the corrections to a dictionary for cut -u")
    def _save(self, argument: str) -> None:
        path = os.path.realpath(os.path.expanduser(_required(argument, "save")))
        added = self._segmenter.save_dictionary(path, replacing=self._lines_added.get(path, ()))
        self._lines_added[path], self._saved = added, list(self._steps)
        self._say(f"Saved {len(added)} {'entry' if len(added) == 1 else 'entries'} to {argument}.")

    @_command("quit", "", "Leave, as Ctrl-D does")
    def _quit(self, argument: str) -> None:
        self.finished = True


def _required(argument: str, name: str) -> str:
    if not argument:
        raise OptionError(f"write it as :{name} {COMMANDS[name].arguments}.")
    return argument
