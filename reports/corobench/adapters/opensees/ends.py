"""A member's end as a node of its own, joined to the named one."""

import numpy as np

from corobench.adapters.job import Floats, end_stiffnesses, material_of, section_of
from corobench.adapters.opensees.domain import Domain

# A spring for a rigid freedom is this many times as stiff as its member. What it gives, and the
# round-off that it causes, leave these digits.
_RIGID, DIGITS = 1e9, 7


def end_node(domain: Domain, name: str, end: int) -> int:
    """`equalDOF` is in global axes, so only in a plane is it exact for all that is rigid."""
    node = domain.model["members"][name]["nodes"][end]
    joint = end_stiffnesses(domain.job, name)[end]
    if np.isinf(joint).all():
        return domain.nodes[node]
    twin = domain.add_node(domain.model["nodes"][node])
    domain.bearers[node].append(twin)
    if not domain.in_space and np.isinf(joint[:2]).all():
        domain.pin(twin, domain.nodes[node])
        joint[:2] = 0.0
    else:
        joint = np.where(np.isinf(joint), _RIGID * _stiffnesses(domain, name), joint)
        domain.has_penalties = True
        domain.notes.add(f"the rigid freedoms of a joint are springs, {_RIGID:g} times its member")
    springs = {it: k for it, k in zip(domain.freedoms, joint[domain.used], strict=True) if k}
    axes = np.array(domain.job["derived"]["members"][name]["axes"])
    domain.join(domain.nodes[node], twin, springs, axes)
    return twin


def _stiffnesses(domain: Domain, name: str) -> Floats:
    """Of a cantilever like the member, roughly, in its six freedoms."""
    E, section = material_of(domain.job, name)["E"], section_of(domain.job, name)
    length = domain.job["derived"]["members"][name]["length"]
    along = E * section["area"] / length
    turning = E * max(section["inertia"], section.get("inertia_y", 0.0)) / length
    return np.array([along, *[12 * turning / length**2] * 2, *[4 * turning] * 3])
