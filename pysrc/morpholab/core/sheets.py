"""Finding the cells of a matrix that has no brackets: typed rows, CSV, or what a program prints."""

import csv
import re
from collections.abc import Callable, Sequence
from functools import partial

from morpholab.core.cells import ONE_GROUP, Rows, value_of
from morpholab.core.messages import MorpholabError, note, quoted

_PICTURE_ROW = re.compile(r"[01xX×*]+|[.#xX·■□█]+")
_GAP = re.compile(r"(?<![^\s,;|\"])(#[^\s,;|\"a-z]{2,20}[!?]|#N/?[A-Z]|Err:\d+|[nN]/[aA])(?![^\s,;|\"])")
"""What spreadsheets put in a cell that has no value, such as #DIV/0! or #N/A, in any of their languages."""

Splitter = Callable[[list[str]], Rows]


def sheet_rows(text: str) -> Rows:
    """The cells, without titles, headings and row names. Whatever is left out or doubtful gets a note."""
    lines = [line for line in text.split("\n") if not re.fullmatch(r"[\s,;|\"=+:_-]*", line)]
    first, last = _number_block(lines)
    for line in (*lines[:first], *lines[last:])[:3]:
        if not line.startswith("sep="):  # a spreadsheet's own hint
            note(
                "The line {line} is not a row of numbers and was left out.", line=quoted(line.strip(" \t,;"))
            )
    above, lines = lines[:first][-1:], lines[first:last]
    if len(lines) == 1 and not (above and _is_headed(lines[0], above[0])):
        lines = _rows_of_line(lines[0])
    if all(_PICTURE_ROW.fullmatch(line.strip()) for line in lines):
        return [list(line.strip()) for line in lines]

    split = _splitter([line.strip(" ") for line in lines[:200]])
    rows = split(lines)
    if above and _names_the_rows(above[0], lines[0], split, rows):
        note("The first column holds the names of the rows, and was left out.")
        return _trimmed([row[1:] for row in rows])
    if len(rows) > 1 and len(rows[0]) == len(rows[1]) - 1 and lines[0].startswith(" "):
        cornered = [["", *rows[0]], *rows[1:]]  # pandas prints its numbering with a blank corner
        rows = cornered if _is_numbered(cornered) else rows
    rows = _trimmed(rows)
    if _is_numbered(rows):
        note("The numbers of the rows and columns were left out.")
        return [row[1:] for row in rows[1:]]
    if re.search("[,;]", lines[0].rstrip(" ,;")):
        _note_ambiguities(rows, has_heading=bool(above), has_semicolons=";" in lines[0].rstrip(" ;"))
    return rows


def _number_block(lines: list[str]) -> tuple[int, int]:
    """Where the rows of numbers start and end."""
    # If every line starts with a word, those may be names of rows, under a heading with an empty corner.
    has_corner = len(lines) > 1 and re.match(r'("")?[,;\t]', lines[0]) is not None
    first = next((at for at, line in enumerate(lines) if not _is_caption(line)), int(has_corner))
    last = next((at for at in range(len(lines), first, -1) if not _is_caption(lines[at - 1])), len(lines))
    while first and _looks_like_row(lines[first - 1], lines[first]):
        first -= 1
    while last < len(lines) and _looks_like_row(lines[last], lines[last - 1]):
        last += 1
    return first, last


def _looks_like_row(line: str, row: str) -> bool:
    """Whether the line has the row's cells, most of them numbers: it is a row too, with a word in it."""
    mark = next((mark for mark in "\t;|," if mark in row), "\n")
    cells = [cell.strip(' "') for cell in line[:100_000].split(mark)]
    numbers = sum(value_of(cell) is not None for cell in cells)
    return len(cells) == row.count(mark) + 1 and 2 * numbers > sum(map(bool, cells))


def _is_caption(line: str) -> bool:
    """A title, a heading or a footnote; not a row with a typing error, which must be reported."""
    tokens = re.findall(r"[^\s,;|\"/]+", _GAP.sub("0", line[:1000]))
    words = [token for token in tokens if value_of(token) is None and not _PICTURE_ROW.fullmatch(token)]
    if not any(re.search(r"[^\W\d_]", word) for word in words) or re.fullmatch(r"\s*[01]{2}\S*\s*", line):
        return False
    if words[0] != tokens[0] and len(tokens) - len(words) > 1:  # numbers, with a gap such as n/a
        return False
    return 2 * len(words) >= len(tokens) or (words[0] == tokens[0] and (len(words[0]) > 2 or ":" in words[0]))


def _is_headed(line: str, heading: str) -> bool:
    """Whether the line is one row of a table with semicolons, as its heading shows."""
    return 0 < line.count(";") == heading.count(";") and not re.search(r"\d,? +\d", line)


def _rows_of_line(line: str) -> list[str]:
    """On one line, semicolons or slashes separate rows, unless they separate cells or make fractions."""
    if ";" in line:
        has_rows = any(re.search(r"\S[\s,]+\S", part) for part in line.split(";"))
        return [part for part in line.split(";") if part.strip()] if has_rows else [line]
    cells = line.replace(",", " ").split()
    return [line] if len(cells) > 1 and all(cell.count("/") == 1 for cell in cells) else line.split("/")


