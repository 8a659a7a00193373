"""From the text of a delimited file to a grid."""

import re
from collections.abc import Iterator, Sequence
from statistics import mode

from corobench.tables import limits
from corobench.tables.dialect import SPACES, Dialect, data_sample, find_dialect
from corobench.tables.grid import COMMENT, ERROR_VALUE, INVISIBLE, Comment, Grid, Row
from corobench.tables.notation import MINUS, is_number
from corobench.tables.programs import abaqus, fortran

_DECLARATION = re.compile(r'\A"?sep=([^\w\n])"?[,;\t]*$', re.IGNORECASE | re.MULTILINE)
_REMARK = re.compile(rf'^( *+[-+{MINUS}.\d][^"#]*?)\s(?!{ERROR_VALUE})#.*')
_LINES_IN_A_CELL = 10


def text_lines(text: str) -> list[str]:
    limits.require(text.count("\n"), limits.MAX_LINES, f"lines ({limits.MAX_ROWS:,} of data)")
    lines = INVISIBLE.sub("", text).split("\n")
    for number, line in enumerate(lines, 1):
        limits.require(len(line), limits.MAX_LINE_LENGTH, "characters in a line", number)
    return lines


def without_comments(lines: Sequence[str]) -> tuple[list[str], list[Comment]]:
    """The lines with each comment left empty, and the comments."""
    texts = [_comment(line) for line in lines]
    return (
        [line if text is None else "" for line, text in zip(lines, texts, strict=True)],
        [Comment(text, Row(number, ())) for number, text in enumerate(texts, 1) if text],
    )


def text_grid(
    lines: Sequence[str], delimiter: str | None, decimal: str | None, thousands: str | None
) -> Grid:
    """The rows and comments of a text, split at the delimiter that is stated or found."""
    lines = [_REMARK.sub(r"\1", line) if "#" in line else line for line in lines]
    first = next((at for at, line in enumerate(lines) if line and _comment(line) is None), 0)
    if declared := _DECLARATION.match(lines[first]):  # Excel's way to name the delimiter
        delimiter, lines[first] = delimiter or declared[1], ""
    lines = abaqus.tidied(fortran.spaced(lines))
    sample = data_sample([line for line in lines if line.strip() and _comment(line) is None])
    if delimiter:
        dialect = Dialect(delimiter, thousands == " ")
    else:
        dialect = find_dialect(sample, decimal, thousands)
    if dialect.delimiter != ";" and all(line.endswith(";") for line in sample):
        # A spreadsheet that parts cells by semicolons has kept each line whole, and padded it.
        lines, sample = ([line.rstrip(";") for line in it] for it in (lines, sample))
    width = mode(len(dialect.split(line)) for line in sample or [""])
    return Grid.gather(_rows(lines, dialect, width), dialect.delimiter)


def _comment(line: str) -> str | None:
    """A comment's text, without the quotes and separators that a spreadsheet adds on saving."""
    text = line.lstrip()
    mark = COMMENT.match(text.removeprefix('"'))
    if mark is None:
        return None
    if text.startswith('"'):
        text = ", ".join(filter(None, Dialect(_after_quote(text)).split(text))).removeprefix('"')
    return text[mark.end() :].rstrip(",;\t ").strip()


def _after_quote(text: str) -> str:
    found = re.match(r'"(?>(?:[^"]|"")*)"([,;\t])', text)
    return found[1] if found else "\n"


def _rows(lines: Sequence[str], dialect: Dialect, width: int) -> Iterator[Row | Comment]:
    index = 0
    while index < len(lines):
        line, number = lines[index], index + 1
        if (comment := _comment(line)) is not None:
            yield Comment(comment, Row(number, _cells(comment, dialect, width)))
        elif line.strip():
            if line.count('"') % 2:
                index += _continued(lines[index + 1 : index + _LINES_IN_A_CELL], line, dialect)
            yield Row(number, _cells(" ".join(lines[number - 1 : index + 1]), dialect, width))
        index += 1


def _continued(following: Sequence[str], line: str, dialect: Dialect) -> int:
    """How many more lines an open quoted cell takes. It never swallows a row of numbers."""
    if any(cell.startswith('"') for cell in dialect.split(line)):
        for count, later in enumerate(following, 1):
            if any(map(is_number, dialect.split(later.partition('"')[0]))):
                break
            if later.count('"') % 2:
                return count
    return 0


def _cells(text: str, dialect: Dialect, width: int) -> tuple[str, ...]:
    cells = dialect.split(text)
    if dialect.delimiter != SPACES or len(cells) <= width or is_number(cells[0]):
        return tuple(cells)
    # Names can hold spaces: part them at the wide gaps, or keep each unit with its name.
    for gap in (r"\s{2,}|\t", r"\s++(?![(\[])"):
        names = re.split(gap, text.strip())
        fits = len(names) == width or 2 * len(names) == width > 2  # columns, or series of two
        if fits and not any(map(is_number, names)):
            return tuple(names)
    return tuple(cells)
