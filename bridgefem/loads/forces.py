"""Place forces on parts, wherever their nodes are."""

from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from bridgefem.arrays import TOLERANCE, Array
from bridgefem.assembly.loading import Forces, measure
from bridgefem.assembly.part import Part
from bridgefem.assembly.places import only_holder
from bridgefem.assembly.shell_part import ShellPart
from bridgefem.errors import InputError, located
from bridgefem.loads.actions import AreaLoad, LineLoad, PatchLoad, PointLoad, components
from bridgefem.mesh.clipping import clip_polygon, split_line

Warn = Callable[[str], None]


def _spread(case: int, part: Part, elements: Array, vertices: Array, intensity: Array) -> Forces:
    return Forces(case, part.name, elements, vertices, measure(vertices)[:, None] * intensity)


def _report_miss(wanted: float, placed: float, intensity: Array, name: str, warn: Warn) -> None:
    if placed <= 1e-9 * wanted or not placed:
        raise InputError(f"this load lies wholly outside {name}. Check its position.")
    if placed < wanted * (1 - 1e-6):
        dropped = (wanted - placed) * np.linalg.norm(intensity)
        share = 100 * (1 - placed / wanted)
        warn(f"{share:.3g} % of this load ({dropped / 1e3:.4g} kN) misses {name} and is dropped.")


def _shell(parts: tuple[Part, ...]) -> ShellPart | None:
    return next((part for part in parts if isinstance(part, ShellPart)), None)


def _on_top(part: ShellPart, plan: Array) -> Array:
    return np.concatenate([plan, np.full((*plan.shape[:-1], 1), part.top)], axis=-1)


def _bounds(part: Part, axis: int) -> tuple[float, float]:
    return part.corners[..., axis].min(), part.corners[..., axis].max()


def self_weight(case: int, parts: tuple[Part, ...]) -> Iterator[Forces]:
    for part in parts:
        if part.material.unit_weight is None:
            raise InputError(
                f"the material of {part.name} has no weight. "
                'Give it a density, such as "2500 kg/m3", or a unit_weight.'
            )
        totals = np.outer(part.volumes, (0.0, 0.0, -part.material.unit_weight))
        yield Forces(case, part.name, np.arange(len(part.cells)), part.middle, totals)


def point_load(case: int, parts: tuple[Part, ...], load: PointLoad) -> Iterator[Forces]:
    place, shell = np.atleast_1d(load.at)[None], _shell(parts)
    if shell and place.shape[1] < 3:
        parts = (shell,)
    with located("at"):
        part, point = only_holder(parts, place, "top" if shell else "middle")
    yield Forces(case, part.name, part.locate(point), point[:, None], np.array([components(load)]))


def _line_on_beam(case: int, part: Part, load: LineLoad, warn: Warn) -> Forces:
    if load.y is not None or load.points is not None:
        key = "y" if load.y is not None else "points"
        raise InputError('on a girder the load follows its axis. Use on = "slab".', key=key)
    start, end = load.x or part.span
    vertices = part.corners.copy()
    vertices[..., 0] = np.clip(vertices[..., 0], start, end)
    elements = np.flatnonzero(measure(vertices) > 1e-9)
    intensity = np.array(components(load))
    _report_miss(end - start, measure(vertices[elements]).sum(), intensity, part.name, warn)
    return _spread(case, part, elements, vertices[elements], intensity)


def _line_on_shell(case: int, part: ShellPart, load: LineLoad, warn: Warn) -> Forces:
    if load.points is not None:
        path = np.array(load.points)
    elif load.y is not None:
        path = np.array([(x, load.y) for x in load.x or part.span])
    else:
        raise InputError("a line load on the slab needs its place: give y, or points.", key="y")
    if (np.linalg.norm(np.diff(path, axis=0), axis=1) < TOLERANCE).any():
        raise InputError("two points in a row are the same. Remove one.", key="points")
    pieces = [split_line(part.corners[..., :2], start, end) for start, end in pairwise(path)]
    vertices = _on_top(part, np.concatenate(pieces))
    which, elements = part.find(vertices.mean(axis=1))
    # A piece along an edge is found in both neighbours, and must count once.
    which, first = np.unique(which, return_index=True)
    placed, intensity = measure(vertices[which]).sum(), np.array(components(load))
    wanted = measure(vertices).sum() if load.points or load.x else placed
    _report_miss(wanted, placed, intensity, part.name, warn)
    return _spread(case, part, elements[first], vertices[which], intensity)


def line_load(case: int, parts: tuple[Part, ...], load: LineLoad, warn: Warn) -> Iterator[Forces]:
    if shell := _shell(parts):
        yield _line_on_shell(case, shell, load, warn)
    else:
        yield from (_line_on_beam(case, part, load, warn) for part in parts)


def _rectangle(x: tuple[float, float], y: tuple[float, float]) -> Array:
    return np.array([(x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1])])


def _area(polygon: Array) -> float:
    import shapely

    outline = shapely.Polygon(polygon)
    if not outline.is_valid or not outline.area:
        raise InputError(
            "the outline crosses itself or has no area. List its corners in order.", key="points"
        )
    return float(outline.area)


def area_load(
    case: int, parts: tuple[Part, ...], load: AreaLoad | PatchLoad, warn: Warn
) -> Iterator[Forces]:
    part = _shell(parts)
    if part is None:
        raise InputError('this load needs a surface. Use on = "slab".', key="on")
    intensity = np.array(components(load))
    ranges: tuple[tuple[float, float] | None, ...] = ()
    if isinstance(load, PatchLoad):
        if min(load.size) < 1e-4:
            raise InputError('a patch this small is a point: use type = "force".', key="size")
        x, y = ((at - size / 2, at + size / 2) for at, size in zip(load.at, load.size, strict=True))
        polygon, intensity = _rectangle(x, y), intensity / np.prod(load.size)
    elif load.points is not None:
        polygon = np.array(load.points)
    else:
        ranges = (load.x, load.y)
        polygon = _rectangle(load.x or _bounds(part, 0), load.y or _bounds(part, 1))

    plan = part.corners[..., :2]
    wanted = _area(polygon)
    if ranges == (None, None):
        pieces = [(np.arange(len(plan)), plan)]
    else:
        whole, partly, triangles = clip_polygon(plan, polygon)
        pieces = [(whole, plan[whole]), (partly, triangles)]
    pieces = [(elements, _on_top(part, corners)) for elements, corners in pieces if len(elements)]
    placed = sum(measure(vertices).sum() for _, vertices in pieces)
    if None in ranges:
        # An open side ends at the slab's edge by intent; only a stated range can overshoot.
        wanted = placed
        for axis, stated in enumerate(ranges):
            if stated and placed:
                wanted *= np.ptp(stated) / np.ptp(np.clip(stated, *_bounds(part, axis)))
    _report_miss(wanted, placed, intensity, part.name, warn)
    yield from (_spread(case, part, elements, vertices, intensity) for elements, vertices in pieces)
