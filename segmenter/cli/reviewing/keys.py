"""Reading a reply on a terminal: one key, or a cut and Enter."""

from prompt_toolkit import PromptSession
from prompt_toolkit.filters import Condition
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent

from segmenter.cli.reviewing.replies import CUT, QUIT, reply_of


def read_key(string: str) -> str:
    """`CUT` puts the string on the line, so that a reader need only put spaces into it."""
    keys = KeyBindings()

    @keys.add("<any>", filter=Condition(lambda: not session.default_buffer.text))
    def _first_key(event: KeyPressEvent) -> None:
        if (reply := reply_of(event.data)) is CUT:
            event.current_buffer.insert_text(string)
            event.current_buffer.cursor_position = 1
        elif reply:
            event.app.exit(result=event.data)
        elif event.data.isalpha() and not event.data.isascii():
            event.current_buffer.insert_text(event.data)

    def help_line() -> str:
        return "  ← → move, Space cuts, Enter saves" * bool(session.default_buffer.text)

    session: PromptSession[str] = PromptSession(
        "> ", key_bindings=keys, rprompt=help_line, erase_when_done=True
    )
    try:
        return session.prompt()
    except EOFError:
        return QUIT.letter
