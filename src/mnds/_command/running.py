"""How a command ends: one line on standard error, never a traceback."""

import errno
import io
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NoReturn

from mnds._command import UserError
from mnds._extras import MissingExtra

#: The exit statuses that a shell gives for SIGINT and SIGPIPE.
INTERRUPTED = 130
CLOSED_PIPE = 141


class _Terminated(KeyboardInterrupt):
    """SIGTERM has come. It unwinds as Ctrl-C does, so that no draft of a file is left behind."""


def tell(name: str, message: str) -> None:
    """Print one line to standard error. A terminal would obey a control character in it."""
    signs = (
        sign if sign.isprintable() else repr(sign)[1:-1] for sign in message.replace("\n", " ")
    )
    print(f"{name}: {''.join(signs)}", file=sys.stderr)


@contextmanager
def _unwinding_on_sigterm() -> Iterator[None]:
    """Let the block clean up before SIGTERM ends the process, unless another handler is set."""

    def unwind(*_: object) -> NoReturn:
        raise _Terminated

    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGTERM) is not signal.SIG_DFL:
        yield
        return
    signal.signal(signal.SIGTERM, unwind)
    try:
        yield
    except _Terminated:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        signal.raise_signal(signal.SIGTERM)
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)


def _is_closed_pipe(error: OSError) -> bool:
    """Return whether the reader has gone. Windows may say so by an EINVAL with no file name."""
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
    return on_windows or isinstance(error, BrokenPipeError)


def run_command(name: str, command: Callable[[], int]) -> int:
    """Return the exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):  # on Windows, a redirected one is not UTF-8
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with _unwinding_on_sigterm():
            status = command()
        sys.stdout.flush()
        return status
    except KeyboardInterrupt:
        return INTERRUPTED
    except OSError as error:
        if _is_closed_pipe(error):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or exit flushes again
            return CLOSED_PIPE
        message = f"{error.filename}: {error.strerror}" if error.filename else str(error)
    except (UserError, MissingExtra, MemoryError) as error:
        message = str(error) or "not enough memory"
    tell(name, f"error: {message}")
    return 1
