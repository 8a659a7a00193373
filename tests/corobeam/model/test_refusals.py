"""A faulty model is refused with one line for each fault, which starts with its key."""

import math
import re

import pytest

import corobeam
from frames import cantilever, member, rectangle, solve

PATH = {"type": "path", "until": {"load_factor": 1}}
SPACE = {
    "nodes": {"root": [0, 0, 0], "tip": [1, 0, 0]},
    "sections.s": rectangle(1, 1),
}
PLASTIC = {"materials.m.yield_stress": 1, "sections.s": rectangle(1, 1)}


def changed(changes):
    """A sound cantilever, with the values at some dotted keys replaced."""
    keys = cantilever(1, [{"node": "tip", "fy": -1}]) | {"supports": {"root": {"fixed": ["ux"]}}}
    for place, value in changes.items():
        *tables, last = place.split(".")
        table = keys
        for name in tables:
            table = table[name]
        table[last] = value
    return keys


def faults(changes):
    with pytest.raises(corobeam.InputError) as refusal:
        corobeam.Model(**changed(changes))
    return refusal.value.faults


def on_beam(**keys):
    return {"loads": [{"member": "beam", **keys}]}


REFUSALS = [
    ({"titel": "x"}, "titel: unknown key; did you mean 'title'"),
    ({"title": 3}, "title: 3 is not text"),
    ({"format": 0}, "format: 0 is not known; write 1"),
    ({"nodes.tip": [0, 0]}, "members.beam.nodes: the member has zero length"),
    ({"nodes.tip": [1]}, "nodes.tip: there are 1 coordinates"),
    ({"nodes.tip": [1, 5, 0]}, "nodes.tip: there are 3 coordinates where other nodes have 2"),
    (SPACE | {"nodes": SPACE["nodes"] | {"x": [1, 1]}}, "nodes.x: there are 2 coordinates"),
    ({"nodes.tip": [1, math.inf]}, "nodes.tip[2]: inf is not a finite number"),
    ({"nodes.tip": {"1": [1, 0]}}, "nodes.tip: this is not [x, y]; if the name has a dot"),
    ({"nodes.<b>": [1, True]}, 'nodes."<b>"[2]: True is not a number'),
    ({"materials.m": {"EE": 1}}, "materials.m.EE: unknown key; did you mean 'E'"),
    ({"materials.m": {}}, "materials.m.E: this is missing"),
    ({"materials.m": 5}, "materials.m: 5 is not a table"),
    ({"materials.m.E": -1}, "materials.m.E: -1 is not allowed; give a positive number"),
    ({"materials.m.E": math.nan}, "materials.m.E: nan is not a finite number"),
    ({"materials.m.E": "2,1"}, "materials.m.E: '2,1' has a decimal comma"),
    ({"materials.m.E": "200 GPa"}, "materials.m.E: '200 GPa' is not a number"),
    ({"materials.m.E": 1e41}, "materials.m.E: 1e+41 is above the limit"),
    ({"materials.m.e": 2}, "materials.m: E is given twice"),
    ({"materials.m.nu": -1}, "materials.m.nu: -1 is below the limit; give more than -1"),
    ({"materials.m.tangent_modulus": 0.1}, "materials.m: a material that hardens needs a yield"),
    ({"materials.m": {"E": 1, "yield_stress": 1, "tangent_modulus": 1}}, "materials.m: tangent"),
    ({"sections.s": {"shape": "rectangel"}}, "sections.s.shape: 'rectangel' is not known; did"),
    ({"sections.s": {"shape": "circle"}}, 'sections.s: shape "circle" needs diameter'),
    ({"sections.s": rectangle(1, 1, area=1)}, 'sections.s: shape "rectangle" takes width, depth;'),
    ({"sections.s": {"shape": "tube", "diameter": 1, "thickness": 0.6}}, "sections.s: the wall"),
    ({"sections.s": rectangle(1, 1, shape="box", thickness=0.5)}, "sections.s: the walls leave"),
    ({"sections.s": rectangle(1, 1, shape="box", thickness=1e-20)}, "sections.s: a wall is under"),
    ({"sections.s": {"area": 1}}, "sections.s: a beam needs inertia"),
    ({"nodes": SPACE["nodes"]}, "sections.s: a beam needs inertia_y, torsion_constant"),
    ({"members.beam.nodes": ["root", "tips"]}, "members.beam.nodes: there is no node 'tips'; did"),
    ({"members.beam.section": "x"}, "members.beam.section: there is no section 'x'; use one of s"),
    ({"members.beam.material": "M"}, "members.beam.material: there is no material 'M'; did you"),
    ({"members.beam.elements": 2.0}, "members.beam.elements: 2.0 is not a whole number"),
    ({"members.beam.elements": 0}, "members.beam.elements: 0 is not allowed"),
    ({"members.beam.hinges": ["start"]}, "members.beam: hinges: 'start' is not an end"),
    (SPACE | {"members.beam.orientation": [2, 0, 0]}, "members.beam.orientation: this lies along"),
    ({"supports.base": {}}, "supports.base: there is no node 'base'"),
    ({"supports.tip": {"fixed": "uy"}}, "supports.tip.fixed: 'uy' is not a list"),
    ({"supports.tip": {"springs": {"y": 1}}}, "supports.tip.springs.y: 'y' is not known; did you"),
    ({"supports.tip": {"springs": {"uy": -1}}}, "supports.tip.springs.uy: -1 is below the limit"),
    ({"supports.tip": {"springs": {"uy": 1, "UY": 2}}}, "supports.tip.springs: uy is given twice"),
    ({"supports.tip": {"settlement": {"uy": 1}}}, "supports.tip: settlement of uy needs it"),
    ({"supports.root.springs": {"ux": 1}}, "supports.root: ux is fixed and has a spring too"),
    ({"loads": {"node": "tip"}}, "loads: this is a list of tables; head each with [[loads]]"),
    ({"loads": [{"fy": 1}]}, "loads[1]: a load acts on a node or on a member"),
    ({"loads": [{"node": "tip", "q": 1}]}, "loads[1]: a load on a node takes no q"),
    ({"loads": [{"member": "bean", "q": 1}]}, "loads[1]: there is no member 'bean'"),
    (on_beam(fy=1), "loads[1]: a load on a member needs q, or forces and the distance"),
    (on_beam(q=1, constant="yes"), "loads[1].constant: 'yes' is neither true nor false"),
    (on_beam(q=1, fy=1), "loads[1]: a load with q takes no fy"),
    (on_beam(q=[[0, "x"], [1, 1]]), "loads[1].q[1][2]: 'x' is not a number"),
    (on_beam(q=[[0, 1]]), "loads[1].q: there are too few entries"),
    (on_beam(q=[[1, 1], [0, 1]]), "loads[1]: distances along the member must increase"),
    (on_beam(q=[[0, 1], [1, 1]], span=[0, 1]), "loads[1]: a table of q gives its own distances"),
    (on_beam(q=1, span=[0, 2]), "loads[1]: the load lies off the member"),
    (on_beam(at=-1, fy=1), "loads[1]: the load lies off the member"),
    (on_beam(q=1, direction="axial", per="projection"), 'loads[1]: per = "projection" needs'),
    ({"analysis": {"type": "path"}}, "analysis: a path needs an end"),
    ({"analysis": PATH | {"until": {"top.uy": 1}}}, "analysis.until: there is no node 'top'"),
    ({"analysis": PATH | {"until": {"tip.uz": 1}}}, "analysis.until: 'tip.uz' is not known"),
    ({"analysis": PATH | {"until": {"tip.uy": 1, "tip.ux": 1}}}, "analysis.until[1]: there are 2"),
    ({"analysis": PATH | {"until": {"tip.uy": 1, "tip.UY": 2}}}, "analysis.until[1]: tip.uy is"),
    ({"analysis": PATH | {"until": {"tip.uy": 1e-300}}}, 'analysis.until[1]."tip.uy": 1e-300 is'),
    ({"analysis": PATH | {"control": "displacement"}}, "analysis: displacement control drives"),
]
UNSUPPORTED = [
    ({"supports.tip": {"fixed": ["uz"]}}, "supports.tip: a plane frame has no uz"),
    ({"loads": [{"node": "tip", "mx": 1}]}, "loads[1]: a plane frame has no mx"),
    (on_beam(q=1, direction="z"), "loads[1]: a plane frame has no z"),
    ({"members.beam.orientation": [0, 0, 1]}, "members.beam.orientation: a plane frame's"),
    (on_beam(q=1) | {"members.beam.type": "truss"}, "loads[1]: a truss bar takes only axial"),
    (SPACE | {"analysis": PATH | {"formulation": "force-based"}}, "analysis.formulation: force-"),
    (PLASTIC, "materials.m.yield_stress: a linear analysis is elastic"),
    (PLASTIC | {"analysis.type": "buckling"}, "materials.m.yield_stress: a buckling analysis is"),
    ({"materials.m.yield_stress": 1, "analysis": PATH}, "sections.s: a beam that yields needs"),
    ({"analysis.until": {"load_factor": 1}}, "analysis: a linear analysis takes no until"),
    ({"analysis.modes": 5}, "analysis: a linear analysis takes no modes"),
    ({"analysis": {"type": "buckling", "step": 1}}, "analysis: a buckling analysis takes no step"),
]
LIMITS = [
    ({"members.beam.elements": 10**12, "analysis": PATH}, "members: there are 1,000,000,000,000"),
    ({"members.beam.elements": 20_001, "analysis.type": "buckling"}, "members: there are 20,001"),
    ({"sections.s": rectangle(1, 1, points=256)}, "sections.s.points: 256 is above the limit"),
    (
        PLASTIC
        | {"sections.s": rectangle(1, 1, points=255), "members.beam.elements": 4000}
        | {"analysis": PATH},
        "sections: there are 2,040,000 Gauss points",
    ),
    (
        PLASTIC
        | {"members.beam.elements": 20_000, "analysis": PATH | {"formulation": "force-based"}},
        "sections: there are 2,100,000 Gauss points",
    ),
    (
        {"loads": on_beam(q=1)["loads"] * 101, "members.beam.elements": 10_000, "analysis": PATH},
        "loads: there are 1,010,000 loads on elements",
    ),
    ({"loads": [None] * 500_001}, "loads: 500,001 entries are past the limit"),
    ({"analysis": PATH | {"max_steps": 10**9}}, "analysis.max_steps: 1000000000 is above"),
    ({"analysis": PATH | {"points_along": 11}}, "analysis.points_along: 11 is above the limit"),
    ({"analysis": {"type": "buckling", "modes": 101}}, "analysis.modes: 101 is above the limit"),
]


