"""Turn a user's `on` and `at` into material points and cutting planes."""

import numpy as np

from bridgefem.arrays import TOLERANCE, Array
from bridgefem.assembly.part import Part, spell_point
from bridgefem.assembly.probes.cuts import Planes
from bridgefem.assembly.structure import Structure
from bridgefem.errors import InputError

_ROUNDED = 1e-3
"""A station this far past an end, in metres, is that end, typed with few digits."""


def complete(part: Part, places: Array, fibre: str) -> Array:
    """Points from stations (n, 1), points in plan (n, 2) or points (n, 3)."""
    if places.shape[1] == 1:
        places = np.column_stack([places, np.full(len(places), part.axis)])
    return places if places.shape[1] == 3 else part.under(places, fibre)


def holders(parts: tuple[Part, ...], places: Array, fibre: str) -> list[tuple[Part, Array]]:
    """The parts that hold all the places, each with the points."""
    options = [(part, complete(part, places, fibre)) for part in parts]
    if len(options) == 1:
        options[0][0].locate(options[0][1])
        return options
    found = [(p, at) for p, at in options if len(np.unique(p.find(at)[0])) == len(places)]
    if not found:
        names = ", ".join(part.name for part in parts)
        raise InputError(
            f"{spell_point(places[0])} is outside {names}. Choose a point in one of them."
        )
    return found


def only_holder(parts: tuple[Part, ...], places: Array, fibre: str) -> tuple[Part, Array]:
    found = holders(parts, places, fibre)
    if len(found) > 1:
        names = " and ".join(part.name for part, _ in found)
        raise InputError(f'{spell_point(places[0])} is in {names}. Name one of them in "on".')
    return found[0]


def span_of(parts: tuple[Part, ...]) -> tuple[float, float]:
    return min(part.span[0] for part in parts), max(part.span[1] for part in parts)


def support_stations(structure: Structure, parts: tuple[Part, ...]) -> Array:
    """The x of the parts' own supports, or of all supports if they have none."""
    names = {part.name for part in parts}
    own = [link for link in structure.supports if link.side.part in names]
    return np.concatenate([link.points[:, 0] for link in own or structure.supports])


def planes_at(
    x: Array, side: str | None, *, name: str, span: tuple[float, float], supports: Array
) -> Planes:
    """Cuts through something that reaches over `span`.

    At a jump, the default is the value after the station. From the last support on it is the
    value before it, so that both end bearings give the shear force of the span.
    """
    outside = (x < span[0] - _ROUNDED) | (x > span[1] + _ROUNDED)
    if outside.any():
        raise InputError(
            f"x = {x[outside][0]:g} m is outside {name}, which reaches from x = "
            f"{round(span[0], 6) + 0:g} to {span[1]:g} m. Choose a station on it."
        )
    x = np.clip(x, *span)
    last = supports.max() if np.ptp(supports) > TOLERANCE else np.inf
    before = x >= last - TOLERANCE if side is None else np.full(len(x), side == "before")
    before = (before | (x > span[1] - 2 * TOLERANCE)) & (x > span[0] + 2 * TOLERANCE)
    return Planes(x, x + np.where(before, -TOLERANCE, TOLERANCE))
