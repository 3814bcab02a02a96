"""The Rigiaa bridge: a UHPFRC slab on three glulam girders, after Mitterbacher 2023, section 8.

Short-term moduli, with the full shrinkage of the slab. The source does not give the girder
spacing, the order of the slab's strips, the unit weights or the horizontal bearings; those below
are assumptions. The model is linear, so the end zones of the joint carry tension too.
"""

import bridgefem as bf
from bridgefem.units import MN, GPa, K, cm, kN, m, mm

SPAN = 15.4 * m


def rods(start: float, end: float, stiffness: float) -> bf.JointZone:
    return bf.JointZone(x=(start, end), stiffness=stiffness, stiffness_y=stiffness / 10)


def contact(start: float, end: float) -> bf.JointZone:
    return bf.JointZone(
        x=(start, end), stiffness="free", stiffness_y="free", stiffness_z=78 * MN / m**2
    )


model = bf.CompositeDeck(
    title="Rigiaa bridge: UHPFRC on three glulam girders",
    spans=[SPAN],
    materials={
        "uhpfrc": bf.Material(E=46.4 * GPa, nu=0.2, unit_weight=25 * kN / m**3, alpha=1e-5 / K),
        "glulam": bf.Material(grade="GL28c", unit_weight=4.2 * kN / m**3),
    },
    slab=bf.Slab(
        material="uhpfrc",
        width=3.6 * m,
        thickness=140 * mm,
        overhang=45 * cm,
        strips=[
            bf.SlabStrip(y=(-1.8, -1.6), thickness=105 * mm),
            bf.SlabStrip(y=(-0.925, -0.275), thickness=86 * mm),
            bf.SlabStrip(y=(0.275, 0.925), thickness=86 * mm),
            bf.SlabStrip(y=(1.6, 1.8), thickness=105 * mm),
        ],
    ),
    girders=bf.Girders(
        material="glulam",
        y=[-1.2, 0.0, 1.2],
        section=bf.Rectangle(b=260 * mm, h=1280 * mm),
        overhang=15 * cm,
    ),
    # Glued-in rods, 700 MN/m a pair. The source assumes a tenth of that across the span.
    joint=bf.Joint(
        stiffness=2240 * MN / m**2,
        stiffness_y=224 * MN / m**2,
        zones=[
            contact(-0.15, 0.275),
            rods(0.275, 1.3875, 8809 * MN / m**2),
            rods(1.3875, 2.7, 3200 * MN / m**2),
            rods(SPAN - 2.7, SPAN - 1.3875, 3200 * MN / m**2),
            rods(SPAN - 1.3875, SPAN - 0.275, 8809 * MN / m**2),
            contact(SPAN - 0.275, SPAN + 0.15),
        ],
    ),
    # Only the middle girder is held along x, so that the bearings do not clamp the deck in plan.
    bearings=[bf.Bearing(kx="free"), bf.Bearing(line=1, girder=2, kx="rigid")],
    analysis=bf.Analysis(mesh_size=10 * cm),
    loads=[
        bf.SelfWeight(case="G"),
        bf.AreaLoad(case="G", fz=-0.375 * kN / m**2),  # surfacing
        bf.ImposedStrain(case="shrinkage", on="slab", strain=-0.8e-3),
        bf.Temperature(case="summer", uniform=31 * K, gradient=0.75 * 16.5 * K, zero_at=0.0),
        bf.ImposedStrain(case="summer", on="girders", strain=-0.5e-3),  # the timber dries by 5 %
        # Load model 1: one lane of 3 m along an edge, with the tandem at the largest moment.
        bf.AreaLoad(case="UDL", y=(-1.8, 1.2), fz=-12 * kN / m**2),
        bf.AreaLoad(case="UDL", y=(1.2, 1.8), fz=-3 * kN / m**2),
        *(
            bf.PatchLoad(case="TS", at=(x, y), size=(0.4, 0.4), fz=-150 * kN)
            for x in (7.498, 8.698)
            for y in (-1.3, 0.7)
        ),
    ],
    combinations=[
        bf.Combination(name="ULS permanent", factors={"G": 1.35, "shrinkage": 1.0}),
        bf.Combination(
            name="ULS traffic",
            factors={"G": 1.35, "shrinkage": 1.0, "summer": 0.81, "UDL": 1.35, "TS": 1.35},
        ),
    ],
    probes=[
        bf.Probe(name="w", quantity="uz", on="girder-1", at=7.7),
        bf.Probe(name="N", quantity="N", on="girder-1", at=7.498),
        bf.Probe(name="M", quantity="My", on="girder-1", at=7.498),
        bf.Probe(name="timber soffit", quantity="sxx", on="girder-1", at=7.498, fibre="bottom"),
        bf.Probe(name="slab top", quantity="sxx", on="slab", at=(7.498, -1.2), fibre="top"),
        bf.Probe(name="flow", quantity="shear_flow", on="joint-1", at=3.0),
        bf.Probe(name="bearing", quantity="reaction_z", on="bearing-2-1"),
    ],
)

if __name__ == "__main__":
    bf.write_report(bf.solve(model), "rigiaa-results")
