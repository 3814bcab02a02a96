"""Properties of a section made of rectangles on one vertical axis.

Coordinates (y, z) are measured from the centroid, with z up.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bridgefem.arrays import TOLERANCE, Array, distinct
from bridgefem.sections.torsion import Warping, solve_warping


@dataclass(frozen=True)
class Stack:
    """Widths and heights of the rectangles, from the top down."""

    widths: tuple[float, ...]
    heights: tuple[float, ...]

    @property
    def depth(self) -> float:
        return sum(self.heights)

    @property
    def area(self) -> float:
        return float(np.dot(self.widths, self.heights))

    @cached_property
    def levels(self) -> Array:
        """z of the top face, of each step, and of the soffit."""
        down = np.cumsum((0.0, *self.heights))
        centroid = np.dot(self.widths, np.diff(down**2)) / 2 / self.area
        return centroid - down

    @property
    def inertia_y(self) -> float:
        return float(-np.dot(self.widths, np.diff(self.levels**3)) / 3)

    @property
    def inertia_z(self) -> float:
        return float(np.dot(np.power(self.widths, 3), self.heights) / 12)

    @cached_property
    def shear_areas(self) -> tuple[float, float]:
        """Areas that store the energy of `shear_stress`, for a force along y and along z."""
        roots, weights = np.polynomial.legendre.leggauss(3)

        def gauss(breaks: Array) -> tuple[Array, Array]:
            half = np.diff(breaks)[:, None] / 2
            return (breaks[:-1, None] + half * (1 + roots)).ravel(), (half * weights).ravel()

        (ys, dy), (zs, dz) = gauss(self._edges), gauss(self.levels[::-1])
        y, z = (grid.ravel() for grid in np.meshgrid(ys, zs))
        solid = self.contains(y, z)
        sxy, sxz = self.shear_stress(y[solid], z[solid])
        energy = np.outer(dz, dy).ravel()[solid] @ (sxy**2 + sxz**2)
        return float(1 / energy[2]), float(1 / energy[1])

    @cached_property
    def warping(self) -> Warping:
        return solve_warping(self._edges, self.levels[::-1], self.contains)

    @property
    def _edges(self) -> Array:
        return distinct(np.outer((-0.5, 0.5), self.widths), 1e-12)

    def _touches(self, z: Array) -> Array:
        """For each level and rectangle, whether the level lies in it or on its edge."""
        z = z[:, None]
        return (z <= self.levels[:-1] + TOLERANCE) & (z >= self.levels[1:] - TOLERANCE)

    def contains(self, y: Array, z: Array) -> Array:
        across = np.abs(y)[:, None] <= np.divide(self.widths, 2) + TOLERANCE
        return np.asarray((self._touches(z) & across).any(axis=1))

    def _force(self, area: Array, y: Array | float, z: Array) -> Array:
        """(..., 3): the normal force on a rectangle with this centre, per unit N, My and Mz."""
        terms = area / self.area, -area * z / self.inertia_y, -area * y / self.inertia_z
        return np.stack(terms, axis=-1)

    def _below(self, z: Array) -> Array:
        low = self.levels[1:]
        high = np.clip(z[:, None], low, self.levels[:-1])
        return self._force((high - low) * self.widths, 0.0, (high + low) / 2).sum(axis=1)

    def shear_stress(self, y: Array, z: Array) -> tuple[Array, Array]:
        """sxy and sxz, each (points, 3), per unit of dN/dx, dMy/dx and dMz/dx.

        Each balances the change of normal force in the piece that a straight cut sets free.
        For sxz the cut is level. For sxy it is upright and through one rectangle only, as the
        flows in two flanges are opposite. A change of N enters evenly through the top face.
        """
        widths, touches, reach = np.array(self.widths), self._touches(z), np.abs(y)
        neck = np.where(touches, widths, np.inf).min(axis=1)
        # Beside the neck of a step, the point is on a free face.
        sxz = -self._below(z) * ((reach <= neck / 2 + TOLERANCE) / neck)[:, None]

        layer = np.where(touches, widths, 0.0).argmax(axis=1)
        half, top, bottom = widths[layer] / 2, self.levels[layer], self.levels[layer + 1]
        side, reach = np.where(y < 0, -1.0, 1.0), np.minimum(reach, half)
        outstand = self._force(
            (half - reach) * (top - bottom), side * (half + reach) / 2, (top + bottom) / 2
        )
        contact = np.minimum(np.append(widths[0], widths), np.append(widths, widths[-1]))
        for level, sign in ((layer, -1.0), (layer + 1, 1.0)):
            share = np.maximum(0.5 - reach / contact[level], 0.0)
            outstand += sign * share[:, None] * self._below(self.levels[level])
        return outstand * (side / (top - bottom))[:, None], sxz
