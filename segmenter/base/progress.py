"""What long work tells whoever is watching."""

from collections.abc import Callable
from typing import NamedTuple


class Progress(NamedTuple):
    description: str  # of the work under way
    done: float = 0
    total: float | None = None  # None where it is not known
    in_bytes: bool = False
    note: str = ""  # a line worth keeping, such as an epoch's scores


OnProgress = Callable[[Progress], object]


def unwatched(progress: Progress) -> None:
    pass
