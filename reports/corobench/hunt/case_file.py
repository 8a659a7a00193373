"""A finding as a case file that stands alone."""

import json
from collections.abc import Iterator, Sequence
from typing import Any

from corobench.case.records import LARGE_DISPLACEMENT, MAIN
from corobench.hunt import claims
from corobench.hunt.claims import Claim
from corobench.hunt.examining import Examined
from corobench.hunt.frames.frame import Keys, analysis_of
from corobench.hunt.records import naming
from corobench.hunt.relations import RELATIONS

_MOST_MISSES = 6
_METHODS = {
    "linear": "the method of forces, in extended arithmetic",
    "buckling": "linear buckling of the continuous rods",
    "path": "large displacements of the continuous rods",
    "first-order": "linear statics under the loads at the path's end",
}
_ORDER = ("nodes", "materials", "sections", "members", "supports")


def shown_claims(examined: Examined) -> list[Claim]:
    """The worst misses, and one of each group; or, with no answer, those of the nodes."""
    if not examined.misses:
        return [it for it in examined.trial.claims if it.group in claims.OF_NODES and it.theories]
    misses = [it.claim for it in examined.misses]
    firsts = {it.group: it for it in reversed(misses)}.values()
    chosen = list(dict.fromkeys([*firsts, *misses]))[:_MOST_MISSES]
    return [it for it in examined.trial.claims if it in chosen]


def case_text(examined: Examined, chosen: Sequence[Claim]) -> str:
    trial, units = examined.trial, "N, mm" if examined.frame.millimetres else "kN, m"
    lines = ["format = 1", f"title = {_value(naming(examined)[1])}", "", "[about]"]
    lines += _entries({"family": "Findings", "summary": "Found by corobench hunt.", "units": units})
    lines += model_lines(trial.models[MAIN])
    for name in (it for it in trial.read_by(chosen) if it != MAIN):
        lines += ["", f"[variants.{name}]", "alone = true"]
        lines += model_lines(trial.models[name], f"variants.{name}.")
    for check in _checks(examined, chosen):
        lines += ["", "[[checks]]", *_entries(check)]
    return "\n".join(lines) + "\n"


def model_lines(keys: Keys, prefix: str = "") -> Iterator[str]:
    for table in (it for it in _ORDER if keys[it]):
        yield from ("", f"[{prefix}{table}]", *_entries(keys[table]))
    for load in keys["loads"]:
        yield from ("", f"[[{prefix}loads]]", *_entries(load))
    yield from ("", f"[{prefix}analysis]", *_entries(keys["analysis"]))


def _checks(examined: Examined, chosen: Sequence[Claim]) -> Iterator[Keys]:
    keys = examined.frame.keys
    kind = "first-order" if "geometry" in keys["analysis"] else analysis_of(keys)
    source = {"kind": "exact", "source": f"The hunt's reference: {_METHODS[kind]}"}
    source |= {"seen_in": "computed for this frame, by a program that shares no code with corobeam"}
    if examined.frame.mechanism:
        yield {
            "mechanism": True,
            **source,
            "basis": "The loads do work on a motion that strains nothing.",
        }
    for claim in (it for it in chosen if it.theories):
        tolerance = claim.tolerance(examined.seen.digits, examined.meshed)
        check: Keys = {"variant": claim.variant} if claim.variant else {}
        check |= {"quantity": claim.quantity}
        if claim.terms:
            check["equals"] = [
                {"quantity": f"{it.factor:g} * " * (it.factor != 1) + it.quantity}
                | ({"variant": it.variant} if it.variant else {})
                for it in claim.terms
            ]
        # Nine digits of its kind's size, so that round-off is written as zero.
        value = float(f"{claim.value:.9g}") if abs(claim.value) > 1e-9 * claim.scale else 0.0
        check |= {"value": value} if value or not claim.terms else {}
        check |= {"absolute_tolerance": tolerance}
        if claim.terms:
            check["source"] = RELATIONS[claim.relation][0]
        elif claim.relation in ("moments", "lightening"):
            check |= source | {"source": RELATIONS[claim.relation][0]}
        else:
            check |= source
        share = f"{tolerance / claim.scale:.1g}"
        check["basis"] = f"{share} of the largest result of its kind in the frame."
        name = claim.quantity + f", by {claim.relation}" * bool(claim.relation)
        for theory in claim.theories if kind == "path" else (LARGE_DISPLACEMENT,):
            other = theory != LARGE_DISPLACEMENT
            yield (
                {"name": name + f" ({theory})" * other}
                | check
                | ({"theory": theory} if other else {})
            )


def _entries(table: Keys) -> list[str]:
    return [f"{json.dumps(key) if '.' in key else key} = {_value(it)}" for key, it in table.items()]


def _value(item: Any) -> str:
    if isinstance(item, dict):
        return "{ " + ", ".join(_entries(item)) + " }"
    if isinstance(item, list):
        return "[" + ", ".join(map(_value, item)) + "]"
    if isinstance(item, float) and float(brief := f"{item:g}") == item:
        return brief.replace("e+0", "e").replace("e+", "e").replace("e-0", "e-")
    return json.dumps(item, ensure_ascii=False)
