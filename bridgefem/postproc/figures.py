"""Photograph a scene, and frame it with title, axes and colour bar.

Matplotlib sets the text, because VTK's font lacks most letters beyond ASCII.
"""

from pathlib import Path
from typing import Any

import numpy as np
import pyvista as pv
from matplotlib import colormaps
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from bridgefem.arrays import Array
from bridgefem.postproc.fields import Fields
from bridgefem.postproc.page import PAGE_WIDTH, new_page, save_page
from bridgefem.postproc.pictures import MODEL, Picture
from bridgefem.postproc.record import Record
from bridgefem.postproc.scenes import BANDS, COLOURS, Caption, field_scene, model_scene

# From where the camera looks, what is up, and the axis that runs up the page.
_CAMERAS = {
    "oblique": ((-0.7, -1.0, 0.45), (0, 0, 1), ""),
    "top": ((0, 0, 1), (0, 1, 0), "y"),
    "soffit": ((0, 0, -1), (0, -1, 0), "y"),
    "side": ((0, -1, 0), (0, 0, 1), "z"),
}
_PIXELS, _TALLEST = 2000, 0.62


def _stage(plotter: Any, record: Record, fields: Fields, picture: Picture) -> Caption:
    plotter.set_background("white")
    if picture.quantity == MODEL:
        return model_scene(plotter, record, fields, picture.case)
    return field_scene(plotter, record, fields, picture)


def _aim(plotter: Any, view: str) -> tuple[Array, Array, Array]:
    """Fit a parallel camera. Returns the page's two axes, and the scene's bounds along them."""
    towards, up = (np.array(vector, dtype=float) for vector in _CAMERAS[view][:2])
    towards /= np.linalg.norm(towards)
    right = np.cross(up, towards) / np.linalg.norm(np.cross(up, towards))
    axes = np.array([right, np.cross(towards, right)])
    points = np.vstack([mesh.points for mesh in plotter.meshes])
    flat = points @ axes.T
    margin = 0.012 * np.ptp(flat, axis=0).max()
    low, high = flat.min(axis=0) - margin, flat.max(axis=0) + margin
    focus = (low + high) / 2 @ axes + towards * (points @ towards).mean()
    plotter.enable_parallel_projection()
    plotter.camera_position = [focus + 3 * (high - low).max() * towards, focus, up]
    plotter.camera.parallel_scale = (high - low)[1] / 2
    plotter.reset_camera_clipping_range()
    return axes, low, high


def _triad(figure: Any, page_axes: Array) -> None:
    """The global axes, as the camera sees them."""
    origin, inches = np.array([PAGE_WIDTH - 0.8, 0.25]), figure.dpi_scale_trans
    arrow = {"arrowstyle": "<-", "shrinkA": 0, "shrinkB": 0, "linewidth": 0.9}
    for name, direction in zip("xyz", page_axes.T, strict=True):
        tip = origin + 0.5 * direction
        figure.axes[0].annotate(name, origin, tip, inches, inches, arrow, ha="center", va="center")


def _add_key(figure: Any, caption: Caption) -> None:
    if caption.display is None:
        keys = [Patch(color=colour, label=label) for label, colour in caption.legend.items()]
        figure.legend(handles=keys, loc="lower left", ncols=4, frameon=False, fontsize=9)
        return
    height, limit = figure.get_figheight(), caption.limit
    scale = ScalarMappable(Normalize(-limit, limit), colormaps[COLOURS].resampled(BANDS))
    place = figure.add_axes((0.2, 0.5 / height, 0.6, 0.17 / height))
    ticks = MaxNLocator(10, steps=[1, 2, 4, 5, 10], symmetric=True)
    bar = figure.colorbar(scale, place, orientation="horizontal", ticks=ticks)
    bar.set_label(f"{caption.display.label} [{caption.display.unit}]")


def write_picture(record: Record, fields: Fields, picture: Picture, path: Path) -> None:
    plotter = pv.Plotter(off_screen=True)
    caption = _stage(plotter, record, fields, picture)
    page_axes, low, high = _aim(plotter, picture.view)
    size = (high - low) / max((high - low) / (1.0, _TALLEST))
    plotter.window_size = np.maximum(np.round(_PIXELS * size), 8).astype(int).tolist()
    image = plotter.screenshot(return_img=True)
    plotter.close()

    upwards = _CAMERAS[picture.view][2]
    width, height = size * (PAGE_WIDTH - 1.0)
    above, below = 0.85, 1.35 if upwards else 0.8
    page = below + height + above
    figure = new_page(record.title, picture.case, caption.title, page, fitted=False)
    left = (PAGE_WIDTH - width) / 2 + (0.25 if upwards else 0.0)
    axes = figure.add_axes((left / PAGE_WIDTH, below / page, width / PAGE_WIDTH, height / page))
    sign = page_axes[1].sum() if upwards else 1.0
    axes.imshow(image, extent=(low[0], high[0], sign * low[1], sign * high[1]), aspect="auto")
    figure.text(0.5, 1 - 0.72 / page, caption.note, ha="center")
    if upwards:
        axes.set(xlabel="x [m]", ylabel=f"{upwards} [m]")
        axes.spines[:].set_visible(False)
    else:
        axes.set_axis_off()
        _triad(figure, page_axes)
    _add_key(figure, caption)
    save_page(figure, path)


def open_window(record: Record, picture: Picture) -> None:
    plotter = pv.Plotter()
    caption = _stage(plotter, record, Fields(record.solution), picture)
    assert caption.display is not None
    _aim(plotter, picture.view)
    plotter.reset_camera()
    title = f"{caption.display.label} [{caption.display.unit}]"
    plotter.add_scalar_bar(title, mapper=caption.mapper, color="black", n_labels=9, fmt="%.4g")
    plotter.add_text(
        f"{picture.case}: {caption.title}\n{caption.note}", font_size=11, color="black"
    )
    plotter.add_axes()
    plotter.show(title=record.title)
