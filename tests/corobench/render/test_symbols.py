"""What real frames carry is drawn, explained, and said in words."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest

import corobeam
from commands import BAR, STRETCH, Validated, corobench, write
from corobench.render.figures import svg
from corobench.render.figures.diagrams import diagrams
from corobench.render.figures.drawing import drawing
from corobench.render.pages.model_facts import facts
from corobench.render.pages.solution import solution_page
from corobench.render.run_stamp import origin
from corobench.render.sheets.results import sheets

CLAMPED, PINNED = {"fixed": ["ux", "uy", "rz"]}, {"fixed": ["ux", "uy"]}
TIE = {"type": "truss", "acts": "tension"}


def frame(nodes, members, supports, *loads, **analysis):
    """A member's name is its two nodes."""
    return corobeam.Model(
        nodes=nodes,
        materials={"m": {"E": 2e8, "expansion": 1e-5, "weight": 78}},
        sections={"s": {"shape": "rectangle", "width": 0.1, "depth": 0.2}},
        members={
            name: {"nodes": list(name), "section": "s", "material": "m", **keys}
            for name, keys in members.items()
        },
        supports=supports,
        loads=loads,
        analysis={"type": "path" if analysis else "linear", **analysis},
    )


def beam(keys, *loads, far=CLAMPED, **analysis):
    """It runs leftwards, so that its top is below."""
    supports = {"a": CLAMPED, "b": far}
    return frame({"a": [4, 0], "b": [0, 0]}, {"ab": keys}, supports, *loads, **analysis)


def braced(*loads, **analysis):
    """The tie between the supports has no force, and is not slack."""
    nodes = {"a": [0, 0], "b": [0, 4], "c": [6, 4], "d": [6, 0]}
    members = {"ab": {}, "bc": {"type": "truss"}, "cd": {}, "ac": TIE, "bd": TIE, "ad": TIE}
    return frame(nodes, members, {"a": PINNED, "d": PINNED}, *loads, **analysis)


def labels(figure):
    """Each text, with its height on the page."""
    texts = ElementTree.fromstring(figure).findall(".//{*}text")
    return {it.text: -float(it.get("y")) for it in texts}


def files(model):
    return solution_page("frame", model, corobeam.solve(model, check_mesh=False), origin([]))


def points(data):
    """Those of a path of one polyline."""
    return np.cumsum(np.array(re.findall(r"-?\d*\.?\d+", data), float).view(complex))


@pytest.mark.parametrize(
    ("model", "drawn", "said"),
    [
        (beam({}, {"member": "ab", "temperature": -5}), {"ΔT −5", "cooled"}, "temperature −5"),
        (beam({}, {"member": "ab", "misfit": -0.01}), {"0.01 too short"}, "misfit −0.01"),
        (beam({}, {"gravity": [0, -9.81]}), {"self weight × 9.81"}, "self weight"),
        (beam({"releases": {"b": ["uy"]}}), {"shear release"}, "ab: free in uy at b"),
        (beam({"springs": {"a": {"ux": 0}}}), {"axial release"}, "ab: spring ux 0 at a"),
        (
            beam({"springs": {"a": {"rz": 50}, "b": {"rz": 50}}}),
            {"rotational spring", "k 50"},
            "ab: spring rz 50 at both ends",
        ),
        (braced(), {"tension only"}, "ac, bd, ad: tension only"),
        (
            beam({"bow": 0.004}, {"node": "b", "fx": 1}, far={}, until={"load_factor": 1}),
            {"bow 0.004", "bow, not to scale"},
            "ab: bow 0.004",
        ),
        (
            beam({}, {"member": "ab", "q": 1, "direction": "transverse", "follower": True}),
            {"follows the frame as it turns"},
            "follower",
        ),
        (
            # Its width and height are the circle's, which neither a node nor `through` reaches.
            beam({"through": [0, 3], "elements": 6}),
            {"R 2.5", "0.5", "4", "chords, as analysed"},
            "ab: an arc of 253.74° and radius 2.5, as 6 chords",
        ),
    ],
)
def test_each_key_is_in_the_drawing_and_in_the_list_beside_it(model, drawn, said):
    assert drawn <= labels(drawing(model)).keys()
    assert any(said in line for lines in facts(model).values() for line in lines)


def test_the_top_of_a_leftward_member_is_labelled_below_it():
    heights = labels(drawing(beam({}, {"member": "ab", "temperature": [10, 30]})))
    assert heights["ΔT +30"] < heights["ΔT +10"]


def test_a_release_of_rotation_is_drawn_as_the_hinge_that_it_is():
    assert drawing(beam({"releases": {"b": ["rz"]}})) == drawing(beam({"hinges": ["b"]}))


