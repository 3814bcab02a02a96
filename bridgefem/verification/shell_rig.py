"""Small shell models given by their nodes, solved and probed as any bridge is."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from bridgefem.analysis.static import Solution, solve_static
from bridgefem.arrays import Array
from bridgefem.assembly.links import DIRECTIONS, Link, Side
from bridgefem.assembly.loading import Forces, Imposed, Loading, measure
from bridgefem.assembly.shell_part import ShellPart
from bridgefem.assembly.structure import Structure
from bridgefem.materials.elastic import Elastic

ALL = " ".join(DIRECTIONS)


def lattice(
    along: int, across: int, place: Callable[[Array, Array], Sequence[Array]]
) -> tuple[Array, Array]:
    """Nodes (along + 1, across + 1, 3) from a map of the unit square, and the cells."""
    u, v = np.meshgrid(np.linspace(0, 1, along + 1), np.linspace(0, 1, across + 1), indexing="ij")
    n = np.arange(u.size).reshape(u.shape)
    cells = np.stack([n[:-1, :-1], n[1:, :-1], n[1:, 1:], n[:-1, 1:]], axis=-1).reshape(-1, 4)
    return np.stack(place(u, v), axis=-1), cells


def shell(nodes: Array, cells: Array, *, thickness: float, modulus: float, nu: float) -> ShellPart:
    material, count = Elastic(modulus, modulus / (2 + 2 * nu)), len(cells)
    flat = np.zeros(count)
    return ShellPart(
        "shell", material, nodes.reshape(-1, 3), cells, flat + thickness, flat, flat.astype(int)
    )


def hold(part: ShellPart, name: str, points: Array, directions: str) -> Link:
    stiffness = np.where(np.isin(DIRECTIONS, directions.split()), np.inf, 0.0)
    side = Side.at(part.name, part.locate(points), points)
    return Link(name, points, np.tile(stiffness, (len(points), 1)), side)


def edge_force(part: ShellPart, edge: Array, total: Sequence[float] | Array) -> Forces:
    """A force spread evenly along a row of nodes."""
    pieces = np.stack([edge[:-1], edge[1:]], axis=1)
    shares = measure(pieces) / measure(pieces).sum()
    return Forces(0, part.name, part.locate(pieces.mean(axis=1)), pieces, np.outer(shares, total))


def surface_force(part: ShellPart, per_area: Sequence[float]) -> Forces:
    elements = np.arange(len(part.cells))
    return Forces(0, part.name, elements, part.middle, np.outer(part.areas, per_area))


@dataclass(frozen=True)
class Solved:
    solution: Solution

    def __call__(self, quantity: str, points: Array | Sequence[float]) -> Array:
        return self.solution.ask(quantity, "shell", np.atleast_2d(points).astype(float))[:, 0]


def solve_shell(
    part: ShellPart, supports: Sequence[Link], *forces: Forces, moved: Sequence[Array] = ()
) -> Solved:
    """`moved` gives six imposed motions for each of the first supports."""
    structure = Structure(part.nodes, (part,), tuple(supports))
    imposed = tuple(
        Imposed(0, structure.settlement_of(support).start, motion)
        for support, motion in zip(supports, moved, strict=False)
    )
    return Solved(solve_static(structure, Loading(("load",), forces, imposed)))
