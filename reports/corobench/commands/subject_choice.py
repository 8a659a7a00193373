"""The subject that --formulation, --solver, --command or --results names."""

from pathlib import Path

from corobeam import InputError
from corobench.render import terminal
from corobench.subjects.own_solver import Corobeam
from corobench.subjects.plug_ins import formulations
from corobench.subjects.programs import choice
from corobench.subjects.result_files import ResultFiles
from corobench.subjects.subject import Subject


def chosen_subject(
    formulation: str | None,
    solver: str,
    command: str | None,
    timeout: float,
    results: Path | None = None,
) -> Subject:
    given = {"--formulation": formulation, "--solver": None if solver == "corobeam" else solver}
    given |= {"--command": command, "--results": None if results is None else str(results)}
    if len(named := [option for option, it in given.items() if it is not None]) > 1:
        options = f"{', '.join(named[:-1])} and {named[-1]}"
        raise InputError(f"{options} each say what to judge; give one")
    if results is not None:
        if not results.is_dir():
            raise InputError(f"--results: {results} is not a folder; name one that holds CASE.csv")
        return ResultFiles(results)
    if command is not None:
        terminal.say(*choice.warnings_about(command))
        return choice.commanded(command, timeout)
    if solver != "corobeam":
        return choice.shipped(solver, timeout)
    return Corobeam(None if formulation is None else formulations.canonical(formulation))
