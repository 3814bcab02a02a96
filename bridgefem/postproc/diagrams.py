"""Diagrams and the cross-section, drawn by Matplotlib. They need no OpenGL."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.patches import Rectangle

from bridgefem.assembly.beam_part import BeamPart
from bridgefem.assembly.shell_part import ShellPart
from bridgefem.assembly.structure import Structure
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
    low, high = axes.get_ylim()
    if high - low < (least := display.least_scale):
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
        extremes = display.extremes(np.concatenate(shown))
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


def cross_section(title: str, structure: Structure, path: Path) -> None:
    boxes: list[tuple[Any, ...]] = []  # y and z of the lower corner, width, depth, colour
    for part in structure.parts:
        if isinstance(part, ShellPart):
            low, high = part.boxes
            for region in np.unique(part.regions):
                start, end = (
                    low[part.regions == region].min(axis=0),
                    high[part.regions == region].max(axis=0),
                )
                boxes.append((*start[1:], *(end - start)[1:], "#c3c8ce"))
        elif isinstance(part, BeamPart):
            section = part.section
            for width, depth, z in zip(
                section.widths, section.heights, section.levels[1:], strict=True
            ):
                boxes.append((part.axis - width / 2, part.level + z, width, depth, "#5f83a6"))
    y, z = (np.array([(box[i], box[i] + box[i + 2]) for box in boxes]) for i in (0, 1))
    figure = new_page(
        title, "", "cross-section, seen from +x", 1.9 + min(9 * np.ptp(z) / np.ptp(y), 3.5)
    )
    axes = figure.add_subplot(xlabel="y [m]", ylabel="z [m]", aspect="equal")
    for left, bottom, width, depth, colour in boxes:
        axes.add_patch(Rectangle((left, bottom), width, depth, color=colour, linewidth=0.5))
    for part in structure.parts[1:]:
        axes.annotate(
            part.name,
            (part.axis, z.min()),
            (0, -11),
            textcoords="offset points",
            ha="center",
            fontsize=8,
        )
    rows = np.vstack(
        [np.unique(joint.points[:, 1:].round(6), axis=0) for joint in structure.joints]
    )
    axes.plot(*rows.T, "o", color="#c62828", markersize=4, label="rows of the joint")
    axes.set_ylim(z.min() - 0.12 * np.ptp(z) - 0.01 * np.ptp(y), z.max() + 0.05 * np.ptp(z))
    axes.margins(x=0.02)
    figure.legend(loc="outside lower left", frameon=False, fontsize=9)
    save_page(figure, path)
