"""The two layers of a composite beam, as the hand methods see them."""

import math
from dataclasses import dataclass
from numbers import Real

from bridgefem.errors import InputError


def require_positive(**values: object) -> None:
    for key, value in values.items():
        if not isinstance(value, Real) or not 0 < float(value) < math.inf:
            raise InputError(f"{value} is not a positive, finite number.", key=key)


def require_not_negative(**values: object) -> None:
    for key, value in values.items():
        if not isinstance(value, Real) or not float(value) >= 0:
            raise InputError(f"{value} is not a number from zero to math.inf.", key=key)


@dataclass(frozen=True, kw_only=True)
class Layer:
    """A slab or a girder. `top` and `bottom` are the distances from its centroid to its faces."""

    modulus: float
    area: float
    inertia: float
    top: float
    bottom: float

    def __post_init__(self) -> None:
        require_positive(**vars(self))

    @classmethod
    def rectangle(cls, *, modulus: float, width: float, depth: float) -> "Layer":
        require_positive(width=width, depth=depth)
        area, half = width * depth, depth / 2
        return cls(modulus=modulus, area=area, inertia=area * depth**2 / 12, top=half, bottom=half)

    @property
    def axial_stiffness(self) -> float:
        return self.modulus * self.area

    @property
    def bending_stiffness(self) -> float:
        return self.modulus * self.inertia


@dataclass(frozen=True)
class LayerForces:
    """Normal force, moment and face stresses of a layer. Tension and sagging are positive."""

    normal_force: float
    moment: float
    stress_top: float
    stress_bottom: float


def layer_forces(layer: Layer, normal_force: float, curvature: float) -> LayerForces:
    mean, slope = normal_force / layer.area, layer.modulus * curvature
    moment = layer.bending_stiffness * curvature
    return LayerForces(normal_force, moment, mean - slope * layer.top, mean + slope * layer.bottom)
