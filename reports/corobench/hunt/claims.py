"""What must be true of a subject's results."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from corobench.case.records import MAIN, THEORIES
from corobench.hunt.frames.frame import Keys

#: Of the largest value of its kind in the frame. Six digits take a twentieth of this.
EXACT = 1e-4
#: For what a mesh gives, and for an extreme that a program may look for among samples.
MESHED, SAMPLED = 1e-2, 2e-2
#: Between two of a subject's own results on like meshes.
RELATED = 2e-3

# Each group of results can be wrong while those before it are right.
MOVES, FACTORS, REACTIONS = "displacements", "buckling factors", "reactions"
SECTION_FORCES, DEFLECTIONS, STRESSES = "section forces", "deflections", "stresses"
OF_NODES = (MOVES, REACTIONS, FACTORS)


class Unfit(Exception):
    """The frame could not show a fault beyond doubt."""


@dataclass(frozen=True)
class Term:
    factor: float
    quantity: str
    variant: str = MAIN


@dataclass(frozen=True)
class Claim:
    """A quantity equals `value` plus the `terms`, which are the subject's own results."""

    quantity: str
    group: str
    value: float
    #: The size of its kind, and the share of that by which it may differ.
    scale: float
    share: float
    variant: str = MAIN
    terms: tuple[Term, ...] = ()
    #: The relation's name, if it is not the reference's claim.
    relation: str = ""
    #: Those in which it holds. With none, it only names and sizes a result for the relations.
    theories: tuple[str, ...] = THEORIES

    @property
    def topic(self) -> tuple[str, str, str]:
        """What it is about, on any mesh."""
        return self.quantity, self.variant, self.relation

    @property
    def reads(self) -> tuple[Term, ...]:
        return Term(1, self.quantity, self.variant), *self.terms

    def tolerance(self, digits: int | None, meshed: bool) -> float:
        rounding = 20 * 10.0 ** -min(digits or 17, 17) * max(len(self.terms), 1)
        least = (RELATED if self.relation else MESHED) if meshed else 0.0
        return float(f"{self.scale * max(self.share, rounding, least):.2g}")


def between(like: Claim, variant: str, *terms: Term, **changed: str | float) -> Claim:
    """A claim between a subject's own results."""
    own = replace(like, value=0.0, share=EXACT, variant=variant, terms=terms, theories=THEORIES)
    return replace(own, **changed)  # type: ignore[arg-type]


@dataclass(frozen=True)
class Trial:
    """Models, by variant, and the claims on their results. A mechanism has no claims."""

    models: Mapping[str, Keys]
    claims: tuple[Claim, ...] = ()

    def read_by(self, claims: Iterable[Claim]) -> dict[str, Keys]:
        """The main model, and the others that these claims are about."""
        used = {MAIN} | {it.variant for claim in claims for it in claim.reads}
        return {name: it for name, it in self.models.items() if name in used}
