"""The four-node shell: an MITC4 plate and a membrane with incompatible modes and drilling.

The plate takes its shear strains from the middle of each edge. It does not lock when thin,
and its shear forces are in equilibrium with the load, which those of a discrete Kirchhoff plate
are not. The membrane's drilling rotation is tied to the rotation of the material.
Rigid arms join the nodes to the flat mid-surface, which covers both warp and offset.

Operators have 26 columns: six unknowns per node, then the imposed strain (e0, g).
"""

from dataclasses import dataclass

import numpy as np

from bridgefem.arrays import Array
from bridgefem.elements import quad
from bridgefem.elements.quad import GAUSS, Facets
from bridgefem.elements.rigid import expansion, lever, rotation

_NEXT = np.array([1, 2, 3, 0])
_EDGE = np.arange(4)
_SHAPES, _SLOPES = quad.shapes(GAUSS), quad.slopes(GAUSS)
_TO_CORNERS = np.linalg.inv(_SHAPES)
_XI, _ETA = GAUSS.T

# At each Gauss point, along each natural coordinate: the weight of each edge's shear strain.
_SHEAR_WEIGHTS = np.array(
    [
        [(1 - _ETA) / 4, 0 * _XI, -(1 + _ETA) / 4, 0 * _XI],
        [0 * _XI, (1 + _XI) / 4, 0 * _XI, -(1 - _XI) / 4],
    ]
).transpose(2, 0, 1)

# The mean drilling rotation has the full shear modulus. Its variation within an element
# gets only this share, which removes the hourglass modes without stiffening in-plane bending.
_DRILLING_VARIATION = 1e-3
_SHEAR_FACTOR = 5 / 6


@dataclass(frozen=True)
class Block:
    """Elements of one isotropic material."""

    corners: Array  # (n, 4, 3)
    thickness: Array
    offset: Array  # of the mid-surface from the nodes, along local z
    modulus: float
    poisson: float

    @property
    def shear_modulus(self) -> float:
        return self.modulus / (2 * (1 + self.poisson))

    @property
    def plane_stress(self) -> Array:
        nu = self.poisson
        return self.modulus / (1 - nu**2) * np.array([[1, nu, 0], [nu, 1, 0], [0, 0, (1 - nu) / 2]])


def _strains(slopes: Array, along_x: Array, along_y: Array) -> Array:
    """(..., 3, m): plane strains of m shapes, each moving in its own direction."""
    by_x, by_y = slopes[..., 0, :], slopes[..., 1, :]
    return np.stack([by_x * along_x, by_y * along_y, by_y * along_x + by_x * along_y], axis=-2)


def _integrate(strain: Array, stress: Array, weight: Array) -> Array:
    count, columns = len(strain), strain.shape[-1]
    rows = strain.shape[1] * strain.shape[2]
    weighted = (stress * weight[:, :, None, None]).reshape(count, rows, columns)
    return strain.reshape(count, rows, columns).mT @ weighted


def _membrane(block: Block, flat: Facets, inverse: Array, area: Array) -> tuple[Array, Array]:
    """Stiffness (n, 12, 12) and forces (n, 4, 3, 12) for four each of u, v and rz."""
    nodal = inverse @ _SLOPES
    # The modes' slopes use the Jacobian of the centre, so that the patch test holds.
    centre, centre_area = quad.invert(quad.slopes(np.zeros(2)) @ flat.xy)
    modes = (
        centre[:, None] * (-2 * GAUSS[:, None, :]) * (centre_area[:, None] / area)[..., None, None]
    )
    slopes = np.concatenate([nodal, nodal, 0 * nodal, modes, modes], axis=-1)
    in_x = np.repeat([1.0, 0, 0, 1, 0], [4, 4, 4, 2, 2])
    in_y = np.repeat([0.0, 1, 0, 0, 1], [4, 4, 4, 2, 2])
    strain = _strains(slopes, in_x, in_y)
    force = block.plane_stress @ strain * block.thickness[:, None, None, None]

    drill = (slopes[:, :, :1] * in_y - slopes[:, :, 1:] * in_x) / 2
    drill[:, :, 0, 8:12] -= _SHAPES
    mean = np.einsum("np,npij->nij", area / area.sum(axis=1, keepdims=True), drill)[:, None]
    drill = mean + np.sqrt(_DRILLING_VARIATION) * (drill - mean)

    full = _integrate(strain, force, area)
    full += _integrate(drill, drill, area * block.shear_modulus * block.thickness[:, None])
    inner = -np.linalg.solve(full[:, 12:, 12:], full[:, 12:, :12])
    matrix = full[:, :12, :12] + full[:, :12, 12:] @ inner
    return matrix, force[..., :12] + force[..., 12:] @ inner[:, None]