def _splitter(sample: list[str]) -> Splitter:
    """Choose how to split lines into cells, from these sample lines."""
    sample = [line.strip().rstrip(";") for line in sample]
    mark = next((mark for mark in "\t;|" if any(mark in line for line in sample)), ",")
    at_marks = partial(_at_marks, mark)
    # Tabs may only line the columns up.
    is_lined_up = mark == "\t" and any(re.search(r"[\d.],? +[\d-]|,\t", line) for line in sample)
    if mark != "," and not is_lined_up:
        return at_marks
    has_commas = any("," in line for line in sample)
    if has_commas and not any(re.search(r"[^\s,\"]\s+[^\s,\"]|[^\s,]\"\s+[^\s,]", line) for line in sample):
        return partial(_at_marks, ",")

    # Spaces separate the cells, so a single comma between digits is a decimal comma.
    has_decimals = not any(re.search(r",(\s|$)|,\S*,", line) for line in sample)
    at_spaces = partial(_at_spaces, r"[^\s;\"]+" if has_decimals else r"[^\s,;\"]+")
    # Unless the spaces mark thousands, as in 1 200.
    marked = at_marks(sample) if all(mark in line for line in sample) else []
    cells = [cell for row in marked for cell in row if cell]
    spaced = [cell for cell in cells if " " in cell]
    if not spaced or not _is_rectangle(marked) or None in map(value_of, cells):
        return at_spaces
    if not has_decimals or '"' in "".join(sample) or not _is_rectangle(at_spaces(sample)):
        return at_marks
    note(
        "{cell} was read as separate numbers. If it is one number, remove the space.",
        cell=quoted(spaced[0]),
    )
    return at_spaces


def _at_spaces(cell: str, lines: list[str]) -> Rows:
    return [re.findall(cell, line) for line in lines]


def _at_marks(mark: str, lines: list[str]) -> Rows:
    try:
        rows = csv.reader(
            (line.strip(" ").rstrip(";") for line in lines), delimiter=mark, skipinitialspace=True
        )
        return [[cell.strip().removeprefix("'") for cell in row] for row in rows]
    except csv.Error:
        raise MorpholabError("A quotation mark is not closed. Remove it.") from None


def _is_rectangle(rows: Rows) -> bool:
    return len(set(map(len, rows))) == 1


def _trimmed(rows: Rows) -> Rows:
    """Without the empty columns round a spreadsheet's block."""
    for row in rows:
        while row and not row[-1]:
            row.pop()
    indent = min((next(at for at, cell in enumerate(row) if cell) for row in rows if row), default=0)
    return [row[indent:] for row in rows if row]


def _counts_up(cells: Sequence[str], start: int) -> bool:
    return all(cell == str(number) for number, cell in enumerate(cells, start))


def _is_numbered(rows: Rows) -> bool:
    """Whether the rows and the columns are numbered from an empty corner, as pandas does it."""
    if len(rows) < 2 or not all(rows) or rows[0][0]:
        return False
    return any(
        _counts_up(rows[0][1:], start) and _counts_up([row[0] for row in rows[1:]], start) for start in (0, 1)
    )


def _names_the_rows(heading: str, line: str, split: Splitter, rows: Rows) -> bool:
    """Whether the heading names every column but the first, as R and pandas write it."""
    if not all(row and row[0] for row in rows) or heading.count('"') % 2:
        return False
    (names,), width = split([heading]), len(rows[0])
    is_counted = any(_counts_up([row[0] for row in rows], start) for start in (0, 1))
    if len(names) == width > 1 and names[0] in ("", "Unnamed: 0"):
        return all(names[1:]) and (is_counted or width > 2)

    def ends(text: str) -> list[int]:
        return [cell.end() for cell in re.finditer(r"\S+", text)]

    # Without the empty corner, only quotation marks or the alignment tell a heading from a title.
    is_plain = line.startswith('"') or (heading.startswith(" ") and ends(heading) == ends(line)[1:])
    return len(names) == width - 1 and all(names) and is_plain and is_counted


def _note_ambiguities(rows: Rows, *, has_heading: bool, has_semicolons: bool) -> None:
    """Leave a note where a CSV file could also be read in another way."""
    if len(rows) > 1 and not has_heading and rows[0] != rows[1] and _counts_up(rows[0], 0):
        if len(rows[0]) > 2 or any(cell not in ("0", "1") for row in rows for cell in row):
            note(
                "Row 1 counts 0, 1, 2 and so on. It was read as pixels; delete it if it numbers the columns."
            )
    elif len(rows) > 2 and any(len(row) > 1 and row[0] != row[1] for row in rows):
        down = [row[0] for row in rows]
        if _counts_up(down, 0) or (has_heading and _counts_up(down, 1)):
            note("Column 1 counts up by one. It was read as pixels; delete it if it numbers the rows.")
    if has_semicolons:  # which programs write where the point marks thousands
        marked = [cell for row in rows for cell in row if "." in cell or "," in cell]
        if marked and all("." in cell and re.fullmatch(ONE_GROUP, cell) for cell in marked):
            note(
                "{cell} was read with a decimal point. If the point separates thousands, remove it.",
                cell=quoted(marked[0]),
            )
