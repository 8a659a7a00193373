"""The models that both programs solve."""

import math
from itertools import product
from typing import Any

from corobeam import Model

#: A node of the steel frame, and how far it is pushed, in m.
ROOF, SWAY = "n0_10", 0.3
_SECTION = {"section": "s", "material": "m"}
_CLAMP = {"fixed": ["ux", "uy", "uz", "rx", "ry", "rz"]}
_BY_LOAD = {"type": "path", "control": "load", "step": 0.05, "until": {"load_factor": 1}}


def lee(elements: int, formulation: str, deflection: float, *, plastic: bool = False) -> Model:
    """The Lee frame, until its load has moved down by `deflection`. It takes tens of elements."""
    yielding = {"yield_stress": 10.44, "tangent_modulus": 72, "hardening": "kinematic"}
    tenth, pin = elements // 10, {"fixed": ["ux", "uy"]}
    return Model(
        nodes={"base": [0, 0], "knee": [0, 120], "load": [24, 120], "end": [120, 120]},
        materials={"m": {"E": 720, **(yielding if plastic else {})}},
        sections={"s": {"shape": "rectangle", "width": 3, "depth": 2, "points": 15}},
        members={
            "column": {"nodes": ["base", "knee"], "elements": 5 * tenth, **_SECTION},
            "stub": {"nodes": ["knee", "load"], "elements": tenth, **_SECTION},
            "beam": {"nodes": ["load", "end"], "elements": 4 * tenth, **_SECTION},
        },
        supports={"base": pin, "end": pin},
        loads=[{"node": "load", "fy": -1}],
        analysis={"type": "path", "formulation": formulation, "until": {"load.uy": -deflection}},
    )


def building(bays: int, storeys: int) -> Model:
    """A linear steel frame in kN and m, with gravity on every joint and wind on one side."""
    floors, lines = range(1, storeys + 1), range(bays + 1)
    ends = [(f"n{i}_{j - 1}", f"n{i}_{j}") for j in floors for i in lines]
    ends += [(f"n{i - 1}_{j}", f"n{i}_{j}") for j in floors for i in lines[1:]]
    loads: list[dict[str, Any]] = [
        {"node": f"n{i}_{j}", "fx": 0 if i else 10, "fy": -50} for j in floors for i in lines
    ]
    return Model(
        nodes={f"n{i}_{j}": [6 * i, 3.5 * j] for j in range(storeys + 1) for i in lines},
        materials={"m": {"E": 2.1e8}},
        sections={"s": {"area": 0.02, "inertia": 5e-4}},
        members={f"m{index}": {"nodes": pair, **_SECTION} for index, pair in enumerate(ends)},
        supports={f"n{i}_0": {"fixed": ["ux", "uy", "rz"]} for i in lines},
        loads=loads,
    )


def building_in_space(bays: int) -> Model:
    """The same in space, with as many storeys as bays each way. No order gives it a narrow band."""
    names = {it: "n{}_{}_{}".format(*it) for it in product(range(bays + 1), repeat=3)}
    ends = [
        (names[before], name)
        for (j, i, k), name in names.items()
        for before in ((j - 1, i, k), (j, i - 1, k), (j, i, k - 1))
        if j and before in names
    ]
    loads: list[dict[str, Any]] = [
        {"node": name, "fx": 0 if i else 10, "fy": -50, "fz": 0 if k else i}
        for (j, i, k), name in names.items()
        if j
    ]
    return Model(
        nodes={name: [6 * i, 3.5 * j, 5 * k] for (j, i, k), name in names.items()},
        materials={"m": {"E": 2.1e8}},
        sections={
            "s": {"area": 0.02, "inertia": 5e-4, "inertia_y": 5e-4, "torsion_constant": 8e-4}
        },
        members={f"m{index}": {"nodes": pair, **_SECTION} for index, pair in enumerate(ends)},
        supports={name: _CLAMP for (j, _, _), name in names.items() if not j},
        loads=loads,
    )


