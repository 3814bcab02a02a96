"""A deck as shells on eccentric beams."""

import numpy as np

from bridgefem.arrays import Array
from bridgefem.assembly.beam_part import BeamPart
from bridgefem.assembly.links import Link, Side
from bridgefem.assembly.shell_part import ShellPart
from bridgefem.assembly.structure import Structure
from bridgefem.bridges.composite_deck.joints import join
from bridgefem.bridges.composite_deck.layout import Layout
from bridgefem.errors import InputError
from bridgefem.mesh.grid import BeamLine, GridMesh, mesh_grid


def _refuse_huge(layout: Layout) -> None:
    grid, limit = layout.grid, layout.deck.analysis.max_unknowns
    along, across = float(grid.along.sum()), float(grid.across.sum())
    unknowns = 6 * (along + 1) * (across + 1 + len(layout.rows))
    if unknowns > limit:
        raise InputError(
            f"a mesh_size of {layout.mesh_size:g} m gives about {unknowns:.3g} unknowns, but the "
            f"limit is {limit:,}. Use a larger mesh_size, or raise analysis.max_unknowns.",
            key="analysis.mesh_size",
        )


def _slab(layout: Layout, mesh: GridMesh) -> ShellPart:
    slab = layout.deck.slab
    y = mesh.nodes[mesh.quads, 1].mean(axis=1)
    lines = layout.grid.offsets
    # Resultants jump at every row of the joint and every step, so each strip is a region.
    regions = np.searchsorted(lines, y) - 1
    thickness = layout.thickness((lines[:-1] + lines[1:]) / 2)[regions]
    offset = (slab.thickness - thickness) / 2
    return ShellPart(
        "slab", layout.elastic(slab), mesh.nodes, mesh.quads, thickness, offset, regions
    )


def _bearing(layout: Layout, line: int, index: int, girder: BeamPart) -> Link:
    x = layout.bearing_lines[line] + girder.axis * layout.slope
    point: Array = girder.under(np.array([[x, girder.axis]]), "bottom")
    stiffness = layout.bearing_stiffness[line, index][None]
    return Link(
        f"bearing-{line + 1}-{index + 1}",
        point,
        stiffness,
        Side.at(girder.name, girder.nearest(point), point),
    )


def build_shell_model(layout: Layout) -> Structure:
    _refuse_huge(layout)
    deck, section = layout.deck, layout.section
    first, last = layout.station_numbers(layout.girder_ends)
    beams = [
        BeamLine(y, -seat - section.levels[0], first, last)
        for y, seat in zip(deck.girders.y, layout.seats, strict=True)
    ]
    mesh = mesh_grid(layout.grid, -deck.slab.thickness / 2, beams)

    slab = _slab(layout, mesh)
    material, shear = layout.elastic(deck.girders), deck.analysis.shear_deformation
    girders = [
        BeamPart(name, material, mesh.nodes, cells, section, shear)
        for name, cells in zip(layout.parts_in("girders"), mesh.beams, strict=True)
    ]
    lines = {
        f"bearing-line-{line + 1}": [_bearing(layout, line, i, g) for i, g in enumerate(girders)]
        for line in range(len(layout.bearing_lines))
    }
    bearings = [bearing for line in lines.values() for bearing in line]
    return Structure(
        mesh.nodes,
        (slab, *girders),
        (*join(layout, slab, girders), *bearings),
        part_groups=layout.part_groups,
        support_groups={
            name: tuple(bearing.name for bearing in group)
            for name, group in {"bearings": bearings, "deck": bearings, **lines}.items()
        },
    )
