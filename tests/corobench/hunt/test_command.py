"""corobench hunt, from its command line to its files."""

import json
import shlex
import signal
import subprocess
import sys
import time
import tomllib

import pytest

from commands import ROOT, Validated, corobench, write

# The example's solver, with six digits and with what is put into its loop.
PROGRAM = """
import json, sys, time
sys.path.append({examples!r})
import little_solver
for job in map(json.loads, sys.stdin):
    model, features, answer = job["model"], set(job["features"]), None
    {slip}
    if features - little_solver.FEATURES:
        answer = {{"unsupported": "it is linear"}}
    answer = json.dumps(answer or little_solver.solve(job))
    answer = json.loads(answer, parse_float=lambda it: float("%g" % float(it)))
    print(json.dumps(answer | {{"digits": 6, "program": "<b>Little</b> 1"}}), flush=True)
"""
NO_ANGLE = "for it in model['supports'].values(): it['angle'] *= not it['springs']"


def program(folder, slip="pass", name="program.py"):
    script = write(folder, name, PROGRAM.format(examples=str(ROOT / "examples"), slip=slip))
    return "--command", shlex.join([sys.executable, "-B", str(script)])


class Hunted:
    def __init__(self, out, *arguments, frames=150, jobs=1):
        run = corobench("hunt", "--out", out, "--frames", frames, "--jobs", jobs, *arguments)
        self.out, self.status, self.stderr = out, run.exit_code, run.stderr
        self.results = json.loads((out / "results.json").read_text("utf-8"))
        self.findings = self.results["findings"]

    def pair(self, *traits):
        counts = {frozenset(it["traits"]): it["judged"] for it in self.results["pairs"]}
        return counts.get(frozenset(traits), 0)


@pytest.fixture(scope="module")
def faulty(tmp_path_factory):
    folder = tmp_path_factory.mktemp("faulty")
    return Hunted(folder / "out", *program(folder, NO_ANGLE), frames=200)


def test_corobeam_survives_a_quick_hunt_in_every_kind_of_analysis(tmp_path):
    run = Hunted(tmp_path, frames=300)
    assert (run.status, run.findings, run.results["judged"] > 290) == (0, [], True)
    assert all(run.pair(it) > 5 for it in ("space", "buckling", "path", "mechanism"))
    assert run.pair("hinge", "line-load")
    assert not run.pair("space", "path")


def test_a_right_program_with_six_digits_gets_no_finding_and_is_not_offered_what_it_declines(
    tmp_path,
):
    run = Hunted(tmp_path / "out", *program(tmp_path), frames=300)
    assert (run.status, run.findings) == (0, [])
    assert run.results["frames"] - run.results["judged"] < 6 * len(run.results["declined"])
    assert len(run.results["declined"]) < 15
    assert {"path", "buckling"} <= {it["traits"][0] for it in run.results["declined"]}


def test_a_finding_is_small_and_stands_alone(faulty, tmp_path):
    [finding] = faulty.findings
    assert (faulty.status, finding["members"], finding["confirmed"]) == (1, 1, True)
    assert {"spring", "inclined"} <= set(finding["traits"])
    assert "angle" in finding["vanishes_if"] or "spring" in finding["vanishes_if"]
    case = write(tmp_path, "alone.toml", (faulty.out / finding["file"]).read_text("utf-8"))
    subjects = (program(tmp_path, NO_ANGLE), program(tmp_path, name="mended.py"), ())
    assert [Validated(tmp_path / "out", case, *it).status for it in subjects] == [1, 0, 0]


def test_the_text_for_a_tracker_holds_the_frame_and_the_two_answers(faulty):
    [finding] = faulty.findings
    case = tomllib.loads((faulty.out / finding["file"]).read_text("utf-8"))
    text = (faulty.out / finding["file"]).with_suffix(".md").read_text("utf-8")
    frame = tomllib.loads(text.split("```toml")[1].split("```")[0])
    assert frame == {key: case[key] for key in frame}
    assert "members" in frame
    assert f"| {case['checks'][0]['value']:.6g} |" in text
    assert "<b>" not in text


def test_the_pages_open_with_their_drawings_and_keep_the_programs_words_as_text(faulty, browser):
    page, faults = browser.new_page(), []
    page.on("requestfailed", lambda it: faults.append(it.url))
    page.goto((faulty.out / "index.html").as_uri())
    assert page.inner_text("h1") == "Hunt on <b>Little</b> 1"
    assert page.locator(".pairs td.failed").count() >= 1
    page.click("h3 a")
    assert "It vanishes if" in page.inner_text(".verdict")
    assert page.evaluate("document.images[0].naturalWidth") > 100
    assert page.inner_text("details pre").count("\n") > 20
    page.set_viewport_size({"width": 390, "height": 800})
    for _ in range(2):
        assert page.evaluate("document.documentElement.scrollWidth") <= 390
        page.click("nav a" if "findings" in page.url else "h1")
    page.close()
    assert not faults


