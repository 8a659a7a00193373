"""corobench hunt"""

import signal
from pathlib import Path
from typing import Annotated

import typer

from corobench.commands.faults import Interrupted, reported
from corobench.commands.options import Command, Formulation, Jobs, Out, Solver, Timeout, as_typed
from corobench.foreign import TIMEOUT

FRAMES = 3000


def hunt(
    out: Out = Path("build/hunt"),
    jobs: Jobs = None,
    formulation: Formulation = None,
    solver: Solver = "corobeam",
    command: Command = None,
    seed: Annotated[int, typer.Option(metavar="N", help="Another seed gives other frames.")] = 0,
    frames: Annotated[
        int, typer.Option(min=1, max=10**7, metavar="N", help="How many frames to try.")
    ] = FRAMES,
    timeout: Timeout = TIMEOUT,
) -> None:
    """Look for faults with generated frames, and shrink each to a small case."""
    from corobeam.files import files_read
    from corobench.commands.contained import contained
    from corobench.commands.subject_choice import chosen_subject
    from corobench.hunt import report
    from corobench.hunt.campaign import Campaign
    from corobench.render import publishing, terminal
    from corobench.render.run_stamp import origin
    from corobench.run.workers import Workers

    chosen = as_typed(formulation=formulation, command=command, solver=solver.lower())
    arguments = [*chosen, *as_typed(seed=seed, frames=frames, timeout=timeout)]
    again = [*chosen, *as_typed(timeout=timeout)]
    stopped_by = 0
    with reported(), files_read() as inputs:
        subject = chosen_subject(formulation, solver.lower(), command, timeout)
        publishing.check_folder(out, report.FILES)
        with (
            terminal.progress() as progress,
            Workers(jobs, None, timeout) as workers,
            contained(formulation, workers),
        ):
            campaign = Campaign(subject, workers, progress, seed)
            try:
                campaign.run(frames)
            except (Interrupted, KeyboardInterrupt) as stop:
                if not campaign.hunt.outcomes:  # With nothing to keep, the last report stays.
                    raise
                stopped_by = stop.args[0] if stop.args else signal.SIGINT
                campaign.interrupted()
        found = campaign.hunt
        files = report.report(found, origin(["hunt", *arguments]), again)
        terminal.say(*publishing.publish(files, out, inputs))
    report.show(found, out)
    raise typer.Exit(128 + stopped_by if stopped_by else 0 if found.passed else 1)
