"""Deciding which form a given has."""

import re
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from morpholab.core import notation
from morpholab.core.arrays import as_numbers, as_picture
from morpholab.core.element import Element
from morpholab.core.matrices import check_row_lengths
from morpholab.core.messages import MorpholabError, quoted
from morpholab.core.shapes import SHAPES
from morpholab.core.text import plain
from morpholab.formulas.courses import Course, find_course
from morpholab.formulas.givens.given import Given, grid_given
from morpholab.formulas.givens.grids import read_grid_text, with_bracketed_origin
from morpholab.formulas.givens.histograms import read_histogram
from morpholab.formulas.givens.sets import read_set

MAX_GIVEN_CHARACTERS = 100_000
_NAME = re.compile(
    r"\A[\s$]*(?:\\\[)?\s*(?:\\\w{1,12}\{\w\}|[^\W\d])[\w'’^{}]{0,20}(?: ?\([a-z, ]{1,9}\))? *=[ ]*\n?"
)


def read_given(value: object, course: Course | str | None = None, *, role: str | None = None) -> Given:
    """Read a given in any printed form. Notes say what was assumed.

    With `role="histogram"`, numbers without labels are counts. Other roles change nothing here.

    >>> read_given("B = {(0, 0), (0, 1)}").element()
    <Element 11@0,0>
    >>> read_given("0 x 0/x [x] x").text()
    '0x0/xxx@1,1'
    """
    course, is_histogram = find_course(course), role == "histogram"
    if isinstance(value, Given):
        given = value.under(course)
    elif isinstance(value, str):
        given = _from_text(value, course, is_histogram)
    else:
        given = _from_object(value, course, role)
    return given.histogram() if is_histogram else given


def _from_text(text: str, course: Course, is_histogram: bool) -> Given:
    if len(text) > MAX_GIVEN_CHARACTERS:
        raise MorpholabError(
            "A given may have at most {limit} characters. Open a larger picture as a file.",
            limit=MAX_GIVEN_CHARACTERS,
        )
    text = plain(with_bracketed_origin(text))
    text = re.sub(r"\s{200,}", lambda gap: "\n" if "\n" in gap[0] else " ", text)  # or patterns would be slow
    body = _NAME.sub("", text)
    if not body.strip():
        raise MorpholabError("This given is empty. Type or paste it, such as 010/111/010.")
    name = re.match(r"\s*([a-z-]{3,20})\s*(:|$|@)", body.lower())
    if name and (name[1] in SHAPES or (name[2] == ":" and re.fullmatch(r"\s*[a-z]+:\s*[\d.:x×]+\s*", body))):
        given = _from_element(notation.element(body), course)
        is_even = not all(side % 2 for side in given.values.shape)
        return replace(given, origin=None) if is_even and "@" not in body else given
    if is_histogram and body.strip().isdigit():
        body = f"[{body}]"
    return (
        read_set(body, course)
        or read_histogram(text, course, is_expected=is_histogram)
        or read_grid_text(body, course)
    )


def _from_element(element: Element, course: Course) -> Given:
    if element.heights is None:
        return grid_given(element.cells, course, element.origin)
    return Given("numbers", element.heights, course, element.origin)


def _from_object(value: object, course: Course, role: str | None) -> Given:
    if isinstance(value, Element) or (isinstance(value, Mapping) and "heights" in value):
        return _from_element(notation.element(value), course)
    if isinstance(value, np.ndarray) and value.ndim > 1 and role != "points":
        picture = as_picture(value)
        if picture.dtype == np.bool_:
            return Given("binary", picture, course)
        # An array keeps its type, so a grey picture that holds only 0 and 1 is not changed.
        is_binary = picture.ndim == 2 and bool(((picture == 0) | (picture == 1) | (picture != picture)).all())
        return Given("binary" if is_binary else "numbers", picture, course)
    if isinstance(value, Mapping):
        return _from_text(", ".join(f"h({level}) = {count}" for level, count in value.items()), course, True)
    is_set = isinstance(value, set | frozenset)
    try:
        rows = list(value) if isinstance(value, set | frozenset) else value
        if isinstance(rows, list | tuple) and all(isinstance(row, list | tuple) for row in rows):
            check_row_lengths([len(row) for row in rows])
        numbers = np.atleast_2d(as_numbers(rows))
    except (TypeError, ValueError, OverflowError):
        numbers = np.empty((0, 0, 0))
    are_tuples = isinstance(value, list) and all(isinstance(row, tuple) for row in value)
    if is_set and not value:
        return Given("points", np.empty((0, 2)), course)
    if value is None or numbers.ndim != 2 or not numbers.size or (is_set and numbers.shape[1] != 2):
        raise MorpholabError(
            "{value} is not a given. Use text such as 010/111, an array, or a set of pairs.",
            value=quoted(value),
        )
    if numbers.shape[1] == 2 and (is_set or are_tuples or (role == "points" and not _is_bool(value))):
        return Given("points", numbers, course)
    return grid_given(numbers, course)


def _is_bool(value: object) -> bool:
    return isinstance(value, np.ndarray) and value.dtype == np.bool_
