"""A sloping cantilever is free to slide across at its root, so it cannot carry a load at its tip.

It is held along its axis by a stiff spring, and then exactly, by a link. Both are solved.
"""

import math
import sys

import openseespy.opensees as ops

TIP = 3.7, 1.3
X, Y = (it / math.hypot(*TIP) for it in TIP)


def by_a_spring() -> None:
    ops.node(3, 0.0, 0.0)
    ops.fix(3, 1, 1, 1)
    ops.uniaxialMaterial("Elastic", 1, 1e11)
    ops.element("zeroLength", 2, 3, 1, "-mat", 1, "-dir", 1, "-orient", X, Y, 0, -Y, X, 0)
    ops.constraints("Plain")


def by_a_link() -> None:
    """It pivots at 3, on the beam's axis. Its end, 4, is pinned to the root through 5."""
    ops.node(3, -4 * X, -4 * Y)
    ops.node(4, 0.0, 0.0)
    ops.node(5, 0.0, 0.0, "-ndf", 2)
    ops.fix(3, 1, 1, 0)
    ops.rigidLink("beam", 3, 4)
    ops.equalDOF(4, 5, 1, 2)
    ops.equalDOF(1, 5, 1, 2)
    ops.constraints("Lagrange", 3e5, 3e5)


solved = []
for hold in (by_a_spring, by_a_link):
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("Linear", 1)
    ops.node(1, 0.0, 0.0)
    ops.node(2, *TIP)
    ops.fix(1, 0, 0, 1)
    ops.element("elasticBeamColumn", 1, 1, 2, 5.3e-3, 2.1e8, 8.3e-5, 1)
    hold()
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(2, 0.0, -10.0, 0.0)
    ops.system("UmfPack")
    ops.numberer("RCM")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    status = ops.analyze(1)
    print(f"{hold.__name__}: status {status}, and the tip moves by {ops.nodeDisp(2, 2):.3g} m")
    solved.append(status == 0)
sys.exit(0 if all(solved) else 1)
