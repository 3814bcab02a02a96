"""The frame that all pictures and diagrams share."""

import textwrap
import warnings
from pathlib import Path

from matplotlib.figure import Figure

PAGE_WIDTH = 10.0
"""In inches."""


def new_page(model: str, case: str, subject: str, height: float) -> Figure:
    figure = Figure(figsize=(PAGE_WIDTH, height), dpi=150, layout="constrained")
    what = f"{case}: {subject}" if case else subject.capitalize()
    lines = (textwrap.shorten(line, 100, placeholder=" …") for line in (model, what))
    figure.suptitle("\n".join(lines), fontsize=12, parse_math=False)
    return figure


def save_page(figure: Figure, path: Path) -> None:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(path, format="png", metadata={"Software": "bridgefem"})
