"""Section forces from the free body before a plane normal to x.

The cut elements' nodal forces give the resultant of all nodal forces before the plane,
so statics holds for any element. Loads and links near the plane are then taken out again as
nodal forces and put back where they really act. That makes a cut between nodes exact.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import sparse

from bridgefem.arrays import Array, chunks, sum_by, within
from bridgefem.assembly.links import Link, Side
from bridgefem.assembly.loading import Forces, Loading
from bridgefem.assembly.part import Part
from bridgefem.assembly.probes.rows import Rows, mixer
from bridgefem.assembly.structure import Structure
from bridgefem.elements.rigid import lever
from bridgefem.errors import InputError

SECTION_FORCES = ("N", "Vy", "Vz", "T", "My", "Mz")
# From the resultant on the free body: tension and sagging are positive, and V = dM/dx.
_SIGNS = np.array([-1.0, 1.0, 1.0, -1.0, 1.0, -1.0])


@dataclass(frozen=True)
class Planes:
    """Cuts at `x`. A concentrated force there counts as passed if it is before `beside`."""

    x: Array
    beside: Array


@dataclass(frozen=True)
class _Cutter:
    structure: Structure
    parts: tuple[Part, ...]
    planes: Planes

    @property
    def count(self) -> int:
        return len(self.planes.x)

    def crossed(self, part: Part) -> tuple[Array, Array]:
        """Pairs (element, plane) with nodes on both sides."""
        return within(np.nextafter(part.extent[0], np.inf), part.extent[1], self.planes.beside)

    @cached_property
    def centres(self) -> Array:
        """The centroid of each section, weighted by the moduli."""
        weighted = np.zeros((self.count, 4))
        for part in self.parts:
            elements, plane = self.crossed(part)
            areas, centroids = part.cut(elements, self.planes.beside[plane])
            terms = np.column_stack([np.ones(len(areas)), centroids])
            weighted += sum_by(plane, part.material.modulus * areas[:, None] * terms, self.count)
        if not weighted[:, 0].all():
            raise InputError(
                f"there is nothing to cut at x = {self.planes.x[weighted[:, 0] == 0][0]:g} m."
            )
        return np.column_stack([self.planes.x, weighted[:, 2:] / weighted[:, :1]])

    def nodal_sum(self, part: Part, elements: Array, plane: Array) -> Array:
        """(n, 6, nodal unknowns): the resultant of an element's nodal forces before the plane."""
        corners = part.corners[elements]
        before = corners[..., 0] < self.planes.beside[plane, None]
        arms = lever(corners - self.centres[plane, None]) * before[..., None, None]
        return arms.reshape(len(elements), 6 * corners.shape[1], 6).mT

    def element_rows(self, part: Part) -> sparse.csr_array:
        elements, plane = self.crossed(part)
        operator = np.concatenate(
            [
                self.nodal_sum(part, elements[chunk], plane[chunk])
                @ part.stiffness(elements[chunk])
                for chunk in chunks(len(elements))
            ]
        )
        pairs = np.arange(len(plane))
        adder = mixer(
            np.tile(np.eye(6), (len(plane), 1, 1)), plane, pairs, (self.count, len(pairs))
        )
        return adder @ self.structure.rows(part, elements, operator)

    def link_rows(self, link: Link, side: Side) -> sparse.csr_array:
        part, x = self.structure.part(side.part), link.points[:, 0]
        low = np.minimum(part.extent[0][side.elements].min(axis=1), x - link.reach[0])
        high = np.maximum(part.extent[1][side.elements].max(axis=1), x + link.reach[1])
        which, plane = within(low, high, self.planes.beside)

        arm = link.points[which] - self.centres[plane]
        passed = x[which] < self.planes.beside[plane]
        # Spreading a force along x must not shift its moment, so the arm along x is not spread.
        actual = (
            lever(arm * [0, 1, 1]).mT * link.share_before(which, self.planes.beside[plane])[:, None]
        )
        actual += (lever(arm * [1, 0, 0]).mT - np.eye(6)) * passed[:, None, None]
        near, samples = side.only(which), side.elements.shape[1]
        elements = near.elements.ravel()
        motion = part.motion(elements, near.samples.reshape(-1, 3))[..., :-2]
        nodal = self.nodal_sum(part, elements, plane.repeat(samples)) @ motion.mT
        nodal = (nodal.reshape(len(which), samples, 6, 6) * near.weights[:, :, None]).sum(axis=1)
        forces = self.structure.force_of(link)
        weights = mixer(actual - nodal, plane, which, (self.count, len(x)))
        return weights @ self.structure.select(np.arange(forces.start, forces.stop))

    def load_term(self, forces: Forces) -> Array:
        part, x = self.structure.part(forces.part), forces.vertices[..., 0]
        low = np.minimum(part.extent[0][forces.elements], x.min(axis=1))
        high = np.maximum(part.extent[1][forces.elements], x.max(axis=1))
        which, plane = within(low, high, self.planes.beside)
        # A load with a length along x can be split at the station itself.
        spread = np.ptp(x[which], axis=1) > 1e3 * np.abs(self.planes.beside - self.planes.x)[plane]
        share, moment = forces.before(
            which, np.where(spread, self.planes.x[plane], self.planes.beside[plane])
        )
        totals, arms = forces.totals[which], moment - share[:, None] * self.centres[plane]
        actual = np.hstack([share[:, None] * totals, np.cross(arms, totals)])
        summing = self.nodal_sum(part, forces.elements[which], plane)
        nodal = forces.nodal(part, which).reshape(len(which), summing.shape[2])
        return sum_by(plane, actual - np.einsum("nij,nj->ni", summing, nodal), self.count)


def section_forces(
    structure: Structure, loading: Loading, parts: tuple[Part, ...], planes: Planes
) -> Rows:
    """Six rows per plane: the forces of the parts together, about their common centroid."""
    cutter, names = _Cutter(structure, parts, planes), {part.name for part in parts}
    matrix = sparse.csr_array((6 * cutter.count, structure.size))
    for part in parts:
        matrix += cutter.element_rows(part)
    for link in structure.links:
        if link.side.part in names:
            matrix += cutter.link_rows(link, link.side)
        if link.base is not None and link.base.part in names:
            matrix -= cutter.link_rows(link, link.base)
    loads = np.zeros((6 * cutter.count, len(loading.cases)))
    for forces in loading.forces:
        if forces.part in names:
            loads[:, forces.case] += cutter.load_term(forces).ravel()
    return Rows(matrix, loads).mixed(sparse.diags_array(np.tile(_SIGNS, cutter.count)).tocsr())
