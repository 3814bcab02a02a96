import numpy as np
import pytest
from decks import CONCRETE, GIRDER, SLAB, SPAN, awkward, beam

import bridgefem as bf

LOOSE = SLAB.bending_stiffness + GIRDER.bending_stiffness


def _statically_determinate(loads):
    """The awkward deck with one alpha, on three bearings that restrain nothing."""
    model = awkward()
    bearings = [
        bf.Bearing(kx="free", krx="free"),
        bf.Bearing(line=1, girder=1, kx="rigid"),
        bf.Bearing(line=2, girder=2, kz="free"),
    ]
    return awkward(
        spans=[16.0],
        girders=model.girders.replace(material=bf.Material(grade="S355", alpha=1e-5)),
        bearings=bearings,
        loads=loads,
    )


@pytest.mark.parametrize(
    "load",
    [
        bf.Temperature(case="a", uniform=30.0, gradient=20.0),
        bf.ImposedStrain(case="a", on="deck", strain=-3e-4),
        bf.Settlement(case="a", on="bearing-1-2", uz=-0.02),
    ],
)
def test_what_nothing_restrains_leaves_no_stress(load):
    results = bf.solve(_statically_determinate([load]))
    for quantity in ("sxx", "syy", "sxy"):
        for y in (-1.5, 1.2, 2.3):
            assert np.abs(results.along(quantity, on="slab", y=y, fibre="top")).max() < 1.0
    assert np.abs(results.along("sxx", on="girder-1", fibre="bottom")).max() < 1.0
    assert np.abs(results.along("uz", on="girder-2")).max() > 0 or load.type == "strain"


def test_a_warm_top_lifts_the_span_and_the_uniform_part_lengthens_it():
    girders = beam().girders.replace(material=bf.Material(grade="GL28c", alpha=1e-5))
    loads = [
        bf.Temperature(case="centroid", uniform=20.0, gradient=14.2),
        bf.Temperature(case="top", uniform=20.0, gradient=14.2, zero_at=0.0),
    ]
    results = bf.solve(beam(girders=girders, loads=loads))
    assert results.probe("uz", on="girder-1", at=SPAN / 2)["top"] == pytest.approx(
        1e-4 * SPAN**2 / 8
    )
    centroid = -0.07 - 0.71 * GIRDER.axial_stiffness / (
        GIRDER.axial_stiffness + SLAB.axial_stiffness
    )
    for case, z in (("centroid", centroid), ("top", 0.0)):
        start, end = (results.probe("ux", on="deck", at=(x, 0, z))[case] for x in (0, SPAN))
        assert end - start == pytest.approx(20e-5 * SPAN)


def test_unequal_expansion_acts_as_the_same_difference_of_strain():
    loads = [
        bf.Temperature(case="T", uniform=-30.0),
        bf.ImposedStrain(case="e", on="slab", strain=-2.1e-4),
    ]
    force = bf.solve(beam(loads=loads)).probe("N", on="girder-1", at=7.7)
    assert force["T"] == pytest.approx(force["e"], rel=1e-6)


def _two_loose_spans(**keys):
    slab = beam().slab.replace(material=CONCRETE.replace(nu=0.0))
    return beam(spans=[10.0, 10.0], slab=slab, joint=bf.Joint(stiffness="free"), **keys)


def test_two_spans_match_the_three_moment_equation():
    loads = [
        bf.LineLoad(case="q", on="girders", fz=-1e4),
        bf.Settlement(case="s", on="bearing-2-1", uz=-0.01),
    ]
    results = bf.solve(_two_loose_spans(loads=loads))
    assert results.probe("My", on="deck", at=10.0) == pytest.approx(
        {"q": -1e4 * 100 / 8, "s": 3 * LOOSE * 0.01 / 100}, rel=1e-3
    )
    assert results.probe("uz", on="girder-1", at=10.0)["s"] == pytest.approx(-0.01)


def test_an_elastic_bearing_shares_load_and_settlement_as_a_spring_in_series():
    spring, flexibility = 5e6, 20**3 / (48 * LOOSE)
    loads = [
        bf.LineLoad(case="q", on="girders", fz=-1e4),
        bf.Settlement(case="s", on="bearing-2-1", uz=-0.01),
    ]
    results = bf.solve(_two_loose_spans(loads=loads, bearings=[bf.Bearing(line=2, kz=spring)]))
    gaps = {"q": 5 * 1e4 * 20**4 / (384 * LOOSE), "s": -0.01}
    expected = {case: gap / (flexibility + 1 / spring) for case, gap in gaps.items()}
    assert results.probe("reaction_z", on="bearing-2-1") == pytest.approx(expected, rel=1e-3)
