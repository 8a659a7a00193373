"""The checks, in the order in which they run."""

from collections.abc import Callable, Iterable
from functools import partial

from corobeam import Formulation
from corobench.audit.probes import (
    accuracy,
    hinges,
    independence,
    interpolation,
    invariance,
    locking,
    patches,
    points_along,
    purity,
    rigidity,
    tangents,
    units,
    yielding,
)
from corobench.audit.probes.rig import InFrames, OnTheRig, Rig
from corobench.audit.records import Check, Sample, Sweep
from corobench.judge.studies import ORDER_TOLERANCE

ELEMENT, FRAMES, CATALOGUE = "The element alone", "Small frames", "The catalogue"
# A displacement of order L is good to 1e-16, which is 1e-13 of a strain of 1e-3. An element that
# is stiff in shear magnifies that a hundred times, and a hundred more is the margin.
ROUND_OFF = 1e-9
# Two runs of an element's own iteration need not stop at the same place.
_ITERATED = 1e-6
PURE = ("interface", "committed-state", "independence")
_STIFFNESS = ("axial-stiffness", "bending-stiffness")
_TANGENTS = ("elastic-tangent", "yielded-tangent")
#: Without these no path can be followed, or it crawls, or its result is left to chance.
SOLVABLE = (*PURE, "rigid-motion", "zero-energy-modes", *_TANGENTS, "tangent-range", "symmetry")


def _if_elastic(element: type[Formulation]) -> str:
    return "" if element.plastic else "the element is elastic only"


def without_fibres(element: type[Formulation]) -> str:
    fibres = element.axial_interaction and not element.plastic_hinges
    return _if_elastic(element) or ("" if fibres else "the element declares a simpler yielding")


def _without_shear(element: type[Formulation]) -> str:
    return "" if element.shear_flexible else "the element has no shear strain"


def _if_unsymmetric(element: type[Formulation]) -> str:
    return "" if element.symmetric else "the element declares that its tangent is unsymmetric"


def _with_one_point(element: type[Formulation]) -> str:
    return "" if element.points_along > 1 else "the element always has one point along"


def alone(
    name: str,
    probe: Callable[[Rig], Iterable[Sample]],
    tolerance: float,
    claim: str,
    defect: str,
    unless: Callable[[type[Formulation]], str] = lambda _: "",
    needs: tuple[str, ...] = PURE,
    follows: tuple[str, ...] = (),
) -> Check:
    """A check of the element alone. An absolute tolerance can make any of the others fail."""
    follows = follows if name == "units" else ("units", *follows)
    on_the_rig = OnTheRig(probe, tolerance)
    return Check(name, ELEMENT, on_the_rig, tolerance, claim, defect, needs, unless, follows)


def in_frames(
    name: str,
    probe: Callable[[Rig], Iterable[Sample | Sweep]],
    tolerance: float,
    claim: str,
    defect: str,
    needs: tuple[str, ...],
    follows: tuple[str, ...] = (),
) -> Check:
    return Check(name, FRAMES, InFrames(probe), tolerance, claim, defect, needs, follows=follows)


