"""How a command ends: one line on standard error, never a traceback."""

import argparse
import os
import sys
from collections.abc import Callable
from typing import NoReturn

from mnds._cli import UserError
from mnds._extras import MissingExtra

INTERRUPTED, CLOSED_PIPE = 130, 141


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: error: {message}; see --help\n")


def run_command(name: str, command: Callable[[], int]) -> int:
    """Return the exit status."""
    try:
        status = command()
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or exit flushes again
        return CLOSED_PIPE
    except KeyboardInterrupt:
        return INTERRUPTED
    except OSError as error:
        message = f"{error.filename}: {error.strerror}" if error.filename else str(error)
    except (UserError, MissingExtra, MemoryError) as error:
        message = str(error) or "not enough memory"
    print(f"{name}: error: {' '.join(message.splitlines())}", file=sys.stderr)
    return 1
