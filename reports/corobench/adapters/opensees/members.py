"""Members as chains of OpenSees's elements."""

from itertools import pairwise

import openseespy.opensees as ops

from corobench.adapters import mesh
from corobench.adapters.job import free_strain, has_large_geometry, material_of, section_of
from corobench.adapters.opensees.domain import Chain, Domain
from corobench.adapters.opensees.ends import end_node
from corobench.adapters.opensees.sections import add_bar_law, add_elastic_section, add_section
from corobench.adapters.protocol import Json, Unsupported

# Of a force-based element, unless the model says.
_LOBATTO_POINTS = 7
# A plastic hinge is this share of an element long. The model's has no length.
_HINGE = 0.01


def takes_temperature(job: Json, name: str) -> bool:
    """Whether a free strain of it is a `-beamTemp` load. Otherwise it is in its materials."""
    member = job["model"]["members"][name]
    if "space" in job["features"] or _yields(job, name) or "acts" in member:
        return False
    if member["type"] == "beam":
        return "shear-strain" not in job["features"]
    return "path" in job["features"] and "free_strains" in job["derived"]["members"][name]


def element_type(job: Json, name: str) -> str:
    member = job["model"]["members"][name]
    if takes_temperature(job, name):
        return "elasticBeamColumn"
    if member["type"] == "truss":
        return "corotTruss" if has_large_geometry(job) else "Truss"
    if "shear-strain" in job["features"]:
        return "forceBeamColumn"
    if _yields(job, name):
        return "forceBeamColumn" if _is_force_based(job) else "dispBeamColumn"
    return "forceBeamColumn" if free_strain(job, name).any() else "elasticBeamColumn"


def add_member(domain: Domain, name: str, line: mesh.Line) -> Chain:
    """In space an elastic element has hinges within it. Any other joint is a node of its own."""
    member, kind = domain.model["members"][name], element_type(domain.job, name)
    releases = domain.in_space and kind == "elasticBeamColumn"
    at_start, at_end = (releases and it in member["hinges"] for it in member["nodes"])
    first, last = (
        domain.nodes[member["nodes"][end]] if within else end_node(domain, name, end)
        for end, within in enumerate((at_start, at_end))
    )
    nodes = [first, *map(domain.add_node, line.points[1:-1]), last]
    properties, tags = _properties(domain, name, kind, line), [domain.tag() for _ in line.elements]
    chain = Chain(line, kind, nodes, tags, (at_start, at_end), member["type"] == "truss")
    for index, ends in enumerate(pairwise(nodes)):
        start, end = chain.released(index)
        code = start + 2 * end
        release = ("-releasez", code, "-releasey", code) if code else ()
        ops.element(kind, chain.elements[index], *ends, *properties, *release)
    return chain


def _yields(job: Json, name: str) -> bool:
    return "yield_stress" in material_of(job, name)


def _is_force_based(job: Json) -> bool:
    return bool(job["model"]["analysis"]["formulation"] in ("force-based", "plastic-hinge"))


def _properties(domain: Domain, name: str, kind: str, line: mesh.Line) -> tuple[float | str, ...]:
    """What follows the nodes in the element command."""
    job, member = domain.job, domain.model["members"][name]
    section, material = section_of(job, name), material_of(job, name)
    A, E, G = section["area"], material["E"], material["G"]
    if domain.on_path and not takes_temperature(job, name) and free_strain(job, name, False).any():
        raise Unsupported(
            f"the free strain of {name!r} cannot grow with the load: OpenSees's -beamTemp is for "
            "an elastic member that is rigid in shear and never slack"
        )
    if kind.endswith("Truss"):
        return A, add_bar_law(domain, name)
    Iz, Iy, J = (section.get(it, 0.0) for it in ("inertia", "inertia_y", "torsion_constant"))
    tag, geometry = domain.tag(), "Corotational" if domain.turns else "Linear"
    ops.geomTransf(geometry, tag, *(line.axes[2].tolist() if domain.in_space else ()))
    if kind == "elasticBeamColumn" and domain.in_space:
        return A, E, G, J, Iy, Iz, tag
    if kind == "elasticBeamColumn":
        if member["type"] == "truss":
            domain.notes.add("a bar with a free strain is a beam with no inertia, for -beamTemp")
        # With these, a temperature is a strain, and the difference of two a curvature.
        return A, E, Iz if member["type"] == "beam" else 0.0, tag, "-alpha", 1.0, "-depth", 1.0
    if "plastic-hinges" in job["features"] and _yields(job, name):
        hinge = add_section(domain, name), _HINGE * min(it.length for it in line.elements)
        ops.beamIntegration("HingeRadau", tag, *hinge, *hinge, add_elastic_section(domain, name))
        domain.notes.add(
            f"a plastic hinge is a HingeRadau of fibres, {_HINGE:g} of an element long"
        )
        return tag, tag
    given = domain.model["analysis"].get("points_along")
    # Three points integrate a force-based element's flexibility exactly under a linear load.
    rule, points = "Legendre", given or (2 if domain.on_path else 3)
    if domain.on_path and _is_force_based(job):
        rule, points = "Lobatto", max(given or _LOBATTO_POINTS, 3)
    ops.beamIntegration(rule, tag, add_section(domain, name), points)
    return tag, tag
