"""From a quantity's name and a place to its rows."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from bridgefem.arrays import TOLERANCE, Array, distinct
from bridgefem.assembly import places
from bridgefem.assembly.beam_part import BeamPart
from bridgefem.assembly.links import DIRECTIONS
from bridgefem.assembly.loading import Loading
from bridgefem.assembly.part import Part
from bridgefem.assembly.probes import joints
from bridgefem.assembly.probes.beam_stress import beam_stresses
from bridgefem.assembly.probes.cuts import SECTION_FORCES, Planes, section_forces
from bridgefem.assembly.probes.rows import Rows
from bridgefem.assembly.probes.shell_stress import (
    RESULTANTS,
    STRESSES,
    shell_resultants,
    shell_stresses,
)
from bridgefem.assembly.shell_part import ShellPart
from bridgefem.assembly.structure import Structure
from bridgefem.errors import InputError, located

FLOWS = ("shear_flow", "shear_flow_y", "normal_flow")
SLIPS = ("slip", "slip_y", "opening")
REACTIONS = ("reaction_x", "reaction_y", "reaction_z", "reaction_mx")
QUANTITIES = DIRECTIONS + STRESSES + SECTION_FORCES + RESULTANTS + FLOWS + SLIPS + REACTIONS

_MOST_STATIONS = 600
_BESIDE_A_JUMP = 1e-4
_NEAR_A_JUMP = 5e-3


@dataclass(frozen=True)
class Question:
    """A quantity on a named part, joint or support."""

    structure: Structure
    loading: Loading
    quantity: str
    on: str
    fibre: str | None = None
    side: str | None = None
    row: int | None = None  # counted from 1

    def rows(self, at: Array) -> Rows:
        """One row for each place: stations (n, 1), points in plan (n, 2) or points (n, 3)."""
        quantity = self.quantity
        if quantity in REACTIONS:
            return self._reaction()
        if self.side:
            at = self._on_nearest_jump(at)
        if quantity in FLOWS + SLIPS:
            return self._in_joint(at)
        parts = self._parts()
        with located("at"):
            if quantity in SECTION_FORCES:
                if at.shape[1] > 1:
                    places.holders(parts, at, "middle")
                planes = self._planes(at, parts, places.span_of(parts))
                forces = section_forces(self.structure, self.loading, parts, planes)
                return forces[SECTION_FORCES.index(quantity) :: 6]
            part, points = places.only_holder(parts, at, self.fibre or "middle")
            if quantity in DIRECTIONS:
                motion = self.structure.interpolate(part, points)
                return Rows.of_state(motion)[DIRECTIONS.index(quantity) :: 6]
            if quantity in STRESSES:
                return self.stresses(part, points)[STRESSES.index(quantity) :: 6]
            assert isinstance(part, ShellPart)
            return shell_resultants(self.structure, part, points)[RESULTANTS.index(quantity) :: 8]

    def stresses(self, part: Part, points: Array) -> Rows:
        """Six rows per point of the part."""
        if isinstance(part, ShellPart):
            return shell_stresses(self.structure, part, points)
        assert isinstance(part, BeamPart)
        planes = self._planes(points, (part,), part.span)
        return beam_stresses(self.structure, self.loading, part, points, planes)

    def stations(self, across: tuple[float, ...] = ()) -> Array:
        """Places (n, 1 + len(across)) for a diagram: the nodes, and both sides of each jump."""
        parts = self._parts()
        nodes = distinct(np.concatenate([np.ravel(part.extent) for part in parts]))
        jumps = self._jumps()
        if len(nodes) > _MOST_STATIONS:
            nodes = np.linspace(nodes[0], nodes[-1], _MOST_STATIONS)
        x = distinct(np.concatenate([nodes, jumps, jumps - _BESIDE_A_JUMP, jumps + _BESIDE_A_JUMP]))
        x = np.round(x[(x > nodes[0] - TOLERANCE) & (x < nodes[-1] + TOLERANCE)], 8) + 0.0
        at = np.column_stack([x, np.tile(across, (len(x), 1))])
        if self.quantity in SECTION_FORCES + FLOWS + SLIPS:
            return at
        # A line along a skew slab is shorter than the slab.
        found = [p.find(places.complete(p, at, self.fibre or "middle"))[0] for p in parts]
        if sum(map(np.size, found)) > max(map(np.size, found)):
            raise InputError(
                f"this line runs through several parts of {self.on}. Name one.", key="on"
            )
        inside = np.unique(np.concatenate(found))
        return at[inside] if len(inside) else at

    def _jumps(self) -> Array:
        """The x of the supports, concentrated loads and zone limits at which the value may jump."""
        parts = self._parts()
        jumps, names = [places.support_stations(self.structure, parts)], {p.name for p in parts}
        for forces in self.loading.forces:
            x = forces.vertices[..., 0]
            jumps.append(x[np.ptp(x, axis=1) < TOLERANCE, 0])
        for joint in self.structure.joints:
            if joint.base and joint.base.part in names:
                change = (joint.stiffness[1:] != joint.stiffness[:-1]).any(axis=1)
                jumps.append(joint.ends[1:, 0][change])
        return distinct(np.concatenate(jumps))

    def _on_nearest_jump(self, at: Array) -> Array:
        """A side belongs to a jump, whose x on a skew deck has more digits than a user types."""
        jumps = self._jumps()
        nearest = jumps[np.abs(at[:, :1] - jumps).argmin(axis=1)]
        return np.column_stack(
            [np.where(np.abs(nearest - at[:, 0]) <= _NEAR_A_JUMP, nearest, at[:, 0]), at[:, 1:]]
        )

    def _parts(self) -> tuple[Part, ...]:
        """The parts that are asked about; for a joint, its girder."""
        if self.quantity in FLOWS + SLIPS:
            base = self.structure.joint_named(self.on).base
            assert base is not None
            return (self.structure.part(base.part),)
        parts = self.structure.parts_named(self.on)
        if self.quantity in RESULTANTS:
            parts = tuple(part for part in parts if isinstance(part, ShellPart))
            if not parts:
                raise InputError(
                    f'"{self.quantity}" exists only in shells, and {self.on} has none. '
                    f"A beam has {', '.join(SECTION_FORCES)}.",
                    key="on",
                )
        return parts

    def _planes(self, at: Array, parts: tuple[Part, ...], span: tuple[float, float]) -> Planes:
        supports = places.support_stations(self.structure, parts)
        return places.planes_at(at[:, 0], self.side, name=self.on, span=span, supports=supports)

    def _in_joint(self, at: Array) -> Rows:
        joint, parts = self.structure.joint_named(self.on), self._parts()
        if self.row and self.row > joint.rows.max() + 1:
            raise InputError(f"{self.on} has only {joint.rows.max() + 1} row(s).", key="row")
        with located("at"):
            if at.shape[1] > 1:
                places.holders(parts, at, "top")
            planes = self._planes(at, parts, parts[0].span)
        names, find = (FLOWS, joints.flows) if self.quantity in FLOWS else (SLIPS, joints.slips)
        direction = names.index(self.quantity)
        rows = find(self.structure, joint, planes, self.row - 1 if self.row else None)[direction::6]
        # Upwards, the girder presses on the slab; but tension and opening are positive.
        return rows if direction < 2 else Rows(-rows.matrix, -rows.loads)

    def _reaction(self) -> Rows:
        direction = REACTIONS.index(self.quantity)
        spans = [self.structure.force_of(link) for link in self.structure.supports_named(self.on)]
        entries = np.concatenate([np.arange(s.start + direction, s.stop, 6) for s in spans])
        adder = sparse.csr_array(np.ones((1, len(entries))))
        return Rows.of_state(adder @ self.structure.select(entries))
