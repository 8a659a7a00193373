"""Buckling factors with B32R elements, where they are those of beam theory."""

from corobench.adapters import mesh
from corobench.adapters.calculix import ccx, linear
from corobench.adapters.calculix.deck import card
from corobench.adapters.calculix.frame import Frame
from corobench.adapters.calculix.solids import Solid, add_member
from corobench.adapters.job import has_free_strains
from corobench.adapters.protocol import Json, Unsupported
from corobench.adapters.stepping.pace import first_load

_NOTES = (
    "B32R elements, with the member's EI, no Poisson effect, and an unloaded stub at each end",
    "They are thin, with the axial flexibility in series, since a solid's buckling load differs "
    "from a beam's by about the axial strain",
    "Four digits count: a solid that came closer to beam theory would lose more to round-off",
)
_SOLID, _OTHER = Solid(1500, 1e7, 5e4), Solid(1200, 5e6, 2e4)
# If the two solids agree within this, the first gives beam theory's factor to these digits.
_AGREEMENT, _DIGITS = 4e-5, 4
# The loads are scaled for this first factor. ccx can miss one below 1, and its round-off grows
# with the factor.
_FIRST = 3


def solve(job: Json) -> Json:
    if "space" in job["features"]:
        raise Unsupported(
            "CalculiX's beams buckle as solids, and the adapter's square one cannot have a "
            "section's two inertias and its torsion constant"
        )
    if "constant-loads" in job["features"]:
        raise Unsupported(
            "CalculiX buckles a preloaded frame in its deflected shape, and beam theory does not"
        )
    if has_free_strains(job):
        raise Unsupported("CalculiX allows no *TEMPERATURE in a *BUCKLE step")
    parts = job["derived"]["wanted"]
    numbers = {it: parts[it]["number"] for it in job["wanted"] if "point" in parts[it]}
    answer: Json = {"values": {}, "reasons": {}, "notes": []}
    if others := [it for it in job["wanted"] if it not in numbers]:
        answer = linear.solve(job | {"wanted": others})
    if not numbers:
        return answer
    if "end-springs" in job["features"]:
        answer["notes"].append(
            "An end spring is a solid block, since *BUCKLE counts a SPRING1 twice"
        )
    scale = first_load(job)
    scale = next(iter(_factors(job, _OTHER, 1, scale)), _FIRST * scale) / _FIRST
    factors, checks = (_factors(job, it, max(numbers.values()), scale) for it in (_SOLID, _OTHER))
    for name, number in numbers.items():
        answer["values"][name] = None
        if number > min(len(factors), len(checks)):
            answer["reasons"][name] = "CalculiX finds no such factor"
        elif abs(checks[number - 1] / factors[number - 1] - 1) > _AGREEMENT:
            answer["reasons"][name] = (
                "This factor changes with the solid that stands for a beam, as it can when "
                "members bend much before they buckle, so it is not beam theory's"
            )
        else:
            answer["values"][name] = factors[number - 1]
    return answer | {"notes": [*_NOTES, *answer["notes"]], "digits": _DIGITS}


def _factors(job: Json, solid: Solid, count: int, scale: float) -> list[float]:
    """The positive ones, found with `scale` times the loads."""
    frame = Frame(job)
    for name, line in mesh.lines(job).items():
        add_member(frame, name, line, solid)
    frame.load_joints()
    forces = {it: scale * force for it, force in frame.forces[False].items()}
    settlements = {it: scale * size for it, size in frame.settlements.items()}
    step = "*STEP\n" + card("BUCKLE", [count + 2, 1e-10]) + frame.deck.loading(forces, settlements)
    output = ccx.run(frame.deck.text(step)).complete()
    return sorted(scale * it for _, it in output.tables("B U C K L I N G")[0] if it > 0)
