"""corobench solve"""

from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from corobench.commands.faults import reported
from corobench.commands.options import Timeout, as_typed
from corobench.foreign import TIMEOUT

if TYPE_CHECKING:
    from corobeam import Convergence, Model, Result
    from corobench.case.records import Case
    from corobench.render.sheets.matrices import MatrixTables


def solve(
    file: Annotated[
        str,
        typer.Argument(metavar="FILE", help="A model or case file, or a case of the catalogue."),
    ],
    as_json: Annotated[
        bool, typer.Option("--json", help="Print one JSON object, not tables.")
    ] = False,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Also write a page and CSV files.")
    ] = None,
    formulation: Annotated[
        str | None,
        typer.Option(
            metavar="NAME", help="Use this element: a built-in, FILE.py:CLASS or an entry point."
        ),
    ] = None,
    matrices: Annotated[
        bool,
        typer.Option(
            "--matrices", help="Also show the stiffness matrices of a small linear model."
        ),
    ] = False,
    converge: Annotated[
        bool, typer.Option("--converge", help="Refine the mesh until the answer settles.")
    ] = False,
    timeout: Timeout = TIMEOUT,
) -> None:
    """Solve one model and show its results."""
    import corobeam
    from corobeam.files import files_read
    from corobench import catalogue
    from corobench.commands.contained import contained, solved
    from corobench.render import publishing, terminal
    from corobench.render.exports.results_json import to_json
    from corobench.render.run_stamp import origin
    from corobench.run.workers import Workers
    from corobench.subjects.own_solver import Corobeam, job_with
    from corobench.subjects.subject import Job, Unsupported

    with (
        reported(),
        files_read() as inputs,
        Workers(1, timeout=timeout) as workers,
        contained(formulation, workers) as element,
    ):
        path = catalogue.locate(file)
        case, model = _as_a_case(path) if out else (None, corobeam.load(path))
        if out:
            publishing.check_folder(out)
        try:
            job = job_with(element, model) if element else Job(Corobeam(), model)
            working = _working(job.model) if matrices else None
            result, study = solved(job, workers, converge)
        except Unsupported as reason:
            raise corobeam.InputError(f"{path}: {reason}") from None
        except corobeam.InputError as error:
            raise error.within(path) from None
        model = study.model if study else job.model
        if out:
            from corobench.render.pages.solution import solution_page

            options = as_typed(
                formulation=formulation, matrices=matrices, converge=converge, timeout=timeout
            )
            made_by = origin(["solve", file, *options])
            files = solution_page(path.stem, model, result, made_by, case, working, study)
            terminal.say(*publishing.publish(files, out, inputs))

    if as_json:
        added = {"matrices": working.matrices.to_dict()} if working else {}
        added |= {"convergence": study.to_dict()} if study else {}
        print(to_json(result.to_dict() | added), end="")
    else:
        _show(model, result, working, study)
    remarks = (result.message, study.message if study else "")
    terminal.say(*(f"{path}: {it}" for it in remarks if it))
    if out:
        terminal.say(f"Page: {out / 'index.html'}")
    raise typer.Exit(0 if result.status == "complete" and (not study or study.settled) else 1)


def _show(
    model: "Model", result: "Result", working: "MatrixTables | None", study: "Convergence | None"
) -> None:
    from corobench.render import formatting, terminal
    from corobench.render.sheets.refinement import refinement_sheet
    from corobench.render.sheets.results import sheets

    for step in working.steps() if working else ():
        print(formatting.printable(f"{step.title}. {step.note}"), end="\n\n")
        for it in step.sheets:
            terminal.show(it.header, it.rows, 1, it.title)
    if result.path:
        final = formatting.significant(result.path["load_factor"][-1])
        print(f"Final load factor: {final}", end="\n\n")
    for sheet in (*sheets(model, result), *([refinement_sheet(study)] if study else ())):
        note = f" ({sheet.note[:-1].lower()}; --out writes all)" if sheet.note else ""
        terminal.show(sheet.header, sheet.rows, sheet.labels, sheet.title + note)


def _working(model: "Model") -> "MatrixTables":
    from corobench.render.sheets.matrices import MatrixTables

    return MatrixTables(model)


def _as_a_case(path: Path) -> "tuple[Case | None, Model]":
    """A case's path lands where its checks read it, so that the files can be judged by them."""
    from corobeam import InputError, Model
    from corobeam.files import model_keys, read_document
    from corobench.case.loading import load_case
    from corobench.case.records import MAIN
    from corobench.run.plan import with_stations

    document = read_document(path)  # Only once, as a large file takes seconds.
    try:
        model = Model(**model_keys(document))
    except InputError as error:
        raise error.within(path) from None
    if "checks" in document:
        with suppress(InputError):  # Its checks may be unfinished, and the model is still good.
            case = load_case(path)
            return case, with_stations(case, MAIN)
    return None, model
