"""What the REPL does with a line. It knows nothing of prompts or keys."""

import math
import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from rich.console import Console
from rich.text import Text

from segmenter.api.segmenter import Segmenter
from segmenter.decoding.dictionary import FORBID, FORCE, Dictionary
from segmenter.errors import OptionError, SegmenterError
from segmenter.evaluation.counts import spans_of
from segmenter.model.finding import BUNDLED
from segmenter.storage import atomic_write
from segmenter.text.gaps import spell_tags
from segmenter.ui.drawing import ACCENT, BAD, DOUBTFUL_BELOW, QUIET, facts, painted, plain
from segmenter.ui.explain_view import alternatives_view, explanation_view


@dataclass(frozen=True)
class Command:
    arguments: str
    summary: str
    run: Callable[["Repl", str], None]


COMMANDS: dict[str, Command] = {}


def _command(name: str, arguments: str, summary: str) -> Callable[[Callable[["Repl", str], None]], Command]:
    return lambda run: COMMANDS.setdefault(name, Command(arguments, summary, run))


def _is_model(name: str) -> bool:
    return name in BUNDLED or os.path.isfile(os.path.expanduser(name)) or name.endswith(".model")


class Repl:
    def __init__(self, segmenter: Segmenter, model: str, console: Console, errors: Console) -> None:
        self.console, self._errors = console, errors
        self.finished = False
        self._last_text = ""
        self._use(segmenter, model)
        self._steps: list[tuple[int, str]] = []  # for each correction: the entries before it, and its name
        self._saved: list[tuple[int, str]] = []
        self._own_files: set[str] = set()

    @property
    def has_unsaved(self) -> bool:
        return self._steps != self._saved

    def _use(self, segmenter: Segmenter, model: str) -> None:
        segmenter._budget = segmenter._annotator.budget = math.inf  # never wait for a kernel
        self._segmenter, self.model = segmenter, model

    def _variant(self, **changes: str) -> Segmenter:
        variant = Segmenter._from_state(self._segmenter.__getstate__(), **changes)
        variant._budget = math.inf
        return variant

    def handle(self, line: str) -> None:
        """A mistake is reported, and never ends the REPL."""
        name, _, argument = line.strip().replace("\u3000", " ").partition(" ")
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

    def _correct(self, description: str, change: Callable[[Dictionary], None]) -> None:
        with self._segmenter._editing() as dictionary:
            size = len(dictionary)
            change(dictionary)
        self._steps.append((size, description))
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
        self.console.print(facts(rows))

    @_command("explain", "[TEXT]", "Show the lattice and the reasons")
    def _explain(self, argument: str) -> None:
        self.console.print(explanation_view(self._segmenter._pipeline().explain(self._text(argument))))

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
        self._show_labelled([(word, spell_tags(word)) for word in self._segmenter.cut(self._text(argument))])

    @_command("pos", "[TEXT]", "Show parts of speech")
    def _pos(self, argument: str) -> None:
        self._show_labelled(list(self._segmenter.tag(self._text(argument))))

    @_command("compare", "[MODEL] [TEXT]", "Set the CRF beside the HMM, or another model")
    def _compare(self, argument: str) -> None:
        first, _, rest = argument.partition(" ")
        if first != "hmm" and _is_model(first):
            sides = [(self.model, self._segmenter), (first, self._variant(model=os.path.expanduser(first)))]
        else:
            sides = [(engine.upper(), self._variant(engine=engine)) for engine in ("crf", "hmm")]
        text = self._text(rest.strip() if first == "hmm" or _is_model(first) else argument)
        cuts = [segmenter.cut(text) for _, segmenter in sides]
        shared = set(spans_of(cuts[0])) & set(spans_of(cuts[1]))
        marked = [painted(words, (span not in shared for span in spans_of(words)), "[{}]") for words in cuts]
        self.console.print(facts(zip((name for name, _ in sides), marked, strict=True)))
        if cuts[0] == cuts[1]:
            self._say("They agree.")

    @_command("model", "[MODEL]", "Show or change the model")
    def _model(self, argument: str) -> None:
        if argument:
            self._use(self._variant(model=os.path.expanduser(argument)), argument)
        self._announce(f"model: {self.model}")

    @_command("add", "WORD", "Force a word to come out whole")
    def _add(self, argument: str) -> None:
        self._correct(
            f"added {_required(argument, 'add')}", lambda dictionary: dictionary.add(argument, FORCE)
        )

    @_command("split", "A B", "Force AB to be cut into A and B")
    def _split(self, argument: str) -> None:
        parts = argument.split()
        _required(argument if len(parts) > 1 else "", "split")
        self._correct(
            f"split {' '.join(parts)}", lambda dictionary: dictionary.add_split("".join(parts), parts)
        )

    @_command("remove", "WORD", "Forbid a word")
    def _remove(self, argument: str) -> None:
        self._correct(
            f"forbade {_required(argument, 'remove')}", lambda dictionary: dictionary.add(argument, FORBID)
        )

    @_command("undo", "", "Take back the last correction")
    def _undo(self, argument: str) -> None:
        if not self._steps:
            raise OptionError("there is nothing to undo.")
        size, description = self._steps.pop()
        with self._segmenter._editing() as dictionary:
            dictionary.truncate(size)
        self._announce(f"undone: {description}")

    @_command("dict", "FILE", "Load a user dictionary")
    def _dict(self, argument: str) -> None:
        path, was_saved = (
            os.path.abspath(os.path.expanduser(_required(argument, "dict"))),
            not self.has_unsaved,
        )
        self._correct(f"loaded {argument}", lambda dictionary: dictionary.read(path))
        self._own_files.add(path)
        self._saved = list(self._steps) if was_saved else self._saved

    @_command("save", "FILE", "Write a user dictionary for cut -u")
    def _save(self, argument: str) -> None:
        path = os.path.abspath(os.path.expanduser(_required(argument, "save")))
        kept = Dictionary()
        if (
            path not in self._own_files and Path(path).is_file()
        ):  # its entries are not in ours, and must not be lost
            kept.read(path)
        lines = dict.fromkeys(reversed([*kept.lines(), *self._segmenter._dictionary.lines()]))
        with atomic_write(path) as file:
            file.writelines(f"{line}\n".encode("utf-8", "replace") for line in reversed(lines))
        self._saved = list(self._steps)
        if not kept:
            self._own_files.add(path)
        self._say(f"Saved {len(lines)} {'entry' if len(lines) == 1 else 'entries'} to {argument}.")

    @_command("quit", "", "Leave, as Ctrl-D does")
    def _quit(self, argument: str) -> None:
        self.finished = True


def _required(argument: str, name: str) -> str:
    if not argument:
        raise OptionError(f"write it as :{name} {COMMANDS[name].arguments}.")
    return argument
