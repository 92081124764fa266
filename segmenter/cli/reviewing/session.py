"""The loop of a review. Each answer is saved at once."""

import sys
from collections.abc import Callable

from rich.console import Console

from segmenter import InputError, OptionError, Question, Review, read_lines
from segmenter.cli.reviewing.replies import CUT, NO_WORD, QUIT, SKIP, UNDO, reply_of, words_of
from segmenter.cli.reviewing.screen import Screen, times
from segmenter.cli.views.drawing import BAD, GOOD, QUIET, new_console, plain

_HELP = "Answer 1 to 7 or 0, or type its words with spaces between"


class Session:
    def __init__(self, review: Review, output: str, console: Console) -> None:
        self._review, self._output, self._console = review, output, console
        self._past: list[tuple[Question, int | None]] = []  # with the places changed; None for a skip
        self._waiting: list[Question] = []  # that an undo has put back
        self.question = next(review, None)

    def _answer(self, question: Question, typed: str) -> int:
        reply, words = reply_of(typed), words_of(typed)
        if reply is CUT or not (reply or "".join(words) == question.text):
            raise OptionError(f"{typed.strip()!r} is no answer about {question.text}. {_HELP}.")
        given = None if reply is NO_WORD else [question.text] if reply else words
        changed = self._review.answer(question, given, reply.tag if reply else None)
        self._review.save(self._output)
        said = f"{question.text}: {reply.label}" if reply else " / ".join(words)
        self._console.print(plain(f"{said}. ", GOOD) + plain(f"{times(changed, 'place')} changed."))
        return changed

    def _undo(self, question: Question | None) -> None:
        if not self._past:
            raise OptionError("there is nothing to undo.")
        self._waiting += filter(None, [question])
        self.question, changed = self._past.pop()
        if changed is not None:
            self.question = self._review.undo()
            self._review.save(self._output)
        self._console.print(plain("Undone.", QUIET))

    def handle(self, typed: str) -> None:
        """Raises OptionError, and then nothing has changed."""
        if (reply := reply_of(typed)) is QUIT:
            self.question = None
        elif reply is UNDO:
            self._undo(self.question)
        elif self.question:
            is_skip = reply is SKIP or not typed.strip()
            self._past.append((self.question, None if is_skip else self._answer(self.question, typed)))
            self.question = self._waiting.pop() if self._waiting else next(self._review, None)
            if not self.question:
                self._console.print(plain("There is nothing more to ask.", QUIET))

    def summary(self) -> str:
        changes = [changed for _, changed in self._past if changed is not None]
        done = f"{times(len(changes), 'answer')} changed {times(sum(changes), 'place')}."
        return f"{done} To use them: segmenter cut --hints {self._output}"


def _line_reader() -> Callable[[str], str]:
    lines = read_lines("-")
    return lambda string: next(lines, QUIT.letter)


def run_review(review: Review, output: str) -> None:
    review.save(output)  # so that a file that cannot be written costs no answer
    console, is_terminal, line = new_console(), sys.stdin.isatty(), 0
    if is_terminal:
        from segmenter.cli.reviewing.keys import read_key
    session, read, shown = Session(review, output, console), read_key if is_terminal else _line_reader(), None
    while session.question:
        if session.question is not shown:
            console.print(Screen(shown := session.question, is_terminal))
        try:
            line += 1
            session.handle(read(session.question.text))
        except OptionError as error:
            if not is_terminal:  # or later lines would answer the wrong questions
                raise InputError(f"standard input, line {line}: {error}") from None
            console.print(plain(error, BAD))
    console.print(plain(session.summary()))
