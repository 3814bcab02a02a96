"""Supports and joints: springs and rigid ties between material points.

A link compares six motions at each of its points. Its force is the stiffness times the
motion of the `base` less that of the `part`, and acts on the part. The base of a support is
the ground, so that its force is the reaction.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bridgefem.arrays import Array, sum_by

DIRECTIONS = ("ux", "uy", "uz", "rx", "ry", "rz")


@dataclass(frozen=True, eq=False)
class Side:
    """The part on one side of a link. Each point of the link follows a mean of material points.

    The mean of their positions must be the link's point, or a rigid motion would stretch it.
    """

    part: str
    elements: Array  # (points, samples)
    samples: Array  # (points, samples, 3)
    weights: Array  # (points, samples, 6)

    @classmethod
    def at(cls, part: str, elements: Array, points: Array) -> "Side":
        """A side that follows single material points."""
        return cls(part, elements[:, None], points[:, None], np.ones((len(points), 1, 6)))

    def only(self, which: Array) -> "Side":
        return Side(self.part, self.elements[which], self.samples[which], self.weights[which])


@dataclass(frozen=True, eq=False)
class Link:
    """Springs at single points. A stiffness of zero is free, and an infinite one is rigid."""

    name: str
    points: Array
    stiffness: Array  # (points, 6)
    side: Side
    base: Side | None = None

    @property
    def springs(self) -> Array:
        """(points, 6): the stiffness at each point."""
        return self.stiffness

    @property
    def reach(self) -> tuple[Array, Array]:
        """How far along x the force at each point is spread, backwards and forwards."""
        return np.zeros(len(self.points)), np.zeros(len(self.points))

    def share_before(self, which: Array, x: Array) -> Array:
        """(n, 6): the share of the force at these points that acts before the given x."""
        return np.repeat((self.points[which, 0] < x)[:, None], 6, axis=1).astype(float)


@dataclass(frozen=True, eq=False, kw_only=True)
class LineJoint(Link):
    """Rows of springs along x. Here `stiffness` is per length, for each segment.

    The springs are integrated at the ends of the segments, which are nodes of the slab. With
    Gauss points, a stiff joint would tie a linear to a quadratic field and lock, and its shear
    flow would oscillate. With nodal points, the stiff limit is the rigid offset.
    """

    segments: Array  # (n, 2) points, rising in x
    rows: Array  # the row of each segment
    stations: Array  # of each point: its x, carried along the skew to the girder's axis

    @cached_property
    def ends(self) -> Array:
        """(segments, 2): the stations of both ends."""
        return self.stations[self.segments]

    @cached_property
    def lengths(self) -> Array:
        """(segments, 2): the length of joint that each end of a segment stands for."""
        return np.repeat(np.diff(self.ends, axis=1) / 2, 2, axis=1)

    @cached_property
    def springs(self) -> Array:
        return self._at_points(self.stiffness[:, None] * self.lengths[..., None])

    def _at_points(self, at_ends: Array) -> Array:
        return sum_by(self.segments.ravel(), at_ends.reshape(-1, 6), len(self.points))

    @cached_property
    def shares(self) -> Array:
        """(segments, 2, 6): the share of a point's force that goes through each segment."""
        rigid = np.isinf(self.stiffness)[:, None]
        beside_rigid = np.isinf(self.springs)[self.segments]
        weights = np.where(beside_rigid, rigid, self.stiffness[:, None]) * self.lengths[..., None]
        total = self._at_points(weights)[self.segments]
        return weights / np.where(total > 0, total, 1.0)

    @cached_property
    def reach(self) -> tuple[Array, Array]:
        half, count = self.lengths[:, 0], len(self.points)
        return sum_by(self.segments[:, 1], half, count), sum_by(self.segments[:, 0], half, count)

    def share_before(self, which: Array, x: Array) -> Array:
        passed = x - self.points[which, 0]
        share = np.zeros((len(which), 6))
        for end, reach in zip((1, 0), self.reach, strict=True):
            weights = sum_by(self.segments[:, end], self.shares[:, end], len(self.points))[which]
            fraction = np.clip(end + passed / np.maximum(reach[which], 1e-30), 0.0, 1.0)
            share += weights * fraction[:, None]
        return share
