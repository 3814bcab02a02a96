"""The shell against the standard problems. Each id ends with its mesh."""

from collections.abc import Iterator
from functools import partial

from bridgefem.verification import shell_models as models
from bridgefem.verification.case import Case, KnownDeviation

_SOURCE = "MacNeal and Harder 1985"
_TOLERANCE = 0.02

_DISTORTED = (
    "One row of long, distorted four-node membranes is too stiff in bending; that is the price of "
    "passing the patch test. The finer mesh of the same problem passes."
)
_FEW = (
    "Six distorted plates, each of nearly constant curvature, are too few for a moment that "
    "varies. The finer mesh of the same problem passes."
)
_NARROW = (
    "One element across the width cannot form the shear flow around the edges of a thick strip "
    "in torsion. The finer mesh of the same problem passes."
)
_KNOWN = {
    "straight.parallelograms.in-plane": KnownDeviation(_DISTORTED, -0.368),
    "straight.trapezoids.in-plane": KnownDeviation(_DISTORTED, -0.949),
    "curved.in-plane": KnownDeviation(_DISTORTED, -0.113),
    "straight.parallelograms.out-of-plane": KnownDeviation(_FEW, -0.022),
    "straight.trapezoids.out-of-plane": KnownDeviation(_FEW, -0.037),
    "straight.rectangles.twist": KnownDeviation(_NARROW, -0.115),
    "straight.parallelograms.twist": KnownDeviation(_NARROW, -0.201),
    "straight.trapezoids.twist": KnownDeviation(_NARROW, -0.168),
    "curved.out-of-plane": KnownDeviation(_NARROW, -0.058),
}


def _patches() -> Iterator[Case]:
    for field, normal, shear in (("membrane", 4000 / 3, 400.0), ("bending", 2 / 3, 0.2)):
        for quantity, value in (("sxx", normal), ("syy", normal), ("sxy", shear)):
            compute = partial(models.patch_stress, field, quantity, value)
            yield Case(f"shell/patch.{field}.{quantity}", _SOURCE, value, compute, 1e-8)


def _cantilevers() -> Iterator[Case]:
    def pair(
        name: str, source: str, value: float, model: partial[float], fine: int
    ) -> Iterator[Case]:
        yield Case(
            f"shell/{name}.6x1",
            source,
            value,
            partial(model, 1),
            _TOLERANCE,
            known=_KNOWN.get(name),
        )
        yield Case(
            f"shell/{name}.{6 * fine}x{fine}", source, value, partial(model, fine), _TOLERANCE
        )

    for shape in ("rectangles", "parallelograms", "trapezoids"):
        for load, value in (("extension", 3e-5), ("in-plane", 0.1081), ("out-of-plane", 0.4321)):
            model = partial(models.straight_cantilever, shape, load)
            yield from pair(f"straight.{shape}.{load}", _SOURCE, value, model, 8)
        # The published 0.03208 is 6 % below the elasticity solution, to which the mesh converges.
        model = partial(models.straight_cantilever, shape, "twist")
        yield from pair(f"straight.{shape}.twist", "Saint-Venant torsion", 0.03411, model, 16)
    for load, value in (("in-plane", 0.08734), ("out-of-plane", 0.5022)):
        yield from pair(
            f"curved.{load}", _SOURCE, value, partial(models.curved_cantilever, load), 8
        )

    twisted = (
        ("thick", _SOURCE, 0.32, 1.0, 0.005424, 0.001754),
        ("thin", "FinEtoolsFlexStructures.jl examples", 0.0032, 1e-6, 0.005256, 0.001294),
    )
    for name, source, thickness, force, *values in twisted:
        for load, value in zip(("along", "across"), values, strict=True):
            compute = partial(models.twisted_cantilever, load, thickness, force)
            yield Case(f"shell/twisted.{name}.{load}.12x2", source, value, compute, _TOLERANCE)


def cases() -> Iterator[Case]:
    yield from _patches()
    yield from _cantilevers()
    for n in (8, 16, 32):
        yield Case(
            f"shell/scordelis-lo.{n}x{n}", _SOURCE, 0.3024, partial(models.scordelis_lo, n), 0.01
        )
