"""Exercises that ask the student to predict the result of an operation."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from morpholab.core import notation
from morpholab.core.images import Array
from morpholab.core.messages import Message
from morpholab.core.registry import OPERATIONS
from morpholab.kernels import thresholds
from morpholab.kernels.histogram import count_levels
from morpholab.operations.contours import trace_contours
from morpholab.operations.measurement import count_objects
from morpholab.teaching.exercises import mistakes
from morpholab.teaching.exercises.mistakes import DUALS, named, run
from morpholab.teaching.exercises.mistakes.measures import FROM_THE_BOTTOM
from morpholab.teaching.exercises.task import (
    ELEMENT,
    PICTURE,
    Mistake,
    OperationCall,
    Panel,
    SeededRandom,
    Task,
    exercise,
    is_trivial,
)

_GROUP = Message("Predict the result")


def _grid_task(prompt: Message, call: OperationCall, more: list[Panel], found: list[Mistake]) -> Task | None:
    answer = run(call)
    if is_trivial(answer, [call.image, *call.others.values()]):
        return None
    form: Any = "paint" if answer.dtype == np.bool_ else "numbers"
    return Task(prompt, [Panel(PICTURE, call.image), *more], form, answer, found, call)


def _digits(numbers: Any) -> str:
    return "".join(map(str, np.ravel(numbers).tolist()))


def _as_text(mistake: Mistake) -> Mistake:
    return mistake._replace(answers=[_digits(one) for one in mistake.answers])


def _title_of(op: str) -> Message:
    return Message(OPERATIONS[op].title)


def _binary(op: str, rng: SeededRandom) -> Task | None:
    image = (
        rng.rectangles(5, 6, 1) ^ rng.noise(5, 6, 10)
        if op == "dilation"
        else rng.noise(5, 6, 45)
        if op == "closing"
        else rng.rectangles(5, 6) ^ rng.noise(5, 6, 8)
    )
    call = OperationCall(op, image, {"element": rng.asymmetric_element()})
    if op in ("erosion", "dilation"):
        found = mistakes.of_morphology(call)
    else:
        found = [
            named(call, DUALS[op]),
            named(call, "halfway"),
            named(call, "reflection", ("cut", ("dilation", "both"))),
        ]
    prompt = Message(
        "Paint the result of “{operation}”. Pixels outside the picture are background.",
        operation=_title_of(op),
    )
    return _grid_task(prompt, call, [Panel(ELEMENT, call.params["element"])], found)


for _op in DUALS:
    exercise(f"predict-{_op}", _title_of(_op), _GROUP)(partial(_binary, _op))


@exercise("predict-hit-or-miss", _title_of("hit_or_miss"), _GROUP)
def _hit_or_miss(rng: SeededRandom) -> Task | None:
    template = notation.element(
        rng.choice(("x0x/011/x1x", "x0x/110/x1x", "x1x/110/x0x", "x1x/011/x0x", "011", "0/1/1"))
    )
    call = OperationCall("hit_or_miss", rng.rectangles(5, 6) ^ rng.noise(5, 6, 12), {"template": template})
    found = [named(call, name) for name in ("misses", "reflection", "origin")]
    prompt = Message(
        "Paint the pixels where the template matches. Pixels outside the picture are background."
    )
    return _grid_task(prompt, call, [Panel(Message("Template"), template)], found)


@exercise("predict-boundary", _title_of("boundary"), _GROUP)
def _boundary(rng: SeededRandom) -> Task | None:
    own = rng.choice(["square:3", "cross:3"])
    call = OperationCall("boundary", rng.rectangles(6, 7, 4), {"element": notation.element(own)})
    found = [named(call, "outer"), named(call, "element"), mistakes.border(call, "ignore")]
    prompt = Message(
        "Paint the result of “{operation}”. Pixels outside the picture are background.",
        operation=_title_of("boundary"),
    )
    return _grid_task(prompt, call, [Panel(ELEMENT, call.params["element"])], found)


@exercise("predict-thinning", _title_of("zhang_suen"), _GROUP)
def _thinning(rng: SeededRandom) -> Task | None:
    call = OperationCall("zhang_suen", np.pad(rng.rectangles(4, 6, 3), 1), {"cycles": 1})
    prompt = Message(
        "Paint what is left after one cycle of Zhang–Suen. A pixel can be deleted only if it has 2 to 6 "
        "neighbours and crossing number 1. Pass 1 deletes it if N·E·S = E·S·W = 0. Pass 2 deletes it if "
        "N·E·W = N·S·W = 0."
    )
    return _grid_task(prompt, call, [], [named(call, "halfway"), named(call, "in place")])


@exercise("predict-distance", _title_of("distance_map"), _GROUP)
def _distance(rng: SeededRandom) -> Task | None:
    own, other = rng.choice([("chessboard", "city-block"), ("city-block", "chessboard")])
    call = OperationCall("distance_map", ~rng.noise(5, 5, 10), {"metric": own})
    found = [named(call, "metric", other), named(call, "border")]
    name = Message("Chessboard") if own == "chessboard" else Message("City-block")
    prompt = Message(
        "Enter the distance from each pixel to the background. Metric: {metric}. Pixels outside the picture "
        "are background.",
        metric=name,
    )
    return _grid_task(prompt, call, [], found)


def _grey(op: str, rng: SeededRandom) -> Task | None:
    call = OperationCall(op, rng.matrix(3, 4), {"element": rng.asymmetric_element()})
    prompt = Message(
        "Compute “{operation}” with this flat structuring element. Ignore cells outside the picture.",
        operation=_title_of(op),
    )
    return _grid_task(prompt, call, [Panel(ELEMENT, call.params["element"])], mistakes.of_morphology(call))


exercise("predict-grey-erosion", Message("Grey erosion"), _GROUP)(partial(_grey, "erosion"))
exercise("predict-grey-dilation", Message("Grey dilation"), _GROUP)(partial(_grey, "dilation"))


@exercise("predict-reconstruction", _title_of("reconstruction"), _GROUP)
def _reconstruction(rng: SeededRandom) -> Task | None:
    mask = rng.noise(5, 7, 42)
    marker = mask & rng.noise(5, 7, 12)
    call = OperationCall("reconstruction", marker, others={"mask": mask})
    found = [named(call, "once"), named(call, "connectivity")]
    task = _grid_task(
        Message("Paint the reconstruction of the marker inside the mask. Use 8-connectivity."),
        call,
        [],
        found,
    )
    return task and replace(task, panels=[Panel(Message("Marker"), marker), Panel(Message("Mask"), mask)])


@exercise("predict-convolution", _title_of("convolution"), _GROUP)
def _convolution(rng: SeededRandom) -> Task | None:
    mask = (rng.matrix(3, 3, 4).astype(np.float64) - 1) * rng.noise(3, 3, 45) + 0
    if not 2 <= np.count_nonzero(mask) <= 4:
        return None
    call = OperationCall("convolution", rng.matrix(3, 3, 6), {"mask": mask, "border": "zero"})
    found = [named(call, "correlation"), mistakes.border(call, "replicate", "wrap"), named(call, "in place")]
    prompt = Message(
        "Convolve the picture with the mask. The origin of the mask is its centre. Pixels outside the "
        "picture are 0."
    )
    return _grid_task(prompt, call, [Panel(Message("Mask"), mask)], found)


@exercise("predict-sobel", _title_of("sobel"), _GROUP)
def _sobel(rng: SeededRandom) -> Task | None:
    call = OperationCall("sobel", rng.matrix(3, 3, 7), {"output": "x", "border": "zero"})
    found = [*(named(call, name) for name in ("sign", "axis", "prewitt")), mistakes.border(call, "replicate")]
    prompt = Message(
        "Compute Sobel's Gx. Place this mask on each pixel as it is written. Pixels outside the picture are "
        "0."
    )
    return _grid_task(prompt, call, [Panel(Message("Mask"), np.outer([1, 2, 1], [-1, 0, 1]))], found)


@exercise("predict-median", _title_of("median"), _GROUP)
def _median(rng: SeededRandom) -> Task | None:
    call = OperationCall("median", rng.matrix(3, 4))
    found = [
        named(call, "mean"),
        mistakes.border(call, "zero", "copy"),
        named(call, "in place"),
    ]
    return _grid_task(
        Message("Compute the median of each 3 × 3 window. Outside the picture, repeat the nearest pixel."),
        call,
        [],
        found,
    )


@exercise("predict-equalisation", _title_of("equalise"), _GROUP)
def _equalisation(rng: SeededRandom) -> Task | None:
    image = rng.matrix(3, 4, 3) + rng.matrix(3, 4, 3) + np.uint8(1)
    call = OperationCall("equalise", image, {"levels": 8})
    t = (image[..., None] >= image.ravel()).sum(axis=2)
    if t.min() == t.max():
        return None
    found = [named(call, "darkest"), named(call, "truncated")]
    prompt = Message(
        "Equalise to the levels 0 to 7. The new level is (t − t₀) / (N − t₀) · 7, rounded. Here t is the "
        "number of pixels up to the old level, t₀ is the number at the darkest level, and N is the total "
        "number."
    )
    return _grid_task(prompt, call, [], found)


@exercise("predict-threshold", Message("Automatic threshold"), _GROUP)
def _threshold(rng: SeededRandom) -> Task | None:
    image = rng.matrix(3, 4, 4) + np.uint8(4) * rng.noise(3, 4, 35)
    levels, counts = count_levels(image)
    criterion = np.sort(thresholds.otsu_criterion(levels, counts)[2][:-1])
    if len(levels) < 4 or criterion[-1] < 1.03 * criterion[-2]:
        return None
    level = int(thresholds.otsu(levels, counts))
    call = OperationCall("threshold_criterion", image)
    found = [_as_text(named(call, name)) for name in ("light", "mean")]
    prompt = Message(
        "Find Otsu's threshold. It is the level g in the picture with the largest f = t / (N − t) · (m − "
        "M)². Here t is the number of pixels up to level g, and m is their mean. N is the total number of "
        "pixels, and M is their mean."
    )
    return Task(prompt, [Panel(PICTURE, image)], "text", str(level), found, call)


@exercise("predict-chain-code", Message("Chain code"), _GROUP)
def _chain_code(rng: SeededRandom) -> Task | None:
    image = np.pad(rng.rectangles(4, 5, 2), 1)
    contours = trace_contours(image)
    if len(contours) != 1:
        return None
    code = np.array(contours[0].chain_code)
    if not (code % 2).any():
        return None
    call = OperationCall("trace_contours", image)
    found = [_as_text(named(call, name)) for name in ("direction", "numbering", "start")]
    prompt = Message(
        "Type the chain code of the contour, clockwise from the first object pixel of the top row."
    )
    directions = Panel(Message("Directions"), np.array([[3, 2, 1], [4, np.nan, 0], [5, 6, 7]]))
    return Task(prompt, [Panel(PICTURE, image), directions], "text", _digits(code), found, call)


@exercise("predict-components", Message("Counting objects"), _GROUP)
def _components(rng: SeededRandom) -> Task | None:
    image = rng.noise(6, 8, 33)
    count = count_objects(image)
    found = [_as_text(named(OperationCall("count_objects", image), "connectivity"))]
    prompt = Message("How many objects are there? Use 8-connectivity.")
    return (
        Task(prompt, [Panel(PICTURE, image)], "text", str(count), found, OperationCall("label", image))
        if count > 2
        else None
    )


@exercise("predict-hough", Message("Hough votes"), _GROUP)
def _hough(rng: SeededRandom) -> Task | None:
    image, a, b = rng.noise(6, 6, 45), rng.choice((-1, 1, 2, -2)), rng.integer(6)

    def votes(picture: Array) -> str:
        y, x = np.nonzero(picture)
        return str(np.count_nonzero(y == a * x + b))

    found = [Mistake("axis", FROM_THE_BOTTOM, [votes(image[::-1])])]
    prompt = Message(
        "Every object pixel votes for each line y = a·x + b that passes through it. Here x is the column and "
        "y is the row, counted from 0. How many votes does the cell a = {a}, b = {b} get?",
        a=a,
        b=b,
    )
    call = OperationCall("hough_slope_intercept", image, {"voters": "all"})
    return (
        Task(prompt, [Panel(PICTURE, image)], "text", votes(image), found, call)
        if int(votes(image)) > 1
        else None
    )
