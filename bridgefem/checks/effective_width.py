"""The effective width of a concrete flange."""

from bridgefem.checks.layers import require_not_negative, require_positive
from bridgefem.errors import InputError


def effective_width(*, web: float, outstands: tuple[float, float], length: float) -> float:
    """Effective width over one girder (EN 1992-1-1, 5.3.2.1; Mitterbacher 2023, 7.2).

    `outstands` are the widths of slab beside the web that belong to this girder, and `length`
    is the distance between the points of zero moment. The rule is meant for distributed load.
    """
    require_positive(web=web, length=length)
    if len(outstands) != 2:
        raise InputError("give two, one for each side of the web.", key="outstands")
    for outstand in outstands:
        require_not_negative(outstands=outstand)
    return web + sum(min(0.2 * b + 0.1 * length, 0.2 * length, b) for b in outstands)
