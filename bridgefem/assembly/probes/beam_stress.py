"""Stresses in a beam, from its section forces and the shear flow on its top face."""

import numpy as np

from bridgefem.arrays import Array
from bridgefem.assembly.beam_part import BeamPart
from bridgefem.assembly.loading import Loading
from bridgefem.assembly.probes.cuts import Planes, section_forces
from bridgefem.assembly.probes.joints import flows
from bridgefem.assembly.probes.rows import Rows, mixer
from bridgefem.assembly.structure import Structure
from bridgefem.sections.stack import Stack

_SXX, _SXY, _SXZ = 0, 3, 5
_N, _VY, _VZ, _T, _MY, _MZ = range(6)


def _shear(section: Stack, y: Array, z: Array) -> Array:
    """(n, 6, 3): shear stresses per unit of dN/dx, dMy/dx and dMz/dx.

    Each is the mean over a straight cut through the point: the stress that balances the
    change of normal force in the piece behind that cut. A change of N enters by the top face.
    """
    stress = np.zeros((len(y), 6, 3))
    top = np.clip(y / section.widths[0] + 0.5, 0.0, 1.0)
    for component, piece, loaded in ((_SXY, section.beside(y), top), (_SXZ, section.below(z), 0.0)):
        stress[:, component, 0] = loaded - piece.area / section.area
        stress[:, component, 1] = piece.moment_z / section.inertia_y
        stress[:, component, 2] = piece.moment_y / section.inertia_z
        stress[:, component] /= piece.thickness[:, None]
    return stress


def beam_stresses(
    structure: Structure, loading: Loading, part: BeamPart, points: Array, planes: Planes
) -> Rows:
    """Six rows per point: sxx, syy, szz, sxy, syz, sxz. Beam theory has no syy, szz or syz."""
    section = part.section
    y, z = points[:, 1] - part.axis, points[:, 2] - part.level
    z = np.clip(z, section.levels[-1], section.levels[0])
    _, first, plane = np.unique(planes.beside, return_index=True, return_inverse=True)
    planes = Planes(planes.x[first], planes.beside[first])

    def at_points(rows: Rows, weights: Array) -> Rows:
        return rows.mixed(mixer(weights, np.arange(len(y)), plane, (len(y), len(first))))

    shear, torsion = _shear(section, y, z), section.warping.stress(y, z)
    weights = np.zeros((len(y), 6, 6))
    weights[:, _SXX, _N] = 1 / section.area
    weights[:, _SXX, _MY] = -z / section.inertia_y
    weights[:, _SXX, _MZ] = -y / section.inertia_z
    weights[:, [_SXY, _SXZ], _T] = torsion
    weights[..., _VZ] = shear[..., 1]
    weights[..., _VY] = shear[..., 2] - part.rigidity.shear_centre * weights[..., _T]
    stresses = at_points(section_forces(structure, loading, (part,), planes), weights)

    for joint in structure.joints:
        if joint.base is None or joint.base.part != part.name:
            continue
        for row, segment in zip(*np.unique(joint.rows, return_index=True), strict=True):
            _, row_y, row_z = joint.points[joint.segments[segment, 0]]
            weights = np.zeros((len(y), 6, 6))
            weights[..., 0] = shear @ [1.0, part.level - row_z, part.axis - row_y]
            stresses += at_points(flows(structure, joint, planes, row), weights)
    return stresses
