"""The worked examples that the courses print wrongly, so that nobody doubts a right result."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from morpholab.core import notation
from morpholab.core.images import Array
from morpholab.core.matrices import parse_matrix
from morpholab.core.messages import Message, MorpholabError, collect_notes
from morpholab.core.registry import find_operation
from morpholab.formulas.courses import COURSES


class _Misprint(NamedTuple):
    course: str
    op: str
    pictures: tuple[str, ...]
    params: Mapping[str, Any]
    """The values that make a step this example. Other parameters may have any value."""
    correction: Message


def _cell(course: str, row: int, column: int, printed: str, right: str) -> Message:
    return Message(
        "At {position} it prints {printed}, but the right value is {right}.",
        position=COURSES[course].position(row, column),
        printed=printed,
        right=right,
    )


_EDGES = "5 1 5 3 1/3 4 2 4 6/6 6 3 4 4/5 6 6 2 3/4 5 7 2 3"
_KIRSCH_SCALED = "[0.4 0.4 0.6 0.2; 0 0.2 0.4 0.6; 0.8 0.6 0.4 0; 0.2 0.2 0 0.6]"
_SPIKE = "1 2 3 2/4 16 2 1/4 2 1 1/2 1 2 1"
_SET = "01011/10110/01100/01010/01110"
_DILATED = "01111/11111/01110/01111/01111"
_CORNER = "0 0 0 0/0 3 3 3/0 3 3 3/0 3 3 3"
_CORNER_GX, _CORNER_GY = "0 0 0 */3 0 0 */3 0 0 */3 0 0 *", "0 3 3 3/0 0 0 0/0 0 0 0/* * * *"
_STAIRS = "0 1 2 3 4 5/0 0 1 2 3 4/0 0 0 1 2 3/0 0 0 0 1 2/0 0 0 0 0 1"
_SPHERE = (
    "00000000000/00111{}11100/01122322110/01233433210/01235553210/02345654320/"
    "01235553210/01233433210/01122322110/00111211100/00000000000"
)

_ROBERTS = _cell("phat-hien-bien", 0, 1, "1", "−1")
_G3 = _cell("phat-hien-bien", 3, 1, "−0.6", "−6")
_CLOSING = _cell("toan-binh", 1, 4, "x", "0")
_GX = Message("It prints the last row as undefined, but the mask fits there. The row is 3 0 0 *.")
_GY = Message("It prints the last column as undefined, but the mask fits there. The column is 3 0 0 *.")
_SUM = Message("It prints the first row as 0 0 0 *, but that row is 0 3 3 *.")
_OTSU = Message(
    "It prints f as 1.35, 1.66, 1.54, 1.10, 0.49, but f is 1.36, 1.68, 1.56, 1.11, 0.51. "
    "The threshold is still 1."
)
_SPHERE_CELL = _cell("vu-viet-ha", 1, 5, "3", "2")
_UNDEFINED = {"border": "undefined"}
_LAID = _UNDEFINED | {"turn": False, "anchor": "top-left"}
_G3_PARAMS = {"output": "single", "number": 3, "turn": True, "border": "zero"}

_MISPRINTS = (
    _Misprint("phat-hien-bien", "roberts", (_EDGES,), {"output": "x", "sign": "falling"}, _ROBERTS),
    _Misprint("phat-hien-bien", "convolution", (_EDGES,), {"mask": "-1 0/0 1", "turn": True}, _ROBERTS),
    _Misprint("phat-hien-bien", "kirsch", (_KIRSCH_SCALED,), _G3_PARAMS, _G3),
    _Misprint(
        "toan-binh", "mean", (_SPIKE,), {"size": 3, "tolerance": 2}, _cell("toan-binh", 1, 1, "3", "4")
    ),
    _Misprint("toan-binh", "closing", (_SET,), {"element": "11@0,0", "depth": 1}, _CLOSING),
    _Misprint("toan-binh", "erosion", (_DILATED,), {"element": "11@0,0", "depth": 1}, _CLOSING),
    _Misprint("toan-binh", "forward_difference", (_CORNER,), _UNDEFINED | {"output": "x"}, _GX),
    _Misprint("toan-binh", "forward_difference", (_CORNER,), _UNDEFINED | {"output": "y"}, _GY),
    _Misprint("toan-binh", "forward_difference", (_CORNER,), _UNDEFINED | {"magnitude": "sum"}, _SUM),
    _Misprint("toan-binh", "convolution", (_CORNER,), _LAID | {"mask": "-1 1"}, _GX),
    _Misprint("toan-binh", "convolution", (_CORNER,), _LAID | {"mask": "[-1; 1]"}, _GY),
    _Misprint("toan-binh", "arithmetic", (_CORNER_GX, _CORNER_GY), {"operator": "add"}, _SUM),
    _Misprint("toan-binh", "threshold_criterion", (_STAIRS,), {}, _OTSU),
    _Misprint("toan-binh", "threshold", (_STAIRS,), {"method": "otsu"}, _OTSU),
)


def misprints_in(
    op: str, pictures: Sequence[Any] | Mapping[str, Any], params: Mapping[str, Any]
) -> list[Message]:
    """What a book prints wrongly, if this step is one of its worked examples."""
    pictures = list(pictures.values() if isinstance(pictures, Mapping) else pictures)
    with collect_notes():  # reading the examples must leave no note
        found = [(one.course, one.correction) for one in _MISPRINTS if _is_example(one, op, pictures, params)]
        if "element" in params and _is_misprinted_sphere(params["element"]):
            found.append(("vu-viet-ha", _SPHERE_CELL))
    return [
        Message(
            "This example has a misprint in “{book}”. {correction}",
            book=COURSES[course].title,
            correction=text,
        )
        for course, text in found
    ]


def _is_example(misprint: _Misprint, op: str, pictures: list[Any], params: Mapping[str, Any]) -> bool:
    if op != misprint.op or len(pictures) < len(misprint.pictures):
        return False
    if not all(
        _is_same(picture, parse_matrix(text))
        for picture, text in zip(pictures, misprint.pictures, strict=False)
    ):
        return False
    operation = find_operation(op)
    values = operation.check_params(params)
    return all(
        np.array_equal(values[name], operation.params[name].check(wanted))
        for name, wanted in misprint.params.items()
    )


def _is_same(picture: object, printed: Array) -> bool:
    if not isinstance(picture, np.ndarray) or picture.shape != printed.shape:
        return False
    return np.allclose(picture, printed, equal_nan=True)


def _is_misprinted_sphere(value: Any) -> bool:
    try:
        heights = notation.element(value).heights
    except MorpholabError:
        return False
    return _is_same(heights, parse_matrix(_SPHERE.format(3)))
