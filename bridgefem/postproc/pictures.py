"""The request for a picture. It can be checked without loading VTK."""

from dataclasses import dataclass

from bridgefem.errors import InputError, unknown
from bridgefem.postproc.display import DISPLAY
from bridgefem.postproc.fields import BODY_QUANTITIES, JOINT_QUANTITIES
from bridgefem.postproc.record import Record

MODEL = "model"
_VIEWS = ("oblique", "top", "soffit", "side")


@dataclass(frozen=True)
class Picture:
    """A field of a case; or, with the quantity MODEL, the structure and the case's loads."""

    quantity: str
    case: str = ""
    view: str = "oblique"


def field_picture(record: Record, quantity: str, case: str, view: str) -> Picture:
    drawn = BODY_QUANTITIES + JOINT_QUANTITIES
    if quantity not in DISPLAY:
        raise unknown("quantity", quantity, drawn, key="quantity")
    if quantity not in drawn:
        raise InputError(
            f'"{quantity}" has no picture; draw it with `along`. Pictures show {", ".join(drawn)}.',
            key="quantity",
        )
    if view not in _VIEWS:
        raise unknown("view", view, _VIEWS, key="view")
    if quantity in JOINT_QUANTITIES and view in ("top", "soffit"):
        raise InputError('a joint\'s diagram stands upright. Use "oblique" or "side".', key="view")
    record.column(case)
    return Picture(quantity, case, view)
