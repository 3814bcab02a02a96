"""Properties of a section made of rectangles on one vertical axis.

Coordinates (y, z) are measured from the centroid, with z up.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bridgefem.arrays import TOLERANCE, Array, distinct
from bridgefem.sections.torsion import Warping, solve_warping


@dataclass(frozen=True)
class Slice:
    """The piece of a section on the negative side of a straight cut."""

    thickness: Array  # of the material along the cut; at a step, the lesser
    area: Array
    moment_y: Array  # integral of y dA
    moment_z: Array  # integral of z dA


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
        """Areas that store the energy of the beam shear stresses V S / (I b), along y and z."""
        roots, weights = np.polynomial.legendre.leggauss(3)

        def integrate(breaks: Array) -> tuple[Array, Array]:
            half = np.diff(breaks)[:, None] / 2
            return (breaks[:-1, None] + half * (1 + roots)).ravel(), (half * weights).ravel()

        y, dy = integrate(self._edges)
        z, dz = integrate(self.levels[::-1])
        beside, below = self.beside(y), self.below(z)
        return (
            float(self.inertia_z**2 / np.sum(dy * beside.moment_y**2 / beside.thickness)),
            float(self.inertia_y**2 / np.sum(dz * below.moment_z**2 / below.thickness)),
        )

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

    def below(self, z: Array) -> Slice:
        low = self.levels[1:]
        high = np.clip(z[:, None], low, self.levels[:-1])
        areas = (high - low) * self.widths
        thickness = np.where(self._touches(z), self.widths, np.inf).min(axis=1)
        moment = (areas * (high + low) / 2).sum(axis=1)
        return Slice(thickness, areas.sum(axis=1), np.zeros_like(z), moment)

    def beside(self, y: Array) -> Slice:
        half = np.divide(self.widths, 2)
        high = np.clip(y[:, None], -half, half)
        areas = (high + half) * self.heights
        reach = np.minimum(np.abs(y) + TOLERANCE, half.max())
        middle = (self.levels[:-1] + self.levels[1:]) / 2
        return Slice(
            (reach[:, None] <= half) @ np.asarray(self.heights),
            areas.sum(axis=1),
            (areas * (high - half) / 2).sum(axis=1),
            areas @ middle,
        )
