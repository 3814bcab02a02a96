"""Turn strains, temperatures and settlements into imposed entries of the state."""

from collections.abc import Iterator

import numpy as np

from bridgefem.assembly.links import DIRECTIONS
from bridgefem.assembly.loading import Imposed
from bridgefem.assembly.structure import Structure
from bridgefem.errors import InputError
from bridgefem.loads.actions import ImposedStrain, Settlement, Temperature


def strain(case: int, structure: Structure, load: ImposedStrain) -> Iterator[Imposed]:
    for part in structure.parts_named(load.on):
        values = np.tile((load.strain, 0.0), len(part.cells))
        yield Imposed(case, structure.strain_of(part).start, values)


def temperature(case: int, structure: Structure, load: Temperature) -> Iterator[Imposed]:
    parts = structure.parts_named(load.on)
    levels = [part.middle[..., 2].mean(axis=1) for part in parts]
    top = max(part.boxes[1][:, 2].max() for part in parts)
    soffit = min(part.boxes[0][:, 2].min() for part in parts)
    slope = (load.gradient or 0.0) / (top - soffit)
    zero = load.zero_at
    if zero is None:
        weights = np.concatenate([part.material.modulus * part.volumes for part in parts])
        zero = np.average(np.concatenate(levels), weights=weights)
    elif not soffit - 1e-5 <= zero <= top + 1e-5:
        raise InputError(
            f"z = {zero:g} m is outside {load.on}, which reaches from z = {soffit:g} to "
            f"{round(top, 6) + 0:g} m.",
            key="zero_at",
        )
    for part, level in zip(parts, levels, strict=True):
        if part.material.expansion is None:
            raise InputError(
                f"the material of {part.name} has no thermal expansion. "
                'Give it an alpha, such as "1e-5 1/K".'
            )
        middle = (load.uniform or 0.0) + slope * (level - zero)
        values = part.material.expansion * np.column_stack([middle, np.full(len(level), slope)])
        yield Imposed(case, structure.strain_of(part).start, values.ravel())


def settlement(case: int, structure: Structure, load: Settlement) -> Iterator[Imposed]:
    supports = structure.supports_named(load.on)
    values = np.array([load.ux or 0.0, load.uy or 0.0, load.uz or 0.0])
    for direction in np.flatnonzero(values):
        if not any(support.springs[:, direction].any() for support in supports):
            raise InputError(
                f"{load.on} is free in this direction, so moving it does nothing. "
                "Choose a support that holds it.",
                key=DIRECTIONS[direction],
            )
    for support in supports:
        yield Imposed(case, structure.settlement_of(support).start, values)
