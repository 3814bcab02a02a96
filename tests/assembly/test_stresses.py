import numpy as np
import pytest
from decks import CONCRETE, GIRDER, JOINT, LOAD, SLAB, SPAN, beam

import bridgefem as bf
from bridgefem.checks import exact_slip, gamma_method


@pytest.fixture(scope="module")
def results():
    return bf.solve(beam())


@pytest.mark.parametrize("case", ["q", "shrinkage"])
def test_face_stresses_match_exact_slip_theory(results, case):
    load, strain = (LOAD, 0.0) if case == "q" else (0.0, 0.8e-3)
    exact = exact_slip(SLAB, GIRDER, stiffness=JOINT, span=SPAN, load=load, shrinkage=strain)
    for on, layer in (("slab", exact.slab_forces(5.53)), ("girder-1", exact.girder_forces(5.53))):
        y = 0.3 if on == "slab" else 0.0
        found = [
            results.probe("sxx", on=on, at=(5.53, y), fibre=f)[case] for f in ("top", "bottom")
        ]
        expected = [layer.stress_top, layer.stress_bottom]
        assert found == pytest.approx(expected, abs=0.005 * np.abs(expected).max())


def test_girder_shear_stress_runs_from_the_joint_to_zero_at_the_soffit(results):
    gamma, x = gamma_method(SLAB, GIRDER, stiffness=np.inf, span=SPAN), 4.0
    shear = LOAD * (SPAN / 2 - x)

    def stress(z):
        return results.probe("sxz", on="girder-1", at=(x, 0, z))["q"]

    # Away from the ends the slip is linear, and the shear stresses are those of a rigid joint.
    assert stress(-0.14) == pytest.approx(-gamma.shear_flow(shear) / 0.26, rel=2e-3)
    assert stress(-0.78 + gamma.a2) == pytest.approx(-gamma.shear_stress(shear), rel=2e-3)
    assert stress(-1.42) == pytest.approx(0, abs=1.0)


def test_girder_stresses_integrate_to_its_section_forces_under_sideways_load():
    load = bf.PointLoad(case="H", on="girder-1", at=(6.0, 0.1, -1.2), fx=1e4, fy=3e4, fz=-2e4)
    results = bf.solve(beam(loads=[load]))
    (ys, wy), (zs, wz) = (np.polynomial.legendre.leggauss(n) for n in (5, 14))
    y, z = (a.ravel() for a in np.meshgrid(0.13 * ys, 0.64 * zs))
    area = np.outer(0.64 * wz, 0.13 * wy).ravel()
    sxx, sxy, sxz = (
        area
        * [
            results.probe(q, on="girder-1", at=(5.0, a, b - 0.78))["H"]
            for a, b in zip(y, z, strict=True)
        ]
        for q in ("sxx", "sxy", "sxz")
    )
    sums = {
        "N": sxx,
        "My": -sxx * z,
        "Mz": -sxx * y,
        "Vy": -sxy,
        "Vz": -sxz,
        "T": sxz * y - sxy * z,
    }
    for quantity, terms in sums.items():
        assert terms.sum() == pytest.approx(
            results.probe(quantity, on="girder-1", at=5.0)["H"], rel=0.01
        ), quantity


def test_hogging_moment_over_the_girder_and_stress_at_a_step_are_those_of_a_cantilever():
    strips = [bf.SlabStrip(y=y, thickness=0.1) for y in ((-1.5, -0.6), (0.6, 1.5))]
    slab = bf.Slab(material=CONCRETE.replace(nu=0.0), width=3.0, thickness=0.2, strips=strips)
    # On a girder this stiff, the slab carries nothing along the span.
    girders = beam().girders.replace(section=bf.Rectangle(b=0.26, h=8.0))
    results = bf.solve(
        beam(
            slab=slab,
            girders=girders,
            analysis=bf.Analysis(mesh_size=0.1),
            loads=[bf.AreaLoad(case="p", fz=-1e4)],
        )
    )
    assert results.probe("my", on="slab", at=(7.7, 0.0))["p"] == pytest.approx(
        -1e4 * 1.5**2 / 2, rel=0.005
    )
    assert results.probe("vy", on="slab", at=(7.7, 1.0))["p"] == pytest.approx(1e4 * 0.5, rel=0.005)
    on_thin_side = 1e4 * 0.9**2 / 2 * 6 / 0.1**2
    top, bottom = (
        results.probe("syy", on="slab", at=(7.7, 0.6), fibre=f)["p"] for f in ("top", "bottom")
    )
    assert (top - bottom) / 2 == pytest.approx(on_thin_side, rel=0.01)


@pytest.fixture(scope="module")
def plate_girder():
    section = bf.ISection(h=1.0, b=0.3, tf=0.02, tw=0.012, b_bottom=0.5, tf_bottom=0.04)
    girders = bf.Girders(material=bf.Material(grade="S355"), y=[0.0], section=section)
    return bf.solve(beam(girders=girders))


@pytest.mark.parametrize("side", [-1, 1])
def test_shear_in_each_flange_balances_its_own_outstand(plate_girder, side):
    def ask(quantity, on="girder-1", **keys):
        return plate_girder.probe(quantity, on=on, **keys)["q"]

    flow = ask("shear_flow", on="joint-1", at=4.1)
    for z, outstand, entering in ((-0.15, 0.13, flow * 0.13 / 0.3 / 0.02), (-1.12, 0.23, 0.0)):
        slope = (ask("sxx", at=(4.3, 0, z)) - ask("sxx", at=(3.9, 0, z))) / 0.4
        expected = side * (slope * outstand - entering)
        assert ask("sxy", at=(4.1, side * 0.02, z)) == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize(
    ("quantity", "y", "z"),
    [("sxz", 0.14, -0.16), ("sxz", -0.2, -1.1), ("sxy", 0.006, -0.6), ("sxy", 0.25, -1.12)],
)
def test_free_faces_of_a_girder_carry_no_shear(plate_girder, quantity, y, z):
    assert plate_girder.probe(quantity, on="girder-1", at=(4.1, y, z))["q"] == pytest.approx(
        0, abs=1.0
    )


def test_in_plane_shear_at_the_girders_face_is_the_outstands_share_of_the_flow(results):
    flow = results.probe("shear_flow", on="joint-1", at=4.0)["q"]
    assert results.probe("nxy", on="slab", at=(4.0, 0.13))["q"] == pytest.approx(
        -flow * 0.47 / 1.2, rel=0.01
    )


def test_the_default_mesh_resolves_the_moment_under_a_wheel():
    slab = bf.Slab(material=CONCRETE, width=6.0, thickness=0.25)
    keys = {
        "slab": slab,
        "girders": beam().girders.replace(y=[-2.0, 2.0]),
        "loads": [bf.PatchLoad(case="W", at=(7.7, 0), size=(0.4, 0.4), fz=-1.5e5)],
    }
    default, fine = (
        bf.solve(beam(analysis=bf.Analysis(mesh_size=size), **keys)).probe("my", on="slab", at=7.7)
        for size in (None, 0.08)
    )
    assert default == pytest.approx(fine, rel=0.06)
