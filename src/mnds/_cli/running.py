"""How a command ends: one line on standard error, never a traceback."""

import argparse
import errno
import io
import os
import re
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise
from typing import NoReturn

from mnds._extras import MissingExtra
from mnds._tables import UserError
from mnds._tables.advice import option

#: The exit statuses that a shell gives for SIGINT and SIGPIPE.
INTERRUPTED = 130
CLOSED_PIPE = 141
_TWO_DASHES = re.compile(r"^(--[\w-]+=|-o=?)--$")
_LACKS_VALUE = re.compile(r"argument (\S+): expected one argument")


class Parser(argparse.ArgumentParser):
    _given: Sequence[str] = ()

    def parse(self, argv: Sequence[str] | None) -> argparse.Namespace:
        """Return the options. Some versions of argparse drop a value of --, so it gets a space."""
        given = self._given = sys.argv[1:] if argv is None else argv
        return self.parse_intermixed_args([_TWO_DASHES.sub(r"\1 --", word) for word in given])

    def error(self, message: str) -> NoReturn:
        tell(self.prog, f"error: {message}; {self._mend(message)}")
        self.exit(2)

    def _mend(self, message: str) -> str:
        """argparse takes a value that starts with a dash for another option."""
        lacking = _LACKS_VALUE.fullmatch(message)
        flags = lacking[1].split("/") if lacking else []
        for flag, value in pairwise(self._given):
            is_option = value.partition("=")[0] in self._option_string_actions
            if flag in flags and value.startswith("-") and not is_option:
                return f"if that is {value}, write {option(flags[-1], value)}"
        return "see --help"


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
