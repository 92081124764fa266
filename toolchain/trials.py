"""Running a kernel that the catalog does not list, as an experiment or a test needs to."""

import inspect
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any
from unittest.mock import patch

from segmenter.native import library
from segmenter.native.arguments import Signature, for_any_count
from toolchain.building import kernel_objects, link_library
from toolchain.signatures import Kernel
from toolchain.targets import host


@contextmanager
def compiling_on_demand() -> Iterator[None]:
    """Inside, any `@kernel` is compiled for the arguments that it first gets."""
    listed, lock, built = library.Library.entry, threading.Lock(), dict[Path, library.Library]()

    def entry(self: library.Library, name: str, signature: Signature, *more: Any) -> Callable[[bytes], Any]:
        with suppress(TypeError):
            return listed(self, name, signature, *more)
        module, _, function = name.rpartition(".")
        kernel = Kernel(inspect.unwrap(getattr(sys.modules[module], function)), for_any_count(signature))
        with lock, patch.dict("os.environ"):
            if (folder := Path(scratch, kernel.symbol)) not in built:
                link_library(kernel_objects(kernel, host(), Path(scratch)), folder, host())
                built[folder] = library.Library(folder)
        return listed(built[folder], name, signature, *more)

    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch,
        patch.object(library.Library, "entry", entry),
    ):
        yield
