"""How a command ends: one line on standard error, never a traceback."""

import errno
import io
import os
import signal
import sys
from collections.abc import Callable
from typing import NoReturn

from mnds._command import UserError
from mnds._extras import MissingExtra

_SIGPIPE = 13  # which Windows lacks
_BY_SIGNAL = 128  # as in a shell, the exit status is this plus the signal's number


def tell(name: str, message: str) -> None:
    """Print one line to standard error. A terminal would obey a control character in it."""
    signs = (
        sign if sign.isprintable() else repr(sign)[1:-1] for sign in message.replace("\n", " ")
    )
    print(f"{name}: {''.join(signs)}", file=sys.stderr)


def _interrupt(number: int, _: object) -> NoReturn:
    """Unwind as Ctrl-C does, so that no draft of a file is left behind."""
    raise KeyboardInterrupt(number)


def _is_closed_pipe(error: OSError) -> bool:
    """Return whether the reader has gone. Windows may say so by an EINVAL with no file name."""
    on_windows = sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename
    return on_windows or isinstance(error, BrokenPipeError)


def run_command(name: str, command: Callable[[], int]) -> int:
    """Return the exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):  # on Windows, a redirected one is not UTF-8
        sys.stdout.reconfigure(errors="backslashreplace")
    signal.signal(signal.SIGTERM, _interrupt)
    try:
        status = command()
        sys.stdout.flush()
        return status
    except KeyboardInterrupt as stop:
        return _BY_SIGNAL + int(stop.args[0] if stop.args else signal.SIGINT)
    except OSError as error:
        if _is_closed_pipe(error):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or exit flushes again
            return _BY_SIGNAL + _SIGPIPE
        message = f"{error.filename}: {error.strerror}" if error.filename else str(error)
    except (UserError, MissingExtra, MemoryError) as error:
        message = str(error) or "not enough memory"
    tell(name, f"error: {message}")
    return 1
