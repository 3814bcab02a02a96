"""Stresses in a beam, from its section forces and the shear flow on its top face."""

import numpy as np

from bridgefem.arrays import Array
from bridgefem.assembly.beam_part import BeamPart
from bridgefem.assembly.loading import Loading
from bridgefem.assembly.probes.cuts import Planes, section_forces
from bridgefem.assembly.probes.joints import flows
from bridgefem.assembly.probes.rows import Rows, mixer
from bridgefem.assembly.structure import Structure

_SXX, _SXY, _SXZ = 0, 3, 5
_N, _VY, _VZ, _T, _MY, _MZ = range(6)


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

    shear, torsion = np.zeros((len(y), 6, 3)), section.warping.stress(y, z)
    shear[:, _SXY], shear[:, _SXZ] = section.shear_stress(y, z)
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
