"""Courses: one choice that sets every convention. docs/courses.md has the table.

A course only chooses defaults. A value that the user gives always wins.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any, NamedTuple

import numpy as np

from morpholab.core import notation
from morpholab.core.element import Element
from morpholab.core.messages import Message, MorpholabError, collect_notes, quoted, suggestion
from morpholab.core.registry import Operation, find_operation
from morpholab.formulas import conventions as rules
from morpholab.formulas.conventions import Rule


class Convention(NamedTuple):
    topic: Message
    value: Message
    is_checked: bool
    """False if it is from memory, and was not compared with the book."""


class Call(NamedTuple):
    """One operation of several that together do what a library does in one function."""

    op: str
    inputs: tuple[int, ...]
    """0 is the picture that was given, and k is the result of the k-th call."""
    params: dict[str, Any]


@dataclass(frozen=True, eq=False)
class Course:
    id: str
    """Stored in saved work and in links, so it never changes."""
    title: Message
    rules: tuple[Rule, ...]
    """On a topic that is not here, the course says nothing and Morpholab's own rule holds."""
    signs: Mapping[str, str | None] = field(default_factory=dict)
    """The operation that each of ⊗, \\ and * means. None: ⊗ has no meaning, and * is a product."""

    def follows(self, rule: Rule) -> bool:
        return any((own.topic, own.text) == (rule.topic, rule.text) for own in self.rules)

    @property
    def conventions(self) -> list[Convention]:
        return [Convention(rule.topic, rule.text, rule.is_checked) for rule in self.rules]

    @property
    def first_index(self) -> int:
        return int(self.follows(rules.ROW_COLUMN_FROM_1))

    @property
    def column_first(self) -> bool:
        """Whether a pair of coordinates is (column, row)."""
        return self.follows(rules.X_IS_COLUMN)

    def position(self, row: int, column: int) -> Message:
        """A cell of an array, as this course numbers and names it."""
        row, column = row + self.first_index, column + self.first_index
        if self.column_first:
            return Message("x = {x}, y = {y}", x=column, y=row)
        if self.follows(rules.X_IS_ROW):
            return Message("x = {x}, y = {y}", x=row, y=column)
        return Message("row {row}, column {column}", row=row, column=column)

    def origin(self, shape: tuple[int, ...]) -> tuple[int, int]:
        """The origin of a structuring element in which none is marked."""
        before = self.follows(rules.ORIGIN_BEFORE)
        return (shape[0] - before) // 2, (shape[1] - before) // 2

    def params(self, op: str, given: Mapping[str, Any]) -> dict[str, Any]:
        """`given` plus this course's defaults, without those that would be refused or have no effect.

        `given` is in the course's own terms: where its x runs down the rows, `output="x"` becomes "y".
        """
        operation, given = find_operation(op), self._on_our_axes(op, given)
        defaults = {name: value for rule in self.rules for name, value in rule.defaults.get(op, {}).items()}
        if op == "convolution" and self.follows(rules.TOP_LEFT) and given.get("turn"):
            defaults["anchor"] = "bottom-right"
        if op == "convolution" and self.follows(rules.ANCHOR_AFTER):
            defaults["anchor"] = "after-centre"
        wanted = {name: value for name, value in defaults.items() if name in operation.params} | given
        return {
            name: wanted[name] for name in wanted if name in given or _has_effect(operation, name, wanted)
        }

    def _on_our_axes(self, op: str, given: Mapping[str, Any]) -> dict[str, Any]:
        x_is_down = self.follows(rules.RISING_X_DOWN) and op in ("sobel", "prewitt", "forward_difference")
        if not x_is_down and not (self.follows(rules.FALLING) and op == "forward_difference"):
            return dict(given)
        swapped = {{"dx": "dy", "dy": "dx"}.get(name, name): value for name, value in given.items()}
        if isinstance(output := swapped.get("output"), str):
            swapped["output"] = {"x": "y", "y": "x"}.get(output, output)
        return swapped

    def calls(self, op: str, given: Mapping[str, Any]) -> list[Call]:
        """The operations that give this course's result for `op`. Nearly always it is `op` alone.

        OpenCV and scikit-image build an opening in their own way, which matters for an asymmetric
        structuring element. scikit-image also scales its gradients.
        """
        params = self.params(op, given)
        if self.follows(rules.SCALED_L2) and op in ("sobel", "prewitt"):
            return _scaled_gradient(op, params)
        is_library = self.follows(rules.NEVER_REFLECTED) or self.follows(rules.NOT_REFLECTED)
        if is_library and op in _COMPOUND and "element" in params:
            element = notation.element(params["element"])
            if not _is_symmetric(element):
                return self._in_parts(op, params, element)
        return [Call(op, tuple(range(len(find_operation(op).inputs))), params)]

    def _in_parts(self, op: str, params: dict[str, Any], element: Element) -> list[Call]:
        dilation = params | {"reflect": False}
        if op == "morphological_gradient":
            return [
                Call("dilation", (0,), dilation),
                Call("erosion", (0,), params),
                Call("difference", (1, 2), {"clip": True}),
            ]
        second_reflects = self.follows(rules.NOT_REFLECTED)
        if op in ("opening", "white_tophat"):
            calls = [
                Call("erosion", (0,), params),
                Call("dilation", (1,), params | {"reflect": second_reflects}),
            ]
        else:
            erosion = params | {"element": str(element.reflected)} if second_reflects else params
            calls = [Call("dilation", (0,), dilation), Call("erosion", (1,), erosion)]
        if op.endswith("tophat"):
            calls.append(
                Call("difference", (0, 2) if op == "white_tophat" else (2, 0), {"clip": not second_reflects})
            )
        return calls


