"""A part made of shells."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bridgefem.arrays import Array
from bridgefem.assembly.loading import measure
from bridgefem.assembly.part import REACH, Part
from bridgefem.assembly.recovery import Recovery, recovery
from bridgefem.elements import quad, quad_shell


@dataclass(frozen=True, eq=False)
class ShellPart(Part):
    """Four-node shells. Cuts and points in plan assume a level top face."""

    thickness: Array
    offset: Array  # of the mid-surface from the nodes, along local z
    regions: Array  # stresses are averaged only between elements of one region

    @cached_property
    def facets(self) -> quad.Facets:
        return quad.facets(self.corners)

    @cached_property
    def middle(self) -> Array:
        return self.corners + (self.offset[:, None] * self.facets.axes[:, 2])[:, None]

    @cached_property
    def recovery(self) -> Recovery:
        return recovery(self.cells, self.regions, self.facets)

    @property
    def areas(self) -> Array:
        return measure(self.corners)

    @property
    def volumes(self) -> Array:
        return self.areas * self.thickness

    @property
    def axis(self) -> float:
        return 0.0

    @cached_property
    def boxes(self) -> tuple[Array, Array]:
        half = np.abs(self.facets.axes[:, 2]) * self.thickness[:, None] / 2
        return self.middle.min(axis=1) - half, self.middle.max(axis=1) + half

    @property
    def top(self) -> float:
        """The z of the top face."""
        return float(self.boxes[1][:, 2].max())

    def block(self, elements: Array | slice) -> quad_shell.Block:
        return quad_shell.Block(
            self.corners[elements],
            self.thickness[elements],
            self.offset[elements],
            self.material.modulus,
            self.material.poisson,
        )

    def stiffness(self, elements: Array | slice) -> Array:
        return quad_shell.stiffness(self.block(elements))

    def motion(self, elements: Array, points: Array) -> Array:
        return quad_shell.interpolation(self.corners[elements], points)

    def local(self, elements: Array, points: Array) -> tuple[Array, Array, Array]:
        """Shape functions at the nearest place, its distance in plane, and the height above it."""
        flat = quad.facets(self.corners[elements])
        weights = quad.shapes(np.clip(flat.natural(points), -1.0, 1.0))
        arm = points - np.einsum("na,nai->ni", weights, self.middle[elements])
        arm = np.einsum("nij,nj->ni", flat.axes, arm)
        return weights, np.hypot(arm[:, 0], arm[:, 1]), arm[:, 2]

    def holds(self, elements: Array, points: Array) -> Array:
        _, distance, height = self.local(elements, points)
        inside = np.abs(height) <= self.thickness[elements] / 2 + REACH
        return inside & (distance <= REACH)

    def thinnest(self, points: Array) -> tuple[Array, Array]:
        """As `find`, but on a step in thickness only the thin side, where stresses are higher."""
        which, elements = self.find(points)
        least = np.full(len(points), np.inf)
        np.minimum.at(least, which, self.thickness[elements])
        thin = self.thickness[elements] == least[which]
        return which[thin], elements[thin]

    def cut(self, elements: Array, x: Array) -> tuple[Array, Array]:
        first = self.middle[elements]
        second = np.roll(first, -1, axis=1)
        before, after = first[..., 0] - x[:, None], second[..., 0] - x[:, None]
        crossed = (before < 0) != (after < 0)
        share = before / np.where(crossed, before - after, 1.0)
        hits = first + share[..., None] * (second - first)
        low = np.where(crossed, hits[..., 1], np.inf).min(axis=1)
        high = np.where(crossed, hits[..., 1], -np.inf).max(axis=1)
        centroids = np.column_stack([x, (low + high) / 2, first[:, 0, 2]])
        return (high - low) * self.thickness[elements], centroids

    def under(self, plan: Array, fibre: str) -> Array:
        points = np.column_stack([plan, np.full(len(plan), self.top)])
        which, elements = self.thinnest(points)
        points[:, 2] = np.nan
        depth = {"top": 0.0, "middle": 0.5, "bottom": 1.0}[fibre]
        points[which, 2] = self.top - depth * self.thickness[elements]
        return points
