"""A study's tables, and the verdicts that it requires."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

from corobeam import Result
from corobench.case.records import MeshStudy, Provenance, Reference, Study
from corobench.case.settings import is_plastic
from corobench.judge import convergence, leeway, reading
from corobench.judge.convergence import NoOrder
from corobench.judge.records import ConvergenceTable, Row, Verdict
from corobench.run.execute import Outcome
from corobench.subjects.plug_ins.formulations import short_name
from corobench.subjects.sampled import Sampled
from corobench.subjects.stand_in import Settled
from corobench.subjects.subject import Job, Sweep

# Relative differences below these say nothing of the mesh: Newton's tolerance, and the error of
# plastic steps, both with a margin.
ELASTIC_NOISE, PLASTIC_NOISE = 2e-9, 1e-5
# Another program's own tolerance and round-off are not known.
_OUTSIDE_NOISE = 1e-7
ORDER_TOLERANCE = 0.25
_THEORY = Provenance(
    kind="order",
    source="The element's theoretical order of convergence",
    seen_in="the interpolation of the element; no outside value is involved",
    uncertainty="none",
)


def tabulate(study: Study, sweep: Sweep, outcomes: Mapping[Job, Outcome]) -> ConvergenceTable:
    rows = [_read(study, setting, outcomes[job]) for setting, job in sweep.jobs.items()]
    plastic = any(is_plastic(job.model) for job in sweep.jobs.values())
    noise, reference = PLASTIC_NOISE if plastic else ELASTIC_NOISE, None
    noise = max(noise, _OUTSIDE_NOISE * sweep.outside)
    noise = max([noise, *(_uncertainty(study, outcomes[job]) for job in sweep.jobs.values())])
    target, best = "finest", rows[-1].value if rows else math.nan
    if isinstance(study, MeshStudy):
        reference = study.references.get(sweep.shear_flexible)
        settled = [it for job in sweep.jobs.values() if isinstance(it := outcomes[job], Settled)]
        if any(it.reissner for it in settled):
            reference = study.reissner or reference
        if reference and study.reissner and sweep.shear_flexible and sweep.outside:
            reference = min(reference, study.reissner, key=lambda it: abs(it.value - best))
        if any(it.leeway > noise for it in settled):  # It converges to another value.
            reference = None
        rows = [_with_order(rows[: n + 1], reference, noise, plastic) for n in range(len(rows))]
        if reference:
            target, best = "reference", reference.value
        elif rows[-1].extrapolated is not None:
            target, best = "extrapolation", rows[-1].extrapolated
    rows = [replace(row, error=row.value / (best or math.nan) - 1) for row in rows]
    # The finest setting is no evidence of its own accuracy.
    errors = {row.setting: row.error for row in (rows[:-1] if target == "finest" else rows)}
    return ConvergenceTable(
        formulation=sweep.formulation if sweep.outside else short_name(sweep.formulation),
        setting=sweep.setting,
        rows=tuple(rows),
        target=target,
        reference=reference,
        noise=noise,
        cheapest={goal: convergence.cheapest(errors, goal) for goal in convergence.GOALS},
        results={
            setting: result
            for setting, job in sweep.jobs.items()
            if isinstance(result := outcomes[job], Result) and result.status == "complete"
        },
    )


def shows_something(table: ConvergenceTable) -> bool:
    """A program that gives one value with any Gauss points does not have that setting."""
    values = {row.value for row in table.rows if math.isfinite(row.value)}
    return len(values) > (table.setting != "elements")


def _uncertainty(study: Study, outcome: Outcome) -> float:
    """The share of a value that another program's digits, and the gaps between its rows, hide."""
    value = _read(study, 0, outcome).value
    if not (isinstance(outcome, Sampled) and math.isfinite(value) and value):
        return 0.0
    found = leeway.around(study.quantity, outcome, value)
    return (found.rounding + found.spacing) / abs(value)


def _read(study: Study, setting: int, outcome: Outcome) -> Row:
    if not isinstance(outcome, Result):
        return Row(setting=setting, remark=str(outcome))
    if outcome.status != "complete":
        return Row(setting=setting, remark=outcome.message)
    try:
        value = reading.value(study.quantity, outcome)
    except reading.Absent as reason:
        return Row(setting=setting, remark=str(reason))
    return Row(setting=setting, value=value, remark="" if math.isfinite(value) else "NaN")


def _with_order(rows: list[Row], reference: Reference | None, noise: float, plastic: bool) -> Row:
    """The last of the rows, with what it and those before it show."""
    row, values = rows[-1], [it.value for it in rows[-3:]]
    if not all(map(math.isfinite, values)):
        return row
    # Only an exact reference is good enough to take an order from.
    exact = reference if reference and reference.provenance.kind == "exact" else None
    try:
        if exact and len(values) > 1:
            coarse, fine = (value / exact.value - 1 for value in values[-2:])
            row = replace(row, order=convergence.order_of_errors(coarse, fine, noise))
        if len(values) == 3:
            fit = convergence.richardson([1 / it.setting for it in rows[-3:]], values, noise)
            row = replace(
                row,
                order=row.order if exact else fit.order,
                extrapolated=fit.extrapolated,
                convergence_index=fit.convergence_index,
            )
    except NoOrder as reason:
        remark = "within step error" if plastic and str(reason) == "round-off" else str(reason)
        return replace(row, remark=remark, order=None)
    return row


def requirements(study: Study, sweep: Sweep, table: ConvergenceTable) -> Iterator[Verdict]:
    if not isinstance(study, MeshStudy):
        return
    name, finest = f"{study.name}, {table.formulation}", table.rows[-1]
    if sweep.required_order:
        yield _order(study, name, sweep.required_order, table)
    if study.tolerance and table.reference:
        value = finest.value if finest.extrapolated is None else finest.extrapolated
        yield Verdict(
            name=f"{name}: converged value",
            provenance=table.reference.provenance,
            measure="relative",
            tolerance=study.tolerance,
            error=abs(value / table.reference.value - 1),
            fault="" if math.isfinite(value) else finest.remark,
            basis=study.basis,
            variant=study.variant,
            computed=value,
            expected=table.reference.value,
        )


def _order(study: MeshStudy, name: str, required: float, table: ConvergenceTable) -> Verdict:
    """Judged on the finest meshes whose differences stand above the noise."""
    telling = [row for row in table.rows if row.remark not in ("round-off", "within step error")]
    observed = telling[-1].order
    exact = all(abs(row.error) <= table.noise for row in table.rows[1:])
    verdict = Verdict(
        name=f"{name}: order",
        provenance=_THEORY,
        measure="order",
        tolerance=ORDER_TOLERANCE,
        basis=f"The observed order may fall {ORDER_TOLERANCE} short, as every mesh is finite.",
        variant=study.variant,
        computed=observed,
        expected=required,
    )
    # As with a hinge element in a collapse: what is left is the section's error, not the mesh's.
    bound = study.tolerance if table.reference and table.formulation not in study.orders else None
    short = observed is None or required - observed > ORDER_TOLERANCE
    if short and bound and all(abs(row.error) <= bound for row in table.rows):
        return replace(verdict, error=0.0, basis="Every mesh gives the converged value already.")
    if observed is not None:
        return replace(verdict, error=max(required - observed, 0.0))
    if exact and table.reference:  # There is no error left that could have an order.
        return replace(verdict, error=0.0)
    return replace(verdict, fault=f"no order is observed: {telling[-1].remark or 'round-off'}")
