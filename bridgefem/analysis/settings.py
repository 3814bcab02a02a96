"""The description of how a model is analysed."""

from typing import Annotated, Any

from bridgefem.description import Count, Description, Flag, Size, custom
from bridgefem.errors import InputError


def _idealisation(value: Any, _context: Any) -> Any:
    if value != "shell":
        raise InputError(f'the idealisation "{value}" is not available. Use "shell".')
    return value


class Analysis(Description):
    """Mesh and theory. `max_unknowns` guards against a mistyped `mesh_size`."""

    idealisation: Annotated[str, custom(_idealisation)] = "shell"
    mesh_size: Size | None = None
    shear_deformation: Flag = True
    max_unknowns: Count = 3_000_000
