"""On a terminal, a line that says what a long run is doing."""

import shutil
import sys
import threading
import time

_PATIENCE_SECONDS = 2.0
_REFRESH_SECONDS = 0.25


class Progress:
    """Set `stage` as the work goes on. The line is gone when the block ends."""

    def __init__(self, stage: str) -> None:
        self.stage = stage
        self._done = threading.Event()
        self._thread = threading.Thread(target=self._show, daemon=True)

    def __enter__(self) -> "Progress":
        if sys.stderr.isatty():
            self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._done.set()
        if self._thread.is_alive():
            self._thread.join()

    def _show(self) -> None:
        start = time.monotonic()
        pause = _PATIENCE_SECONDS
        width = 0  # of the line on the screen, which the next must cover
        while not self._done.wait(pause):
            line = f"mnds: {time.monotonic() - start:.0f} s, {self.stage} ..."
            line = line[: shutil.get_terminal_size().columns - 1]
            print(f"\r{line:{width}}", end="", file=sys.stderr, flush=True)
            width = len(line)
            pause = _REFRESH_SECONDS
        if width:
            print(f"\r{'':{width}}\r", end="", file=sys.stderr, flush=True)
