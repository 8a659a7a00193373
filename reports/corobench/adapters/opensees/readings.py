"""OpenSees's current state, in the names and signs of the protocol."""

from collections.abc import Iterable

import numpy as np
import openseespy.opensees as ops

from corobench.adapters import mesh, spins
from corobench.adapters.job import FORCES, FREEDOMS, Floats
from corobench.adapters.opensees.domain import Chain, Domain
from corobench.adapters.opensees.ends import DIGITS
from corobench.adapters.opensees.scope import not_given
from corobench.adapters.protocol import Json, answer_of


def values(domain: Domain) -> dict[str, float]:
    """Those that are wanted and that OpenSees gives, and more for a baseline to pin.

    These are the values at every named node and, in linear statics, all end forces.
    """
    ops.reactions()
    found = {
        f"{name}.{key}": it for name in domain.nodes for key, it in _joint(domain, name).items()
    }
    for name, chain in () if domain.on_path else domain.members.items():
        for end, at in (("start", 0.0), ("end", chain.line.cuts[-1])):
            found |= {f"{name}.{key}@{end}": it for key, it in forces(domain, name, at).items()}
    for name, parts in domain.job["derived"]["wanted"].items():
        if spins.not_given(domain.job, parts, "OpenSees"):
            continue
        if "member" in parts and "point" not in parts and not isinstance(parts["at"], str):
            place = domain, parts["member"], parts["at"]
            if (value := (forces(*place) | _movements(*place)).get(parts["field"])) is not None:
                found[name] = value
    return found


def answer(domain: Domain, given: Json) -> Json:
    """With the notes, and a reason for each wanted quantity that is not among those given."""
    wanted = domain.job["derived"]["wanted"]
    reasons = {
        name: not_given(domain.job, parts) for name, parts in wanted.items() if name not in given
    }
    kinds = " and ".join(sorted({chain.kind for chain in domain.members.values()}))
    notes = ["co-rotational " * domain.turns + f"{kinds} elements", *sorted(domain.notes)]
    digits = {"digits": DIGITS} if domain.has_penalties else {}
    return answer_of(given | reasons) | {"notes": notes, **digits}


def forces(domain: Domain, member: str, at: float) -> dict[str, float]:
    """Just beyond a place on a member, or just before its end."""
    chain = domain.members[member]
    line, index = chain.line, chain.line.element_at(at)
    if (node := line.node_at(at)) is None:  # It is too near a node to have its own.
        element = line.elements[index]
        start = _exerted(domain, chain, index)[0] - element.end_loads()[0]
        exerted = element.carried(start, at - line.cuts[index])
        return mesh.section_forces(exerted, at_end=False, in_space=domain.in_space)
    at_end = node == len(chain.elements)
    turn = ops.nodeDisp(chain.nodes[node], 3) if domain.turns and not domain.in_space else 0.0
    exerted = _exerted(domain, chain, node - at_end, turn)[int(at_end)]
    return mesh.section_forces(exerted, at_end=at_end, in_space=domain.in_space)


def _movements(domain: Domain, member: str, at: float) -> dict[str, float]:
    """Those that a point of a member shares with a node."""
    chain = domain.members[member]
    if (node := chain.line.node_at(at)) is None:
        return {}
    moved = chain.line.to_member(_six(domain, ops.nodeDisp(chain.nodes[node])))
    released = (node == 0 and chain.hinged[0]) or (node == len(chain.elements) and chain.hinged[1])
    fields = mesh.movements(moved, in_space=domain.in_space).items()
    return {
        key: it for key, it in fields if "rotation" not in key or not (released or chain.is_bar)
    }


def _exerted(domain: Domain, chain: Chain, index: int, turn: float = 0.0) -> Floats:
    """On an element by each node, in member axes that have turned, less the loads moved there."""
    tag, ends = chain.elements[index], np.zeros((2, 6))
    lumped = domain.lumped.get((tag, True), ends)
    lumped = lumped + ops.getTime() * domain.lumped.get((tag, False), ends)
    if chain.is_bar:
        ends[:, 0] = np.multiply([-1, 1], ops.basicForce(tag)[0])
        return ends - chain.line.to_member(lumped)
    ends[:, domain.used] = np.reshape(ops.eleForce(tag), (2, -1))
    return chain.line.to_member(ends - lumped, turn)


def _joint(domain: Domain, name: str) -> dict[str, float]:
    moved = zip(domain.freedoms, ops.nodeDisp(domain.nodes[name]), strict=True)
    found = {key: it for key, it in moved if (name, key) not in domain.undetermined}
    if spins.are_summed(domain.job):
        found = {key: found[key] for key in FREEDOMS[:3]}
    if name in domain.model["supports"]:
        total = _six(
            domain, map(sum, zip(*map(ops.nodeReaction, domain.bearers[name]), strict=True))
        )
        found |= zip(FORCES, total.tolist(), strict=True)
    return found


def _six(domain: Domain, components: Iterable[float]) -> Floats:
    vector = np.zeros(6)
    vector[domain.used] = list(components)
    return vector
