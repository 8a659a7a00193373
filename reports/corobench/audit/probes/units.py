"""The same elements in other units. Each factor is a power of two, so round-off is the same."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from corobeam import Rejected
from corobench.audit.probes.rig import Rig, patiently
from corobench.audit.probes.specimen import specimens
from corobench.audit.records import Sample
from corobench.subjects.plug_ins.guard import Breach, Floats

#: Factors on lengths and on forces: about N and mm; then tiny and huge stresses, and a tiny frame.
SYSTEMS = ((2.0**10, 1.0), (2.0**10, 2.0**-40), (2.0**-10, 2.0**10), (2.0**-14, 2.0**-40))


def units(rig: Rig) -> Iterator[Sample]:
    own = [(it, *it.exercised()) for it in specimens(rig)]
    for length, force in SYSTEMS:
        other = replace(rig, length=length, force=force)
        how = f"with lengths × {length:.0e} and forces × {force:.0e}"
        try:
            found = [it.exercised() for it in specimens(other)]
        except (Breach, Rejected) as fault:
            if isinstance(fault, Rejected) and _helped_by_shorter_steps(other):
                raise
            yield Sample.failure(f"{how}, {fault}")
            return
        per_q = np.array([length, 1, 1, 1, 1, 1][: len(rig.forces)])
        per_f = force * length / per_q
        for (it, f, k), (other_f, other_k) in zip(own, found, strict=True):
            yield it.worst(
                lambda _, i, how=how: f"{rig.forces[i]}, computed {how} and converted back,",
                other_f / per_f, f, it.exercise_scale, "as in N and m",
            )  # fmt: skip
            yield it.worst(
                lambda _, i, j, how=how: f"{rig.entry(i, j)}, computed {how},",
                other_k * per_q / per_f[:, None], k, it.largest(k[:, 0])[:, None],
                "as in N and m",
            )  # fmt: skip


def _helped_by_shorter_steps(rig: Rig) -> bool:
    def exercised(rig: Rig) -> Iterator[tuple[Floats, Floats]]:
        return (it.exercised() for it in specimens(rig))

    try:
        patiently(exercised, rig)
    except Rejected:
        return False
    return True
