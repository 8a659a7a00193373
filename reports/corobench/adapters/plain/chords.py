"""Arcs and bows as straight members between new nodes, and their results gathered again."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from corobench.adapters.job import FORCES
from corobench.adapters.protocol import Json, Unsupported

_NOTE = "A curved member is a polygon of straight ones, whose forces are turned to its tangent"
_NO_CHORD = "No one chord of the curved member gives this"


class Polygons:
    """It changes the job that it is given."""

    def __init__(self, job: Json) -> None:
        self._job, model = job, job["model"]
        # It stands between a member's name and a number, and is in none of the user's names.
        self._mark = "#"
        while any(self._mark in it for it in (*model["nodes"], *model["members"])):
            self._mark += "#"
        curved = [name for name, it in job["derived"]["members"].items() if "chords" in it]
        self.notes = [_NOTE] * bool(curved)
        model["loads"] = [it for it in model["loads"] if it.get("member") not in curved]
        for name in curved:
            self._divide(name)
        #: For each quantity of a curved member, the chord's that add up to it, with their weights.
        self._sums: dict[str, dict[str, float]] = {}
        wanted = job["derived"]["wanted"]
        for name in [name for name, it in wanted.items() if it.get("member") in curved]:
            self._sums[name] = dict(self._terms(wanted.pop(name)))
        job["wanted"] = list(wanted)
        job["features"] = [it for it in job["features"] if it not in ("arcs", "bows")]

    def gathered(self, answer: Json) -> Json:
        values, reasons = answer["values"], answer.setdefault("reasons", {})
        for name, terms in self._sums.items():
            lacking = [reasons.get(it, _NO_CHORD) for it in terms if values[it] is None]
            if lacking or not terms:
                values[name], reasons[name] = None, [*lacking, _NO_CHORD][0]
            else:
                values[name] = np.dot([*terms.values()], [values[it] for it in terms]).tolist()
        for table in (values, reasons):
            for name in [it for it in table if self._mark in it]:
                del table[name]
        return answer

    def _terms(self, parts: Json) -> Iterator[tuple[str, float]]:
        if place := parts.pop("chord", None):
            chord = f"{parts['member']}{self._mark}{place['index']}"
            for field, weight in place["weights"].items():
                name = f"{parts.get('point', '')}{parts.get('number', '')}{chord}.{field}"
                name += f"@{place['at']!r}"
                own = {"member": chord, "field": field, "at": place["at"]}
                self._job["derived"]["wanted"][name] = parts | own
                yield name, weight

    def _divide(self, name: str) -> None:
        model, in_space = self._job["model"], "space" in self._job["features"]
        member, line = model["members"].pop(name), self._job["derived"]["members"].pop(name)
        if len(line["chords"]) == 1:
            raise Unsupported(f"its elements are straight, so the bow of {name!r} needs several")
        names = [f"{name}{self._mark}{index}" for index in range(len(line["chords"]))]
        for corner, point in zip(names[1:], line["points"][1:-1], strict=True):
            model["nodes"][corner] = point[: 2 + in_space]
        first, last = member["nodes"]
        joints = dict(zip((first, last), line.get("joints", ()), strict=False))
        shared = {key: member[key] for key in ("section", "material", "type")}
        ends = pairwise([first, *names[1:], last])
        for chord, nodes, derived in zip(names, ends, line["chords"], strict=True):
            model["members"][chord] = shared | {"nodes": list(nodes), "elements": 1, "hinges": []}
            derived["joints"] = [joints.get(it, {}) for it in nodes]
            self._job["derived"]["members"][chord] = derived
            model["loads"] += [it | {"member": chord} for it in _loads(derived)]


def _loads(chord: Json) -> Iterator[Json]:
    """Its forces as a model would state them, but for its weight, which `gravity` still states."""
    for load in chord["point_loads"]:
        forces = dict(zip(FORCES, [*load["force"], *load["moment"]], strict=True))
        yield forces | {"at": load["at"], "axes": "member", "constant": load["constant"]}
    for load in (it for it in chord["line_loads"] if "self_weight" not in it):
        directions = ("axial", "transverse", "transverse-z")
        for direction, *q in zip(directions, load["start"], load["end"], strict=True):
            if any(q):
                where = {"span": load["span"], "direction": direction}
                yield where | {"q": q, "constant": load["constant"]}
