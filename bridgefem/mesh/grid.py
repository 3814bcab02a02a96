"""Transfinite meshes of a skew plate and the beams under it, built by Gmsh.

A transfinite mesh is the same on every platform, which a free mesh is not.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from bridgefem.arrays import Array
from bridgefem.mesh.gmsh_session import gmsh_model

_LINE, _QUADRANGLE = 1, 3  # Gmsh's element types


@dataclass(frozen=True)
class Grid:
    """Lines that the mesh must follow. A point (s, y) lies at x = s + y * slope."""

    stations: Array  # s, rising
    offsets: Array  # y, rising
    slope: float
    size: float  # the longest step in s or y

    def _divisions(self, lines: Array) -> Array:
        """Elements between neighbouring lines. Floats, as an absurd size must not overflow."""
        with np.errstate(over="ignore"):
            return np.maximum(np.ceil(np.diff(lines) / self.size - 1e-6), 1.0)

    @property
    def along(self) -> Array:
        return self._divisions(self.stations)

    @property
    def across(self) -> Array:
        """A strip needs two elements to show a gradient, unless it is too narrow for one."""
        least = np.where(np.diff(self.offsets) > self.size / 4, 2.0, 1.0)
        return np.maximum(self._divisions(self.offsets), least)


@dataclass(frozen=True)
class BeamLine:
    """A beam along x, with nodes at the stations of the grid from `first` to `last`."""

    y: float
    z: float
    first: int
    last: int


@dataclass(frozen=True)
class GridMesh:
    nodes: Array
    quads: Array
    beams: list[Array]


def mesh_grid(grid: Grid, level: float, beams: Sequence[BeamLine]) -> GridMesh:
    """Mesh a plate at z = `level`, and beams that share no node with it."""
    along, across = grid.along, grid.across
    with gmsh_model() as model:
        geo = model.geo

        def points(y: float, z: float, stations: Array) -> list[int]:
            return [geo.addPoint(s + y * grid.slope, y, z) for s in stations]

        def lines(ends: Sequence[int], counts: Array) -> list[int]:
            tags = [geo.addLine(a, b) for a, b in pairwise(ends)]
            for tag, count in zip(tags, counts, strict=True):
                geo.mesh.setTransfiniteCurve(tag, int(count) + 1)
            return tags

        corners = [points(y, 0.0, grid.stations) for y in grid.offsets]
        lengthwise = [lines(row, along) for row in corners]
        crosswise = [lines(column, across) for column in zip(*corners, strict=True)]
        for i, j in np.ndindex(len(along), len(across)):
            sides = [lengthwise[j][i], crosswise[i + 1][j], -lengthwise[j + 1][i], -crosswise[i][j]]
            surface = geo.addPlaneSurface([geo.addCurveLoop(sides)])
            geo.mesh.setTransfiniteSurface(surface)
            geo.mesh.setRecombine(2, surface)
        curves = [
            lines(
                points(b.y, b.z - level, grid.stations[b.first : b.last + 1]),
                along[b.first : b.last],
            )
            for b in beams
        ]
        geo.synchronize()
        model.mesh.generate(2)

        tags, coordinates, _ = model.mesh.getNodes(returnParametricCoord=False)
        index = np.empty(int(tags.max()) + 1, dtype=np.int64)
        index[tags] = np.arange(len(tags))

        def cells(kind: int, entity: int, width: int) -> Any:
            return index[model.mesh.getElementsByType(kind, entity)[1]].reshape(-1, width)

        quads = cells(_QUADRANGLE, -1, 4)
        segments = [np.concatenate([cells(_LINE, tag, 2) for tag in beam]) for beam in curves]
    return GridMesh(coordinates.reshape(-1, 3) + np.array([0.0, 0.0, level]), quads, segments)