def steel_frame(mesh: tuple[int, int], points: int, **analysis: Any) -> Model:
    """Ten storeys and three bays in kN and m, perfectly plastic, until just past the peak.

    The spans, the steel and the loads are those of the case six-storey-frame. `mesh` is the
    elements in a column and in a beam.
    """
    plates = ("depth", "width", "web_thickness", "flange_thickness")
    sizes = {
        "column0": (0.32, 0.30, 0.012, 0.020),
        "column1": (0.26, 0.26, 0.010, 0.018),
        "column2": (0.20, 0.20, 0.009, 0.015),
        "beam0": (0.40, 0.18, 0.009, 0.014),
        "beam1": (0.36, 0.17, 0.008, 0.013),
        "beam2": (0.30, 0.15, 0.007, 0.011),
    }
    floors, lines = range(1, 11), range(4)
    columns = {f"c{i}_{j}": (f"n{i}_{j - 1}", f"n{i}_{j}", j) for j in floors for i in lines}
    beams = {f"b{i}_{j}": (f"n{i - 1}_{j}", f"n{i}_{j}", j) for j in floors for i in lines[1:]}
    loads: list[dict[str, Any]] = [
        *({"node": f"n0_{j}", "fx": 20.44 if j < 10 else 10.23} for j in floors),
        *({"member": it, "q": -49.1 if j < 10 else -31.7} for it, (*_, j) in beams.items()),
    ]
    return Model(
        nodes={f"n{i}_{j}": [6 * i, 3.75 * j] for j in range(11) for i in lines},
        materials={"m": {"E": 205e6, "yield_stress": 235e3}},
        sections={
            name: {"shape": "i-beam", "points": points, **dict(zip(plates, it, strict=True))}
            for name, it in sizes.items()
        },
        members={
            name: {
                "nodes": ends,
                "section": f"{kind}{j // 4}",
                "material": "m",
                "elements": elements,
            }
            for kind, members, elements in (("column", columns, mesh[0]), ("beam", beams, mesh[1]))
            for name, (*ends, j) in members.items()
        },
        supports={f"n{i}_0": {"fixed": ["ux", "uy", "rz"]} for i in lines},
        loads=loads,
        analysis={"type": "path", "until": {f"{ROOF}.ux": SWAY}} | analysis,
    )


def bend(elements: int) -> Model:
    """The 45-degree bend, under its tip load of 600."""
    tip, middle = (
        [100 - 100 * math.cos(it), 100 * math.sin(it), 0] for it in (math.pi / 4, math.pi / 8)
    )
    arc = {"nodes": ["root", "load"], "through": middle, "elements": elements, **_SECTION}
    return Model(
        nodes={"root": [0, 0, 0], "load": tip},
        materials={"m": {"E": 1e7, "nu": 0}},
        sections={
            "s": {"area": 1, "inertia": 1 / 12, "inertia_y": 1 / 12, "torsion_constant": 1 / 6}
        },
        members={"arc": arc},
        supports={"root": _CLAMP},
        loads=[{"node": "load", "fz": 600}],
        analysis=_BY_LOAD,
    )


def dome(rings: int, elements: int) -> Model:
    """A shallow dome of steel tubes in triangles, in kN and m, with a load on one half."""
    grid = [(i, j) for i in range(-rings, rings + 1) for j in range(-rings, rings + 1)]
    ring = {(i, j): it for i, j in grid if (it := max(abs(i), abs(j), abs(i + j))) <= rings}
    names = {(i, j): f"n{i}_{j}" for i, j in ring}
    places = {(i, j): (20 * (i + j / 2) / rings, 10 * math.sqrt(3) * j / rings) for i, j in ring}
    ends = [
        (name, names[i + a, j + b])
        for (i, j), name in names.items()
        for a, b in ((1, 0), (0, 1), (-1, 1))
        if (i + a, j + b) in names
    ]
    return Model(
        nodes={names[it]: [x, 5 - (x**2 + z**2) / 80, z] for it, (x, z) in places.items()},
        materials={"m": {"E": 2.1e8}},
        sections={"s": {"shape": "tube", "diameter": 0.16, "thickness": 0.008}},
        members={
            f"m{k}": {"nodes": it, "elements": elements, **_SECTION} for k, it in enumerate(ends)
        },
        supports={names[it]: {"fixed": ["ux", "uy", "uz"]} for it in ring if ring[it] == rings},
        loads=[
            {"node": names[it], "fy": -1500 / rings**2} for it, (x, _) in places.items() if x > 0
        ],
        analysis=_BY_LOAD,
    )
