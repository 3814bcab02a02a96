"""The γ-method for two flexibly joined layers."""

import math
from dataclasses import dataclass

from bridgefem.checks.layers import (
    Layer,
    LayerForces,
    layer_forces,
    require_not_negative,
    require_positive,
)


@dataclass(frozen=True)
class GammaMethod:
    """The effective section. `a1` and `a2` are the levers of slab and girder."""

    slab: Layer
    girder: Layer
    span: float
    gamma: float
    a1: float
    a2: float
    bending_stiffness: float

    def deflection(self, load: float) -> float:
        """At midspan, downwards, under a uniform downward load per length."""
        return 5 * load * self.span**4 / (384 * self.bending_stiffness)

    def slab_forces(self, moment: float) -> LayerForces:
        curvature = moment / self.bending_stiffness
        return layer_forces(self.slab, -self.shear_flow(moment), curvature)

    def girder_forces(self, moment: float) -> LayerForces:
        curvature = moment / self.bending_stiffness
        return layer_forces(self.girder, self.shear_flow(moment), curvature)

    def shear_flow(self, shear_force: float) -> float:
        """In the joint. Near a support the method gives too much."""
        return self.girder.axial_stiffness * self.a2 * shear_force / self.bending_stiffness

    def shear_stress(self, shear_force: float) -> float:
        """The greatest in a rectangular girder: at its neutral axis, or else at its top."""
        reach = self.girder.bottom + self.a2
        above_top = max(self.a2 - self.girder.top, 0.0)
        return (
            self.girder.modulus
            * (reach**2 - above_top**2)
            / 2
            * shear_force
            / self.bending_stiffness
        )


def gamma_method(slab: Layer, girder: Layer, *, stiffness: float, span: float) -> GammaMethod:
    """The γ-method of EN 1995-1-1, annex B (Mitterbacher 2023, 7.3).

    `stiffness` is that of the joint per length, from 0 to `math.inf`. The method is exact for
    a half sine of load on a simple span with a uniform joint and no shear deformation. It is
    close for a uniform load, and not meant for concentrated loads or imposed strains.
    """
    require_positive(span=span)
    require_not_negative(stiffness=stiffness)
    s1, s2, lever = slab.axial_stiffness, girder.axial_stiffness, slab.bottom + girder.top
    gamma = 1 / (1 + math.pi**2 * s1 / (stiffness * span**2)) if stiffness else 0.0
    a2 = gamma * s1 * lever / (gamma * s1 + s2)
    a1 = lever - a2
    bending = slab.bending_stiffness + girder.bending_stiffness + gamma * s1 * a1**2 + s2 * a2**2
    return GammaMethod(slab, girder, span, gamma, a1, a2, bending)
