"""The structure, and the layout of its state.

Everything that a result can depend on stands in one state vector:

    displacements | imposed strains | settlements | link forces
    6 per node      2 per element     6 per link    6 per link point

so that every result is a sparse row times that vector, plus a term for the applied forces.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from scipy import sparse

from bridgefem.arrays import Array
from bridgefem.assembly.links import LineJoint, Link, Side
from bridgefem.assembly.part import Part
from bridgefem.errors import unknown


@dataclass(frozen=True, eq=False)
class Structure:
    nodes: Array
    parts: tuple[Part, ...]
    links: tuple[Link, ...]
    part_groups: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    support_groups: Mapping[str, tuple[str, ...]] = field(default_factory=dict)

    @property
    def supports(self) -> tuple[Link, ...]:
        return tuple(link for link in self.links if link.base is None)

    @property
    def joints(self) -> tuple[LineJoint, ...]:
        return tuple(link for link in self.links if isinstance(link, LineJoint))

    @cached_property
    def diagonal(self) -> float:
        """Of the box around all nodes: the length that the structure is scaled by."""
        return float(np.linalg.norm(np.ptp(self.nodes, axis=0)))

    def part(self, name: str) -> Part:
        return next(part for part in self.parts if part.name == name)

    def parts_named(self, name: str) -> tuple[Part, ...]:
        """The part of this name, or the members of this group."""
        groups = {part.name: (part.name,) for part in self.parts} | dict(self.part_groups)
        if name not in groups:
            raise unknown("part", name, groups, key="on")
        return tuple(self.part(member) for member in groups[name])

    def supports_named(self, name: str) -> tuple[Link, ...]:
        groups = dict(self.support_groups) | {link.name: (link.name,) for link in self.supports}
        if name not in groups:
            raise unknown("support", name, groups, key="on")
        return tuple(link for link in self.supports if link.name in groups[name])

    def joint_named(self, name: str) -> LineJoint:
        joints = {joint.name: joint for joint in self.joints}
        if name not in joints:
            raise unknown("joint", name, joints, key="on")
        return joints[name]

    @cached_property
    def _layout(self) -> dict[tuple[str, str], slice]:
        sizes = {("nodes", ""): 6 * len(self.nodes)}
        sizes |= {("strain", part.name): 2 * len(part.cells) for part in self.parts}
        sizes |= {("settlement", link.name): 6 for link in self.links}
        sizes |= {("force", link.name): 6 * len(link.points) for link in self.links}
        ends = np.cumsum(list(sizes.values())).tolist()
        return {key: slice(end - sizes[key], end) for key, end in zip(sizes, ends, strict=True)}

    @property
    def unknowns(self) -> int:
        """The number of displacements, which come first in the state."""
        return 6 * len(self.nodes)

    @property
    def size(self) -> int:
        """The length of the state."""
        return int(next(reversed(self._layout.values())).stop)

    @property
    def link_forces(self) -> slice:
        return slice(self.size - 6 * sum(len(link.points) for link in self.links), self.size)

    def strain_of(self, part: Part) -> slice:
        return self._layout["strain", part.name]

    def settlement_of(self, link: Link) -> slice:
        return self._layout["settlement", link.name]

    def force_of(self, link: Link) -> slice:
        return self._layout["force", link.name]

    def columns(self, part: Part, elements: Array) -> Array:
        """Where the columns of an element operator stand in the state."""
        nodal = 6 * part.cells[elements, :, None] + np.arange(6)
        strain = self.strain_of(part).start + 2 * elements[:, None] + np.arange(2)
        return np.concatenate(
            [nodal.reshape(len(elements), 6 * part.cells.shape[1]), strain], axis=1
        )

    def rows(self, part: Part, elements: Array, operator: Array) -> sparse.csr_array:
        """An element operator (n, r, columns) as n * r sparse rows over the state."""
        count, each, width = operator.shape
        columns = np.repeat(self.columns(part, elements), each, axis=0)
        starts = np.arange(0, operator.size + 1, width)
        matrix = sparse.csr_array(
            (operator.flatten(), columns.ravel(), starts), shape=(count * each, self.size)
        )
        matrix.eliminate_zeros()
        return matrix

    def select(self, entries: Array) -> sparse.csr_array:
        """Rows that each pick one entry of the state."""
        count = len(entries)
        return sparse.csr_array(
            (np.ones(count), entries, np.arange(count + 1)), shape=(count, self.size)
        )

    def interpolate(
        self, part: Part, points: Array, elements: Array | None = None
    ) -> sparse.csr_array:
        """Six rows per material point of the part: its displacements and rotations."""
        elements = part.locate(points) if elements is None else elements
        return self.rows(part, elements, part.motion(elements, points))

    def stretch(self, link: Link) -> sparse.csr_array:
        """Six rows per point of the link: the motion of its base, less that of its part."""
        if link.base is None:
            base = self.select(self.settlement_of(link).start + np.tile(range(6), len(link.points)))
        else:
            base = self._follow(link.base)
        return base - self._follow(link.side)

    def _follow(self, side: Side) -> sparse.csr_array:
        count, samples = side.elements.shape
        motion = self.interpolate(
            self.part(side.part), side.samples.reshape(-1, 3), side.elements.ravel()
        )
        targets = 6 * np.arange(count).repeat(samples)[:, None] + np.arange(6)
        mean = sparse.csr_array((side.weights.ravel(), (targets.ravel(), np.arange(targets.size))))
        return mean @ motion
