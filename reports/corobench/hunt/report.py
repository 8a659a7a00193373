"""A hunt's pages, its files for programs and for trackers, and its lines in the terminal."""

import math
import shlex
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from corobeam import Model
from corobench.hunt.case_file import model_lines, shown_claims
from corobench.hunt.examining import Examined, Reading
from corobench.hunt.frames.frame import analysis_of
from corobench.hunt.frames.traits import TRAITS
from corobench.hunt.records import Finding, Hunt, naming
from corobench.hunt.relations import RELATIONS
from corobench.render import formatting, terminal
from corobench.render.exports.markdown import Code, markdown
from corobench.render.exports.results_json import FORMAT, to_json
from corobench.render.figures.drawing import drawing
from corobench.render.pages.folder import Folder, Picture
from corobench.render.publishing import Files
from corobench.render.run_stamp import Origin
from corobench.render.templating import page, stylesheet
from corobench.subjects.programs.subject import log_in, without_log

FILES = ("index.html", "results.json")


@dataclass(frozen=True)
class FindingView:
    name: str
    title: str
    finding: Finding
    #: What happened, in a sentence.
    account: str
    #: The quantity, what the subject gives, what is expected, and why.
    rows: list[tuple[str, str, str, str]]

    @property
    def log(self) -> Code:
        """The end of the program's log, with nothing that could close a fence."""
        text = log_in(self.finding.examined.message)
        return Code("\n".join(map(formatting.printable, text.replace("`", "'").split(" | "))))

    @property
    def models(self) -> dict[str, Code]:
        """The text of each model that the rows are about."""
        examined = self.finding.examined
        models = examined.trial.read_by(shown_claims(examined))
        return {name: Code("\n".join(model_lines(it)).strip()) for name, it in models.items()}


def views(hunt: Hunt) -> list[FindingView]:
    made: dict[str, FindingView] = {}
    for finding in hunt.findings:
        stem, title = naming(finding.examined)
        name = next(it for n in range(1, 99) if (it := stem + f"-{n}" * (n > 1)) not in made)
        shown = shown_claims(finding.examined)
        rows = [_row(it) for claim in shown for it in finding.examined.misses if it.claim == claim]
        made[name] = FindingView(name, title, finding, _account(finding.examined), rows)
    return list(made.values())


def _row(reading: Reading) -> tuple[str, str, str, str]:
    claim = reading.claim
    expected = reading.expected if abs(reading.expected) > 1e-9 * claim.scale else 0.0
    given, wanted = ("NaN" if it != it else f"{it + 0.0:.6g}" for it in (reading.given, expected))
    why = RELATIONS[claim.relation][0] if claim.relation else "The independent solution"
    return claim.quantity + f" ({claim.variant})" * bool(claim.variant), given, wanted, why


def _account(examined: Examined) -> str:
    if examined.outcome == "wrong":
        kinds = {"linear": "In linear statics", "buckling": "In buckling", "path": "On a path"}
        lasting = " Refining the mesh does not mend it." * examined.meshed
        count = formatting.count(len(examined.misses), "result")
        verb = "is wrong" if len(examined.misses) == 1 else "are wrong"
        return (
            f"{kinds[analysis_of(examined.frame.keys)]}, {count} {verb}{_extent(examined)}{lasting}"
        )
    starts = {
        "solved": "The frame is a mechanism that its loads would move, and the answer is",
        "refused": "The frame is stable and well conditioned, and it is refused:",
        "stopped": "The path is elastic and far from any critical point, and it ends early:",
        "broken": "There is no answer:",
    }
    return f"{starts[examined.outcome]} {without_log(examined.message).rstrip('.')}."


def _extent(examined: Examined) -> str:
    worst = examined.misses[0]
    if not math.isfinite(share := worst.error / worst.claim.scale):
        return "."
    words = f", by up to {formatting.percent(share)} of the largest of that kind."
    for digits in (3, 4, 5) if examined.seen.digits is None else ():
        if all(float(f"{it.expected:.{digits}g}") == it.given != 0 for it in examined.misses):
            advice = 'if it prints no more, say so in "digits"'
            return f"{words} That is rounding to {digits} digits: {advice}."
    return words


def headline(hunt: Hunt) -> str:
    frames = formatting.count(hunt.judged, "frame")
    if hunt.findings:
        return f"{formatting.count(len(hunt.findings), 'finding')} in {frames}."
    if not hunt.outcomes["passed"]:
        return "Nothing could be judged, which is no pass."
    return f"No finding in {frames}" + ("." if hunt.passed else ", but an early end is no pass.")


