"""One glulam girder with its strip of UHPFRC slab, after Mitterbacher 2023, section 7."""

import bridgefem as bf
from bridgefem.units import MN, GPa, cm, kN, m

model = bf.CompositeDeck(
    title="Control beam: UHPFRC on one glulam girder",
    spans=[15.4 * m],
    materials={"uhpfrc": bf.Material(E=46.4 * GPa, nu=0.2), "glulam": bf.Material(grade="GL28c")},
    slab=bf.Slab(material="uhpfrc", width=120 * cm, thickness=14 * cm),
    girders=bf.Girders(material="glulam", y=[0.0], section=bf.Rectangle(b=26 * cm, h=128 * cm)),
    joint=bf.Joint(stiffness=3271 * MN / m**2),
    # Shear deformation is off only to match the hand methods. Leave it on for design.
    analysis=bf.Analysis(mesh_size=20 * cm, shear_deformation=False),
    loads=[
        bf.LineLoad(case="q", on="girders", fz=-100 * kN / m),
        bf.ImposedStrain(case="shrinkage", on="slab", strain=-0.8e-3),
    ],
    probes=[
        bf.Probe(name="w", quantity="uz", on="girder-1", at=7.7),
        bf.Probe(name="soffit", quantity="sxx", on="girder-1", at=7.7, fibre="bottom"),
        bf.Probe(name="flow", quantity="shear_flow", on="joint-1", at=2.0),
    ],
)

if __name__ == "__main__":
    results = bf.solve(model)
    print(results.probes)
