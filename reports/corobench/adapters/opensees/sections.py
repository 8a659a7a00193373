"""Sections and materials. A strain that is there from the start is an `InitStrainMaterial`."""

import math
from itertools import chain, repeat

import openseespy.opensees as ops

from corobench.adapters.job import free_strain, material_of, section_of
from corobench.adapters.opensees.domain import Domain
from corobench.adapters.protocol import Json, Unsupported

# Eₜ/E in the place of perfect plasticity, with which a hinge makes OpenSees's matrix singular.
_LEAST_HARDENING = 1e-8


def add_section(domain: Domain, name: str) -> int:
    if "yield_stress" not in material_of(domain.job, name):
        return add_elastic_section(domain, name)
    fibres, stiffnesses = _fibres(domain, name), _stiffnesses(domain, name)
    torsion = ("-GJ", stiffnesses["T"]) if domain.in_space else ()
    ops.section("Fiber", tag := domain.tag(), *torsion)
    for fibre in fibres:
        ops.fiber(*fibre)
    if "shear-strain" not in domain.job["features"]:
        return tag
    shears = [(domain.add_elastic(k), force) for force, k in stiffnesses.items() if "V" in force]
    with_shear = domain.tag()
    ops.section("Aggregator", with_shear, *chain.from_iterable(shears), "-section", tag)
    return with_shear


def add_elastic_section(domain: Domain, name: str) -> int:
    free = dict(zip(("P", "Mz"), free_strain(domain.job, name).tolist(), strict=True))
    parts = [
        (_strained(domain, domain.add_elastic(stiffness), free.get(force, 0.0)), force)
        for force, stiffness in _stiffnesses(domain, name).items()
    ]
    ops.section("Aggregator", tag := domain.tag(), *chain.from_iterable(parts))
    return tag


def add_bar_law(domain: Domain, name: str) -> int:
    member, material = domain.model["members"][name], material_of(domain.job, name)
    section = section_of(domain.job, name)
    if "yield_stress" in material and "residual_stresses" in section:
        if "acts" in member:
            raise Unsupported("OpenSees's material with a gap takes no residual stress")
        _, _, areas, laws = zip(*_fibres(domain, name), strict=True)
        shares = (it / section["area"] for it in areas)
        ops.uniaxialMaterial("Parallel", tag := domain.tag(), *laws, "-factors", *shares)
        return tag
    law = _one_way(domain, material, member["acts"]) if "acts" in member else _law(domain, material)
    strain = float(free_strain(domain.job, name)[0])
    _check_elastic(material, [strain])
    return _strained(domain, law, strain)


def _fibres(domain: Domain, name: str) -> list[tuple[float, float, float, int]]:
    """The y, z, area and material of each."""
    section, material = section_of(domain.job, name), material_of(domain.job, name)
    shares = section.get("residual_stresses")
    if (
        "plastic-hinges" in domain.job["features"]
        and domain.model["members"][name]["type"] == "beam"
    ):
        if material["tangent_modulus"]:
            raise Unsupported(
                "OpenSees's hinge hardens over its own length, and the model's has none"
            )
        shares = None  # They do not change the plastic moment.
    law, yield_strain = _law(domain, material), material["yield_stress"] / material["E"]
    strain, curvature = free_strain(domain.job, name).tolist()
    layers = zip(section["layers"], shares or repeat(0.0), strict=False)
    fibres = section.get("fibres") or [(y, 0.0, area, share) for (y, area), share in layers]
    strains = [strain - y * curvature - share * yield_strain for y, _, _, share in fibres]
    _check_elastic(material, strains)
    return [
        (y, z, area, _strained(domain, law, it))
        for (y, z, area, _), it in zip(fibres, strains, strict=True)
    ]


def _check_elastic(material: Json, free_strains: list[float]) -> None:
    if max(map(abs, free_strains)) > material.get("yield_stress", math.inf) / material["E"]:
        raise Unsupported(
            "an InitStrainMaterial starts as if its member were held, so a free strain above the "
            "yield strain would make it yield even where it is free to move"
        )


def _stiffnesses(domain: Domain, name: str) -> dict[str, float]:
    """By OpenSees's names for the forces."""
    section, material = section_of(domain.job, name), material_of(domain.job, name)
    E, G = material["E"], material["G"]
    found = {"P": E * section["area"], "Mz": E * section["inertia"]}
    if domain.in_space:
        found |= {"My": E * section["inertia_y"], "T": G * section["torsion_constant"]}
    if "shear-strain" in domain.job["features"]:
        factors = {"Vy": "shear_factor"} | ({"Vz": "shear_factor_z"} if domain.in_space else {})
        found |= {force: section[it] * G * section["area"] for force, it in factors.items()}
    return found


def _strained(domain: Domain, law: int, free_strain: float) -> int:
    if not free_strain:
        return law
    ops.uniaxialMaterial("InitStrainMaterial", tag := domain.tag(), law, -free_strain)
    return tag


def _one_way(domain: Domain, material: Json, acts: str) -> int:
    E, tag, pulls = material["E"], domain.tag(), acts == "tension"
    if "yield_stress" in material:
        strength = math.copysign(material["yield_stress"], pulls - 0.5)
        slope = material["tangent_modulus"] / E or _LEAST_HARDENING
        ops.uniaxialMaterial("ElasticPPGap", tag, E, strength, 0.0, slope, "damage")
    elif pulls:
        ops.uniaxialMaterial("Elastic", tag, E, 0.0, 0.0)
    else:  # "Elastic" would start with its modulus in tension, which is none.
        ops.uniaxialMaterial("ENT", tag, E)
    return tag


def _law(domain: Domain, material: Json) -> int:
    E = material["E"]
    if "yield_stress" not in material:
        return domain.add_elastic(E)
    tag, strength, Et = domain.tag(), material["yield_stress"], material["tangent_modulus"]
    if not Et:
        domain.notes.add(f"a tangent modulus of {_LEAST_HARDENING:g} E for perfect plasticity")
    if Et and material["hardening"] == "isotropic":
        ops.uniaxialMaterial("Hardening", tag, E, strength, E * Et / (E - Et), 0.0)
    else:  # "Hardening" could do this too, but see evidence/hardening_commits_an_iterate.py.
        ops.uniaxialMaterial("Steel01", tag, strength, E, Et / E or _LEAST_HARDENING)
    return tag
