"""The frame that all pictures and diagrams share."""

import textwrap
import warnings
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

PAGE_WIDTH = 10.0
"""In inches."""


def new_page(model: str, case: str, subject: str, height: float, *, fitted: bool = True) -> Figure:
    """A titled figure, whose axes Matplotlib arranges if it is `fitted`."""
    figure = Figure(figsize=(PAGE_WIDTH, height), dpi=150, layout="constrained" if fitted else None)
    what = f"{case}: {subject}" if case else subject.capitalize()
    lines = (textwrap.shorten(line, 100, placeholder=" …") for line in (model, what))
    place: dict[str, Any] = {} if fitted else {"y": 1 - 0.08 / height}
    figure.suptitle("\n".join(lines), **place, fontsize=12, parse_math=False)
    return figure


def save_page(figure: Figure, path: Path) -> None:
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(path, format="png", metadata={"Software": "bridgefem"})
