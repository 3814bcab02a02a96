"""Solve the benchmark deck with OpenSeesPy and MUMPS, from a mesh that is already made.

The peer gets its fastest setup: beams on the slab's own nodes with rigid end offsets, so no
constraints; nodal loads ready summed; plain numbering; the positive definite mode of MUMPS.
"""

import json
import sys
from pathlib import Path

import numpy as np
import openseespy.opensees as ops


def main(mesh_file: str, answer_file: str) -> None:
    mesh = {name: array.tolist() for name, array in np.load(mesh_file).items()}
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    for tag, point in zip(mesh["tags"], mesh["points"], strict=True):
        ops.node(tag, *point)
    ops.section("ElasticMembranePlateSection", 1, *mesh["slab"], 0.0)
    for tag, nodes in enumerate(mesh["quads"], 1):
        ops.element("ShellMITC4", tag, *nodes, 1)
    offset = (0.0, 0.0, mesh["eccentricity"])
    ops.geomTransf("Linear", 1, 0.0, 0.0, 1.0, "-jntOffset", *offset, *offset)
    for tag, nodes in enumerate(mesh["beams"], len(mesh["quads"]) + 1):
        ops.element("elasticBeamColumn", tag, *nodes, *mesh["girder"], 1)
    for node, *fixed in mesh["supports"]:
        ops.fix(node, *fixed)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for tag, force in zip(mesh["tags"], mesh["forces"], strict=True):
        ops.load(tag, *force)

    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("Mumps", "-matrixType", 1)
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    if ops.analyze(1) != 0:
        sys.exit("OpenSees did not solve the model.")
    Path(answer_file).write_text(json.dumps(ops.nodeDisp(mesh["watched"], 3)))


if __name__ == "__main__":
    main(*sys.argv[1:])
