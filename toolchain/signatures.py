"""From a kernel's annotations to the signature that `native.arguments.flatten` gives its arguments."""

import inspect
from collections.abc import Callable
from typing import Annotated, Any, NamedTuple, get_args, get_origin, get_type_hints

import numpy as np

from segmenter.native.arguments import Signature
from segmenter.native.library import symbol_of

Function = Callable[..., Any]


class Kernel(NamedTuple):
    function: Function
    signature: Signature

    @property
    def symbol(self) -> str:
        return symbol_of(f"{self.function.__module__}.{self.function.__name__}", self.signature)


def _signature(hint: Any, labels: int, loss: Function | None, in_struct: bool = False) -> Signature:
    def of_each(hints: Any, in_struct: bool = in_struct) -> Signature:
        return tuple(_signature(each, labels, loss, in_struct) for each in hints)

    hint, note = get_args(hint)[:2] if get_origin(hint) is Annotated else (hint, 1)
    if note == "struct":
        return "struct", *of_each([hint], in_struct=True)
    if get_origin(hint) is np.ndarray:
        dtype = np.dtype(get_args(get_args(hint)[1])[0]).str
        return ("pointer", dtype) if in_struct else ("array", dtype, note)
    if get_origin(hint) is tuple:
        return "tuple", tuple, of_each(get_args(hint))
    if hasattr(hint, "_fields"):
        return "tuple", hint, of_each(get_type_hints(hint, include_extras=True).values())
    if get_origin(hint) is Callable and loss:
        return "step", loss.__module__, loss.__name__
    return {int: "int", bool: "int", float: "float", range: ("count", labels)}[hint]


def declared(*kernels: Function, labels: int = 0, loss: Function | None = None) -> list[Kernel]:
    """`labels` is the length of any `range` among the arguments, or 0 for all; `loss` is any step."""
    found = []
    for function in map(inspect.unwrap, kernels):
        hints = [
            hint for name, hint in get_type_hints(function, include_extras=True).items() if name != "return"
        ]
        found.append(
            Kernel(function, ("tuple", tuple, tuple(_signature(hint, labels, loss) for hint in hints)))
        )
    return found
