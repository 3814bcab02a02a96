"""Diagrams along the girders and joints, drawn by Matplotlib. They need no OpenGL."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from bridgefem.postproc.display import DISPLAY
from bridgefem.postproc.page import new_page, save_page
from bridgefem.postproc.record import HandCase

_DASHES = ("-", "--", "-.", ":")


def _finish(axes: Any, quantity: str, label: str) -> None:
    display = DISPLAY[quantity]
    axes.axhline(0.0, color="black", linewidth=0.7)
    axes.set_ylabel(f"{label} [{display.unit}]")
    axes.grid(color="#e2e4e8")
    axes.margins(x=0.01)
    # Rounding noise must not fill the diagram.
    low, high = axes.get_ylim()
    if high - low < (least := 10.0 ** (1 - display.decimals)):
        axes.set_ylim(-least, least)


def girder_diagrams(
    title: str, case: str, curves: Mapping[str, Mapping[str, Any]], path: Path
) -> None:
    """`curves` holds, by quantity and then by girder or joint, the result of `Results.along`."""
    figure = new_page(
        title, case, "diagrams along the girders and joints", 1.0 + 1.55 * len(curves)
    )
    panels = figure.subplots(len(curves), sharex=True)
    for axes, (quantity, lines) in zip(panels, curves.items(), strict=True):
        display, shown = DISPLAY[quantity], []
        for index, (name, line) in enumerate(lines.items()):
            shown.append(line.sel(case=case).to_numpy())
            axes.plot(
                line["x"], shown[-1] / display.size, _DASHES[index % 4], label=name, linewidth=1.5
            )
        values = np.concatenate(shown)
        extremes = (
            f"min {display.text(values.min())}, max {display.text(values.max())} {display.unit}"
        )
        axes.set_title(extremes, loc="right", fontsize=9, pad=3)
        _finish(axes, quantity, quantity.replace("_", " "))
    panels[-1].set_xlabel("x [m]")
    lines_and_names = panels[0].get_legend_handles_labels()
    figure.legend(*lines_and_names, loc="outside lower center", ncols=8, frameon=False)
    save_page(figure, path)


def hand_diagram(title: str, hand: HandCase, path: Path) -> None:
    figure = new_page(title, hand.case, "shear flow of all joints together, by each method", 3.6)
    axes = figure.add_subplot()
    styles = {"FE": ("-", "#1565c0"), "exact slip": ("--", "#c62828"), "γ-method": (":", "#2e7d32")}
    for method, flow in hand.flows.items():
        dashes, colour = styles[method]
        axes.plot(
            hand.stations, flow / DISPLAY["shear_flow"].size, dashes, color=colour, label=method
        )
    _finish(axes, "shear_flow", "shear flow")
    axes.set_xlabel("distance from the first bearing [m]")
    axes.legend()
    save_page(figure, path)
