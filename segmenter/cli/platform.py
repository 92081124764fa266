"""What differs between systems, locales and shells."""

import errno
import glob
import os
import sys

ON_WINDOWS = os.name == "nt"
_TAKE_TEXT = ("-t", "--text", "-d", "--delimiter", "-o", "--output")


def arguments_as_meant(arguments: list[str]) -> list[str]:
    if sys.getfilesystemencoding() == "ascii":  # under LC_ALL=C, Python may have read them so
        arguments = [
            a if os.path.exists(a) else os.fsencode(a).decode("utf-8", "surrogateescape") for a in arguments
        ]
    if not ON_WINDOWS or arguments[:1] in (["explain"], ["as-jieba"]):
        return arguments
    # Its shells leave *.txt to the program. Brackets are ordinary characters there.
    expanded = []
    for before, argument in zip(["", *arguments], arguments, strict=False):
        is_pattern = before not in _TAKE_TEXT and not argument.startswith("-") and {"*", "?"} & set(argument)
        expanded += (is_pattern and sorted(glob.glob(argument.replace("[", "[[]")))) or [argument]
    return expanded


def replace_closed_streams() -> None:
    """Python gives None for each. Writing results must then fail, while notes may vanish."""
    for name, mode, access in (
        ("stdin", "r", os.O_RDONLY),
        ("stdout", "w", os.O_RDONLY),
        ("stderr", "w", os.O_WRONLY),
    ):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.open(os.devnull, access), mode, encoding="utf-8"))  # noqa: SIM115


def is_closed_pipe(error: OSError) -> bool:
    return isinstance(error, BrokenPipeError) or (
        ON_WINDOWS and error.errno == errno.EINVAL and not error.filename
    )
