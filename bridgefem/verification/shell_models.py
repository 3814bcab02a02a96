"""The shell problems of MacNeal and Harder (1985), in their consistent units."""

from functools import cache

import numpy as np

from bridgefem.arrays import Array
from bridgefem.assembly.loading import Forces
from bridgefem.verification.shell_rig import (
    ALL,
    edge_force,
    hold,
    lattice,
    shell,
    solve_shell,
    surface_force,
)

_PATCH_NODES = np.array(
    [
        *([0, 0, 0], [0.24, 0, 0], [0.24, 0.12, 0], [0, 0.12, 0]),
        *([0.04, 0.02, 0], [0.18, 0.03, 0], [0.16, 0.08, 0], [0.08, 0.08, 0]),
    ]
)
_PATCH_CELLS = np.array([[0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7], [4, 5, 6, 7]])


def patch_stress(field: str, quantity: str, expected: float) -> float:
    """The stress on the underside that is farthest from `expected`, over nodes and centres."""
    part = shell(_PATCH_NODES, _PATCH_CELLS, thickness=0.001, modulus=1e6, nu=0.25)
    x, y, zero = _PATCH_NODES[:4].T
    if field == "membrane":
        motion = [x + y / 2, y + x / 2, zero, zero, zero, zero]
    else:
        motion = [zero, zero, (x**2 + x * y + y**2) / 2, y + x / 2, -(x + y / 2), zero]
    supports = [hold(part, f"corner-{i}", _PATCH_NODES[[i]], ALL) for i in range(4)]
    solved = solve_shell(part, supports, moved=list(1e-3 * np.transpose(motion)))
    points = np.vstack([_PATCH_NODES, part.corners.mean(axis=1)]) - (0, 0, 0.0005)
    stresses = solved(quantity, points)
    return float(stresses[np.abs(stresses - expected).argmax()])


def _tip_motion(nodes: Array, cells: Array, force: Array, **section: float) -> float:
    """The mean motion of the free end along a unit force."""
    part = shell(nodes, cells, **section)
    solved = solve_shell(
        part, [hold(part, "root", nodes[0], ALL)], edge_force(part, nodes[-1], force)
    )
    motion = np.column_stack([solved(quantity, nodes[-1]) for quantity in ("ux", "uy", "uz")])
    return float(np.mean(motion @ force) / np.linalg.norm(force))


@cache
def straight_cantilever(shape: str, load: str, refinement: int) -> float:
    """Six cells whose inner edges are square or at 45 degrees, each split n x n times."""
    lean = {"rectangles": [0] * 5, "parallelograms": [1] * 5, "trapezoids": [1, -1, 1, -1, 1]}[
        shape
    ]

    def place(u: Array, v: Array) -> tuple[Array, ...]:
        y = 0.2 * (v - 0.5)
        return 6 * u + y * np.interp(6 * u, range(7), [0, *lean, 0]), y, 0 * u

    nodes, cells = lattice(6 * refinement, refinement, place)
    section = {"thickness": 0.1, "modulus": 1e7, "nu": 0.3}
    if load != "twist":
        direction = ("extension", "in-plane", "out-of-plane").index(load)
        return _tip_motion(nodes, cells, np.eye(3)[direction], **section)
    part, ends = shell(nodes, cells, **section), nodes[-1, [0, -1]]
    couple = Forces(0, part.name, part.locate(ends), ends[:, None], np.outer([-5, 5], [0, 0, 1.0]))
    solved = solve_shell(part, [hold(part, "root", nodes[0], ALL)], couple)
    return float(np.diff(solved("uz", ends))[0] / 0.2)


@cache
def curved_cantilever(load: str, refinement: int) -> float:
    def place(u: Array, v: Array) -> tuple[Array, ...]:
        radius, angle = 4.12 + 0.2 * v, np.pi / 2 * u
        return radius * np.cos(angle), radius * np.sin(angle), 0 * u

    force = np.eye(3)[1 if load == "in-plane" else 2]
    return _tip_motion(
        *lattice(6 * refinement, refinement, place), force, thickness=0.1, modulus=1e7, nu=0.25
    )


@cache
def twisted_cantilever(load: str, thickness: float, force: float) -> float:
    def place(u: Array, v: Array) -> tuple[Array, ...]:
        across, angle = 1.1 * (v - 0.5), np.pi / 2 * u
        return 12 * u, across * np.cos(angle), across * np.sin(angle)

    vector = force * np.eye(3)[2 if load == "along" else 1]
    nodes, cells = lattice(12, 2, place)
    return _tip_motion(nodes, cells, vector, thickness=thickness, modulus=29e6, nu=0.22)


@cache
def scordelis_lo(divisions: int) -> float:
    """The drop of the middle of the free edge, from a quarter of the roof."""

    def place(u: Array, v: Array) -> tuple[Array, ...]:
        angle = np.radians(40) * v
        return 25 * u, 25 * np.sin(angle), 25 * np.cos(angle)

    nodes, cells = lattice(divisions, divisions, place)
    part = shell(nodes, cells, thickness=0.25, modulus=4.32e8, nu=0.0)
    supports = [
        hold(part, "diaphragm", nodes[0], "uy uz rx"),
        hold(part, "midspan", nodes[-1], "ux ry rz"),
        hold(part, "crown", nodes[:, 0], "uy rx rz"),
    ]
    return float(
        -solve_shell(part, supports, surface_force(part, (0, 0, -90)))("uz", nodes[-1, -1])[0]
    )