def cases(table):
    return pytest.mark.parametrize(
        ("changes", "start"), table, ids=[re.sub(r"\W+", "-", start) for _, start in table]
    )


@cases(REFUSALS + UNSUPPORTED + LIMITS)
def test_one_fault_gives_one_line_with_its_key_and_a_remedy(changes, start):
    [fault] = faults(changes)
    assert fault.startswith(start)
    assert "; " in fault


def test_faults_of_form_and_of_meaning_are_reported_together():
    found = faults(
        {
            "materials.m.E": 0,
            "sections.s.inertial": 1,
            "members.beam.section": "x",
            "supports.tap": {},
            "loads": [{"node": "tip", "fy": "1"}, {"node": "tip", "fz": 1}],
        }
    )
    assert sorted(fault.partition(": ")[0] for fault in found) == [
        "loads[1].fy",
        "loads[2]",
        "materials.m.E",
        "members.beam.section",
        "sections.s.inertial",
        "supports.tap",
    ]


@pytest.mark.parametrize("entry", [member("nowhere", "tip"), {"sectoin": 1}])
def test_thousands_of_faults_are_cut_short(entry):
    nodes = {f"node{i}": [i, 0] for i in range(3000)}
    found = faults({"nodes": nodes, "members": dict.fromkeys(nodes, entry)})
    assert len(found) == 51
    assert found[-1].startswith("there are more faults")


@pytest.mark.parametrize("name", ["a\nb", "\x1b[2J", "a\u2028b", "x" * 100_000], ids=len)
def test_a_strange_name_leaves_each_fault_one_short_printable_line(name):
    for fault in faults({"sections": {name: {}}, "members.beam.material": name}):
        assert fault.isprintable()
        assert len(fault) < 700


def test_a_linear_analysis_refuses_a_formulation_class():
    with pytest.raises(corobeam.InputError, match="cannot use Bernoulli"):
        solve(cantilever(1, []), formulation=corobeam.built_in("bernoulli"))


@pytest.mark.parametrize("size", [1e-39, 1e40])
def test_numbers_that_multiply_out_of_range_are_refused(size):
    keys = cantilever(1, [{"node": "tip", "fy": 1e40}], size, rectangle(size, size), {"E": size})
    with pytest.raises(corobeam.InputError, match="check the units"):
        solve(keys)