_COMPOUND = ("opening", "closing", "white_tophat", "black_tophat", "morphological_gradient")


def _is_symmetric(element: Element) -> bool:
    """Whether it is its own mirror image, left to right and top to bottom. Heights count as symmetric."""
    if element.heights is not None:  # neither library has them
        return True
    offsets = set(map(tuple, element.offsets.tolist()))
    return all({(-row, column), (row, -column)} <= offsets for row, column in offsets)


def _scaled_gradient(op: str, params: dict[str, Any]) -> list[Call]:
    output = params.get("output", "magnitude")
    divisor = (4 if op == "sobel" else 3) * (math.sqrt(2) if output == "magnitude" else 1)
    if output == "direction":
        return [Call(op, (0,), params)]
    if isinstance(level := params.get("threshold"), int | float):
        return [Call(op, (0,), params | {"threshold": level * divisor})]
    return [Call(op, (0,), params), Call("arithmetic", (1,), {"operator": "divide", "constant": divisor})]


def _has_effect(operation: Operation, name: str, params: Mapping[str, Any]) -> bool:
    values = {key: parameter.default for key, parameter in operation.params.items()} | dict(params)
    for key in params:  # a parameter such as Kirsch's `number` also chooses the output that it needs
        if key in operation.params and (when := operation.params[key].type.when) and when[0] not in params:
            values[when[0]] = when[1]
    if (when := operation.params[name].type.when) and not np.array_equal(values[when[0]], when[1]):
        return False
    with collect_notes() as notes:
        for rule in operation.unused:
            if name in rule.names and rule.conditions.keys() <= values.keys():
                rule.note_ignored(values, values | {name: operation.params[name].default})
    return not notes


def _signs(
    circled_times: str | None = None, backslash: str = "difference", star: str | None = None
) -> Mapping[str, str | None]:
    return {"⊗": circled_times, "\\": backslash, "*": star}


