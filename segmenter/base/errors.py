"""The exceptions that segmenter raises. Each message is one line: place, cause, way out."""

import os


class SegmenterError(Exception):
    """Base class of every error that segmenter raises on purpose."""


class InputError(SegmenterError):
    """A text, corpus, dictionary or template file cannot be used."""


class OutputError(SegmenterError):
    """A result cannot be written."""


class ModelError(SegmenterError):
    """A model is missing, damaged, too new, or made for another task."""


class OptionError(SegmenterError, ValueError):
    """An argument has a value that is not allowed."""


class DownloadError(SegmenterError):
    """A corpus cannot be fetched."""


class InputWarning(UserWarning):
    """An input was used, but perhaps not as it was meant."""


def line_error(source: str | os.PathLike[str], line: int, cause: str) -> InputError:
    return InputError(f"{source}, line {line}: {cause}")


def quoted(text: str, limit: int = 24) -> str:
    """A piece of the user's text, short enough for a message."""
    return repr(text if len(text) <= limit else text[:limit] + "…")


def require_choice(name: str, value: object, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise OptionError(f"{name} must be one of {', '.join(choices)}; got {value!r}.")
