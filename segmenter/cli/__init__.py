"""The `segmenter` command: one thin module for each subcommand."""

import atexit
import errno
import gc
import os
import signal
import sys
import warnings
from contextlib import suppress

from segmenter import InputWarning, SegmenterError
from segmenter.cli.platform import arguments_as_meant, is_closed_pipe, replace_closed_streams
from segmenter.cli.running import SomeFailed
from segmenter.cli.shortcut import ran_plain_cut
from segmenter.cli.views.terminal import note

INTERRUPTED = 130


def _dispatch(arguments: list[str]) -> int:
    if ran_plain_cut(arguments):
        return 0
    from segmenter.cli.app import dispatch

    return dispatch(arguments)


def run(arguments: list[str]) -> int:
    """Run a command line and return its exit status. Every expected failure is one line on stderr."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = lambda message, *details: note(f"warning: {message}")
            status = _dispatch(arguments)
        sys.stdout.flush()
    except SomeFailed:
        return 1
    except KeyboardInterrupt as interruption:
        if interruption.args:
            note(str(interruption))
        return INTERRUPTED
    except (SegmenterError, MemoryError) as error:
        note(
            f"error: {error if isinstance(error, SegmenterError) else 'out of memory. Try a smaller input.'}"
        )
        return 1
    except OSError as error:
        _abandon_output()
        if is_closed_pipe(error):
            return 0
        cause = "is closed. Send it to a file, or pass -o" if error.errno == errno.EBADF else error.strerror
        note(f"error: {error.filename or 'standard output'}: {cause}.")
        return 1
    except Exception as error:
        if not hasattr(error, "format_message"):  # typer does not export the class of its usage errors
            raise
        context = getattr(error, "ctx", None)
        command = context.command_path if context else "segmenter"
        note(f"error: {error.format_message()} See `{command} --help`.")
        return 2
    return status


def _abandon_output() -> None:
    """Or Python would try to flush it again on the way out, and complain."""
    with suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _leave_at_once(statuses: list[int]) -> None:
    """After a job that succeeded, all is written. Taking Python apart would be 5% of a short run."""
    if statuses == [0]:
        sys.stdout.flush()
        os._exit(0)


def main() -> None:
    if sys.argv[1:2] != ["as-jieba"]:  # whose command would inherit these
        # Nothing here gains from BLAS threads, and starting them slows every command.
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
        # Only training fills its large arrays.
        os.environ.setdefault("NUMPY_MADVISE_HUGEPAGE", str(int(sys.argv[1:2] == ["train"])))
    gc.set_threshold(200_000)  # imports make many lasting objects, which need not be traced again and again
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))  # so that drafts are removed
    replace_closed_streams()
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(encoding="utf-8", errors="backslashreplace")
    statuses: list[int] = []
    atexit.register(
        _leave_at_once, statuses
    )  # first in, so it runs after the handlers of what the job imports
    statuses.append(run(arguments_as_meant(sys.argv[1:])))
    sys.exit(statuses[0])
