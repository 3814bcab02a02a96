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

from bridgefem.arrays import Array
from bridgefem.postproc.fields import Fields
from bridgefem.postproc.page import PAGE_WIDTH, new_page, save_page
from bridgefem.postproc.pictures import MODEL, Picture
from bridgefem.postproc.record import Record
from bridgefem.postproc.scenes import BANDS, COLOURS, Caption, field_scene, model_scene

# From where the camera looks, what is up, and the axis that runs up the page.
_CAMERAS = {
    "oblique": ((-0.55, -1.0, 0.55), (0, 0, 1), ""),
    "top": ((0, 0, 1), (0, 1, 0), "y"),
    "soffit": ((0, 0, -1), (0, -1, 0), "y"),
    "side": ((0, -1, 0), (0, 0, 1), "z"),
}
_PIXELS, _TALLEST = 1700, 0.62


def _stage(plotter: Any, record: Record, fields: Fields, picture: Picture) -> Caption:
    plotter.set_background("white")
    if picture.quantity == MODEL:
        return model_scene(plotter, record, fields, picture.case)
    return field_scene(plotter, record, fields, picture.quantity, picture.case, picture.view)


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
    origin = np.array([PAGE_WIDTH - 0.75, 0.3])
    inches = {"xycoords": figure.dpi_scale_trans, "textcoords": figure.dpi_scale_trans}
    for name, direction in zip("xyz", page_axes.T, strict=True):
        arrow = {"arrowstyle": "<-", "shrinkA": 0, "shrinkB": 0, "linewidth": 0.9}
        label = figure.axes[0].annotate(
            name,
            origin,
            origin + 0.5 * direction,
            arrowprops=arrow,
            ha="center",
            va="center",
            **inches,
        )
        label.set_in_layout(False)


def write_picture(record: Record, fields: Fields, picture: Picture, path: Path) -> None:
    plotter = pv.Plotter(off_screen=True)
    caption = _stage(plotter, record, fields, picture)
    page_axes, low, high = _aim(plotter, picture.view)
    width, height = high - low
    per_metre = _PIXELS * min(1 / width, _TALLEST / height)
    plotter.window_size = [round(width * per_metre), max(round(height * per_metre), 8)]
    image = plotter.screenshot(return_img=True)
    plotter.close()

    upwards = _CAMERAS[picture.view][2]
    inches = (PAGE_WIDTH - 0.7) * min(height / width, _TALLEST) + (1.95 if upwards else 1.55)
    figure = new_page(record.title, picture.case, caption.title, inches)
    axes = figure.add_subplot()
    sign = page_axes[1].sum() if upwards else 1.0
    axes.imshow(image, extent=(low[0], high[0], sign * low[1], sign * high[1]))
    axes.set_title(caption.note, fontsize=10)
    if upwards:
        axes.set(xlabel="x [m]", ylabel=f"{upwards} [m]")
        axes.spines[:].set_visible(False)
    else:
        axes.set_axis_off()
        _triad(figure, page_axes)
    if caption.display:
        scale = ScalarMappable(
            Normalize(-caption.limit, caption.limit), colormaps[COLOURS].resampled(BANDS)
        )
        bar = figure.colorbar(scale, ax=axes, location="bottom", shrink=0.6, aspect=36, pad=0.03)
        bar.set_ticks(list(np.linspace(-caption.limit, caption.limit, 9)))
        bar.set_label(f"{caption.display.label} [{caption.display.unit}]")
    else:
        keys = [Patch(color=colour, label=label) for label, colour in caption.legend.items()]
        figure.legend(
            handles=keys, loc="outside lower left", ncols=len(keys), frameon=False, fontsize=9
        )
    save_page(figure, path)


def open_window(record: Record, picture: Picture) -> None:
    plotter = pv.Plotter()
    caption = _stage(plotter, record, Fields(record.solution), picture)
    assert caption.display is not None
    painted = next(a for a in plotter.actors.values() if "value" in a.mapper.dataset.point_data)
    _aim(plotter, picture.view)
    plotter.reset_camera()
    title = f"{caption.display.label} [{caption.display.unit}]"
    plotter.add_scalar_bar(title, mapper=painted.mapper, color="black", n_labels=9, fmt="%.4g")
    plotter.add_text(
        f"{picture.case}: {caption.title}\n{caption.note}", font_size=11, color="black"
    )
    plotter.add_axes()
    plotter.show(title=record.title)
