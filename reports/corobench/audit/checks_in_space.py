"""The checks of an element in space: those of a plane one, each in its own way, and some more."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from corobeam import Formulation
from corobench.audit import checks
from corobench.audit.checks import PURE, ROUND_OFF, SOLVABLE, alone, in_frames
from corobench.audit.probes import points_along
from corobench.audit.probes.rig import InFrames, OnTheRig
from corobench.audit.probes.space import biaxial, convergence, elasticity, signs, torsion
from corobench.audit.probes.space.each_plane import in_each_plane
from corobench.audit.records import Check
from corobench.judge.studies import ORDER_TOLERANCE

#: These take all six deformations at once. The rest of the plane's take each plane in turn.
_WHOLE = (
    *PURE, "units", "repeated-step", "symmetry", "elastic-tangent", "yielded-tangent",
    "tangent-range", "newton-rate", "rigid-motion", "zero-energy-modes", "direction", "node-order",
)  # fmt: skip
_STIFFNESS = ("bending-stiffness", "transverse-stiffness", "torsional-stiffness")


def _of_second_order(element: type[Formulation]) -> str:
    return "" if element.order > 2 else "at order 2, an element converges with any coupling or none"


# fmt: off
#: Each after the plane's check of this name.
_ADDED = {
    "repeated-step": [
        # Here and in first-order, an element's own iteration may stop elsewhere.
        alone("path-independence", elasticity.path_independence, 1e-6,
              "The elastic forces do not depend on the way to a deformation",
              "An elastic element remembers its path, as when it adds up increments",
              follows=("repeated-step",)),
    ],
    "node-order": [
        alone("mirror", signs.mirror, ROUND_OFF,
              "The mirror image of a deformation has the mirror image of its forces",
              "The element tells left from right, so a term has a wrong sign or index"),
    ],
    "transverse-stiffness": [
        alone("torsional-stiffness", torsion.stiffness, 1e-6,
              "A small twist meets GJ",
              "The torsional stiffness is wrong (J is section.torsion_constant, not Iy + Iz)"),
    ],
    "rod": [
        alone("quarter-turn", signs.quarter_turn, ROUND_OFF,
              "It does not matter which of the section's axes is called y",
              "The two planes of bending differ, as when Iy stands for Iz or a sign is wrong",
              follows=(*_STIFFNESS, "shear-coefficient", "bowing", "rod")),
        # Higher terms are about 1e-5.
        alone("wagner", torsion.wagner, 1e-3,
              "A twist stretches the fibres by no more than Wagner's term",
              "The axial force of a twist is wrong", follows=("rigid-motion", "mirror")),
        # At 2,000 radii of gyration, shear adds about 1e-4 at most.
        alone("coupling", torsion.coupling, 1e-3,
              "Bending and torsion couple as in the rod, which an order above 2 needs",
              "The coupling of bending and torsion is wrong (if it is meant so, set order = 2)",
              _of_second_order, follows=_STIFFNESS),
        alone("first-order", elasticity.first_order, 1e-6,
              "With second_order = False, the forces are linear in q",
              "The element keeps second-order terms when self.second_order is False",
              follows=("rigid-motion",)),
    ],
    "yield-combined": [
        # 48 points each way integrate a kink to the order of 1/48² = 4e-4.
        alone("yield-biaxial", biaxial.cycle, 2e-3,
              "Stretching with bending about both axes follows the bilinear law in every fibre",
              "The yielded forces are wrong when the element bends about both axes",
              checks.without_fibres, follows=("yield-bending", "yield-combined", "mirror")),
    ],
    "snap-back": [
        in_frames("large-turns", convergence.large_turns, ORDER_TOLERANCE,
                  "It converges at its order to a helix of ten radians",
                  "The element does not converge at its order in large turns", SOLVABLE,
                  follows=("order",)),
        in_frames("lateral-buckling", convergence.lateral_buckling, ORDER_TOLERANCE,
                  "It converges at its order to the moment at which a beam buckles sideways",
                  "The element does not converge at its order in lateral buckling", SOLVABLE,
                  follows=("order", "large-turns")),
    ],
}
# fmt: on


def _in_space() -> Iterator[Check]:
    made: dict[str, Check] = {}
    for check in checks.CHECKS:
        assert isinstance(check.probe, OnTheRig | InFrames)
        probe: Any = check.probe.probe
        if check.name == "points-along":
            repeated = [made[name] for name in checks.AT_EACH_COUNT]
            probe = partial(points_along.points_along, repeated, repeated[:2])
        elif check.name not in _WHOLE:
            probe = partial(in_each_plane, probe)
        claim = check.claim.replace("three modes", "six modes")
        made[check.name] = replace(check, probe=replace(check.probe, probe=probe), claim=claim)
        yield from (made[check.name], *_ADDED.get(check.name, ()))


CHECKS_IN_SPACE = tuple(_in_space())
