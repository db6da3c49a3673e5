"""The picture that --plot draws."""

from pathlib import Path

import numpy as np

import mnds
from mnds._extras import needing
from mnds._files import replacing
from mnds._tables import UserError
from mnds._types import Floats, Indices

#: A positive objective whose largest value is more than this times its least gets a log axis.
_LINEAR_SPAN = 1000


def draw(path: Path, values: Floats, ranks: Indices, names: list[str], flags: list[bool]) -> None:
    """Draw the fronts to a file. `flags` say which objectives are maximised."""
    with needing("plot"):
        from matplotlib.figure import Figure

    figure = Figure(figsize=(8, 5.5), layout="constrained")
    kind = path.suffix[1:].lower()
    if kind not in figure.canvas.get_supported_filetypes():
        raise UserError(f"--plot cannot write {path.name}; name a .png, .svg or .pdf file")
    ax = figure.add_subplot(projection="3d" if len(names) == 3 else None)
    labels = [name.replace("$", r"\$") for name in names]
    values = values.copy()
    for column, objective in enumerate(values.T):
        if not _spans_decades(objective):
            continue
        if len(names) > 2:  # these pictures have no log axes of their own
            objective[:] = np.log10(objective)
            labels[column] = f"log10 of {labels[column]}"
        elif column == 0:
            ax.set_xscale("log")
        else:
            ax.set_yscale("log")
    try:
        mnds.plot_fronts(values, ranks, maximize=flags, labels=labels, ax=ax)
        with replacing(path) as stream:
            figure.savefig(stream, format=kind, dpi=130)
    except (ValueError, OverflowError, RuntimeError) as error:
        raise UserError(f"--plot failed: {error}") from None


def _spans_decades(objective: Floats) -> bool:
    finite = objective[np.isfinite(objective)]
    if not len(finite) or (objective <= 0).any():
        return False
    return bool(finite.max() / _LINEAR_SPAN > finite.min())
