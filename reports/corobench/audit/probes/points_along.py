"""Other checks again, with each number of points along the element that a model may ask for."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from corobeam import InputError
from corobench.audit.probes.rig import OnTheRig, Rig, patiently
from corobench.audit.probes.specimen import specimen
from corobench.audit.records import Check, Sample
from corobench.subjects.plug_ins.guard import Breach

_COUNTS = range(2, 11)
_REFUSALS = (ValueError, NotImplementedError, InputError)


def points_along(checks: Sequence[Check], exact: Sequence[Check], rig: Rig) -> Iterator[Sample]:
    """Errors are shares of each check's tolerance.

    Fewer points than the element's own may be too few for it, so they are held only to what is
    `exact` with any rule.
    """
    own = rig.element.points_along
    for count in (*_COUNTS[own - 1 :], *_COUNTS[: own - 2]):
        other, lead = replace(rig, along=count), f"with points_along = {count}"
        try:
            specimen(other)
        except Breach as breach:
            if not isinstance(breach.__context__, _REFUSALS):
                yield Sample.failure(f"{lead}, {breach}")
            continue
        for check in checks if count > own else exact:
            if check.exemption(rig.element):
                continue
            assert isinstance(check.probe, OnTheRig)
            try:
                samples = patiently(check.probe.probe, replace(other, tolerance=check.tolerance))
            except Breach as breach:
                # A singular matrix is what too few points lead to.
                if count > own or type(breach.__context__).__name__ != "LinAlgError":
                    yield Sample.failure(f"{lead}, {breach}")
                break
            for it in samples:
                what = f"{lead} it fails {check.name}: {it.what}"
                yield replace(it, what=what, error=it.error / check.tolerance)
    yield Sample("the faults with its own number", 0, 0, 0)
