"""From the cells of a typed matrix, as text, to their numbers."""

import math
import re
from collections import Counter
from collections.abc import Collection

import numpy as np

from morpholab.core.images import Array
from morpholab.core.messages import MorpholabError, note, quoted

Rows = list[list[str]]

_WORDS = {"true": 1.0, "false": 0.0, "inf": math.inf, "+inf": math.inf, "-inf": -math.inf}
_WORDS |= dict.fromkeys("#■█", 1.0) | dict.fromkeys(".·□", 0.0)
_WORDS |= dict.fromkeys(("x", "×", "*", "nan", "na", "none", "null"), math.nan)
_UNSIGNED = r"(?:\d{1,300}(?:\.\d{0,300})?|\.\d{1,300})(?:[eE][+-]?\d{1,3})?"
_NUMBER = re.compile(rf"([+-]?{_UNSIGNED})(?:/({_UNSIGNED}))?")
ONE_GROUP = r"[+-]?[1-9]\d{0,2}[.,]\d{3}"
"""A number such as 1.200 or 1,200, whose mark may separate decimals or thousands."""
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([., '’])\d{3}(?:\1\d{3}){0,99}(?:(?!\1)([.,])\d*)?")


def check_row_lengths(lengths: list[int]) -> None:
    """Compare each row with the most common length, so that the error names a short first row."""
    for usual, _ in Counter(lengths).most_common(1):
        for number, length in enumerate(lengths, start=1):
            if length != usual:
                raise MorpholabError(
                    "Row {row} has {found} cells, but row {other} has {wanted}. Make them equal.",
                    row=number,
                    found=length,
                    other=lengths.index(usual) + 1,
                    wanted=usual,
                )


def value_of(cell: str) -> float | None:
    """The number in a cell, if it holds one. A single comma or point is taken for the decimal mark."""
    if (word := cell.lower().replace("np.", "")) in _WORDS:
        return _WORDS[word]
    if grouped := _grouped(cell):
        cell = cell.replace(grouped[1], "")
    if not (found := _NUMBER.fullmatch(cell.replace(",", "."))):
        return None
    divisor = float(found[2] or 1)
    return float(found[1]) / divisor if divisor else None


def _grouped(cell: str) -> re.Match[str] | None:
    """A match, with the thousands mark as its first group, if the cell clearly has one."""
    return None if re.fullmatch(ONE_GROUP, cell) else _GROUPED.fullmatch(cell)


def numbers_of(rows: Rows) -> Array:
    if not any(rows):
        raise MorpholabError("There are no numbers here. Give rows of numbers, such as 1 2 1/2 4 2.")
    rows = _split_digits(rows)
    values = {cell: value_of(cell) for cell in {cell for row in rows for cell in row}}
    wrong = {cell for cell, value in values.items() if value is None}
    for number, row in enumerate(rows if wrong else (), start=1):
        if not wrong.isdisjoint(row):
            _raise_bad_cell(
                number, *next((at, cell) for at, cell in enumerate(row, start=1) if cell in wrong)
            )
    check_row_lengths([len(row) for row in rows])
    values |= _thousands(values)
    return np.array([[values[cell] for cell in row] for row in rows], dtype=np.float64)


def _split_digits(rows: Rows) -> Rows:
    """Rows such as 00131, typed without spaces. Only a leading zero shows that they are not numbers."""
    if not all(re.fullmatch(r"\d{2,}", cell) for row in rows for cell in row):
        return rows
    cells = [cell for row in rows for cell in row]
    is_column, has_zero = len(cells) == len(rows), any(cell[0] == "0" for cell in cells)
    if is_column and has_zero:
        note("The rows have no spaces, so each digit was read as one pixel.")
        return [list(cell) for cell in cells]
    if has_zero or (is_column and len(set(map(len, cells))) == 1):
        note(
            "{cell} was read as one number. If each digit is a pixel, put spaces between the digits.",
            cell=quoted(cells[0]),
        )
    return rows


def _thousands(cells: Collection[str]) -> dict[str, float]:
    """The cells such as 1.200 that are thousands, as the marks in the other cells show."""
    doubtful = {cell for cell in cells if re.fullmatch(ONE_GROUP, cell)}
    decimal_marks = set[str]()
    for cell in (cell for cell in cells if doubtful and cell not in doubtful):
        if grouped := _grouped(cell):
            decimal_marks.update(grouped[2] or {".": ",", ",": "."}.get(grouped[1], ""))
        else:
            decimal_marks.update(re.findall(r"[.,](?=\d)", cell))
    if len(decimal_marks) == 1:
        thousands = sorted(cell for cell in doubtful if cell[-4] not in decimal_marks)
        for cell in thousands[:1]:
            note(
                "{cell} was read as {number}, because other cells have {mark} as their decimal mark.",
                cell=quoted(cell),
                number=cell[:-4] + cell[-3:],
                mark=quoted(*decimal_marks),
            )
        return {cell: float(cell[:-4] + cell[-3:]) for cell in thousands}
    if unclear := sorted(cell for cell in doubtful if "," in cell or decimal_marks):
        raise MorpholabError(
            "{cell} may have a decimal comma or a thousands separator. Use a decimal point, or no separator.",
            cell=quoted(unclear[0]),
        )
    return {}


def _raise_bad_cell(row: int, column: int, cell: str) -> None:
    if cell == "...":
        raise MorpholabError(
            "Row {row} is incomplete: it contains “...”. Print the whole matrix, or save it.", row=row
        )
    if not cell:
        raise MorpholabError(
            "Row {row} has nothing in cell {column}. Enter a number, or * for an undefined value.",
            row=row,
            column=column,
        )
    raise MorpholabError(
        "Row {row} holds {cell} in cell {column}, which is not a number. Correct it.",
        row=row,
        column=column,
        cell=quoted(cell),
    )
