"""Reading a student's answer, and comparing it with a result."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from morpholab.core.images import Array
from morpholab.core.messages import MorpholabError
from morpholab.core.text import plain
from morpholab.formulas.courses import Course
from morpholab.formulas.givens import Given, read_given
from morpholab.formulas.solution import Solution
from morpholab.formulas.spellings import plain_name
from morpholab.teaching.checking.forms import CHAIN_CODES, written_forms

_LABELLINGS = ("label", "watershed", "split_touching", "as_labels")
_MOST_DECIMALS = 6
_NUMBER = r"\d{1,9}(?:\.\d{1,9})?"
_LINE = re.compile(rf"y=([-+]?)({_NUMBER})?[*·]?x([-+]{_NUMBER})?|y=([-+]?{_NUMBER})")


@dataclass(frozen=True, eq=False)
class Comparison:
    wrong: Array
    """True for each wrong cell of the answer."""

    @property
    def count(self) -> int:
        return int(np.count_nonzero(self.wrong))


@dataclass(frozen=True, eq=False)
class Answer:
    cells: Array
    """Floats in rows and columns. NaN is an undefined cell."""
    op: str
    """The operation whose result this should be."""
    is_histogram: bool = False
    outside: int = 0
    """For a set of coordinates: how many of its points are outside the picture."""

    @cached_property
    def decimals(self) -> Array:
        """How many decimal places each cell has. Beside 4.47, a 3 means 3.0."""
        values = np.where(np.isfinite(self.cells), self.cells, 0)
        places = np.zeros(values.shape, dtype=np.int8)
        for count in range(_MOST_DECIMALS):
            if not (has_more := np.abs(values - np.round(values, count)) > 1e-9).any():
                break
            places += has_more
        return np.maximum(places, 1) if places.any() else places

    @cached_property
    def is_binary(self) -> bool:
        return bool(((self.cells == 0) | (self.cells == 1)).all())

    def compared(self, result: Any, source: Array) -> Comparison | None:
        """With the closest form of the result. None if no form has the answer's size."""
        forms = written_forms(self.op, result, source, self.cells, is_histogram=self.is_histogram)
        found = [Comparison(self.differences(one)) for one in forms if one.shape == self.cells.shape]
        return min(found, key=lambda one: one.count, default=None)

    def differences(self, expected: Array) -> Array:
        if self.op in _LABELLINGS:
            return _wrong_labels(self.cells, expected)
        if expected.dtype.kind != "f":
            return np.asarray(self.cells != expected)
        tolerance = 0.5 * 10.0**-self.decimals + 1e-9
        if not self.decimals.any() and not (np.abs(expected) > 1).any():
            tolerance = np.full_like(tolerance, 1e-9)  # 0 and 1 say too little about fractions below 1
        with np.errstate(invalid="ignore"):
            is_close = (np.abs(self.cells - expected) <= tolerance) | (self.cells == expected)
        return np.asarray(~(is_close | (np.isnan(self.cells) & np.isnan(expected))))


def _wrong_labels(cells: Array, expected: Array) -> Array:
    """Each object is paired with the number that covers most of it. No number serves two objects."""
    wrong = np.asarray((cells != 0) | (expected != 0))
    both = (cells != 0) & (expected != 0) & ~np.isnan(cells)
    pairs, index, sizes = np.unique(
        cells[both] + 1j * expected[both], return_inverse=True, return_counts=True
    )
    numbers, objects, is_paired = set(), set(), np.zeros(len(pairs), dtype=np.bool_)
    for place in np.argsort(-sizes, kind="stable").tolist():
        if pairs[place].real not in numbers and pairs[place].imag not in objects:
            numbers.add(pairs[place].real)
            objects.add(pairs[place].imag)
            is_paired[place] = True
    wrong[both] = ~is_paired[index]
    return wrong


def read_answer(
    answer: object, op: str, result: Any, solution: Solution, givens: Mapping[str, object], course: Course
) -> Answer:
    if answer is None or (isinstance(answer, str) and not answer.strip()):
        raise MorpholabError("Your answer is empty. Enter it first.")
    is_picture = isinstance(result, np.ndarray)
    if isinstance(answer, str) and (numbers := _short_form(plain(answer), op, is_picture)) is not None:
        return Answer(np.array([numbers], dtype=np.float64), op)
    given = read_given(answer, course)
    if given.kind == "histogram":
        return Answer(np.pad(given.values, (given.first_level, 0))[None] * 1.0, op, is_histogram=True)
    if given.kind == "points" and is_picture and result.dtype == np.bool_:
        points = given.offsets() + _origin_of(solution, givens, course)
        is_inside = ((points >= 0) & (points < result.shape)).all(axis=1)
        cells = np.zeros(result.shape)
        cells[tuple(points[is_inside].T)] = 1
        return Answer(cells, op, outside=int(np.count_nonzero(~is_inside)))
    if given.kind == "points" and op == "trace_contours":
        return Answer(given.offsets() * 1.0, op)
    cells = given.values.reshape(len(given.values), -1).astype(np.float64)
    if is_picture and result.dtype == np.bool_ and np.isin(cells, (0, 255)).all():
        cells /= 255
    if is_picture and result.dtype != np.bool_ and given.has_crosses and np.isnan(result).any():
        cells[cells == 1] = np.nan
    return Answer(cells, op)


def _short_form(text: str, op: str, is_picture: bool) -> list[float] | None:
    """What would otherwise be read as a row of pixels: a number, a chain code, or a line's equation."""
    text = text.strip().replace("−", "-")
    if op in CHAIN_CODES:
        digits = re.sub(r"[\s,;\[\]]", "", text)
        return [float(digit) for digit in digits] if re.fullmatch(r"[0-9]+", digits) else None
    if op == "hough_slope_intercept" and (line := _LINE.fullmatch(re.sub(r"\s", "", text))):
        sign, slope, intercept, level = line.groups()
        return [0, float(level)] if level else [float(sign + (slope or "1")), float(intercept or 0)]
    is_number = re.fullmatch(f"-?{_NUMBER}", text) and (
        not is_picture or (op == "threshold" and len(text) <= 3)
    )
    return [float(text)] if is_number else None


def _origin_of(solution: Solution, givens: Mapping[str, object], course: Course) -> Array:
    """The cell of the point (0, 0): where the givens have it."""
    by_name = {plain_name(str(name)): value for name, value in givens.items()}
    read: list[tuple[Array, Given]] = [
        (solution.pictures[id], read_given(by_name[name], course))
        for id, name in solution.picture_names.items()
        if name in by_name
    ]
    for picture, given in read:
        if given.kind == "points" and picture.any():
            return np.asarray(np.argwhere(picture).min(axis=0) - given.offsets().min(axis=0))
    marked = next((given.origin for _, given in read if given.origin), None)
    return np.array(marked or (-course.first_index,) * 2)
