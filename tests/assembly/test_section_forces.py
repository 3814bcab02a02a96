import numpy as np
import pytest
from decks import LOAD, SPAN, awkward, beam
from hypothesis import given
from hypothesis import strategies as st

import bridgefem as bf

FORCES = ("N", "Vy", "Vz", "T", "My", "Mz")


@pytest.fixture(scope="module")
def simple():
    loads = [
        bf.LineLoad(case="q", on="girders", fz=-LOAD),
        bf.PatchLoad(case="patch", at=(5.03, 0.17), size=(0.5, 0.3), fz=-1e5),
        bf.PointLoad(case="point", on="slab", at=(5.03, 0.4), fy=2e4, fz=-1e5),
        bf.AreaLoad(case="triangle", points=[(3, -0.5), (9, -0.5), (9, 0.5)], fz=-1e4),
    ]
    return bf.solve(beam(loads=loads))


@given(x=st.floats(0.0, SPAN))
def test_deck_forces_are_those_of_the_simple_beam_at_any_station(simple, x):
    moment, shear = (simple.probe(q, on="deck", at=x) for q in ("My", "Vz"))
    assert moment["q"] == pytest.approx(LOAD * x * (SPAN - x) / 2, abs=0.01)
    assert shear["q"] == pytest.approx(LOAD * (SPAN / 2 - x), abs=0.01)
    passed = np.clip(x - 3, 0, 6)
    weight = 1e4 * passed**2 / 12
    reaction = 3e4 * (SPAN - 7) / SPAN
    assert shear["triangle"] == pytest.approx(reaction - weight, abs=0.01)
    assert moment["triangle"] == pytest.approx(
        reaction * x - weight * (x - 3 - 2 * passed / 3), abs=0.01
    )


@pytest.mark.parametrize("x", [4.7, 4.83, 5.0, 5.11, 5.3])
def test_a_cut_through_a_wheel_takes_only_the_load_before_it(simple, x):
    reaction, share = 1e5 * (SPAN - 5.03) / SPAN, np.clip((x - 4.78) / 0.5, 0, 1)
    assert simple.probe("Vz", on="deck", at=x)["patch"] == pytest.approx(reaction - 1e5 * share)


def test_signs_across_a_point_load(simple):
    before, after = (
        {q: simple.probe(q, on="deck", at=5.03, side=side)["point"] for q in FORCES}
        for side in ("before", "after")
    )
    near = (SPAN - 5.03) / SPAN
    assert (before["Vz"], after["Vz"]) == pytest.approx((1e5 * near, 1e5 * (near - 1)))
    assert (before["Vy"], after["Vy"]) == pytest.approx((-2e4 * near, 2e4 * (1 - near)))
    assert before["Mz"] == pytest.approx(-2e4 * near * 5.03)
    depth = 0.07 + 0.71 * 4.16 / (4.16 + 7.7952)  # of the centroid, from the layers' EA in GN
    assert after["T"] - before["T"] == pytest.approx(1e5 * 0.4 + 2e4 * depth)


def test_both_end_bearings_show_the_shear_force_of_the_span_despite_overhangs():
    model = beam()
    results = bf.solve(beam(girders=bf.Girders(**{**dict(model.girders), "overhang": 0.5})))
    shear = [results.probe("Vz", on="deck", at=x)["q"] for x in (0.0, SPAN)]
    assert shear == pytest.approx([LOAD * SPAN / 2, -LOAD * SPAN / 2])
    assert results.probe("Vz", on="deck", at=SPAN, side="after")["q"] == pytest.approx(LOAD * 0.5)


@pytest.fixture(scope="module")
def skew():
    loads = [
        bf.PointLoad(case="P", on="slab", at=(3.3, 2.1), fx=3e4, fy=-2e4, fz=-1e5),
        bf.Temperature(case="T", uniform=20.0, gradient=15.0),
    ]
    return bf.solve(awkward(loads=loads))


@given(x=st.floats(-1.9, 17.6))
def test_deck_forces_balance_loads_and_reactions_on_an_awkward_deck(skew, x):
    reactions = skew.reactions()
    bearings = np.array([s + y * np.tan(np.pi / 6) for s in (0, 7, 16) for y in (1.2, -1.5)])
    for case, load in (("P", 1.0), ("T", 0.0)):
        forces = np.column_stack([reactions[f"reaction_{a}"].sel(case=case) for a in "xyz"])
        before = forces[bearings < x].sum(axis=0) + load * (x > 3.3) * np.array([3e4, -2e4, -1e5])
        found = [skew.probe(q, on="deck", at=x)[case] for q in ("N", "Vy", "Vz")]
        assert found == pytest.approx(before * (-1, 1, 1), abs=0.05)


@given(x=st.floats(1.0, 15.0))
def test_the_parts_add_up_to_the_deck(skew, x):
    for quantity in ("N", "Vy", "Vz"):
        parts = sum(
            skew.probe(quantity, on=on, at=x)["P"] for on in ("slab", "girder-1", "girder-2")
        )
        assert parts == pytest.approx(skew.probe(quantity, on="deck", at=x)["P"], abs=0.05)


def test_a_side_finds_a_skew_bearing_whose_station_is_typed_with_few_digits(skew):
    def shear(x, side):
        return skew.probe("Vz", on="girder-1", at=x, side=side)["P"]

    reaction = skew.probe("reaction_z", on="bearing-2-1")["P"]
    for x in (7.69, 7.693):  # the bearing is at 7.69282
        assert shear(x, "after") - shear(x, "before") == pytest.approx(reaction, rel=1e-4)
