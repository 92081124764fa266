"""Immutable classes that are quick to define."""

from dataclasses import dataclass, field
from typing import TypeVar, dataclass_transform

Class = TypeVar("Class", bound=type)


@dataclass_transform(frozen_default=True, eq_default=False, field_specifiers=(field,))
def record(cls: Class) -> Class:
    """A dataclass that compares by identity, and that mypy alone keeps frozen.

    Python compiles each method of a dataclass on import. With all of them, that took a tenth of a short run.
    """
    dataclass(eq=False, repr=False)(cls)
    return cls
