"""What long work tells whoever is watching."""

from collections.abc import Callable
from typing import NamedTuple


class Progress(NamedTuple):
    """The `description` of the work under way, and how much is `done` of its `total`, which may be unknown.

    Those count bytes if `in_bytes` is set. A `note` is a line worth keeping, such as an epoch's scores.
    """

    description: str
    done: float = 0
    total: float | None = None
    in_bytes: bool = False
    note: str = ""


OnProgress = Callable[[Progress], object]


def unwatched(progress: Progress) -> None:
    pass
