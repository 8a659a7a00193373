"""A model in OpenSees, ready to be loaded and driven."""

import io
from collections.abc import Mapping
from contextlib import redirect_stderr

import openseespy.opensees as ops

from corobench.adapters.job import material_of, section_of
from corobench.adapters.mesh import Line
from corobench.adapters.opensees.domain import Domain
from corobench.adapters.opensees.members import add_member
from corobench.adapters.opensees.supports import add_supports
from corobench.adapters.protocol import Json

# A band is fastest for chains of elements, and a sparse solver for frames with many joints.
_MOST_JOINTS_FOR_A_BAND = 200


def build(job: Json, lines: Mapping[str, Line]) -> Domain:
    """The structure without its loads, and a static analysis of it."""
    domain = Domain(job)
    for name, line in lines.items():
        domain.members[name] = add_member(domain, name, line)
    add_supports(domain)
    if domain.needs_multipliers:
        # Scaled by a stiffness, a multiplier is a length, as the convergence test assumes.
        stiffness = max(material_of(job, it)["E"] * section_of(job, it)["area"] for it in lines)
        ops.constraints("Lagrange", stiffness / domain.size, stiffness / domain.size)
    else:
        ops.constraints("Plain")
    ops.numberer("RCM")
    # Hinges make the band solver very slow on fine meshes, but UmfPack can fail with multipliers.
    hinged = bool({"hinges", "end-springs"} & set(job["features"])) and not domain.needs_multipliers
    # With no equation, as for one clamped element, the band solver ends the process.
    moves = any(len(ops.getFixedDOFs(it)) < len(domain.freedoms) for it in ops.getNodeTags())
    banded = len(domain.nodes) <= _MOST_JOINTS_FOR_A_BAND and not hinged
    banded &= moves or domain.needs_multipliers
    ops.system("BandGeneral" if banded else "UmfPack")
    ops.test("NormDispIncr", 1e-10 * max(domain.size, 1.0), 25)  # It includes rotations.
    ops.algorithm("Newton" if domain.on_path or "slack-bars" in job["features"] else "Linear")
    ops.integrator("LoadControl", 0.0)
    ops.analysis("Static")
    return domain


def step(*integrator: object) -> tuple[bool, str]:
    """Whether one step converged, and OpenSees's first warning. One that fails changes nothing."""
    ops.integrator(*integrator)
    with redirect_stderr(io.StringIO()) as log:
        status = ops.analyze(1)
    return status == 0, log.getvalue().strip().partition("\n")[0]