def _plate(block: Block, flat: Facets, inverse: Array, area: Array) -> tuple[Array, Array]:
    """Stiffness (n, 12, 12) and resultants (n, 4, 5, 12) for four each of w, rx and ry."""
    edges = flat.xy[:, _NEXT] - flat.xy
    cube = block.thickness**3 / 12
    shear_stiffness = _SHEAR_FACTOR * block.shear_modulus * block.thickness

    edge_shear = np.zeros((len(edges), 4, 12))  # times the edge's length
    for node, sign in ((_EDGE, -1.0), (_NEXT, 1.0)):
        edge_shear[:, _EDGE, node] = sign
        edge_shear[:, _EDGE, 4 + node] = -edges[..., 1] / 2
        edge_shear[:, _EDGE, 8 + node] = edges[..., 0] / 2

    strain = np.zeros((len(edges), 4, 5, 12))
    in_x, in_y = np.repeat([0.0, 1.0], 4), np.repeat([-1.0, 0.0], 4)
    strain[:, :, :3, 4:] = _strains(np.tile(inverse @ _SLOPES, 2), in_x, in_y)
    strain[:, :, 3:] = inverse @ _SHEAR_WEIGHTS @ edge_shear[:, None]

    resultant = np.empty_like(strain)
    resultant[:, :, :3] = block.plane_stress @ strain[:, :, :3] * cube[:, None, None, None]
    resultant[:, :, 3:] = strain[:, :, 3:] * shear_stiffness[:, None, None, None]
    return _integrate(strain, resultant, area), resultant


def _to_local(block: Block, flat: Facets) -> Array:
    """(n, 24, 26): the straining motion of the mid-surface, membrane first, then plate."""
    count = len(flat.xy)
    arm = np.zeros((count, 4, 3))
    arm[..., 2] = block.offset[:, None] - flat.warp
    to_middle = lever(arm)
    free = expansion(np.concatenate([flat.xy, -arm[..., 2:]], axis=2))
    free[..., 2, 0] = flat.warp

    order = [0, 1, 5, 2, 3, 4]
    blocks = (to_middle @ rotation(flat.axes)[:, None])[:, :, order]
    matrix = np.zeros((count, 6, 4, 26))
    for node in range(4):
        matrix[:, :, node, 6 * node : 6 * node + 6] = blocks[:, node]
    matrix[..., 24:] = -(to_middle @ free)[:, :, order].swapaxes(1, 2)
    return matrix.reshape(count, 24, 26)


def _evaluate(block: Block) -> list[tuple[Array, Array, Array]]:
    """For membrane and plate: stiffness, resultants at the Gauss points, and local motion."""
    flat = quad.facets(block.corners)
    inverse, area = quad.invert(_SLOPES @ flat.xy[:, None])
    to_local = _to_local(block, flat)
    return [
        (*_membrane(block, flat, inverse, area), to_local[:, :12]),
        (*_plate(block, flat, inverse, area), to_local[:, 12:]),
    ]


def stiffness(block: Block) -> Array:
    """(n, 24, 26): nodal forces in global axes."""
    membrane, plate = (motion[..., :24].mT @ (k @ motion) for k, _, motion in _evaluate(block))
    return membrane + plate


def resultants(block: Block) -> Array:
    """(n, 4, 8, 26): nx, ny, nxy, mx, my, mxy, vx, vy at the corners, in local axes.

    A moment is positive with tension on the underside, and vx = dmx/dx + dmxy/dy.
    """
    membrane, plate = (at_gauss @ motion[:, None] for _, at_gauss, motion in _evaluate(block))
    both = np.concatenate([membrane, -plate], axis=2)
    return np.asarray(_TO_CORNERS @ both.reshape(len(both), 4, 8 * 26)).reshape(both.shape)


def interpolation(corners: Array, points: Array) -> Array:
    """(n, 6, 26): the motion of one material point per element, in global axes."""
    weights = quad.shapes(quad.facets(corners).natural(points))
    arm = points - np.einsum("na,nai->ni", weights, corners)
    arm[np.abs(arm) < 1e-8] = 0.0
    matrix = np.zeros((len(points), 6, 26))
    matrix[..., :24] = np.einsum("nij,na->niaj", lever(arm), weights).reshape(-1, 6, 24)
    return matrix
