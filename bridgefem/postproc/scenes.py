"""What a PyVista picture shows. Importing this loads VTK."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pyvista as pv

from bridgefem.arrays import Array, sum_by
from bridgefem.assembly.loading import Forces
from bridgefem.postproc.display import DISPLAY, Display
from bridgefem.postproc.fields import JOINT_QUANTITIES, TRANSLATIONS, Body, Fields
from bridgefem.postproc.pictures import Picture
from bridgefem.postproc.record import Record

COLOURS, BANDS = "RdBu_r", 21
_SLAB, _GIRDER, _LOAD, _STRAINED = "#c3c8ce", "#8fa9c2", "#c62828", "#8e6bbf"
_HOLDS = {"held in z": "#37474f", "held in x": "#1565c0", "held in y": "#2e7d32"}
_LIGHT = {"ambient": 0.55, "diffuse": 0.5}
_GHOST = "#a8adb4"
_WHERE = {
    "top": "{} on top of {}",
    "soffit": "{} on the soffit of {}, seen from below",
    "side": "{} in {}, seen from -y",
    "oblique": "{} in {}",
}


@dataclass
class Caption:
    """The words and the scale that go with a scene."""

    title: str
    note: str
    display: Display | None = None
    limit: float = 0.0  # of the colour scale, which is centred on zero
    mapper: Any = None  # of a painted mesh, for a window's own colour bar
    legend: dict[str, str] = field(default_factory=dict)


def _round_up(value: float) -> float:
    steps = 10.0 ** np.floor(np.log10(value)) * np.array([1, 1.2, 1.6, 2, 2.4, 3, 4, 5, 6, 8, 10])
    return float(steps[np.searchsorted(steps, value * (1 - 1e-9))])


def _scale(title: str, display: Display, values: Array) -> Caption:
    limit = _round_up(max(np.abs(values).max() / display.size, display.least_scale))
    return Caption(title, display.extremes(values), display, limit)


def _surface(body: Body, shift: Array | float = 0.0, values: Array | None = None) -> Any:
    grid = pv.UnstructuredGrid({pv.CellType.HEXAHEDRON: body.cells}, body.points + shift)
    if values is not None:
        grid.point_data["value"] = values
    return grid.extract_surface(algorithm="dataset_surface")


def _outline(plotter: Any, body: Body, shift: Array | float = 0.0, colour: str = "#30343a") -> None:
    """The edges of the body, without the seams between the regions of a slab."""
    _, first, welded = np.unique(
        body.points.round(6), axis=0, return_index=True, return_inverse=True
    )
    whole = replace(body, points=(body.points + shift)[first], cells=welded.ravel()[body.cells])
    edges = _surface(whole).extract_feature_edges(
        40, non_manifold_edges=False, manifold_edges=False
    )
    plotter.add_mesh(edges, color=colour, line_width=2, lighting=False)


def _paint(plotter: Any, mesh: Any, caption: Caption) -> None:
    actor = plotter.add_mesh(
        mesh,
        scalars="value",
        cmap=COLOURS,
        n_colors=BANDS,
        clim=(-caption.limit, caption.limit),
        lighting=False,
        show_scalar_bar=False,
    )
    caption.mapper = actor.mapper


def _supports(
    plotter: Any, record: Record, *, directions: bool, state: Array | None = None
) -> None:
    """With a state, the supports follow the displaced structure."""
    size, structure = record.solution.structure.diagonal / 55, record.solution.structure
    for support in structure.supports:
        points = support.points
        if state is not None:
            motion = structure.interpolate(structure.part(support.side.part), points) @ state
            points = points + motion.reshape(-1, 6)[:, :3]
        for point, springs in zip(points, support.springs, strict=True):
            below = point - (0, 0, size / 2)
            if springs[2]:
                cone = pv.Cone(
                    center=below, direction=(0, 0, 1), height=size, radius=size / 2.2, resolution=24
                )
                plotter.add_mesh(cone, color=_HOLDS["held in z"], **_LIGHT)
            for axis in np.flatnonzero(springs[:2]) if directions else ():
                bar = pv.Cylinder(
                    center=point - (0, 0, size),
                    direction=np.eye(3)[axis],
                    radius=size / 7,
                    height=2.2 * size,
                )
                plotter.add_mesh(bar, color=_HOLDS[f"held in {'xy'[axis]}"], **_LIGHT)


def field_scene(plotter: Any, record: Record, fields: Fields, picture: Picture) -> Caption:
    quantity, view, solution = picture.quantity, picture.view, record.solution
    factors, display = record.factors[:, record.column(picture.case)], DISPLAY[quantity]
    names = [part.name for part in solution.structure.parts_named(picture.on)]
    if quantity in JOINT_QUANTITIES:
        return _joint_scene(plotter, record, fields, quantity, factors, names)
    bodies = [body for body in fields.parts if body.name in names and quantity in body.values]
    if view == "top" and bodies[0] is fields.parts[0]:
        bodies = bodies[:1]  # the slab hides the rest
    values = [body.values[quantity] @ factors for body in bodies]
    hidden = {"top": -1, "soffit": 1}.get(view, 0)
    seen = np.concatenate([v[body.face != hidden] for body, v in zip(bodies, values, strict=True)])
    where = bodies[0].name if len(bodies) == 1 else picture.on
    where = where if where[-1].isdigit() else f"the {where}"
    caption = _scale(_WHERE[view].format(display.label, where), display, seen)

    shifts: list[Array | float] = [0.0] * len(bodies)
    enlarged = None
    if quantity in TRANSLATIONS and view == "oblique":
        motions = [
            np.column_stack([b.values[name] @ factors for name in TRANSLATIONS]) for b in bodies
        ]
        largest = max(np.linalg.norm(motion, axis=1).max() for motion in motions)
        factor = float(f"{0.04 * record.solution.structure.diagonal / max(largest, 1e-5):.1g}")
        shifts, enlarged = (
            [factor * motion for motion in motions],
            solution.state @ (factor * factors),
        )
        caption.title = f"deformed shape, {factor:g} times enlarged, coloured by {quantity}"
    for body, shift, value in zip(bodies, shifts, values, strict=True):
        _paint(plotter, _surface(body, shift, value / display.size), caption)
        _outline(plotter, body, shift)
    if view != "top":
        for body in fields.parts:
            if body.name not in names and enlarged is None:
                _outline(plotter, body, colour=_GHOST)
        _supports(plotter, record, directions=False, state=enlarged)
    return caption


def _joint_scene(
    plotter: Any, record: Record, fields: Fields, quantity: str, factors: Array, parts: list[str]
) -> Caption:
    display = DISPLAY[quantity]
    links = zip(fields.joints, record.solution.structure.joints, strict=True)
    joints = [
        body for body, link in links if link.base and {link.base.part, link.side.part} & set(parts)
    ]
    values = [joint.values[quantity] @ factors for joint in joints]
    caption = _scale(f"{display.label} along each joint", display, np.concatenate(values))
    caption.note += "; positive values stand above the joint"
    for joint, value in zip(joints, values, strict=True):
        value = value / display.size
        crest = joint.points + np.outer(
            value / caption.limit * record.solution.structure.diagonal / 10, (0, 0, 1)
        )
        faces = np.hstack([joint.cells, joint.cells[:, ::-1] + len(crest)])
        ribbon = pv.PolyData.from_regular_faces(np.vstack([joint.points, crest]), faces)
        ribbon.point_data["value"] = np.tile(value, 2)
        _paint(plotter, ribbon, caption)
        line = pv.lines_from_points(np.vstack([joint.points[:1], crest, joint.points[[-1, 0]]]))
        plotter.add_mesh(line, color="#202020", line_width=2, lighting=False)
    for body in fields.parts[1:]:
        _outline(plotter, body, colour=_GHOST)
    _supports(plotter, record, directions=False)
    return caption


def _arrows(plotter: Any, tips: Array, vectors: Array, length: float) -> None:
    directions = vectors / np.linalg.norm(vectors, axis=1, keepdims=True)
    tails = pv.PolyData(tips - length * directions)
    tails.point_data["direction"] = directions
    arrow = pv.Arrow(tip_length=0.3, tip_radius=0.09, shaft_radius=0.025)
    glyphs = tails.glyph(orient="direction", scale=False, factor=length, geom=arrow)
    plotter.add_mesh(glyphs, color=_LOAD, show_scalar_bar=False, **_LIGHT)


def _loaded_area(plotter: Any, forces: Forces, size: float, top: float) -> None:
    points, count = (
        forces.vertices.reshape(-1, 3) + np.array([0, 0, size / 1000]),
        forces.vertices.shape[1],
    )
    if count == 2:
        plotter.add_mesh(pv.line_segments_from_points(points), color=_LOAD, line_width=5)
    elif count > 2 and points[:, 2].min() >= top:
        sheet = pv.PolyData.from_regular_faces(points, np.arange(len(points)).reshape(-1, count))
        plotter.add_mesh(sheet, color=_LOAD, opacity=0.45, lighting=False)


def _arrow_places(centroids: Array, spacing: float) -> Array:
    """Some of the loaded pieces, about evenly spread, so that no arrow stands in a gap."""
    low, reach = centroids.min(axis=0), np.ptp(centroids, axis=0) + 1e-6
    bins = np.floor((centroids - low) / reach * np.ceil(reach / spacing))
    group = np.unique(bins, axis=0, return_inverse=True)[1].ravel()
    middles = sum_by(group, centroids, group.max() + 1) / np.bincount(group)[:, None]
    order = np.lexsort((np.linalg.norm(centroids - middles[group], axis=1), group))
    return centroids[order[np.searchsorted(group[order], np.arange(len(middles)))]]


def _forces(plotter: Any, loads: list[Forces], size: float, top: float) -> None:
    drawn: dict[tuple[float, ...], Array] = {}
    for forces in loads:
        _loaded_area(plotter, forces, size, top)
        total = forces.totals.sum(axis=0)
        direction = tuple(np.round(total / np.linalg.norm(total), 3))
        tips, earlier = (
            _arrow_places(forces.centroids, size / 14),
            drawn.get(direction, np.zeros((0, 3))),
        )
        # One load can come as whole and as clipped elements, which share their arrows.
        apart = (
            np.linalg.norm(tips[:, None] - earlier, axis=2).min(axis=1, initial=np.inf) > size / 40
        )
        drawn[direction] = np.vstack([earlier, tips[apart]])
    for direction, tips in drawn.items():
        _arrows(plotter, tips, np.tile(direction, (len(tips), 1)), size / 16)


def model_scene(plotter: Any, record: Record, fields: Fields, case: str) -> Caption:
    """The mesh and the supports; with the name of a load case, its loads instead of the mesh."""
    structure, loading, size = (
        record.solution.structure,
        record.solution.loading,
        record.solution.structure.diagonal,
    )
    number = loading.cases.index(case) if case else -1
    imposed = {item.start: item.values for item in loading.imposed if item.case == number}
    legend = dict(_HOLDS)
    for index, (part, body) in enumerate(zip(structure.parts, fields.parts, strict=True)):
        colour = _GIRDER if index else _SLAB
        if structure.strain_of(part).start in imposed:
            colour = legend["imposed strain or temperature"] = _STRAINED
        surface, opacity = _surface(body), 0.4 if case else 1.0
        meshed = not case and len(part.cells) < 20_000
        plotter.add_mesh(
            surface,
            color=colour,
            opacity=opacity,
            show_edges=meshed,
            edge_color="#70757c",
            **_LIGHT,
        )
        _outline(plotter, body)
    _supports(plotter, record, directions=True)
    if not case:
        elements = sum(len(part.cells) for part in structure.parts)
        note = f"{elements:,} elements, {structure.unknowns:,} unknowns"
        return Caption("mesh and supports", note, legend=legend)

    loads = [forces for forces in loading.forces if forces.case == number and forces.totals.any()]
    total = sum((forces.totals.sum(axis=0) for forces in loads), np.zeros(3))
    _forces(plotter, loads, size, fields.parts[0].points[:, 2].max())
    if loads:
        legend["load (not to scale)"] = _LOAD
    for support in structure.supports:
        motion = imposed.get(structure.settlement_of(support).start, np.zeros(3))
        if (motion := motion * (support.springs[0, :3] > 0)).any():
            _arrows(plotter, support.points, np.tile(motion, (len(support.points), 1)), size / 10)
            legend["settlement"] = _LOAD
    sums = (
        f"F{axis} = {DISPLAY['N'].text(force)}" for axis, force in zip("xyz", total, strict=True)
    )
    return Caption("supports and loads", f"sum of forces: {', '.join(sums)} kN", legend=legend)