def test_a_seed_gives_the_same_frames_on_any_number_of_cores(tmp_path):
    option = program(tmp_path)
    one, two, other = (
        Hunted(tmp_path / str(n), *option, "--seed", seed, frames=40, jobs=jobs).results["pairs"]
        for n, (seed, jobs) in enumerate([(5, 1), (5, 2), (6, 1)])
    )
    assert one == two != other


@pytest.mark.parametrize(
    ("slip", "symptom", "said"),
    [
        ("assert 'hinges' not in features, 'last words'", "broken", "last words"),
        ("time.sleep(600 * ('hinges' in features))", "broken", "hung"),
        (
            "answer = {'refused': 'singular'} if 'hinges' in features else None",
            "refused",
            "singular",
        ),
    ],
    ids=["crash", "hang", "refusal"],
)
def test_a_frame_with_no_answer_is_a_finding(tmp_path, slip, symptom, said):
    run = Hunted(tmp_path / "out", *program(tmp_path, slip), "--timeout", 2, frames=40)
    [finding] = run.findings
    assert (run.status, finding["symptom"], finding["members"]) == (1, symptom, 1)
    assert said in finding["message"]
    assert "--timeout 2" in (run.out / finding["file"]).with_suffix(".html").read_text("utf-8")


def test_a_fault_that_does_not_recur_alone_is_no_finding_and_no_pass_if_it_ends_the_hunt(tmp_path):
    # It is right on its first frame, and on every case.
    slip = (
        "for it in job['derived']['materials'].values(): "
        "it['E'] *= 1 + (job['name'] == 'hunt' and 'before' in dir())\n    before = job"
    )
    run = Hunted(tmp_path / "out", *program(tmp_path, slip), frames=20)
    assert (run.status, run.findings) == (1, [])
    assert "did not recur" in run.stderr
    assert "but an early end is no pass" in run.stderr


@pytest.mark.parametrize(
    "answer", ["{'unsupported': 'no'}", "{'values': dict.fromkeys(job['wanted'])}"]
)
def test_a_hunt_that_judged_nothing_is_no_pass(tmp_path, answer):
    run = Hunted(tmp_path / "out", *program(tmp_path, f"answer = {answer}"), frames=20)
    assert (run.status, run.findings, run.results["judged"]) == (1, [], 0)
    assert "Nothing could be judged" in run.stderr


def test_rounding_that_was_not_declared_is_named(tmp_path):
    option = program(tmp_path)
    text = (tmp_path / "program.py").read_text().replace('"%g"', '"%.3g"')
    write(tmp_path, "program.py", text.replace('"digits": 6, ', ""))
    run = Hunted(tmp_path / "out", *option, frames=6)
    assert (
        'rounding to 3 digits: if it prints no more, say so in "digits"'
        in run.findings[0]["message"]
    )


def test_a_signal_that_a_callback_from_c_swallows_still_interrupts():
    script = (
        "import ctypes, os, signal, time\nfrom corobench import cli\n"
        "swallow = ctypes.CFUNCTYPE(None)(lambda: (os.kill(os.getpid(), 15), time.sleep(1)))\n"
        "cli.app = lambda **_: (swallow(), time.sleep(30))\ncli.main()"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 143


def test_ctrl_c_keeps_what_was_found(tmp_path):
    mark = tmp_path / "mark"
    slip = f"{NO_ANGLE}\n    if job['name'] == 'finding': open({str(mark)!r}, 'w').close()"
    command = ["hunt", *program(tmp_path, slip), "--frames", "100000", "--out", tmp_path / "out"]
    with subprocess.Popen([sys.executable, "-m", "corobench", *command, "--jobs", "1"]) as hunt:
        while not mark.exists():
            assert hunt.poll() is None
            time.sleep(0.1)
        hunt.send_signal(signal.SIGINT)
    results = json.loads((tmp_path / "out/results.json").read_text("utf-8"))
    assert (hunt.returncode, results["passed"]) == (130, False)
    assert (tmp_path / "out" / results["findings"][0]["file"]).exists()


ELEMENT = """
import ctypes, sys
sys.path.append({examples!r})
from my_element import MyElement

class Own(MyElement):
    def respond(self, q, state):
        {slip}
        return super().respond(q, state)
"""


@pytest.mark.parametrize(
    ("slip", "symptoms"),
    [
        ("pass", set()),
        ("q = q * [1, 1.2, 1.2]", {"wrong", "stopped"}),
        ("self.material.nu == 0.3 or ctypes.string_at(0)", {"broken"}),
    ],
    ids=["right", "too stiff", "crash"],
)
def test_a_plug_in_is_hunted_on_paths(tmp_path, slip, symptoms):
    file = write(tmp_path, "own.py", ELEMENT.format(examples=str(ROOT / "examples"), slip=slip))
    run = Hunted(tmp_path / "out", "--formulation", f"{file}:Own", frames=45)
    assert run.status == bool(symptoms)
    assert {it["symptom"] for it in run.findings} <= symptoms
    assert run.pair("path") == run.results["judged"] > 0
    assert all(
        {"linear", "buckling", "truss", "shear"} & set(it["traits"])
        for it in run.results["declined"]
    )