@pytest.mark.parametrize("analysis", [{}, {"until": {"load_factor": 20}}])
def test_round_off_is_not_drawn_where_a_heated_member_is_free_or_is_held(analysis):
    nodes, heat = {"a": [0, 0], "b": [4, 3], "c": [8, 6]}, {"temperature": [10, 30]}
    loads = [{"member": it, **heat} for it in ("ab", "bc")]
    for supports, shown in (({}, ["deformed"]), ({"c": CLAMPED}, ["n", "m"])):
        until = {"until": {"load_factor": 1}} if analysis and supports else analysis
        model = frame(nodes, {"ab": {}, "bc": {}}, {"a": CLAMPED, **supports}, *loads, **until)
        result = corobeam.solve(model, check_mesh=False)
        assert [name for name, *_ in diagrams(model, result)] == shown
        zeros = "Displacements" if supports else "Reactions"
        [table] = [it for it in sheets(model, result) if it.title == zeros]
        assert {cell for row in table.rows for cell in row[1:]} == {"0"}


@pytest.mark.parametrize("analysis", [{}, {"until": {"load_factor": 1}}])
@pytest.mark.parametrize(("push", "slack"), [(10, "bd"), (-10, "ac")])
def test_the_slack_brace_is_listed_and_drawn(analysis, push, slack):
    written = files(braced({"node": "b", "fx": push}, **analysis))
    assert written["slack-bars.csv"].split() == ["member,acts", f"{slack},tension"]
    assert all("slack" in labels(written[it]) for it in ("deformed.svg", "n.svg"))
    assert ("Dashed bars are slack" in written["index.html"]) == bool(analysis)


def test_a_heated_tie_between_walls_is_slack_though_nothing_moves(tmp_path):
    write(tmp_path, "bar.toml", BAR)
    keys = """
    extends = "bar.toml"
    materials.m.expansion = 1
    members.bar = { type = "truss", acts = "tension" }
    supports.tip.fixed = ["ux", "uy"]
    analysis.type = "linear"
    """
    for rise, slack in ((1, True), (-1, False)):
        loads = f'loads = [{{ member = "bar", temperature = {rise} }}]'
        run = corobench("solve", write(tmp_path, "tie.toml", keys, loads))
        assert (run.exit_code, "Slack bars" in run.stdout) == (0, slack)


def test_an_end_that_slips_is_joined_to_its_node():
    for keys, slips in (
        ({"releases": {"b": ["uy"]}}, True),
        ({"springs": {"b": {"rz": 1}}}, False),
    ):
        shape = files(beam(keys, {"member": "ab", "q": -1}))["deformed.svg"]
        assert ("slip from the node" in labels(shape)) == slips


def test_a_follower_force_turns_with_its_node():
    load = {"node": "b", "fy": -1000, "follower": True}
    written = files(beam({"elements": 8}, load, far={}, until={"b.rz": np.pi / 2}))
    [shaft] = re.findall(r'<path stroke="#d55e00"[^>]* d="([^"]*)"', written["shape-4.svg"])
    [way] = np.diff(points(shaft))
    assert way / abs(way) == pytest.approx(1, abs=0.01)  # Down, turned a quarter: to the right.


def test_a_first_order_path_is_called_one():
    load, until = {"node": "b", "fy": -1}, {"load_factor": 1}
    for geometry in ("small", "large"):
        page = files(beam({}, load, far={}, until=until, geometry=geometry))["index.html"]
        assert ("First-order path" in page) == (geometry == "small")
        assert ("equilibrium with the deformed frame" in page) == (geometry == "large")


def test_a_variant_with_other_joints_has_a_drawing_of_its_own(tmp_path):
    variants = "[variants.sprung]\nmembers.bar.springs.root.rz = 5\n"
    variants += "[variants.fine]\nmembers.bar.elements = 2\n"
    run = Validated(tmp_path / "out", write(tmp_path, "a.toml", BAR, variants, STRETCH))
    assert re.findall(r'src="(model.*?)"', run.page) == ["model.svg", "model-2.svg"]


def test_a_shortened_line_stays_within_a_fifth_of_a_point_of_its_curve():
    turns = np.linspace(0, 6, 5000)
    data = svg.polyline(300 + 200j + 150 * np.exp(1j * turns))
    kept = points(data) - (300 + 200j)
    assert np.abs(np.abs([*kept, *(kept[1:] + kept[:-1]) / 2]) - 150).max() < 0.2
    assert kept[-1] == pytest.approx(150 * np.exp(6j), abs=0.08)
    assert len(data) < 5000
