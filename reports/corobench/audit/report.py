"""An audit's page, its files for programs, and its table in the terminal."""

import math
from collections.abc import Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING

from corobench.audit.checks import CATALOGUE, ELEMENT
from corobench.audit.records import Audit, Finding, Sweep
from corobench.render import formatting, terminal, verdict_text
from corobench.render.exports.junit import to_junit
from corobench.render.exports.results_json import FORMAT, to_json
from corobench.render.pages.folder import Folder, Picture
from corobench.render.publishing import Files
from corobench.render.run_stamp import Origin
from corobench.render.templating import page, stylesheet
from corobench.subjects.plug_ins.formulations import IN_SPACE

# pandas and matplotlib are imported where they are used, as a quick audit needs neither.
if TYPE_CHECKING:
    from corobench.render.sheets.sheet import Sheet

FILES = ("index.html", "results.json", "junit.xml")


def report(audit: Audit, origin: Origin) -> Files:
    folder = Folder()
    sweeps = [sweep for finding in audit.findings for sweep in finding.sweeps]
    studies = {
        "Locking": [it for it in sweeps if not it.orders],
        "Observed order": [it for it in sweeps if it.orders],
    }
    html = page(
        "audit.html", root="", origin=origin, audit=audit, headline=headline(audit),
        groups=_groups(audit), catalogue=CATALOGUE, numbers=_numbers,
        studies={
            title: ([_sheet(it) for it in found], _picture(folder, title, found))
            for title, found in studies.items() if found
        },
    )  # fmt: skip
    made = (html, _results(audit, origin), _junit(audit))
    return folder.files | stylesheet() | dict(zip(FILES, made, strict=True))


def headline(audit: Audit) -> str:
    failed, judged = audit.with_status("failed"), audit.with_status("passed", "failed")
    checks = formatting.count(len(judged), "check")
    if audit.quick:
        verdict = f"fails {len(failed)} of" if failed else "passes"
        return (
            f"Not a full audit: {audit.formulation} {verdict} {checks} of the element alone, and "
            "no frame was solved."
        )
    if failed:
        return f"{audit.formulation} fails {len(failed)} of {checks}."
    return f"{audit.formulation} passes all {checks}."


def show(audit: Audit) -> None:
    for group, findings in _groups(audit).items():
        if audit.quick and group != ELEMENT:
            continue
        rows = [(it.name, terminal.status(it.status), *_numbers(it)) for it in findings]
        if group == CATALOGUE:
            terminal.show(("Case", "Verdict", "Tolerance used"), (it[:3] for it in rows), 2, group)
        else:
            terminal.show(("Check", "Verdict", "Error", "Tolerance"), rows, 2, group)
    omitted: dict[str, list[str]] = {}
    for it in audit.with_status("not judged"):
        omitted.setdefault(it.message, []).append(it.name)
    terminal.say(*(f"not judged: {', '.join(names)}: {why}" for why, names in omitted.items()))
    terminal.say(*(f"{it.name}: {it.message}" for it in audit.failures))
    if omitted:
        terminal.say(f"{formatting.count(sum(map(len, omitted.values())), 'check')} not judged.")
    if (other := f"{audit.formulation}-in-space") in IN_SPACE:
        terminal.say(f"This was its plane form. For the other, run: corobench audit {other}")


def _groups(audit: Audit) -> dict[str, list[Finding]]:
    groups: dict[str, list[Finding]] = {}
    for finding in audit.findings:
        groups.setdefault(finding.group, []).append(finding)
    return groups


def _numbers(finding: Finding) -> tuple[str, str]:
    """The error and the tolerance, as they are shown."""
    error, tolerance = finding.error, finding.tolerance
    if finding.status == "not judged":
        return "", ""
    if finding.group == CATALOGUE:
        return verdict_text.used(error), ""
    if 0 < tolerance < 0.01:
        return formatting.scientific(
            error, min(tolerance / 100, formatting.ROUND_OFF)
        ), f"{tolerance:.0e}".replace("e-0", "e-")
    return "–" if math.isnan(error) else f"{error:.{4 if tolerance else 0}f}", f"{tolerance:g}"


def _sheet(sweep: Sweep) -> "Sheet":
    from corobench.render.sheets.sheet import Sheet

    columns = {
        sweep.setting: [f"{it:,}" for it in sweep.settings],
        sweep.quantity: formatting.column(sweep.values, 8 if sweep.orders else 6),
        "Exact": formatting.column(sweep.exact, 8 if sweep.orders else 6),
        "Error": [formatting.scientific(it, 1e-9) for it in sweep.errors],
    }
    if sweep.orders:
        columns["Order"] = ["" if it is None else f"{it:.2f}" for it in sweep.orders]
    rows = tuple(zip(*columns.values(), strict=True))
    return Sheet(sweep.title, tuple(columns), rows, 0, f"Exact: {sweep.source}.")


def _picture(folder: Folder, title: str, sweeps: Sequence[Sweep]) -> Picture:
    from corobench.render.figures.convergence import log_log

    floor = 1e-9
    series = {
        it.title: {
            float(setting): max(abs(error), floor)
            for setting, error in zip(it.settings, it.errors, strict=True)
        }
        for it in sweeps
    }
    svg = log_log(series, (sweeps[0].setting, "Size of the relative error"))
    caption = (
        "Errors below 1e-9 are drawn at it."
        if any(floor in it.values() for it in series.values())
        else ""
    )
    return folder.picture(formatting.slug(title.lower().replace(" ", "-")), caption, svg)


def _results(audit: Audit, origin: Origin) -> str:
    checks = [
        {
            "name": it.name,
            "passed": it.status == "passed",
            "error": it.error,
            "tolerance": it.tolerance,
            "message": it.message,
            "remark": it.remark,
            "follows": it.follows or None,
            "group": it.group,
            "tables": [asdict(sweep) for sweep in it.sweeps],
        }
        for it in audit.with_status("passed", "failed")
    ]
    omitted = [{"name": it.name, "reason": it.message} for it in audit.with_status("not judged")]
    return to_json(
        {
            "format": FORMAT,
            "passed": audit.passed,
            "quick": audit.quick,
            "formulation": audit.formulation,
            "origin": origin.to_dict(),
            "checks": checks,
            "not_judged": omitted,
        }
    )


def _junit(audit: Audit) -> str:
    kinds = {"passed": "", "failed": "failure", "not judged": "skipped"}
    suites = {
        group: [(it.name, kinds[it.status], it.message) for it in findings]
        for group, findings in _groups(audit).items()
    }
    return to_junit(suites)
