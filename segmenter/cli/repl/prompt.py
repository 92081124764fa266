"""The REPL's input: a prompt on a terminal, or lines from a pipe."""

import re
import sys
from collections.abc import Iterable
from contextlib import suppress

import platformdirs
from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document
from prompt_toolkit.history import FileHistory, History, InMemoryHistory

from segmenter import Segmenter, __version__, models, read_lines
from segmenter.cli.repl.session import COMMANDS, Repl
from segmenter.cli.views.drawing import DOUBT, QUIET, new_console, plain

PROMPT = "> "


class _Completer(Completer):
    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterable[Completion]:
        if not (typed := re.fullmatch(r"[:：](\w*)(?: +(.*))?", document.current_line_before_cursor)):
            return
        name, argument = typed.groups()
        if argument is None:
            for known, command in COMMANDS.items():
                if known.startswith(name):
                    yield Completion(known, -len(name), display_meta=command.summary)
            return
        wanted = COMMANDS[name].arguments if name in COMMANDS else ""
        if "MODEL" in wanted:
            yield from (
                Completion(model, -len(argument))
                for model, details in models.bundled().items()
                if details["task"] == "segment" and model.startswith(argument)
            )
        if "MODEL" in wanted or "FILE" in wanted:
            yield from PathCompleter(expanduser=True).get_completions(Document(argument), complete_event)


def _history() -> History:
    with suppress(OSError):
        path = platformdirs.user_data_path("segmenter", appauthor=False, ensure_exists=True) / "history"
        path.touch(mode=0o600)
        with path.open("ab"):
            return FileHistory(path)
    return InMemoryHistory()


def _handle_all(repl: Repl, lines: Iterable[str]) -> None:
    for line in lines:
        repl.handle(line)
        if repl.finished:
            break


def _prompt_loop(repl: Repl) -> None:
    repl.console.print(
        plain(f"segmenter {__version__}, model {repl.model}. Type a sentence, or :help.", QUIET)
    )
    prompt: PromptSession[str] = PromptSession(
        PROMPT, history=_history(), completer=_Completer(), complete_while_typing=False
    )
    while not repl.finished:
        try:
            with suppress(KeyboardInterrupt):
                _handle_all(repl, re.split(r"\r\n?|\n", prompt.prompt()))
        except EOFError:
            repl.finished = True
        if repl.finished and repl.has_unsaved:
            repl.finished = _may_leave(repl)


def _may_leave(repl: Repl) -> bool:
    """A second Ctrl-D leaves, and Ctrl-C stays."""
    repl.console.print(
        plain("Corrections are unsaved. Name a file for them, or press Enter to drop them.", DOUBT)
    )
    try:
        name = PromptSession[str]("Save to: ", completer=PathCompleter(expanduser=True)).prompt().strip()
    except (EOFError, KeyboardInterrupt) as key:
        return isinstance(key, EOFError)
    if name:
        repl.handle(f":save {name}")
    return not (name and repl.has_unsaved)


def run_repl(segmenter: Segmenter, model: str, granularity: str) -> None:
    errors = new_console(stderr=True)
    repl = Repl(segmenter, model, new_console(), errors, granularity)
    if sys.stdin.isatty():
        _prompt_loop(repl)
    else:
        _handle_all(repl, read_lines("-", errors="replace"))
    if repl.has_unsaved:
        errors.print(
            plain("Corrections were left unsaved. They are in the history; :save FILE keeps them.", DOUBT)
        )
