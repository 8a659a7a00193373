"""The exception that bad input raises, and the one by which an element rejects a step."""


class InputError(ValueError):
    """Input that cannot be used.

    Each of `faults` is one line that says where the fault is, what is wrong and what to do.
    """

    def __init__(self, *faults: str) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(self.faults)

    def within(self, place: object) -> "InputError":
        """The same faults, each led by the file or key that holds it."""
        return InputError(*(f"{place}: {fault}" for fault in self.faults))


class MechanismError(InputError):
    """The frame can move with no resistance."""


class IllConditioned(InputError):
    """Round-off would decide the answer."""


class Rejected(Exception):
    """A step of a path that must be tried again, shorter. The message says why.

    A formulation's `respond` may raise it, as when an iteration of its own does not converge.
    """
