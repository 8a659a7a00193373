"""Linear statics."""

from corobench.adapters.kratos import results, solvers
from corobench.adapters.kratos.structure import Structure
from corobench.adapters.protocol import Json, answer_of

BAR = "TrussLinearElement3D2N"


def beam(job: Json) -> str:
    return "CrLinearBeamElement3D2N" if "space" in job["features"] else "CrLinearBeamElement2D2N"


def solve(job: Json) -> Json:
    structure = Structure(job, beam(job), BAR)
    structure.load(1.0)
    builder = solvers.block_builder(solvers.direct_solver())
    with solvers.refusing():
        solvers.linear_strategy(structure.part, solvers.static_scheme(), builder).Solve()
    notes = [f"Linear statics with {beam(job)} and {BAR}", *results.notes(structure)]
    return answer_of(results.read(structure)) | {"notes": notes}
