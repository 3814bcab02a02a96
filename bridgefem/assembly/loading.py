"""Loads as the analysis sees them: forces on pieces of elements, and imposed values."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from bridgefem.arrays import Array, chunks
from bridgefem.assembly.part import Part
from bridgefem.assembly.structure import Structure
from bridgefem.elements import quad

_LINE = 0.5 + np.array([[0.5, -0.5], [-0.5, 0.5]]) / np.sqrt(3)
# By the number of vertices: integration points as mixtures of them. Each rule is exact for
# the shapes of a beam, or of a shell that is a parallelogram.
_RULES = {1: np.ones((1, 1)), 2: _LINE, 3: 1 / 6 + np.eye(3) / 2, 4: quad.shapes(quad.GAUSS)}


def measure(vertices: Array) -> Array:
    """Length or area of pieces with two, three or four vertices; one for a point."""
    if vertices.shape[1] == 1:
        return np.ones(len(vertices))
    if vertices.shape[1] == 2:
        return np.linalg.norm(vertices[:, 1] - vertices[:, 0], axis=1)
    normal = np.cross(vertices[:, 2] - vertices[:, 0], vertices[:, -1] - vertices[:, 1])
    return np.linalg.norm(normal, axis=1) / 2


@dataclass(frozen=True, eq=False)
class Forces:
    """Forces spread evenly over points, lines, triangles or quadrilaterals within elements."""

    case: int
    part: str
    elements: Array
    vertices: Array  # (n, 1 to 4, 3)
    totals: Array  # (n, 3)

    @cached_property
    def quadrature(self) -> tuple[Array, Array]:
        """Points (n, p, 3), and the share of a piece's force (n, p) that each takes."""
        rule = _RULES[self.vertices.shape[1]]
        weights = np.ones((len(self.vertices), len(rule)))
        if len(rule) == 4:
            tangents = quad.slopes(quad.GAUSS) @ self.vertices[:, None]
            weights = np.linalg.norm(np.cross(tangents[:, :, 0], tangents[:, :, 1]), axis=2)
        return rule @ self.vertices, weights / weights.sum(axis=1, keepdims=True)

    @property
    def centroids(self) -> Array:
        points, shares = self.quadrature
        return np.einsum("np,npi->ni", shares, points)

    def nodal(self, part: Part, which: Array | slice) -> Array:
        """(n, nodes, 6): the equivalent forces on each piece's element."""
        points, shares = (values[which] for values in self.quadrature)
        elements = self.elements[which]
        motion = part.motion(np.repeat(elements, shares.shape[1]), points.reshape(-1, 3))
        motion = motion.reshape(*shares.shape, 6, motion.shape[-1])[:, :, :3, :-2]
        forces = shares[..., None] * self.totals[which, None]
        nodal = np.einsum("npi,npij->nj", forces, motion)
        return nodal.reshape(len(elements), part.cells.shape[1], 6)

    def before(self, which: Array, x: Array) -> tuple[Array, Array]:
        """The share of each piece that lies before x, and that share times its centroid."""
        vertices = self.vertices[which]
        if vertices.shape[1] < 4:
            return _simplex_before(vertices, x)
        halves = vertices[:, [0, 1, 2]], vertices[:, [0, 2, 3]]
        weight = measure(halves[0]) / (measure(halves[0]) + measure(halves[1]))
        (a, moment_a), (b, moment_b) = (_simplex_before(half, x) for half in halves)
        return b + weight * (a - b), moment_b + weight[:, None] * (moment_a - moment_b)


def _simplex_before(vertices: Array, x: Array) -> tuple[Array, Array]:
    order = np.argsort(vertices[..., 0], axis=1)
    vertices = np.take_along_axis(vertices, order[..., None], axis=1)
    count = (vertices[..., 0] < x[:, None]).sum(axis=1)
    # One vertex is alone on its side of the plane, and the plane cuts off a smaller simplex there.
    flipped = count > vertices.shape[1] / 2
    vertices = np.where(flipped[:, None, None], vertices[:, ::-1], vertices)
    tip, edges = vertices[:, 0], vertices[:, 1:] - vertices[:, :1]
    split = (count > 0) & (count < vertices.shape[1])
    ratios = (x - tip[:, 0])[:, None] / np.where(split[:, None], edges[..., 0], 1.0)
    share = np.where(split, ratios.prod(axis=1), 0.0)
    moment = share[:, None] * (tip + np.einsum("ne,nei->ni", ratios, edges) / vertices.shape[1])
    return (
        np.where(flipped, 1 - share, share),
        np.where(flipped[:, None], vertices.mean(axis=1) - moment, moment),
    )


@dataclass(frozen=True, eq=False)
class Imposed:
    """Imposed strains or settlements of one case, as entries of the state."""

    case: int
    start: int
    values: Array


@dataclass(frozen=True, eq=False)
class Loading:
    """All load cases of a model."""

    cases: tuple[str, ...]
    forces: tuple[Forces, ...] = ()
    imposed: tuple[Imposed, ...] = ()

    def nodal_forces(self, structure: Structure) -> Array:
        """(unknowns, cases): the transposed interpolation times the forces."""
        total = np.zeros((structure.unknowns, len(self.cases)), order="F")
        for forces in self.forces:
            part = structure.part(forces.part)
            nodal = [forces.nodal(part, chunk) for chunk in chunks(len(forces.elements))]
            columns = structure.columns(part, forces.elements)[:, :-2]
            total[:, forces.case] += np.bincount(
                columns.ravel(), np.concatenate(nodal).ravel(), structure.unknowns
            )
        return total

    def imposed_state(self, structure: Structure) -> Array:
        """(state, cases): zero but for the imposed values."""
        state = np.zeros((structure.size, len(self.cases)))
        for imposed in self.imposed:
            state[imposed.start : imposed.start + len(imposed.values), imposed.case] += (
                imposed.values
            )
        return state
