"""The page that lists every reference."""

from collections import defaultdict
from dataclasses import replace

from corobench.case.records import Provenance
from corobench.judge.records import CaseResult, Validation
from corobench.render.run_stamp import Origin
from corobench.render.templating import page

KINDS = {
    "exact": "a closed form, or an independent program",
    "published": "a number printed in the literature",
    "digitized": "points read off a published figure",
    "experiment": "a measurement",
    "peer": "another program's result",
    "order": "a rate of convergence that theory predicts",
    "relation": "the subject's own results, which can show a fault and no accuracy",
    "unstated": "the source is not stated",
}


def sources_page(validation: Validation, origin: Origin) -> str:
    found, gaps = _by_kind(validation), _gaps(validation)
    return page("sources.html", origin=origin, root="", kinds=KINDS, sources=found, gaps=gaps)


def sources(judged: CaseResult) -> list[Provenance]:
    """Each reference once, in the order in which the page cites them."""
    of_studies = (table.reference for it in judged.studies for table in it.tables)
    cited = [it.provenance for it in judged.verdicts] + [it.provenance for it in of_studies if it]
    return list(dict.fromkeys(cited))


def _by_kind(validation: Validation) -> dict[str, dict[Provenance, list[CaseResult]]]:
    """By kind: each source, with the cases that use it. The details of each use are on its page."""
    by_kind: dict[str, dict[Provenance, list[CaseResult]]] = {kind: {} for kind in KINDS}
    for case in validation.cases:
        brief = (
            replace(it, method="", uncertainty="", note="", selection="", file="")
            for it in sources(case)
        )
        for source in dict.fromkeys(brief):
            by_kind[source.kind].setdefault(source, []).append(case)
    return {kind: found for kind, found in by_kind.items() if found}


def _gaps(validation: Validation) -> dict[str, list[CaseResult]]:
    gaps = defaultdict(list)
    for judged in validation.cases:
        for gap in judged.case.about.not_obtained if judged.case else ():
            gaps[" ".join(gap.split())].append(judged)
    return gaps
