"""Givens and results, as the matrices and tables of the homework sheet."""

from typing import Any, Literal, TypeAlias, TypedDict

import numpy as np

from morpholab.bridge.types import Pixel, Size
from morpholab.core.curves import Curves
from morpholab.core.images import Array
from morpholab.core.limits import MAX_EDITED_SIDE
from morpholab.core.messages import Message
from morpholab.core.table import Table
from morpholab.formulas.givens import Given
from morpholab.io.measurements import table_of
from morpholab.io.text import format_values
from morpholab.teaching.formatting import number

GivenRole: TypeAlias = Literal["picture", "element", "mask", "template", "points", "histogram", "number"]

_MAX_TABLE_ROWS = 256


class SheetMatrix(TypedDict):
    type: Literal["binary", "unsigned", "signed"]
    size: Size
    cells: list[list[str]]
    """Exact, with * for undefined. Empty if the matrix is too large to show."""
    first: Pixel
    """The numbers of its first row and first column."""
    origin: Pixel | None


class SheetTable(TypedDict):
    type: Literal["table"]
    titles: list[Message]
    cells: list[list[str]]
    count: int
    """Of all rows. `cells` may hold only the first ones."""


class SheetNumber(TypedDict):
    type: Literal["number"]
    text: str


SheetValue: TypeAlias = SheetMatrix | SheetTable | SheetNumber


def sheet_matrix(
    values: Array, first: Pixel, origin: Pixel | None = None, *, is_binary: bool = False
) -> SheetMatrix:
    is_shown = values.ndim == 2 and max(values.shape) <= MAX_EDITED_SIDE
    kind = "b" if is_binary else values.dtype.kind
    return {
        "type": "binary" if kind == "b" else "unsigned" if kind == "u" else "signed",
        "size": (values.shape[0], values.shape[1]),
        "cells": format_values(values, "text") if is_shown else [],
        "first": first,
        "origin": origin,
    }


def sheet_table(table: Table) -> SheetTable:
    columns = [column[:_MAX_TABLE_ROWS].tolist() for column in table.columns.values()]
    return {
        "type": "table",
        "titles": [Message(title) for title in table.titles.values()],
        "cells": [
            [cell if isinstance(cell, str) else number(cell) for cell in row]
            for row in zip(*columns, strict=True)
        ],
        "count": len(table),
    }


def histogram_table(levels: Array, counts: Array) -> SheetTable:
    return sheet_table(Table.of(("level", "Level", levels), ("count", "Pixels", counts)))


def result_value(value: Any, first: Pixel, *, is_histogram: bool) -> SheetValue:
    """`is_histogram` means that a picture only holds the pixels of a given histogram, in no order."""
    if isinstance(value, Table | Curves):
        return sheet_table(table_of(value))
    if not isinstance(value, np.ndarray):
        return {"type": "number", "text": number(value)}
    return (
        histogram_table(*np.unique(value, return_counts=True)) if is_histogram else sheet_matrix(value, first)
    )


def given_value(given: Given, role: GivenRole) -> SheetValue:
    """The given, as its place in the formula reads it."""
    first = given.course.first_index, given.course.first_index
    if given.kind == "histogram":
        return histogram_table(np.arange(len(given.values)) + given.first_level, given.values)
    if role in ("element", "template"):
        element = given.template() if role == "template" else given.element()
        cells = element.cells if element.heights is None else given.values
        return sheet_matrix(cells, first, element.origin, is_binary=element.heights is None)
    if role == "mask":
        return sheet_matrix(given.mask(), first)
    if given.kind == "points":
        is_xy = role == "points"
        names = ("x", "y") if is_xy else ("Column", "Row") if given.course.column_first else ("Row", "Column")
        return sheet_table(Table.of(*zip(names, names, given.values.T, strict=True)))
    return sheet_matrix(given.picture(), first, given.origin)


def first_numbers(given: Given, drawn: Array) -> Pixel:
    """The numbers of the first row and column of the frame on which a set was drawn."""
    if not drawn.any():
        return given.course.first_index, given.course.first_index
    row, column = (given.offsets().min(axis=0) - np.argwhere(drawn).min(axis=0)).tolist()
    return row, column
