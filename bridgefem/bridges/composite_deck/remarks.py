"""What a checking engineer must be told: assumptions, and values that look wrong."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from bridgefem.analysis.static import Solution
from bridgefem.arrays import TOLERANCE, Array
from bridgefem.assembly.structure import Structure
from bridgefem.bridges.composite_deck.description import Girders, Slab
from bridgefem.bridges.composite_deck.joints import ANCHOR
from bridgefem.bridges.composite_deck.layout import BEARING_KEYS, JOINT_KEYS, Layout
from bridgefem.checks import Layer, exact_slip
from bridgefem.loads import actions
from bridgefem.materials.material import doubts


def _sized_keys(layout: Layout) -> Iterator[tuple[str, object, float, float, str]]:
    """Key, value, the plausible range of its magnitude, and the SI unit."""
    deck = layout.deck
    yield from ((f"spans[{i}]", span, 0.5, 400.0, "m") for i, span in enumerate(deck.spans))
    yield "slab.width", deck.slab.width, 0.05, 80.0, "m"
    yield "slab.thickness", deck.slab.thickness, 0.008, 3.0, "m"
    for i, strip in enumerate(deck.slab.strips):
        yield f"slab.strips[{i}].thickness", strip.thickness, 0.008, 3.0, "m"
    yield "girders.section", layout.section.depth, 0.04, 12.0, "m deep"
    zones = {f"joint.zones[{i}]": zone for i, zone in enumerate(deck.joint.zones)}
    for name, holder in {"joint": deck.joint, **zones}.items():
        yield from (
            (f"{name}.{k}", getattr(holder, k), 1e5, math.inf, "N/m2") for k in JOINT_KEYS[:3]
        )
    for i, bearing in enumerate(deck.bearings):
        yield from (
            (f"bearings[{i}].{k}", getattr(bearing, k), 1e4, math.inf, "N/m")
            for k in BEARING_KEYS[:3]
        )
    limits = {"strain": (0.01, ""), "uniform": (150.0, "K"), "gradient": (100.0, "K")}
    limits |= dict.fromkeys(("ux", "uy", "uz"), (0.5, "m"))
    for i, load in enumerate(deck.loads):
        for key, (high, unit) in limits.items():
            yield f"loads[{i}].{key}", getattr(load, key, None), 0.0, high, unit
        unit = {"line": "N/m", "area": "N/m2"}.get(load.type, "N")
        for key in ("fx", "fy", "fz"):
            # One is a unit load; a little more is a value in kN without its factor.
            if abs(getattr(load, key, None) or 1.0) != 1.0:
                yield f"loads[{i}].{key}", getattr(load, key), 20.0, math.inf, unit


def _transfer_length(layout: Layout) -> float:
    """1/α of the stiffest zone: the length over which a change of force enters the joint."""
    deck = layout.deck
    stiffness = layout.zone_stiffness[..., 0].max()
    widths, depths = layout.strips(*layout.edges)
    count, half = len(layout.rows), depths.max() / 2
    slab = Layer(
        modulus=layout.elastic(deck.slab).modulus,
        area=widths @ depths / count,
        inertia=widths @ depths**3 / 12 / count,
        top=half,
        bottom=half,
    )
    alpha = exact_slip(slab, layout.girder_layer(1), stiffness=stiffness, span=deck.spans[0]).alpha
    return 1 / alpha if alpha else math.inf


def _mesh_warnings(layout: Layout) -> Iterator[str]:
    deck, size = layout.deck, layout.mesh_size
    if size > min(deck.spans) / 12:
        yield (
            f"{size:g} m leaves fewer than 12 elements in a span, and the results are rough. "
            f"Use {min(deck.spans) / 40:.2g} m or less."
        )
    if size > layout.local_detail + TOLERANCE:
        yield (
            f"{size:g} m is too coarse for the slab's local bending, between girders or under a "
            f"patch, and understates it. Use {layout.local_detail / 1.5:.2g} m or less."
        )
    # Imposed strain puts its whole force into the joint's ends, and so needs a finer mesh there.
    strained = any(
        isinstance(load, actions.ImposedStrain | actions.Temperature) for load in deck.loads
    )
    if size > (fine := _transfer_length(layout) * (0.5 if strained else 2.0)):
        remedy = f"Use {0.95 * fine:.2g} m or less" if fine else "A rigid joint has no finite peak"
        yield (
            "the joint is so stiff that the shear flow at its ends, and at those of its zones, "
            f"depends on the mesh. {remedy}; values further in hold."
        )


def input_warnings(layout: Layout) -> Iterator[str]:
    deck = layout.deck
    owners: dict[str, Slab | Girders] = {"slab": deck.slab, "girders": deck.girders}
    materials = {
        f"materials.{o.material}"
        if isinstance(o.material, str)
        else f"{name}.material": layout.material(o)
        for name, o in owners.items()
    }
    for place, material in materials.items():
        yield from (f"{place}.{key}: {doubt}" for key, doubt in doubts(material))
    for key, value, low, high, unit in _sized_keys(layout):
        if isinstance(value, float) and value and not low <= abs(value) <= high:
            yield f"{key}: {f'{value:g} {unit}'.strip()} is implausible. Check its unit."

    weighed: set[tuple[str, str]] = set()
    for i, load in enumerate(deck.loads):
        if isinstance(load, actions.SelfWeight):
            parts = {(load.case, name) for name in layout.parts_in(load.on)}
            if parts & weighed:
                yield f'loads[{i}]: case "{load.case}" counts this self-weight twice.'
            weighed |= parts
    yield from (f"analysis.mesh_size: {text}" for text in _mesh_warnings(layout))
    if len(deck.joint.rows) > 1 and np.isinf(layout.zone_stiffness[..., 1]).any():
        yield (
            "joint.stiffness_y: several rigid rows on a beam's rigid section stop the slab from "
            "straining across the girder, which overstates syy and shear_flow_y there. Give the "
            "connectors' real stiffness."
        )


def result_warnings(
    layout: Layout, solution: Solution, names: Sequence[str], factors: Array
) -> Iterator[str]:
    structure = solution.structure
    motion = solution.state[: structure.unknowns].reshape(len(structure.nodes), 6, -1)[:, :3]
    largest = np.array([np.abs(motion @ column).max() for column in factors.T])
    if largest.max() > max(layout.deck.spans) / 50:
        yield (
            f'Case "{names[int(largest.argmax())]}" moves by {largest.max():.3g} m, over '
            "1/50 of the span. First-order theory is doubtful; check moduli, springs and loads."
        )


def outline(layout: Layout) -> str:
    deck, count = layout.deck, len(layout.rows)
    skew = f", skew {math.degrees(deck.skew):.4g} deg" if deck.skew else ""
    return (
        f"Length {' + '.join(f'{span:g}' for span in deck.spans)} m between bearings{skew}; slab "
        f"{deck.slab.width:g} m wide on {count} girder{'s' * (count > 1)}, "
        f"{layout.section.depth:.4g} m deep."
    )


def assumptions(layout: Layout, structure: Structure) -> Iterator[str]:
    deck, section = layout.deck, layout.section
    yield (
        "Linear elastic and first order. Every load acts on the finished composite section, as if "
        "it had been built on props. Joints and bearings carry tension as well as compression."
    )
    theory = "Timoshenko" if deck.analysis.shear_deformation else "Euler-Bernoulli"
    yield (
        f"The slab is four-node shells of at most {layout.mesh_size:g} m. The girders are "
        f"eccentric {theory} beams with a rigid section and without warping restraint."
    )
    for name, owner in (("Slab", deck.slab), ("Girders", deck.girders)):
        material = layout.elastic(owner)
        values = [
            f"E = {material.modulus / 1e6:.6g} MPa",
            f"G = {material.shear_modulus / 1e6:.5g} MPa",
        ]
        if material.unit_weight is not None:
            values.append(f"unit weight {material.unit_weight / 1e3:.4g} kN/m3")
        if material.expansion is not None:
            values.append(f"alpha = {material.expansion:.3g} 1/K")
        yield f"{name}: {', '.join(values)}."
    yield (
        f"Each girder: A = {section.area * 1e4:.5g} cm2, Iy = {section.inertia_y * 1e8:.0f} cm4, "
        f"Iz = {section.inertia_z * 1e8:.0f} cm4, J = {section.warping.constant * 1e8:.0f} cm4, "
        f"centroid {section.levels[0] * 100:.2f} cm below its top."
    )
    if np.isinf(layout.zone_stiffness[..., 2]).any():
        yield (
            "Where the joint is rigid in z, it passes concentrated forces at its ends and at "
            "bearings. The peaks of normal_flow there depend on the mesh."
        )
    if any(link.name == ANCHOR for link in structure.links):
        yield "No joint holds the slab along x. Its slip is measured from its middle."
