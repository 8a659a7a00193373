"""A member's section and material, as the Properties of its elements."""

from typing import Any

import KratosMultiphysics as Kratos
from KratosMultiphysics import ConstitutiveLawsApplication as Laws
from KratosMultiphysics import StructuralMechanicsApplication as Structural

from corobench.adapters.job import material_of, section_of
from corobench.adapters.protocol import Json, Unsupported


def properties(job: Json, name: str) -> dict[Any, Any]:
    """Each of Kratos's variables with its value."""
    member = job["model"]["members"][name]
    section, material = section_of(job, name), material_of(job, name)
    E, G = material["E"], material["G"]
    found = {
        Kratos.YOUNG_MODULUS: E,
        Kratos.POISSON_RATIO: E / (2 * G) - 1,
        Kratos.DENSITY: material.get("weight", 1.0),  # Required, even if nothing accelerates.
        Structural.CROSS_AREA: section["area"],
    }
    if "self-weight" in job["features"] and not material.get("weight"):
        raise Unsupported("Kratos's gravity acts on every element, and none may have no density")
    if member["type"] == "truss":
        if "yield_stress" in material and "residual_stresses" in section:
            raise Unsupported("Kratos's truss bar has one stress over its section")
        if "yield_stress" in material and "acts" in member:
            raise Unsupported("Kratos's cable would yield in compression while it is slack")
        return found | _bar_law(material)
    if "yield_stress" in material:
        raise Unsupported("Kratos's co-rotational beams are elastic; only its truss bars yield")
    # A plane frame may lack the last two. It is held in its plane, so they do nothing.
    found[Structural.I33] = section["inertia"]
    found[Structural.I22] = section.get("inertia_y", section["inertia"])
    found[Structural.TORSIONAL_INERTIA] = section.get("torsion_constant", section["inertia"])
    if "shear-strain" in job["features"]:
        found[Structural.AREA_EFFECTIVE_Y] = section["shear_factor"] * section["area"]
        found[Structural.AREA_EFFECTIVE_Z] = section["shear_factor_z"] * section["area"]
    return found


def _bar_law(material: Json) -> dict[Any, Any]:
    if "yield_stress" not in material:
        return {Kratos.CONSTITUTIVE_LAW: Structural.TrussConstitutiveLaw()}
    E, tangent = material["E"], material["tangent_modulus"]
    if tangent and material["hardening"] != "isotropic":
        raise Unsupported("Kratos's TrussPlasticityConstitutiveLaw hardens only isotropically")
    variable = Kratos.KratosGlobals.GetVariable
    return {
        Kratos.CONSTITUTIVE_LAW: Laws.TrussPlasticityConstitutiveLaw(),
        variable("YIELD_STRESS"): material["yield_stress"],
        variable("HARDENING_MODULUS_1D"): E * tangent / (E - tangent),
    }
