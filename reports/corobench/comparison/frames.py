"""Errors against freedoms, from the mesh studies of a validation."""

import math
from collections.abc import Iterator
from dataclasses import replace

from corobeam import Model
from corobench.case import settings
from corobench.case.records import MAIN, Case, MeshStudy, Reference
from corobench.case.schema import FORMULATIONS
from corobench.comparison.evidence import SILVAS_FRAMES
from corobench.comparison.records import Frame, Mesh
from corobench.judge.records import ConvergenceTable, StudyResult, Validation


def compared_frames(validation: Validation, names: tuple[str, ...] = FORMULATIONS) -> list[Frame]:
    """Each plane case's first study that has just these formulations; Silva's frames first."""
    frames = []
    for judged in validation.cases:
        if judged.case and not judged.case.models[MAIN].in_space:
            frames += list(_frames(judged.case, judged.studies, names))[:1]
    return sorted(frames, key=silvas_rank)


def silvas_rank(frame: Frame) -> int:
    """Its place among Silva's frames, or the one after them."""
    stem = frame.case.name.rpartition("-")[0]
    return SILVAS_FRAMES.index(stem) if stem in SILVAS_FRAMES else len(SILVAS_FRAMES)


def freedoms(model: Model, elements: int) -> int:
    """The unknowns of a plane frame on a mesh of this many beam elements."""
    beams = [member for member in model.members.values() if member.type == "beam"]
    nodes = len(model.nodes) + elements - len(beams)
    hinges = sum(len(member.hinges) for member in beams)
    return 3 * nodes + hinges - sum(len(support.fixed) for support in model.supports.values())


def _frames(
    case: Case, results: tuple[StudyResult, ...], names: tuple[str, ...]
) -> Iterator[Frame]:
    for result in results:
        study, tables = result.study, result.tables
        if not isinstance(study, MeshStudy) or not _are_comparable(tables, names):
            continue
        model = case.models[study.variant]
        own = settings.element_count(model)
        plain, sheared = study.references.get(False), study.references.get(True)
        if plain and names != FORMULATIONS:  # Their models differ, and that is part of the error.
            tables = tuple(_against(plain, it) for it in tables)
        exact = all(it.reference and it.reference.provenance.kind == "exact" for it in tables)
        yield Frame(
            case=case,
            study=study,
            meshes={table.formulation: _meshes(model, table) for table in tables},
            own=next((it for it in study.elements if it >= own), study.elements[-1]),
            plastic=settings.is_plastic(model),
            exact=exact,
            shear=sheared.value / plain.value - 1 if exact and plain and sheared else None,
            noise=tables[0].noise,
        )


def _are_comparable(tables: tuple[ConvergenceTable, ...], names: tuple[str, ...]) -> bool:
    return tuple(table.formulation for table in tables) == names and all(
        math.isfinite(row.error) for table in tables for row in table.rows
    )


def _against(reference: Reference, table: ConvergenceTable) -> ConvergenceTable:
    rows = tuple(replace(it, error=it.value / reference.value - 1) for it in table.rows)
    return replace(table, rows=rows, reference=reference)


def _meshes(model: Model, table: ConvergenceTable) -> dict[int, Mesh]:
    return {row.setting: Mesh(freedoms(model, row.setting), abs(row.error)) for row in table.rows}