# fmt: off
_ALONE = (
    alone("interface", purity.interface, 0,
          "It runs, returns finite arrays of the right shapes, and leaves its inputs alone",
          "The plug-in breaks the interface", needs=()),
    alone("committed-state", purity.committed_state, ROUND_OFF,
          "A trial that is not committed leaves no trace",
          "The element keeps history outside the state that it returns", needs=PURE[:1]),
    alone("independence", independence.independence, ROUND_OFF,
          "It does not depend on the other sections and materials that are in use",
          "Elements share data, as in a cache whose key leaves something out", needs=PURE[:2]),
    alone("units", units.units, _ITERATED,
          "The forces and the tangent are the same in any units",
          "The element depends on the units, as when a tolerance is absolute"),
    alone("repeated-step", purity.repeated_step, _ITERATED,
          "Applying the same deformation again changes nothing",
          "The state changes when the same deformation is applied twice"),
    # Of EA. Round-off in an angle of 21 radians is 4e-15.
    alone("rigid-motion", invariance.rigid_motion, 1e-12,
          "Rigid motion, through several turns, causes no force",
          "Rigid motion causes a force"),
    alone("zero-energy-modes", invariance.zero_energy_modes, 0,
          "Exactly three modes have no energy, and none has less",
          "The element has a spurious mode", follows=("elastic-tangent",)),
    alone("direction", invariance.direction, ROUND_OFF,
          "The forces turn with the element",
          "The forces depend on the element's direction"),
    alone("node-order", invariance.node_order, ROUND_OFF,
          "The forces do not depend on which node is first",
          "The element's two ends behave differently"),
    # Here and in the next five, the strains are so small, or the element so short or so slender,
    # that what a sound one may add is at most a fifth of the tolerance.
    alone("axial-stiffness", rigidity.axial, 1e-6,
          "A small stretch meets EA",
          "The axial stiffness is wrong"),
    alone("bending-stiffness", rigidity.bending, 1e-6,
          "A small uniform curvature meets EI",
          "The bending stiffness is wrong"),
    alone("transverse-stiffness", rigidity.transverse, 1e-6,
          "A small shear force meets EI, or κGA in an element with shear strain",
          "The stiffness against a shear force is wrong, or shear_flexible is",
          follows=("bending-stiffness",)),
    alone("shear-coefficient", interpolation.shear_coefficient, 1e-6,
          "At every length, shear and bending combine as in a known interpolation",
          "A coefficient of shear is wrong, which shows on a coarse mesh",
          _without_shear, follows=("bending-stiffness", "transverse-stiffness")),
    alone("bowing", interpolation.bowing, 1e-4,
          "Bending shortens the chord as in a known interpolation, or not at all",
          "A coefficient of bowing is wrong, which shows on a coarse mesh",
          follows=("rigid-motion", "node-order", *_STIFFNESS)),
    alone("rod", interpolation.rod, 1e-6,
          "It converges to Reissner's rod, or to the rod whose shear strain is an angle",
          "At finite strain the element is neither of the two rods with shear",
          _without_shear, follows=("node-order", *_STIFFNESS, "transverse-stiffness", "bowing")),
    # Strains reach 4e-7, and measures of strain differ by about that.
    alone("yield-stretching", yielding.stretching, 1e-5,
          "A cycle of stretching follows the bilinear law, with each hardening rule",
          "The yielded axial force is wrong (if elastic, set plastic = False)",
          _if_elastic, follows=("repeated-step", "rigid-motion", "axial-stiffness")),
    # 255 points integrate a kink to the order of 1/255² = 2e-5, here and in yield-combined.
    alone("yield-bending", yielding.bending, 2e-4,
          "A cycle of bending follows the bilinear law, in fibres or in hinges as it declares",
          "The yielded moment is wrong (if it yields in hinges, and only then, set "
          "plastic_hinges = True)",
          _if_elastic,
          follows=("repeated-step", "node-order", "bending-stiffness", "yield-stretching")),
    # The elastic core takes 1e-4 off the plastic forces.
    alone("interaction", hinges.interaction, 1e-3,
          "An axial force lowers the plastic moment, unless it declares otherwise",
          "The interaction of axial force and moment in yielding is wrong (if it is meant to have "
          "none, and only then, set axial_interaction = False)",
          _if_elastic, follows=("repeated-step", "node-order", *_STIFFNESS, "yield-stretching")),
    alone("yield-combined", yielding.combined, 2e-4,
          "A cycle of stretching with bending follows the bilinear law in every fibre",
          "The yielded forces are wrong when stretching and bending combine",
          without_fibres, follows=("interaction", "yield-stretching", "yield-bending")),
    alone("symmetry", tangents.symmetry, ROUND_OFF,
          "The tangent is symmetric, elastic and yielded",
          "The tangent is not symmetric (if it is meant so, set symmetric = False)",
          _if_unsymmetric, follows=_TANGENTS),
    # Central differences leave about 1e-8, of truncation and of round-off.
    alone("elastic-tangent", tangents.elastic_tangent, 1e-6,
          "The elastic tangent is the derivative of the forces",
          "The elastic tangent is not the derivative of the forces"),
    alone("yielded-tangent", tangents.yielded_tangent, 1e-6,
          "The yielded tangent is the derivative of the forces",
          "The yielded tangent is not the derivative of the forces",
          _if_elastic, follows=_TANGENTS[:1]),
    # Differences at a strain of 1e-7 may lose 1e-5, and a yielded fibre may keep some stiffness.
    alone("tangent-range", tangents.tangent_range, 1e-3,
          "The tangent holds at rest, at tiny strains, when slender, and far beyond yield",
          "The tangent is not the derivative of the forces everywhere, so some paths would crawl",
          follows=_TANGENTS),
    # The shortfall from a rate of 2. A wrong tangent gives a rate of 1.
    alone("newton-rate", tangents.newton_rate, ORDER_TOLERANCE,
          "Newton's method converges quadratically, elastic and yielded",
          "Newton's method loses its quadratic rate",
          needs=(*PURE, "zero-energy-modes"), follows=(*_TANGENTS, "tangent-range")),
)
AT_EACH_COUNT = (
    *_STIFFNESS, "transverse-stiffness", "shear-coefficient", "bowing", "node-order",
    "repeated-step", "yield-combined", *_TANGENTS,
)
_REPEATED = [check for name in AT_EACH_COUNT for check in _ALONE if check.name == name]
CHECKS = (
    *_ALONE,
    alone("points-along", partial(points_along.points_along, _REPEATED, _REPEATED[:2]), 1,
          "It is as sound with any points_along from 2 to 10",
          "The element is wrong with another number of points along it",
          _with_one_point, needs=(*PURE, *AT_EACH_COUNT)),
    # In both patches, linear theory is out by the strain, 1e-8.
    in_frames("stretching-patch", patches.stretching, 1e-6,
              "Unequal elements take a uniform strain exactly",
              "The patch test for stretching fails", SOLVABLE),
    in_frames("bending-patch", patches.bending, 1e-6,
              "Unequal elements take a uniform curvature exactly",
              "The patch test for bending fails", SOLVABLE),
    # Eight linear elements that do not lock are short by 1/(4·8²) = 0.004.
    in_frames("shear-locking", locking.shear, 0.01,
              "It does not stiffen under a small load, for length/depth from 10 to 10,000",
              "The element is too stiff under a small load, as when it locks in shear",
              SOLVABLE),
    # Round-off is about 1e-16 × 10,000².
    in_frames("membrane-locking", locking.membrane, 1e-6,
              "It does not stiffen in large deflection, for length/depth from 10 to 10,000",
              "The element is too stiff in large deflection, as when its membrane strain locks",
              (*SOLVABLE, "shear-locking")),
    in_frames("order", accuracy.order, ORDER_TOLERANCE,
              "It converges to exact solutions at the order that it claims",
              "The element does not converge at its order", SOLVABLE,
              follows=("shear-locking", "membrane-locking")),
    # Eighty elements of second order are out by 0.001 to 0.003.
    in_frames("snap-back", accuracy.snap_back, 0.01,
              "The Lee frame is followed through its snap-back",
              "The path through the snap-back is wrong", SOLVABLE,
              follows=("shear-locking", "membrane-locking", "order")),
)
# fmt: on
