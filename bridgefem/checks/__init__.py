"""Hand methods: pure functions in SI units that know no mesh."""

from bridgefem.checks.effective_width import effective_width
from bridgefem.checks.exact_slip import ExactSlip, exact_slip
from bridgefem.checks.gamma_method import GammaMethod, gamma_method
from bridgefem.checks.layers import Layer, LayerForces

__all__ = [
    "ExactSlip",
    "GammaMethod",
    "Layer",
    "LayerForces",
    "effective_width",
    "exact_slip",
    "gamma_method",
]
