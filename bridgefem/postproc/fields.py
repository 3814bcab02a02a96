"""The structure at its true size, with results at its points, for pictures and VTU files."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bridgefem.analysis.static import Solution
from bridgefem.arrays import TOLERANCE, Array, chunks, distinct
from bridgefem.assembly.beam_part import BeamPart
from bridgefem.assembly.links import LineJoint
from bridgefem.assembly.part import Part
from bridgefem.assembly.probes.question import FLOWS, SLIPS, Question
from bridgefem.assembly.probes.shell_stress import (
    RESULTANTS,
    STRESSES,
    resultant_field,
    stress_weights,
)
from bridgefem.assembly.shell_part import ShellPart

# Transverse shear peaks between the faces, where these bodies have no points.
FACE_STRESSES = ("sxx", "syy", "sxy")
TRANSLATIONS = ("ux", "uy", "uz")
BODY_QUANTITIES = TRANSLATIONS + FACE_STRESSES + RESULTANTS
JOINT_QUANTITIES = FLOWS + SLIPS


@dataclass(frozen=True)
class Body:
    """A part as hexahedra, or a joint as lines. Values are (points, load cases)."""

    name: str
    points: Array
    cells: Array
    values: Mapping[str, Array]
    face: Array  # per point: 1 on a face that looks up, -1 on one that looks down


def _translations(
    solution: Solution, part: Part, points: Array, elements: Array
) -> dict[str, Array]:
    motion = np.concatenate(
        [
            solution.structure.interpolate(part, points[chunk], elements[chunk]) @ solution.state
            for chunk in chunks(len(points), 8192)
        ]
    )
    return {name: motion[i::6] for i, name in enumerate(TRANSLATIONS)}


def _shell_body(solution: Solution, part: ShellPart) -> Body:
    slots = part.recovery.slots
    first = np.unique(slots, return_index=True)[1]
    elements = np.tile(first // 4, 2)
    face = np.repeat([-1, 1], len(first))
    height = face * part.thickness[elements] / 2
    points = np.tile(part.middle.reshape(-1, 3)[first], (2, 1))
    points += height[:, None] * part.facets.axes[elements, 2]
    resultants = np.tile(resultant_field(solution.structure, part, solution.state), (2, 1, 1))
    stresses = stress_weights(part, elements, height) @ resultants
    values = _translations(solution, part, points, elements)
    values |= {name: stresses[:, STRESSES.index(name)] for name in FACE_STRESSES}
    values |= {name: resultants[:, i] for i, name in enumerate(RESULTANTS)}
    return Body(part.name, points, np.hstack([slots, slots + len(first)]), values, face)


def _beam_body(solution: Solution, part: BeamPart) -> Body:
    section, x = part.section, distinct(np.ravel(part.extent))
    y = part.axis + np.outer(section.widths, [-0.5, 0.5, 0.5, -0.5])
    z = part.level + np.column_stack([section.levels[1:], section.levels[:-1]]).repeat(2, axis=1)
    points = np.stack(np.broadcast_arrays(x[:, None, None], y, z), axis=-1).reshape(-1, 3)
    rings = np.arange(len(points)).reshape(len(x), -1, 4)
    cells = np.concatenate([rings[:-1], rings[1:]], axis=2).reshape(-1, 8)
    question = Question(solution.structure, solution.loading, "sxx", part.name)
    stresses = question.stresses(part, points).values(solution.state)
    values = _translations(solution, part, points, part.nearest(points))
    values |= {name: stresses[STRESSES.index(name) :: 6] for name in FACE_STRESSES}
    return Body(part.name, points, cells, values, np.tile([-1, -1, 1, 1], len(points) // 4))


def _joint_body(solution: Solution, joint: LineJoint) -> Body:
    """All rows together, on the girder's axis, with both ends of each segment apart."""
    assert joint.base is not None
    nodes = distinct(joint.stations)
    x = np.column_stack([nodes[:-1] + 3 * TOLERANCE, nodes[1:] - 3 * TOLERANCE]).reshape(-1, 1)
    values = {name: solution.ask(name, joint.name, x) for name in JOINT_QUANTITIES}
    place = (solution.structure.part(joint.base.part).axis, joint.points[0, 2])
    points = np.column_stack([x, np.tile(place, (len(x), 1))])
    return Body(joint.name, points, np.arange(len(x)).reshape(-1, 2), values, np.zeros(len(x)))


@dataclass(frozen=True)
class Fields:
    """Computed when first asked for, and then for all load cases at once."""

    solution: Solution

    @cached_property
    def parts(self) -> list[Body]:
        bodies = []
        for part in self.solution.structure.parts:
            if isinstance(part, ShellPart):
                bodies.append(_shell_body(self.solution, part))
            elif isinstance(part, BeamPart):
                bodies.append(_beam_body(self.solution, part))
        return bodies

    @cached_property
    def joints(self) -> list[Body]:
        return [_joint_body(self.solution, joint) for joint in self.solution.structure.joints]
