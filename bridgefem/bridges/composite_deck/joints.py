"""The joints between a slab of shells and its girders."""

import numpy as np

from bridgefem.arrays import TOLERANCE, Array
from bridgefem.assembly.beam_part import BeamPart
from bridgefem.assembly.links import LineJoint, Link, Side
from bridgefem.assembly.loading import Loading
from bridgefem.assembly.shell_part import ShellPart
from bridgefem.assembly.structure import Structure
from bridgefem.bridges.composite_deck.layout import SNAP, Layout
from bridgefem.errors import MechanismError

ANCHOR = "slab-anchor"


def _lattice(layout: Layout, slab: ShellPart) -> tuple[Array, Array]:
    """The slab's nodes over the girders' length, as (across, along), and an element at each."""
    nodes, first = np.unique(slab.cells, return_index=True)
    x, y, _ = slab.nodes[nodes].T
    across = int(layout.grid.across.sum()) + 1
    order = np.argsort(y).reshape(across, -1)
    order = np.take_along_axis(order, np.argsort(x[order], axis=1), axis=1)
    stations = (x - y * layout.slope)[order[0]]
    start, end = layout.grid.stations[layout.station_numbers(layout.girder_ends)]
    order = order[:, (stations > start - TOLERANCE) & (stations < end + TOLERANCE)]
    return nodes[order], first[order] // 4


def _contact_weights(y: Array, rows: Array, low: float, high: float) -> Array:
    """(rows, lines, 6): how each row follows the lines of nodes at `y`.

    The shear flow enters the slab over the row's share of the girder's top face, from `low`
    to `high`. On a single line it would strain the slab locally, more so the finer the mesh,
    and that would add to the joint's flexibility. All other directions act on the row's line.
    """
    gaps = np.abs(rows[:, None] - rows) + np.diag(np.full(len(rows), np.inf))
    half = np.minimum(gaps.min(axis=1) / 2, np.minimum(rows - low, high - rows))
    line = np.abs(y - rows[:, None]).argmin(axis=1)
    half = np.minimum(half, np.minimum(y[line] - y[0], y[-1] - y[line]))
    edges = np.clip(y, (y[line] - half)[:, None], (y[line] + half)[:, None])
    covered = np.diff(edges) / np.maximum(2 * half, SNAP)[:, None]
    towards_next = ((edges[:, :-1] + edges[:, 1:]) / 2 - y[:-1]) / np.diff(y)
    spread = np.pad(covered * (1 - towards_next), ((0, 0), (0, 1)))
    spread[:, 1:] += covered * towards_next

    weights = np.zeros((len(rows), len(y), 6))
    weights[np.arange(len(rows)), line] = 1.0
    weights[2 * half >= SNAP, :, 0] = spread[2 * half >= SNAP]
    return weights


def _joint(
    layout: Layout, index: int, slab: ShellPart, girder: BeamPart, lattice: tuple[Array, Array]
) -> LineJoint:
    nodes, elements = lattice
    half = girder.section.widths[0] / 2
    y = slab.nodes[nodes[:, 0], 1]
    weights = _contact_weights(y, layout.rows[index], girder.axis - half, girder.axis + half)
    used = weights.any(axis=2)
    lines = np.argsort(~used, axis=1, kind="stable")[:, : used.sum(axis=1).max()]
    rows, along = len(lines), nodes.shape[1]
    weights = np.take_along_axis(weights, lines[..., None], axis=1).repeat(along, axis=0)
    # Rows that need fewer lines than others repeat their first one, with no weight.
    lines = np.where(np.take_along_axis(used, lines, axis=1), lines, lines[:, :1])

    samples = slab.nodes[nodes[lines].mT.reshape(rows * along, -1)]
    points = np.einsum("ns,nsi->ni", weights[..., 1], samples)
    samples[..., 2] = points[:, 2] = girder.level + girder.section.levels[0]
    stations = (points[:, 0] - points[:, 1] * layout.slope)[:along]
    middles = (stations[:-1] + stations[1:]) / 2
    numbers = np.arange(rows * along).reshape(rows, along)
    return LineJoint(
        f"joint-{index + 1}",
        points,
        np.concatenate([layout.joint_stiffness(index, row, middles) for row in range(rows)]),
        Side(slab.name, elements[lines].mT.reshape(rows * along, -1), samples, weights),
        Side.at(girder.name, girder.nearest(points), points),
        segments=np.column_stack([numbers[:, :-1].ravel(), numbers[:, 1:].ravel()]),
        rows=np.repeat(np.arange(rows), along - 1),
        stations=np.tile(stations + girder.axis * layout.slope, rows),
    )


def _anchor(joints: list[LineJoint]) -> Link:
    """Holds a slab that no joint holds along x, halfway along the row nearest to the axis."""
    joint = min(joints, key=lambda joint: abs(joint.points[:, 1].mean()).round(6))
    segments = joint.segments[joint.rows == (joint.rows.max() + 1) // 2]
    start, end = joint.stations[segments].T
    middle = (start[0] + end[-1]) / 2
    which = np.searchsorted(end, middle)
    fraction = (middle - start[which]) / (end - start)[which]
    shares = np.array([1 - fraction, fraction])

    def between(side: Side | None) -> Side:
        assert side is not None
        ends = side.only(segments[which])
        weights = (ends.weights * shares[:, None, None]).reshape(1, -1, 6)
        return Side(
            side.part, ends.elements.reshape(1, -1), ends.samples.reshape(1, -1, 3), weights
        )

    point = shares @ joint.points[segments[which]]
    along_x = np.array([[np.inf, 0, 0, 0, 0, 0]])
    return Link(ANCHOR, point[None], along_x, between(joint.side), between(joint.base))


def join(layout: Layout, slab: ShellPart, girders: list[BeamPart]) -> list[Link]:
    lattice = _lattice(layout, slab)
    joints = [_joint(layout, index, slab, girder, lattice) for index, girder in enumerate(girders)]
    held = any(joint.stiffness[:, 0].any() for joint in joints)
    return [*joints] if held else [*joints, _anchor(joints)]


def refuse_load_on_anchor(structure: Structure, loading: Loading) -> None:
    """The anchor only makes the problem regular. It stands for nothing that could carry load."""
    if all(link.name != ANCHOR for link in structure.links):
        return
    for case, name in enumerate(loading.cases):
        along = [f.totals[:, 0] for f in loading.forces if f.case == case and f.part == "slab"]
        if abs(sum(x.sum() for x in along)) > 1e-9 * sum(np.abs(x).sum() for x in along):
            raise MechanismError(
                f'The model is a mechanism: slab can slide along x (ux), and case "{name}" pushes '
                "it that way. Give the joint a stiffness, at least in one zone.",
                key="joint.stiffness",
            )
