"""The control beam of Mitterbacher 2023, section 7, by hand and by finite elements."""

from collections.abc import Iterator
from functools import cache, partial
from statistics import fmean

from bridgefem.analysis.settings import Analysis
from bridgefem.bridges.composite_deck.description import CompositeDeck, Girders, Joint, Slab
from bridgefem.bridges.solving import solve
from bridgefem.checks import GammaMethod, Layer, effective_width, gamma_method
from bridgefem.loads.actions import ImposedStrain, LineLoad
from bridgefem.materials.material import Material
from bridgefem.postproc.probe import Fibre
from bridgefem.postproc.results import Results
from bridgefem.sections.shapes import Rectangle
from bridgefem.units import MN, GPa, MPa, kN, kNm, mm
from bridgefem.verification.case import Case

_SPAN, _LOAD, _JOINT, _SPACING = 15.4, 100 * kN, 3271 * MN, 0.214
_MOMENT, _SHEAR = _LOAD * _SPAN**2 / 8, _LOAD * _SPAN / 2
_AREA = 0.26 * 1.28


def _gamma(joint: float = _JOINT) -> GammaMethod:
    slab = Layer.rectangle(modulus=46.4 * GPa, width=1.2, depth=0.14)
    girder = Layer.rectangle(modulus=12.5 * GPa, width=0.26, depth=1.28)
    return gamma_method(slab, girder, stiffness=joint, span=_SPAN)


@cache
def _results() -> Results:
    return solve(
        CompositeDeck(
            spans=[_SPAN],
            slab=Slab(material=Material(E=46.4 * GPa, nu=0.2), width=1.2, thickness=0.14),
            girders=Girders(
                material=Material(grade="GL28c"), y=[0.0], section=Rectangle(b=0.26, h=1.28)
            ),
            joint=Joint(stiffness=_JOINT),
            analysis=Analysis(mesh_size=0.2, shear_deformation=False),
            loads=[
                LineLoad(case="q", on="girders", fz=-_LOAD),
                ImposedStrain(case="shrinkage", on="slab", strain=-0.8e-3),
            ],
        )
    )


def _fe(quantity: str, on: str, x: float, case: str = "q") -> float:
    return _results().probe(quantity, on=on, at=x)[case]


def _deflection(case: str = "q") -> float:
    return -_fe("uz", "girder-1", _SPAN / 2, case=case)


def _mean_stress(part: str, fibre: Fibre) -> float:
    """Across the width at midspan, as the γ-method gives it. The thesis names no place.

    Right above the girder, shear lag makes the slab's stresses up to 1 % larger.
    """
    width = 1.2 if part == "slab" else 0.26
    places = [(_SPAN / 2, width * ((i + 0.5) / 12 - 0.5)) for i in range(12)]
    return fmean(_results().probe("sxx", on=part, at=at, fibre=fibre)["q"] for at in places)


def _hand_stress(part: str, fibre: Fibre) -> float:
    forces = _gamma().slab_forces(_MOMENT) if part == "slab" else _gamma().girder_forces(_MOMENT)
    return forces.stress_top if fibre == "top" else forces.stress_bottom


def _source(section: str) -> str:
    return f"Mitterbacher 2023, {section}"


def cases() -> Iterator[Case]:
    # Hand values are printed to three to seven digits. The thesis's own FE values come from
    # another program on an unstated mesh, and have wider tolerances.
    row, source = "uhpc-timber/C", _source("7.3")
    yield Case(f"{row}1.gamma", source, 0.9098, lambda: _gamma().gamma, 2e-4)
    yield Case(f"{row}1.a1", source, 262.49 * mm, lambda: _gamma().a1, 2e-4, "mm")
    yield Case(f"{row}1.a2", source, 447.51 * mm, lambda: _gamma().a2, 2e-4, "mm")
    yield Case(
        f"{row}1.EI", source, 1902474 * kNm, lambda: _gamma().bending_stiffness, 2e-4, "kNm*m"
    )
    faces: list[tuple[str, Fibre]] = [
        (p, f) for p in ("slab", "girder-1") for f in ("top", "bottom")
    ]
    names = [f"{part.removesuffix('-1')}-{fibre}" for part, fibre in faces]
    for name, face, value in zip(names, faces, (-22.33, -12.21, -3.75, 21.18), strict=True):
        yield Case(
            f"{row}2.{name}",
            _source("7.3.2"),
            value * MPa,
            partial(_hand_stress, *face),
            2e-3,
            "MPa",
        )
    yield Case(f"{row}3", _source("7.3.1, FE"), 38.8 * mm, _deflection, 0.02, "mm")
    for name, face, value in zip(names, faces, (-22.64, -11.88, -3.75, 21.17), strict=True):
        stress = partial(_mean_stress, *face)
        yield Case(f"{row}4.{name}", _source("7.3.2, FE"), value * MPa, stress, 0.04, "MPa")

    source = _source("7.3.3")
    yield Case(
        f"{row}5.tau", source, 2.99 * MPa, lambda: _gamma().shear_stress(_SHEAR), 2e-3, "MPa"
    )

    def alone() -> float:
        """With no joint, the girder's share of the shear force is known; give it all of it."""
        loose = _gamma(0.0)
        return loose.shear_stress(_SHEAR * loose.bending_stiffness / loose.girder.bending_stiffness)

    yield Case(f"{row}5.tau-alone", source, 3.47 * MPa, alone, 2e-3, "MPa")
    source, shear = _source("7.3.3, FE"), partial(_fe, "Vz", "girder-1", 0.0)
    yield Case(f"{row}6.V", source, 729 * kN, shear, 0.1, "kN")
    # The thesis takes 1.5 V / A, and so leaves out the shear flow on the girder's top face.
    yield Case(f"{row}6.tau", source, 3.29 * MPa, lambda: 1.5 * shear() / _AREA, 0.1, "MPa")
    source = _source("7.3.4")
    yield Case(
        f"{row}7.flow", source, 753.5 * kN, lambda: _gamma().shear_flow(_SHEAR), 2e-3, "kN/m"
    )
    yield Case(
        f"{row}7.force",
        source,
        161.16 * kN,
        lambda: _gamma().shear_flow(_SHEAR) * _SPACING,
        2e-3,
        "kN",
    )

    width = partial(effective_width, web=0.26, outstands=(0.47, 0.47), length=_SPAN)
    yield Case("control-beam/effective-width", _source("7.2"), 1.2, width, 1e-9, "m")
    source = "exact slip theory"
    yield Case("control-beam/w", source, 38.47 * mm, _deflection, 0.005, "mm")
    yield Case(
        "control-beam/flow",
        source,
        562.6 * kN,
        partial(_fe, "shear_flow", "joint-1", 2.0),
        0.005,
        "kN/m",
    )
    yield Case(
        "control-beam/w-shrinkage",
        source,
        23.25 * mm,
        partial(_deflection, "shrinkage"),
        0.005,
        "mm",
    )
