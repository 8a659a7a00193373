"""A linear analysis."""

from contextlib import suppress

import numpy as np
import openseespy.opensees as ops

from corobench.adapters import mesh
from corobench.adapters.job import has_free_strains
from corobench.adapters.opensees import readings
from corobench.adapters.opensees.builder import build, step
from corobench.adapters.opensees.domain import Domain
from corobench.adapters.opensees.loads import add_loads, element_load
from corobench.adapters.opensees.members import element_type
from corobench.adapters.protocol import Json, Refused, Unsupported

# Round-off spoils the forces in an element that is this share of its member. It spoils the
# movements too, but further steps at the same load mend those.
_GAP_FOR_MOVEMENTS = 1e-4
_MOST_STEPS, _SETTLED = 20, 1e-12


def solve(job: Json) -> Json:
    domain = _solved(job, mesh.GAP)
    values = readings.values(domain)
    left = (it for name, it in job["derived"]["wanted"].items() if name not in values)
    if any(_lacks_a_node(domain, it) for it in left):
        with suppress(Refused):
            values = _settled(_solved(job, _GAP_FOR_MOVEMENTS)) | values
    return readings.answer(domain, values)


def _settled(domain: Domain) -> dict[str, float]:
    """The values once a further step moves no node, or else none."""
    before = np.zeros(1)
    for _ in range(_MOST_STEPS):
        moved = np.concatenate([ops.nodeDisp(tag) for tag in ops.getNodeTags()])
        if np.abs(moved - before).max() <= _SETTLED * np.abs(moved).max():
            return readings.values(domain)
        before = moved
        step("LoadControl", 0.0)
    return {}


def _lacks_a_node(domain: Domain, parts: Json) -> bool:
    if "member" not in parts or isinstance(parts["at"], str) or "stress" in parts["field"]:
        return False
    return domain.members[parts["member"]].line.node_at(parts["at"]) is None


def _solved(job: Json, gap: float) -> Domain:
    """A member gets nodes under its loads only if OpenSees cannot carry them all without."""
    whole = mesh.lines(job, divide=False, under_loads=False, gap=gap)
    cut = mesh.lines(job, divide=False, gap=gap)
    cut = {name: line for name, line in cut.items() if not _carries(job, name, whole[name])}
    domain = build(job, whole | cut)
    if any(len(cut[it].elements) > len(whole[it].elements) for it in cut):
        domain.notes.add(
            "nodes under the loads of a member for which OpenSees has no exact eleLoad"
        )
    add_loads(domain, constant=True)
    add_loads(domain, constant=False)
    # A force-based element first meets its own loads after a step. The last one refines.
    for increment in (1.0, 0.0, 0.0):
        converged, warning = step("LoadControl", increment)
        if not converged and "slack-bars" in job["features"] and has_free_strains(job):
            raise Unsupported("Newton's method cannot cross the gap of a bar that starts slack")
        if not converged or "singular" in warning:  # See evidence/singular_yet_successful.py.
            raise Refused(f"OpenSees cannot solve the equations, as for a mechanism: {warning}")
    return domain


def _carries(job: Json, name: str, line: mesh.Line) -> bool:
    in_space, kind = "space" in job["features"], element_type(job, name)
    released = in_space and bool(job["model"]["members"][name]["hinges"])
    return all(
        element_load(load, element.length, kind, in_space, released)
        for element in line.elements
        for load in element.loads
    )
