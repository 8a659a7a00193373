"""A table whose cells are ready to show."""

from dataclasses import dataclass

Rows = tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Sheet:
    """A table as it is shown. Its first `labels` columns are words, and the rest numbers."""

    title: str
    header: tuple[str, ...]
    rows: Rows
    labels: int
    note: str = ""
    #: What a reader came to the table for.
    answer: str = ""
