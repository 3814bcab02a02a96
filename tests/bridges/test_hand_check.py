import pytest
from decks import CONCRETE, ROOT, awkward, beam

import bridgefem as bf
from bridgefem.bridges.composite_deck.hand_beam import HandBeam
from bridgefem.bridges.composite_deck.layout import Layout
from bridgefem.postproc.results import record_of

WHEEL = bf.PatchLoad(case="W", at=(7.7, 0), size=(0.4, 0.4), fz=-1e5)


def hand(model):
    return record_of(bf.solve(model)).hand


def test_every_kind_of_uniform_load_is_compared_and_agrees():
    loads = [
        bf.SelfWeight(case="G"),
        bf.AreaLoad(case="p", y=(-0.4, 0.4), fz=-1e4),
        bf.LineLoad(case="l", on="slab", y=0.0, fz=-1e4),
        bf.Temperature(case="T", uniform=30.0),
        bf.ImposedStrain(case="wet", on="girder-1", strain=2e-4),
    ]
    combination = bf.Combination(name="all", factors={"G": 1.35, "p": 1.5, "wet": 1.0})
    cases = hand(beam(loads=loads, combinations=[combination])).cases
    assert [case.case for case in cases] == ["G", "p", "l", "T", "wet", "all"]
    for case in cases:
        for value in case.values:
            if value.quantity in ("uz", "N", "My"):
                assert value.fe == pytest.approx(value.exact, rel=0.005), (case.case, value.label)
            assert (value.gamma is None) == (case.case in ("T", "wet", "all"))


@pytest.mark.parametrize(
    ("keys", "remark"),
    [
        ({"spans": [8.0, 8.0]}, "need a simple span"),
        ({"skew": 0.3}, "skew"),
        ({"joint": bf.Joint(stiffness=1e9, stiffness_z=2e6)}, "not rigid in z"),
        (
            {"joint": bf.Joint(stiffness="free"), "slab": beam().slab.replace(width=10)},
            "beyond the effective",
        ),
        (
            {"joint": bf.Joint(stiffness=1e9, zones=[bf.JointZone(x=(0, 2), stiffness=3e9)])},
            "not uniform",
        ),
        (
            {"joint": bf.Joint(stiffness=1e9, zones=[bf.JointZone(x=(0, 2), stiffness="rigid")])},
            "rigid in some",
        ),
        ({"bearings": [bf.Bearing(kx="rigid")]}, "both ends are held"),
        ({"bearings": [bf.Bearing(kz=1e8)]}, "rigid in z"),
        ({"loads": [bf.PointLoad(case="P", on="slab", at=5.0, fz=-1)]}, "P (concentrated load)"),
        ({"loads": [bf.AreaLoad(case="p", x=(0, 5), fz=-1)]}, "part of the span"),
        ({"loads": [bf.Temperature(case="T", gradient=10)]}, "gradient"),
    ],
)
def test_a_method_outside_its_range_says_so(keys, remark):
    assert any(
        text.startswith("Outside the range") and remark in text
        for text in hand(beam(**keys)).remarks
    )


def test_the_control_beam_is_within_range():
    assert not any(text.startswith("Outside") for text in hand(beam()).remarks)


def test_a_wide_slab_is_reduced_to_its_effective_width():
    slab = bf.Slab(material=CONCRETE, width=8.26, thickness=0.14)
    assert (
        dict(hand(beam(slab=slab)).section)["effective width"] == "4.940 of 8.260 m"
    )  # 0.26 + 2 (0.8 + 1.54)


def test_rigiaa_slab_and_shrinkage_are_those_of_mitterbacher_2023():
    model = bf.read_model(ROOT / "models" / "rigiaa.toml", overrides=["analysis.mesh_size=0.3"])
    slab = HandBeam(Layout(model)).slab
    assert (slab.area, slab.inertia, slab.top) == pytest.approx(
        (4198e-4, 60276e-8, 6.10586e-2), rel=1e-5
    )
    assert bf.solve(model).probes["M"]["shrinkage"] == pytest.approx(438.0e3, rel=0.03)  # table 61


@pytest.mark.parametrize(
    ("keys", "start"),
    [
        (
            {"slab": beam().slab.replace(material=bf.Material(E=35_000, nu=0.2))},
            "slab.material.E: 0.035 MPa is implausible",
        ),
        ({"slab": beam().slab.replace(thickness=14)}, "slab.thickness: 14 m is implausible"),
        (
            {"slab": beam().slab.replace(material=bf.Material(grade="C40/50", E=350e9))},
            "slab.material.E",
        ),
        ({"loads": [bf.AreaLoad(case="p", fz=-5)]}, "loads[0].fz: -5 N/m2 is implausible"),
        (
            {"loads": [bf.SelfWeight(case="G"), bf.SelfWeight(case="G", on="slab")]},
            "loads[1]: case",
        ),
        ({"joint": bf.Joint(stiffness=3271)}, "joint.stiffness: 3271 N/m2 is implausible"),
        (
            {"loads": [bf.ImposedStrain(case="s", on="slab", strain=-0.8)]},
            "loads[0].strain: -0.8 is implausible",
        ),
        ({"loads": [bf.LineLoad(case="q", on="girders", fz=-1e8)]}, 'Case "q" moves by'),
        ({"analysis": bf.Analysis(mesh_size=5)}, "analysis.mesh_size: 5 m leaves fewer"),
        ({"joint": bf.Joint(stiffness="rigid")}, "analysis.mesh_size: the joint is so stiff"),
        ({"joint": bf.Joint(stiffness=1e10)}, "analysis.mesh_size: the joint is so stiff"),
        (
            {"joint": bf.Joint(stiffness="rigid"), "loads": beam().loads[:1]},
            "analysis.mesh_size: the joint",
        ),
        (
            {"loads": [WHEEL], "analysis": bf.Analysis(mesh_size=0.4)},
            "analysis.mesh_size: 0.4 m is too coarse",
        ),
        (
            {"girders": beam().girders.replace(y=[-0.3, 0.3])},
            "analysis.mesh_size: 0.2 m is too coarse",
        ),
        (
            {"joint": bf.Joint(stiffness=1e9, rows=[-0.1, 0.1]), "loads": [WHEEL]},
            "joint.stiffness_y: several rigid rows",
        ),
    ],
)
def test_a_doubtful_value_warns(keys, start):
    assert any(warning.startswith(start) for warning in bf.solve(beam(**keys)).warnings)


def test_sound_models_do_not_warn():
    assert (
        bf.solve(beam()).warnings == bf.solve(awkward(joint=bf.Joint(stiffness=1e9))).warnings == ()
    )
    assert bf.solve(beam(loads=[WHEEL], analysis=bf.Analysis())).warnings == ()
