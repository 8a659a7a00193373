"""The path of a truss, in increments of the load or of one displacement.

CalculiX has no arc length. Its solids, T3D2 among them, are linear in Green's strain, and a bar in
the stretch, which differ by about the strain. So a bar is an axial spring.
"""

from itertools import pairwise

import numpy as np

from corobench.adapters import mesh
from corobench.adapters.calculix import ccx
from corobench.adapters.calculix.deck import Freedom, Sum, card, probed
from corobench.adapters.calculix.frame import NOTE, Frame
from corobench.adapters.job import Floats, has_free_strains, material_of, section_of
from corobench.adapters.protocol import Json, Unsupported, answer_of

_NOTES = ["SPRINGA elements, since T3D2 is linear in Green's strain and not in the stretch", NOTE]
_ROWS = 200
# The strain at which the table of a bar that goes slack ends.
_REACH = 100
_STEP = (
    "*STEP,NLGEOM,INC=100000\n"
    + card("CONTROLS,PARAMETERS=FIELD", [1e-7, 1e-6, "", "", 1e-7, 1e-30, 1e-6, 1e-30])
    + card("STATIC", [1 / _ROWS, 1, 1e-6, 1 / _ROWS])
)


def solve(job: Json) -> Json:
    if any(it["type"] == "beam" for it in job["model"]["members"].values()):
        raise Unsupported(
            "CalculiX's beams on a path are solids, which differ from beam theory by about the "
            "strain. Ones that are thin enough to hide that converge too slowly to be judged"
        )
    if "yielding" in job["features"]:
        raise Unsupported("CalculiX's bars yield only as solids, in a theory of finite strain")
    if "small-geometry" in job["features"]:
        raise Unsupported("The adapter drives CalculiX along a path only with NLGEOM")
    if has_free_strains(job):
        raise Unsupported("SPRINGA, which is a bar on a path, takes no thermal strain")
    frame = Frame(job)
    for name, line in mesh.lines(job).items():
        _add_bar(frame, name, line)
    frame.load_joints()
    sources = {it: _source(frame, it) for it in job["wanted"] if it != "load_factor"}
    reasons = {name: it for name, it in sources.items() if isinstance(it, str)}
    probes = {name: frame.deck.probe(it) for name, it in sources.items() if not isinstance(it, str)}
    steps, factors = _steps(frame, probes)
    output = ccx.run(frame.deck.text(*steps))
    rows = probed(output)
    if not frame.forces[True]:
        rows.insert(0, dict.fromkeys(probes.values(), 0.0))
    values = {name: [row[it] for row in rows] for name, it in probes.items()}
    answer = answer_of({"load_factor": factors[: len(rows)]} | values | reasons) | {"notes": _NOTES}
    return answer | ({"stopped": output.error} if output.error else {})


def _source(frame: Frame, name: str) -> Sum | str:
    """What to probe, or why there is nothing."""
    parts = frame.job["derived"]["wanted"][name]
    if "point" in parts or not {"node", "member"} & set(parts):
        return "CalculiX does not report the stability of a state"
    if "member" in parts:
        return "CalculiX prints no axial force of a bar"
    return frame.at_joint(parts["node"], parts["field"])


def _steps(frame: Frame, probes: dict[str, int]) -> tuple[list[str], list[float]]:
    """Each stage's cards, and the load factors of the rows, unless a new probe measures them."""
    analysis, deck = frame.job["model"]["analysis"], frame.deck
    held, forces = frame.forces[True], frame.forces[False]
    [control, *others] = {name for stage in analysis["until"] for name in stage}
    if others:
        raise Unsupported("CalculiX may leap to another branch when the control changes")
    if control != "load_factor":
        foot, probes["load_factor"] = _jack(frame, control)
    steps, factors, goals = [], [0.0], [it[control] for it in analysis["until"]]
    if held:
        loading = deck.loading(held, dict.fromkeys(frame.settlements, 0.0), "FREQUENCY=9999")
        steps.append(_STEP + loading)
    marks = np.array(analysis.get("stations", {}).get(control, ()))
    for number, (start, goal) in enumerate(pairwise([0.0, *goals])):
        times = _times((marks - start) / (goal - start or 1))
        deck.add(f"TIME POINTS,NAME=ROWS{number}", *([it] for it in times))
        if control == "load_factor":
            loads = {it: held.get(it, 0) + goal * forces.get(it, 0) for it in held | forces}
            movements = {it: goal * size for it, size in frame.settlements.items()}
        else:
            loads, movements = {}, {foot: goal}
        steps.append(_STEP + deck.loading(loads, movements, f"TIME POINTS=ROWS{number}"))
        factors += [start * (1 - it) + goal * it for it in times]
    return steps, factors


def _jack(frame: Frame, control: str) -> tuple[Freedom, int]:
    """Put a jack in the place of the one load. Returns its foot, and the load factor's probe."""
    joint, _, field = control.rpartition(".")
    loads = {it: force for it, force in frame.forces[False].items() if force}
    alone = len(loads) == 1 and not frame.settlements and not frame.forces[True]
    if not alone or frame.at_joint(joint, field) != dict.fromkeys(loads, 1.0):
        raise Unsupported(
            "CalculiX has no arc length, and can drive a displacement only in place of the one load"
        )
    [(freedom, force)] = loads.items()
    (gap, exerted), foot = frame.gauge(0), frame.deck.unknown()
    frame.deck.tie(freedom, gap | {foot: 1.0})
    return foot, frame.deck.probe({it: factor / force for it, factor in exerted.items()})


def _times(marks: Floats) -> list[float]:
    """The shares of a stage at which to print: the stations, and others in the gaps."""
    marks = np.unique(np.append(marks[(marks > 1e-6) & (marks < 1 - 1e-6)], 1.0))
    equal = np.arange(1, _ROWS) / _ROWS
    apart = np.abs(equal[:, None] - marks).min(axis=1) > 0.5 / _ROWS
    return sorted([*marks.tolist(), *equal[apart].tolist()])


def _add_bar(frame: Frame, name: str, line: mesh.Line) -> None:
    deck, material, section = frame.deck, material_of(frame.job, name), section_of(frame.job, name)
    nodes = [deck.node(it) for it in line.points]
    EA, length = material["E"] * section["area"], float(line.cuts[-1])
    if acts := frame.job["model"]["members"][name].get("acts"):
        pull, push = (EA * (acts == it) for it in ("tension", "compression"))
        table = (-push, -length), (0.0, 0.0), (_REACH * pull, _REACH * length)
        deck.add(f"SPRING,ELSET={deck.elements('SPRINGA', [nodes])},NONLINEAR", [], *table)
    else:
        deck.axial_spring(nodes, EA / length)
    for end, node in enumerate(nodes):
        joint, _ = frame.joint_at(name, end)
        for i in range(3):
            deck.tie((node, i + 1), joint[i])
        for constant in (True, False):
            forces = line.elements[0].consistent_loads(constant)[end]
            frame.load(joint, line.to_global(forces), constant)
