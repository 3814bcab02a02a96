"""Fields as VTU files for ParaView, in SI units. Written by meshio, so VTK is not loaded."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from bridgefem.arrays import Array
from bridgefem.postproc.fields import TRANSLATIONS, Body


def write_vtu(bodies: Sequence[Body], factors: Array, path: Path) -> None:
    """One case or combination. A quantity is NaN on a body that does not have it."""
    import meshio

    def gather(name: str) -> Array:
        return np.concatenate(
            [
                body.values[name] @ factors
                if name in body.values
                else np.full(len(body.points), np.nan)
                for body in bodies
            ]
        )

    data = {name: gather(name) for name in dict.fromkeys(n for body in bodies for n in body.values)}
    if TRANSLATIONS[0] in data:
        data["displacement"] = np.column_stack([data.pop(name) for name in TRANSLATIONS])
    starts = np.cumsum([0, *(len(body.points) for body in bodies)])
    cells = np.vstack([body.cells + start for body, start in zip(bodies, starts, strict=False)])
    number = np.repeat(np.arange(len(bodies)), [len(body.cells) for body in bodies])
    kind = "line" if cells.shape[1] == 2 else "hexahedron"
    points = np.vstack([body.points for body in bodies])
    meshio.Mesh(points, [(kind, cells)], data, {"part": [number]}).write(path, "vtu")
