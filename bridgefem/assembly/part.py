"""What every part can do, whatever its elements."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bridgefem.arrays import Array
from bridgefem.errors import InputError
from bridgefem.materials.elastic import Elastic
from bridgefem.mesh.locate import BoxIndex

REACH = 1e-5
"""A point that misses a part by less than this, in metres, still belongs to it."""


def spell_point(point: Array) -> str:
    return "[" + ", ".join(f"{round(value, 6) + 0.0:g}" for value in point) + "]"


@dataclass(frozen=True, eq=False)
class Part(ABC):
    """Elements of one kind and one material, connected to each other.

    An element operator has six columns per node, and then two for the element's imposed
    strain: its value on the axis or mid-surface, and its gradient along local z.
    """

    name: str
    material: Elastic
    nodes: Array  # of the whole structure
    cells: Array

    @cached_property
    def corners(self) -> Array:
        return self.nodes[self.cells]

    @cached_property
    def extent(self) -> tuple[Array, Array]:
        """The least and the greatest x of each element's nodes."""
        return self.corners[..., 0].min(axis=1), self.corners[..., 0].max(axis=1)

    @property
    def span(self) -> tuple[float, float]:
        return float(self.extent[0].min()), float(self.extent[1].max())

    @property
    @abstractmethod
    def middle(self) -> Array:
        """The corners of each element's axis or mid-surface."""

    @property
    @abstractmethod
    def volumes(self) -> Array: ...

    @property
    @abstractmethod
    def boxes(self) -> tuple[Array, Array]:
        """The low and the high corner of a box around each element's material."""

    @abstractmethod
    def stiffness(self, elements: Array | slice) -> Array:
        """The operator for the nodal forces of these elements."""

    @abstractmethod
    def motion(self, elements: Array, points: Array) -> Array:
        """The operator for the displacements and rotations of one material point in each."""

    @abstractmethod
    def holds(self, elements: Array, points: Array) -> Array:
        """Whether each point lies in the material of its element."""

    @abstractmethod
    def cut(self, elements: Array, x: Array) -> tuple[Array, Array]:
        """Area and centroid of each element's section by a plane normal to x."""

    @abstractmethod
    def under(self, plan: Array, fibre: str) -> Array:
        """The points at (x, y) on the fibre "top", "middle" or "bottom"; z is NaN off the part."""

    @property
    @abstractmethod
    def axis(self) -> float:
        """The y at which a station alone is taken."""

    @cached_property
    def _index(self) -> BoxIndex:
        low, high = self.boxes
        return BoxIndex(low - REACH, high + REACH)

    def find(self, points: Array) -> tuple[Array, Array]:
        """All pairs (point, element that holds it)."""
        which, elements = self._index.candidates(np.nan_to_num(points, nan=1e99))
        inside = self.holds(elements, points[which])
        return which[inside], elements[inside]

    def locate(self, points: Array) -> Array:
        """One element for each point."""
        which, found = self.find(points)
        elements = np.full(len(points), -1)
        elements[which] = found
        if (elements < 0).any():
            raise self.outside(points[elements.argmin()])
        return elements

    def outside(self, point: Array) -> InputError:
        low, high = self.boxes[0].min(axis=0), self.boxes[1].max(axis=0)
        return InputError(
            f"{spell_point(point[~np.isnan(point)])} is outside {self.name}, which reaches from "
            f"{spell_point(low)} to {spell_point(high)} m. Choose a point in its material."
        )