_OWN = Course(
    "morpholab",
    Message("No course (Morpholab's conventions)"),
    (
        *(rules.ORIGIN_AFTER, rules.REFLECTED, rules.BACKGROUND, rules.NEAREST, rules.TURNED),
        *(rules.ANCHOR_BEFORE, rules.RISING, rules.L2, rules.HALF_UP, rules.USUAL, rules.ROW_COLUMN),
        rules.EIGHT,
    ),
    _signs(),
)
_COURSES = (
    _OWN,
    Course(
        "gonzalez-woods",
        Message("Gonzalez and Woods, Digital Image Processing"),
        (
            *(rules.ORIGIN_AFTER.unchecked, rules.REFLECTED.unchecked, rules.BACKGROUND.unchecked),
            *(rules.ZERO.unchecked, rules.TURNED.unchecked, rules.ANCHOR_BEFORE.unchecked),
            *(rules.RISING_X_DOWN.unchecked, rules.L2.unchecked, rules.HALF_UP, rules.GONZALEZ_WOODS),
            *(rules.X_IS_ROW.unchecked, rules.EIGHT.unchecked),
        ),
        _signs("thinning", star="hit_or_miss"),
    ),
    Course(
        "toan-binh",
        Message("Đỗ Năng Toàn and Phạm Việt Bình, Xử lý ảnh (textbook)"),
        (
            *(rules.ORIGIN_BEFORE, rules.REFLECTED, rules.BACKGROUND, rules.UNDEFINED),
            rules.NOT_TURNED_WITH_COMPASS,
            *(rules.TOP_LEFT, rules.RISING, rules.SUM, rules.HALF_UP, rules.TEXTBOOK, rules.X_IS_COLUMN),
            rules.EIGHT,
        ),
        _signs("convolution", backslash="erosion"),
    ),
    Course(
        "phat-hien-bien",
        Message("Một số phương pháp phát hiện biên (chapter on edges)"),
        (
            *(rules.ZERO, rules.ALL_TURNED, rules.ANCHOR_BEFORE, rules.FALLING, rules.L1, rules.NOT_ROUNDED),
            rules.ROW_COLUMN,
        ),
        _signs("convolution"),
    ),
    Course(
        "vu-viet-ha",
        Message("Vũ Việt Hà (thesis on morphology)"),
        (
            rules.ORIGIN_BEFORE,
            rules.REFLECTED,
            rules.BACKGROUND.unchecked,
            rules.ROW_COLUMN,
            rules.EIGHT.unchecked,
        ),
        _signs("hit_or_miss"),
    ),
    Course(
        "tran-van-tri",
        Message("Trần Văn Trí (thesis on restoration)"),
        (rules.NEAREST.unchecked, rules.NOT_ROUNDED.unchecked, rules.X_IS_COLUMN),
        _signs(),
    ),
    Course(
        "matlab",
        Message("MATLAB"),
        (
            *(rules.ORIGIN_BEFORE, rules.REFLECTED.unchecked, rules.IGNORED.unchecked),
            *(rules.ZERO_BUT_GRADIENTS.unchecked, rules.TURNED.unchecked, rules.ANCHOR_BEFORE.unchecked),
            *(
                rules.RISING.unchecked,
                rules.L2.unchecked,
                rules.HALF_UP.unchecked,
                rules.NOT_HISTEQ.unchecked,
            ),
            *(rules.ROW_COLUMN_FROM_1.unchecked, rules.EIGHT_BY_COLUMNS.unchecked),
        ),
        _signs(),
    ),
    Course(
        "opencv",
        Message("OpenCV"),
        (
            *(rules.ORIGIN_AFTER, rules.NEVER_REFLECTED, rules.IGNORED, rules.MIRRORED, rules.NOT_TURNED),
            *(rules.ANCHOR_AFTER, rules.RISING, rules.L2, rules.HALF_EVEN, rules.USUAL, rules.X_IS_COLUMN),
            rules.EIGHT,
        ),
        _signs(),
    ),
    Course(
        "scikit-image",
        Message("scikit-image"),
        (
            *(rules.ORIGIN_BEFORE, rules.NOT_REFLECTED, rules.REFLECTED_PICTURE, rules.REFLECTED_FOR_MASKS),
            *(rules.RISING, rules.SCALED_L2, rules.HALF_EVEN, rules.FRACTION, rules.ROW_COLUMN, rules.EIGHT),
        ),
        _signs(),
    ),
)
COURSES: Mapping[str, Course] = MappingProxyType({course.id: course for course in _COURSES})


def find_course(id: str | Course | None) -> Course:
    """The course with this id. None gives Morpholab's own conventions."""
    if id is None or isinstance(id, Course):
        return id or _OWN
    if not isinstance(id, str) or id not in COURSES:
        raise MorpholabError(
            "There is no course {name}. {advice}", name=quoted(id), advice=suggestion(id, COURSES)
        )
    return COURSES[id]
