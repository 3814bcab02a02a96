import math

import numpy as np
import pytest
from decks import GIRDER, LOAD, SLAB, SPAN
from scipy.integrate import solve_bvp

from bridgefem import InputError
from bridgefem.checks import Layer, effective_width, exact_slip, gamma_method

LEVER = 0.71
LOOSE = SLAB.bending_stiffness + GIRDER.bending_stiffness
SERIES = 1 / (1 / SLAB.axial_stiffness + 1 / GIRDER.axial_stiffness)
RIGID = LOOSE + SERIES * LEVER**2


def test_girhammars_beam_has_its_closed_form_values():
    top = Layer.rectangle(modulus=12e9, width=0.3, depth=0.05)
    bottom = Layer.rectangle(modulus=8e9, width=0.05, depth=0.15)
    exact = exact_slip(top, bottom, stiffness=50e6, span=4.0, load=1e3)
    gamma = gamma_method(top, bottom, stiffness=50e6, span=4.0)
    girder = exact.girder_forces(2.0)
    found = exact.deflection, girder.normal_force, girder.stress_bottom, exact.shear_flow(0.0)
    assert found == pytest.approx((7.5599e-3, 13.362e3, 4.4367e6, 11.444e3), rel=1e-4)
    girder = gamma.girder_forces(2e3)
    found = gamma.deflection(1e3), girder.normal_force, girder.stress_bottom, gamma.shear_flow(2e3)
    assert found == pytest.approx((7.5868e-3, 13.172e3, 4.4875e6, 13.172e3), rel=1e-4)


@pytest.mark.parametrize("stiffness", [1e1, 1.3e3, 1.4e3, 1e6, 1e8, 1e10])
def test_exact_solution_agrees_with_a_numerical_one_on_both_sides_of_its_series(stiffness):
    strain, scale = 5e-4, stiffness * 1e-2

    def rates(x, y):
        normal, slip, _, slope = y
        curvature = (LOAD * x * (SPAN - x) / 2 - scale * normal * LEVER) / LOOSE
        return np.array(
            [100 * slip, scale * normal / SERIES - LEVER * curvature + strain, slope, -curvature]
        )

    x = np.linspace(0, SPAN, 401)
    found = solve_bvp(
        rates,
        lambda a, b: [a[0], b[0], a[2], b[2]],
        x,
        np.zeros((4, len(x))),
        tol=1e-9,
        max_nodes=1e5,
    )
    exact = exact_slip(SLAB, GIRDER, stiffness=stiffness, span=SPAN, load=LOAD, shrinkage=strain)
    assert exact.deflection == pytest.approx(found.sol(SPAN / 2)[2], rel=1e-7)
    assert exact.girder_forces(4.0).normal_force == pytest.approx(
        scale * found.sol(4.0)[0], rel=1e-6
    )
    assert exact.shear_flow(1.0) == pytest.approx(stiffness * found.sol(1.0)[1], rel=1e-6)


@pytest.mark.parametrize(
    ("stiffness", "bending"), [(0.0, LOOSE), (1e-9, LOOSE), (1e25, RIGID), (math.inf, RIGID)]
)
def test_both_methods_reach_the_loose_and_the_rigid_section(stiffness, bending):
    expected = pytest.approx(5 * LOAD * SPAN**4 / (384 * bending), rel=1e-9)
    exact = exact_slip(SLAB, GIRDER, stiffness=stiffness, span=SPAN, load=LOAD)
    gamma = gamma_method(SLAB, GIRDER, stiffness=stiffness, span=SPAN)
    assert exact.deflection == expected
    assert gamma.deflection(LOAD) == expected
    assert exact.shear_flow(0.0) == pytest.approx(
        gamma.shear_flow(LOAD * SPAN / 2), rel=1e-6, abs=1e-6
    )


def test_greatest_shear_stress_is_at_the_joint_if_the_neutral_axis_is_above_it():
    wide = Layer.rectangle(modulus=46.4e9, width=5.0, depth=0.5)
    gamma = gamma_method(wide, GIRDER, stiffness=math.inf, span=SPAN)
    assert gamma.a2 > GIRDER.top
    assert gamma.shear_stress(1e5) == pytest.approx(gamma.shear_flow(1e5) / 0.26)


def test_each_limit_of_the_effective_width_governs_in_turn():
    assert effective_width(web=0.3, outstands=(0.5, 3.0), length=10.0) == pytest.approx(
        0.3 + 0.5 + 1.6
    )
    assert effective_width(web=0.3, outstands=(8.0, 0.0), length=10.0) == pytest.approx(0.3 + 2.0)


def test_impossible_arguments_are_refused():
    with pytest.raises(InputError, match="stiffness"):
        gamma_method(SLAB, GIRDER, stiffness=-1.0, span=SPAN)
    with pytest.raises(InputError, match="outside the span"):
        exact_slip(SLAB, GIRDER, stiffness=1e9, span=SPAN).shear_flow(16.0)
    with pytest.raises(InputError, match="depth"):
        Layer.rectangle(modulus=1e9, width=1.0, depth=math.nan)