def remarks(hunt: Hunt) -> Iterator[str]:
    if hunt.cut_short:
        yield f"The hunt ended early: {hunt.cut_short}."
    if declined := hunt.outcomes["declined"]:
        frames = formatting.count(declined, "frame")
        yield f"It declined {frames}, and was offered no more like them."
    if undecided := hunt.outcomes["undecided"]:
        yield (
            f"Not judged: {formatting.count(undecided, 'frame')} for which it gave nothing to "
            "compare, no reference is in its theory, or its error still fell with the mesh."
        )
    if hunt.merged:
        frames = formatting.count(hunt.merged, "further shrunk frame")
        yield f"Merged into the findings, as they seem to share a cause: {frames}."
    if hunt.unconfirmed:
        yield (
            f"Left out: {formatting.count(hunt.unconfirmed, 'disagreement')} that did not recur "
            "when the frame was validated alone."
        )


def _declined(hunt: Hunt) -> list[tuple[list[str], str]]:
    bans = (it for it in hunt.bans if it.declined)
    return [([name for name in TRAITS if name in it.traits], it.declined) for it in bans]


def _pairs(hunt: Hunt) -> Iterator[tuple[str, list[tuple[str, int]]]]:
    """For each trait, with each up to itself: its state, and the frames that were judged."""
    names, needs = list(TRAITS), [it.needs or it.traits for it in hunt.findings]
    for row, name in enumerate(names):
        cells = []
        for pair in (frozenset({name, other}) for other in names[: row + 1]):
            found = any(it and it <= pair and (hunt.pairs[pair] or it == pair) for it in needs)
            declined = any(it.declined and it.traits <= pair for it in hunt.bans)
            state = "failed" if found else "passed" if hunt.pairs[pair] else "idle" * declined
            cells.append((state, hunt.pairs[pair]))
        yield name, cells


def report(hunt: Hunt, origin: Origin, again: Sequence[str]) -> Files:
    """`again` are the options that validate a case on the same subject."""
    folder, shown = Folder(), views(hunt)
    pictures: dict[str, list[Picture]] = {}
    for view in shown:
        models = view.finding.examined.trial.models
        pictures[view.name] = [
            folder.picture(f"{view.name}.{name}".rstrip("."), name, drawing(Model(**models[name])))
            for name in view.models
        ]
        command = shlex.join(["corobench", "validate", f"{view.name}.toml", *again])
        context = {"view": view, "hunt": hunt, "origin": origin, "command": command}
        folder.add(view.name, "toml", view.finding.text)
        folder.add(view.name, "md", markdown("finding.md", **context))
        html = page("finding.html", root="../", pictures=pictures[view.name], **context)
        folder.add(view.name, "html", html)
    index = page(
        "hunt.html", root="", origin=origin, hunt=hunt, views=shown, pictures=pictures,
        headline=headline(hunt), remarks=list(remarks(hunt)), traits=TRAITS, relations=RELATIONS,
        pairs=list(_pairs(hunt)), declined=_declined(hunt),
    )  # fmt: skip
    files = {f"findings/{name}": text for name, text in folder.files.items()}
    return files | stylesheet() | dict(zip(FILES, (index, _results(hunt, origin)), strict=True))


def _results(hunt: Hunt, origin: Origin) -> str:
    findings = [
        {
            "name": it.name,
            "title": it.title,
            "file": f"findings/{it.name}.toml",
            "symptom": it.finding.examined.outcome,
            "traits": sorted(it.finding.traits),
            "members": len(it.finding.examined.frame.keys["members"]),
            "message": it.account + f" Its log ends: {it.log}" * bool(it.log),
            "vanishes_if": it.finding.cure or None,
            "confirmed": it.finding.finished,
        }
        for it in views(hunt)
    ]
    pairs = sorted((min(pair), max(pair), count) for pair, count in hunt.pairs.items())
    return to_json(
        {
            "format": FORMAT,
            "passed": hunt.passed,
            "subject": hunt.subject,
            "origin": origin.to_dict(),
            "seed": hunt.seed,
            "frames": hunt.outcomes.total(),
            "judged": hunt.judged,
            "messages": list(remarks(hunt)),
            "findings": findings,
            "declined": [{"traits": names, "reason": why} for names, why in _declined(hunt)],
            "pairs": [{"traits": [a, b], "judged": count} for a, b, count in pairs],
            "relations": {name: hunt.relations[name] for name in RELATIONS},
        }
    )


def show(hunt: Hunt, out: Path) -> None:
    rows = [
        (
            str(out / f"findings/{it.name}.toml"),
            it.title,
            str(len(it.finding.examined.frame.keys["members"])),
        )
        for it in views(hunt)
    ]
    if rows:
        terminal.show(("Case", "Finding", "Members"), rows, labels=2)
    for it in (it for it in views(hunt) if it.log):
        terminal.say(f"{it.name}: {it.finding.examined.message}")
    terminal.say(*remarks(hunt), f"{hunt.subject}: {headline(hunt)} Report: {out / 'index.html'}")
