"""The exact solution for two Euler-Bernoulli layers with a continuous, elastic joint."""

import math
from dataclasses import dataclass

from bridgefem.checks.layers import (
    Layer,
    LayerForces,
    layer_forces,
    require_not_negative,
    require_positive,
)
from bridgefem.errors import InputError


def _shapes(a: float, s: float) -> tuple[float, float, float, float]:
    """For a = αL/2 and s from -1 to 1: f = 1 - cosh(a s)/cosh(a), g = (1 - s²)/2 - f/a²,
    and the slopes of both by s. Neither overflows for a large a, nor cancels for a small one.
    """
    parabola = (1 - s**2) / 2
    if a == math.inf:
        end = abs(s) == 1
        return float(not end), parabola, -math.copysign(math.inf, s) if end else 0.0, -s
    if a < 0.01:
        g = a**2 * (5 - 6 * s**2 + s**4) / 24 - a**4 * (61 - 75 * s**2 + 15 * s**4 - s**6) / 720
        slope = a**2 * (s**3 - 3 * s) / 6 + a**4 * (25 * s - 10 * s**3 + s**5) / 120
        return a**2 * (parabola - g), g, -(a**2) * (s + slope), slope
    scale = 1 + math.exp(-2 * a)
    f = math.expm1(-a * (1 - s)) * math.expm1(-a * (1 + s)) / scale
    slope = -a * (math.exp(-a * (1 - s)) - math.exp(-a * (1 + s))) / scale
    return f, parabola - f / a**2, slope, -s - slope / a**2


@dataclass(frozen=True)
class ExactSlip:
    """Results at a station x from the first support. `1 / alpha` is the transfer length."""

    slab: Layer
    girder: Layer
    stiffness: float
    span: float
    load: float
    shrinkage: float

    @property
    def _lever(self) -> float:
        return self.slab.bottom + self.girder.top

    @property
    def _loose(self) -> float:
        return self.slab.bending_stiffness + self.girder.bending_stiffness

    @property
    def _flexibility(self) -> float:
        """The slip strain per unit of the layers' normal force."""
        axial = 1 / self.slab.axial_stiffness + 1 / self.girder.axial_stiffness
        return axial + self._lever**2 / self._loose

    @property
    def alpha(self) -> float:
        return math.sqrt(self.stiffness * self._flexibility)

    def _terms(self, x: float) -> tuple[float, float, float, float]:
        if not 0 <= x <= self.span:
            raise InputError(f"{x:g} m is outside the span of {self.span:g} m.", key="x")
        return _shapes(self.alpha * self.span / 2, 2 * x / self.span - 1)

    def _normal(self, f: float, g: float) -> float:
        by_load = self._lever * self.load * self.span**2 / (4 * self._loose) * g
        return (by_load - (self.shrinkage * f if self.shrinkage else 0.0)) / self._flexibility

    def _normal_and_curvature(self, x: float) -> tuple[float, float]:
        normal = self._normal(*self._terms(x)[:2])
        moment = self.load * x * (self.span - x) / 2
        return normal, (moment - normal * self._lever) / self._loose

    def slab_forces(self, x: float) -> LayerForces:
        normal, curvature = self._normal_and_curvature(x)
        return layer_forces(self.slab, -normal, curvature)

    def girder_forces(self, x: float) -> LayerForces:
        return layer_forces(self.girder, *self._normal_and_curvature(x))

    def shear_flow(self, x: float) -> float:
        """Positive at the first support under gravity. Infinite at the end of a rigid joint
        under imposed strain.
        """
        return self._normal(*self._terms(x)[2:]) * 2 / self.span

    @property
    def deflection(self) -> float:
        """At midspan, downwards."""
        half, a = self.span / 2, self.alpha * self.span / 2
        g = _shapes(a, 0.0)[1]
        # The double integral of g, as g is that of f.
        h = 61 * a**2 / 720 if a < 0.01 else 5 / 24 - g / a**2
        loose = 5 * self.load * self.span**4 / (384 * self._loose)
        return loose - self._lever / self._loose * half**2 * self._normal(g, h)


def exact_slip(
    slab: Layer,
    girder: Layer,
    *,
    stiffness: float,
    span: float,
    load: float = 0.0,
    shrinkage: float = 0.0,
) -> ExactSlip:
    """Solve N'' - α² N = -k (z M / B0 - Δε) on a simple span (Schänzlin 2003, chapter 5).

    `load` is uniform, per length and downwards. `shrinkage` is the girder's stress-free
    strain less the slab's, and positive if the slab shrinks. `stiffness` is that of the
    joint per length, from 0 to `math.inf`. The layers end at the supports, share their
    deflection, and have no shear deformation or shear lag.
    """
    require_positive(span=span)
    require_not_negative(stiffness=stiffness)
    return ExactSlip(slab, girder, stiffness, span, load, shrinkage)
