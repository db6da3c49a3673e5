import re
import shlex

import numpy as np
import pytest

from mnds._command.main import main

#: How the command asks for the objectives, with an option that names every column of numbers.
ADVISED_OBJECTIVES = re.compile(r"(?:--maximize:|minimise them, pass) (--minimize.*?)(?:, or to|$)")


@pytest.fixture
def run_once(tmp_path, capsys):
    """The exit status, the output and the messages, for a file with that content."""

    def run_once(content, *options):
        path = tmp_path / "table"
        if isinstance(content, np.ndarray):
            with path.open("wb") as stream:
                np.save(stream, content)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        try:
            status = main([str(path), *map(str, options)])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run_once


@pytest.fixture
def run(run_once):
    """The same, for a user who is asked to name the objectives and pastes the advice as it is."""

    def run(content, *options):
        status, out, error = run_once(content, *options)
        advice = ADVISED_OBJECTIVES.search(error)
        if advice is None:
            return status, out, error
        return run_once(content, *shlex.split(advice[1]), *options)

    return run


@pytest.fixture
def ranks(run):
    """As one string of digits, or else the error. In `content`, " / " separates lines."""

    def ranks(content, *options):
        text = content.replace(" / ", "\n") + "\n" if isinstance(content, str) else content
        status, out, error = run(text, "--ranks-only", *options)
        return error if status else "".join(out.split())

    return ranks
