import numpy as np
import pytest

from mnds._cli import main as command


@pytest.fixture
def run(tmp_path, capsys):
    def run(content, *options):
        path = tmp_path / "table"
        if isinstance(content, np.ndarray):
            with path.open("wb") as stream:
                np.save(stream, content)
        else:
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        try:
            status = command.main([str(path), *map(str, options)])
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def ranks(run):
    """As one string of digits. In `content`, " / " separates lines."""

    def ranks(content, *options):
        text = content.replace(" / ", "\n") + "\n" if isinstance(content, str) else content
        status, out, error = run(text, "--ranks-only", *options)
        return error if status else "".join(out.split())

    return ranks
