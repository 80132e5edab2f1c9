"""A given, and what it becomes in each place of a formula."""

import math
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal

import numpy as np

from morpholab.core.element import Element
from morpholab.core.images import Array, is_zero_one
from morpholab.core.limits import check_element_size, check_picture_size
from morpholab.core.messages import Message, MorpholabError, note_once, quoted
from morpholab.formulas.courses import Course
from morpholab.io.text import format_values, narrowest

GivenKind = Literal["binary", "numbers", "points", "histogram"]
MAX_HISTOGRAM_PIXELS = 4_200_000


@dataclass(frozen=True, eq=False)
class Given:
    kind: GivenKind
    values: Array
    """A grid, with NaN for an undefined or don't-care cell; the pairs as written; or a histogram's counts."""
    course: Course
    origin: tuple[int, int] | None = None
    """The marked cell. For a set that was put on a frame, the cell of the point (0, 0)."""
    first_level: int = 0
    """The grey level of a histogram's first count."""
    has_crosses: bool = False
    """Whether the 1s were written as x. In a hit-or-miss template, x means "don't care"."""
    frame: tuple[int, int] | None = None
    """The rows and columns of a set's picture, if they were stated."""

    def picture(self) -> Array:
        """As a picture. For a histogram, that is one row with the right number of pixels of each level."""
        if self.kind == "histogram":
            return self._pixels()
        if self.kind == "points":
            from morpholab.formulas.givens.sets import on_one_frame

            return on_one_frame({"": self})[""].values
        if self.has_crosses:
            note_once("x was read as an object pixel (1).")
        if self.kind == "binary" and self.values.dtype.kind == "f":
            note_once("x or * beside 0 and 1 was read as an undefined pixel.")
        return self.values

    def grey(self) -> Array:
        """As a grey picture, even if every value is 0 or 1."""
        picture = self.picture()
        return picture.astype(np.uint8) if picture.dtype == np.bool_ else picture

    def element(self, course: Course | None = None) -> Element:
        """As a structuring element. Numbers other than 0 and 1 are heights."""
        if self.kind == "points":
            return self._element_of_offsets(course or self.course)
        cells = self._grid(Message("a structuring element"))
        origin = self._origin(course or self.course)
        if self.kind == "binary":
            if self.has_crosses:
                note_once("x was read as an object pixel (1).")
            return Element(cells, origin)
        note_once("The structuring element has numbers other than 0 and 1, so they were read as heights.")
        return Element.from_heights(cells, origin)

    def template(self, course: Course | None = None) -> Element:
        """As a hit-or-miss template: 1 must be object, 0 must be background, and x may be either."""
        if self.kind == "points":
            made = self._element_of_offsets(course or self.course)
            return Element(np.where(made.members, 1, np.nan), made.origin)
        cells = self._grid(Message("a template"))
        if self.kind != "binary":
            raise MorpholabError("A template has only 1, 0 and x (don't care). Correct the other numbers.")
        if self.has_crosses:
            note_once("In a template, x means “don't care”. Write 1 for an object pixel.")
            cells = np.where(cells == 1, np.nan, 0)
        return Element(cells, self._origin(course or self.course))

    def mask(self) -> Array:
        """As the weights of a filter."""
        cells = self._grid(Message("a mask"))
        if self.has_crosses or not np.isfinite(cells).all():
            raise MorpholabError("Every cell of a mask needs a number. Write 0 where a pixel does not count.")
        if self.origin not in (None, (len(cells) // 2, len(cells[0]) // 2)):
            note_once(
                "The mark in the mask was not used. To choose the anchor, write anchor=top-left, for example."
            )
        return cells

    def points(self) -> Array:
        """As the picture in which the Hough transform finds each point (x, y): x is the column."""
        if self.kind != "points":
            return self.picture()
        pairs = self.whole_pairs()
        if (pairs < 0).any():
            raise MorpholabError(
                "The Hough transform needs x and y of 0 or more. Add the same number to every x or every y."
            )
        columns, rows = (int(side) + 1 for side in pairs.max(axis=0, initial=0))
        check_picture_size(rows, columns, 1)
        picture = np.zeros((rows, columns), dtype=np.bool_)
        picture[pairs[:, 1], pairs[:, 0]] = True
        if picture.sum() < len(pairs):
            note_once("A point that is listed twice counts once.")
        return picture

    def histogram(self) -> "Given":
        """As a histogram: one row or column of counts, or a table of levels and counts."""
        from morpholab.formulas.givens.histograms import histogram_of

        return self if self.kind == "histogram" else histogram_of(self.values.astype(np.float64), self.course)

    @property
    def level_count(self) -> int | None:
        """L of a histogram whose levels start at 0."""
        return len(self.values) if self.kind == "histogram" and self.first_level == 0 else None

    def text(self) -> str:
        """One line that `read_given` reads back as this given."""
        if self.kind == "histogram":
            levels = enumerate(self.values.tolist(), self.first_level)
            return ", ".join(f"h({level}) = {count}" for level, count in levels)
        rows = format_values(self.values, "text")
        if self.kind == "points":
            pairs = "{" + ", ".join(f"({first}, {second})" for first, second in rows) + "}"
            return pairs + (" in {}×{}".format(*self.frame) if self.frame else "")
        if self.kind == "binary":
            text = "/".join("".join(row) for row in rows)
            text = (
                text.replace("1", "x") if self.has_crosses else text.replace("*", "x" if "1" in text else "*")
            )
        else:
            text = "[" + "; ".join(" ".join(map(_as_fraction, row)) for row in rows) + "]"
        return text if self.origin is None else "{}@{},{}".format(text, *self.origin)

    def whole_pairs(self) -> Array:
        for pair in self.values[((self.values % 1 != 0) | (np.abs(self.values) > 10**6)).any(axis=1)][:1]:
            raise MorpholabError(
                "The point {point} is not a pixel. Use whole numbers, up to a million.",
                point=quoted("({:g}, {:g})".format(*pair)),
            )
        return self.values.astype(np.int64)

    def offsets(self, course: Course | None = None) -> Array:
        """A set's pairs as (row, column)."""
        if (course or self.course).column_first:
            note_once("Each pair was read as (x, y): first the column, then the row. Rows count downwards.")
            return self.whole_pairs()[:, ::-1]
        note_once("Each pair was read as (row, column). Rows count downwards.")
        return self.whole_pairs()

    def under(self, course: Course) -> "Given":
        """The same text, as another course reads it."""
        return replace(self, course=course)

    def _element_of_offsets(self, course: Course) -> Element:
        offsets = self.offsets(course)
        first, last = offsets.min(axis=0, initial=0), offsets.max(axis=0, initial=0)
        check_element_size(*(last - first + 1))
        cells = np.zeros(last - first + 1)
        cells[tuple((offsets - first).T)] = 1
        return Element(cells, (-int(first[0]), -int(first[1])))

    def _grid(self, wanted: Message) -> Array:
        if self.kind in ("points", "histogram") or self.values.ndim != 2:
            raise MorpholabError(
                "This must be {wanted}. Write it as a grid, such as 010/111/010.", wanted=wanted
            )
        check_element_size(*self.values.shape)
        return self.values.astype(np.float64)

    def _origin(self, course: Course) -> tuple[int, int]:
        if self.origin is not None:
            return self.origin
        origin = course.origin(self.values.shape)
        if not all(side % 2 for side in self.values.shape):
            note_once(
                "No origin is marked, so it was put at {position}. To mark it, use brackets: [1] 1.",
                position=course.position(*origin),
            )
        return origin

    def _pixels(self) -> Array:
        if self.values.sum() > MAX_HISTOGRAM_PIXELS:
            raise MorpholabError(
                "The histogram has more than {limit} pixels. Divide all counts by the same number.",
                limit=MAX_HISTOGRAM_PIXELS,
            )
        levels = np.arange(len(self.values)) + self.first_level
        depth = np.uint8 if levels[-1] <= 255 else np.uint16
        return np.repeat(levels.astype(depth), self.values.astype(np.intp))[None]


def grid_given(values: Array, course: Course, origin: tuple[int, int] | None = None) -> Given:
    """A grid of numbers in the narrowest type that holds them. NaN is kept."""
    is_binary = is_zero_one(values[~np.isnan(values)])
    return Given("binary" if is_binary else "numbers", narrowest(values), course, origin)


def _as_fraction(number: str) -> str:
    """1/9 for 0.1111111111111111."""
    if len(number) < 12 or not math.isfinite(float(number)):
        return number
    fraction = Fraction(number).limit_denominator(1000)
    return str(fraction) if fraction.numerator / fraction.denominator == float(number) else number
