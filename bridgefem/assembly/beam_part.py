"""A part made of beams."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bridgefem.arrays import Array
from bridgefem.assembly.part import REACH, Part
from bridgefem.elements import beam
from bridgefem.sections.stack import Stack


@dataclass(frozen=True, eq=False)
class BeamPart(Part):
    """A straight member along x, of constant section, with its nodes on the centroid."""

    section: Stack
    shear_deformation: bool

    @cached_property
    def rigidity(self) -> beam.Rigidity:
        section, modulus, shear = self.section, self.material.modulus, self.material.shear_modulus
        areas = section.shear_areas if self.shear_deformation else (np.inf, np.inf)
        return beam.Rigidity(
            axial=modulus * section.area,
            torsion=shear * section.warping.constant,
            bending_y=modulus * section.inertia_y,
            bending_z=modulus * section.inertia_z,
            shear_y=shear * areas[0],
            shear_z=shear * areas[1],
            shear_centre=round(section.warping.shear_centre, 8),
        )

    @property
    def middle(self) -> Array:
        return self.corners

    @property
    def volumes(self) -> Array:
        return self.section.area * beam.axes(self.corners)[1]

    @property
    def axis(self) -> float:
        return float(self.corners[0, 0, 1])

    @property
    def level(self) -> float:
        """The z of the centroid."""
        return float(self.corners[0, 0, 2])

    @cached_property
    def boxes(self) -> tuple[Array, Array]:
        half, levels = max(self.section.widths) / 2, self.section.levels
        low, high = np.array([0.0, -half, levels[-1]]), np.array([0.0, half, levels[0]])
        return self.corners.min(axis=1) + low, self.corners.max(axis=1) + high

    def stiffness(self, elements: Array | slice) -> Array:
        return beam.stiffness(self.corners[elements], self.rigidity)

    def motion(self, elements: Array, points: Array) -> Array:
        return beam.interpolation(self.corners[elements], self.rigidity, points)

    def holds(self, elements: Array, points: Array) -> Array:
        _, y, z = beam.local_points(self.corners[elements], points).T
        low, high = self.extent
        along = (points[:, 0] >= low[elements] - REACH) & (points[:, 0] <= high[elements] + REACH)
        return along & self.section.contains(y, z)

    def cut(self, elements: Array, x: Array) -> tuple[Array, Array]:
        centroids = self.corners[elements, 0].copy()
        centroids[:, 0] = x
        return np.full(len(x), self.section.area), centroids

    def under(self, plan: Array, fibre: str) -> Array:
        levels = self.section.levels
        z = self.level + {"top": levels[0], "middle": 0.0, "bottom": levels[-1]}[fibre]
        return np.column_stack([plan, np.full(len(plan), z)])

    def nearest(self, points: Array) -> Array:
        """The element at each point's x, or else the end element."""
        order = np.argsort(self.extent[0])
        return order[np.maximum(np.searchsorted(self.extent[0][order], points[:, 0]) - 1, 0)]
