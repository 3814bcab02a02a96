"""The two-node Timoshenko beam, exact for end loads, with Saint-Venant torsion.

Nodes lie on the centroidal axis. Local x runs along the beam, and local z is the depth.
Operators have 14 columns: six unknowns per node, then the imposed strain (e0, g).
"""

from dataclasses import dataclass

import numpy as np

from bridgefem.arrays import Array
from bridgefem.elements.rigid import expansion, lever, rotation


@dataclass(frozen=True)
class Rigidity:
    """Stiffnesses of the section. An infinite shear stiffness gives the Euler-Bernoulli beam."""

    axial: float
    torsion: float
    bending_y: float
    bending_z: float
    shear_y: float
    shear_z: float
    shear_centre: float  # its height above the centroid


def axes(ends: Array) -> tuple[Array, Array]:
    """Local axes (n, 3, 3) and lengths. The depth lies in the vertical plane, or else along x."""
    chord = ends[:, 1] - ends[:, 0]
    length = np.linalg.norm(chord, axis=1)
    x = chord / length[:, None]
    up = np.where(np.abs(x[:, 2:]) > 1 - 1e-9, [1.0, 0.0, 0.0], [0.0, 0.0, 1.0])
    y = np.cross(up, x)
    y /= np.linalg.norm(y, axis=1, keepdims=True)
    return np.stack([x, y, np.cross(x, y)], axis=1), length


def _twist_axis(height: float) -> Array:
    """Refers the sideways displacement, and only that, to an axis at another height."""
    shift = np.eye(6)
    shift[1, 3] = -height
    return shift


def _to_local(frame: Array, rigidity: Rigidity) -> Array:
    matrix = np.zeros((len(frame), 12, 12))
    matrix[:, :6, :6] = matrix[:, 6:, 6:] = _twist_axis(rigidity.shear_centre) @ rotation(frame)
    return matrix


def _planes(rigidity: Rigidity, length: Array) -> list[tuple[list[int], Array, float, Array]]:
    """Per bending plane: its unknowns, their signs as (w, w', w, w'), EI and the shear ratio."""
    planes = (
        ([1, 5, 7, 11], 1.0, rigidity.bending_z, rigidity.shear_y),
        ([2, 4, 8, 10], -1.0, rigidity.bending_y, rigidity.shear_z),
    )
    return [
        (unknowns, np.array([1.0, sign, 1.0, sign]), bending, 12 * bending / (shear * length**2))
        for unknowns, sign, bending, shear in planes
    ]


def stiffness(ends: Array, rigidity: Rigidity) -> Array:
    """(n, 12, 14): nodal forces in global axes."""
    frame, length = axes(ends)
    one, zero = np.ones_like(length), np.zeros_like(length)
    local = np.zeros((len(ends), 12, 12))

    def add(unknowns: list[int], mode: Array, value: Array) -> None:
        rows, columns = np.ix_(unknowns, unknowns)
        local[:, rows, columns] += value[:, None, None] * mode[:, :, None] * mode[:, None, :]

    add([0, 6], np.column_stack([-one, one]), rigidity.axial / length)
    add([3, 9], np.column_stack([-one, one]), rigidity.torsion / length)
    for unknowns, signs, bending, phi in _planes(rigidity, length):
        add(unknowns, signs * np.column_stack([zero, -one, zero, one]), bending / length)
        sway = signs * np.column_stack([one, length / 2, -one, length / 2])
        add(unknowns, sway, 12 * bending / (length**3 * (1 + phi)))

    free = np.zeros((len(ends), 12, 2))
    free[:, 6:] = expansion(np.column_stack([length, zero, zero]))
    to_local = _to_local(frame, rigidity)
    return to_local.mT @ local @ np.concatenate([to_local, -free], axis=2)


def local_points(ends: Array, points: Array) -> Array:
    """Local coordinates of one point per element, from its first node."""
    return np.einsum("nij,nj->ni", axes(ends)[0], points - ends[:, 0])


def interpolation(ends: Array, rigidity: Rigidity, points: Array) -> Array:
    """(n, 6, 14): the motion of one material point per element, in global axes.

    The section is rigid but for the imposed strain. A point past an end hangs on that end.
    """
    frame, length = axes(ends)
    arm = local_points(ends, points)
    s = np.clip(arm[:, 0] / length, 0.0, 1.0)
    s = np.where(np.abs(s - np.round(s)) * length < 1e-8, np.round(s), s)
    arm[:, 0] -= s * length
    arm[np.abs(arm) < 1e-8] = 0.0

    shapes = np.zeros((len(ends), 6, 12))
    shapes[:, 0, 0] = shapes[:, 3, 3] = 1 - s
    shapes[:, 0, 6] = shapes[:, 3, 9] = s
    bubble, zero = s * (1 - s), np.zeros_like(s)
    for unknowns, signs, _, phi in _planes(rigidity, length):
        # The chord, plus the shapes of a constant moment and of a constant shear force.
        sway = np.column_stack([1 / length, zero + 0.5, -1 / length, zero + 0.5])
        sway /= (1 + phi)[:, None]
        deflection = np.column_stack([1 - s, length * bubble / 2, s, -length * bubble / 2])
        deflection += (length * bubble * (1 - 2 * s))[:, None] * sway
        turn = np.column_stack([zero, 1 - s, zero, s]) - 6 * bubble[:, None] * sway
        shapes[:, unknowns[0], unknowns] = signs * deflection
        shapes[:, unknowns[1], unknowns] = signs[1] * signs * turn

    on_axis = _twist_axis(-rigidity.shear_centre) @ shapes @ _to_local(frame, rigidity)
    return rotation(frame).mT @ np.concatenate([lever(arm) @ on_axis, expansion(arm)], 2)
