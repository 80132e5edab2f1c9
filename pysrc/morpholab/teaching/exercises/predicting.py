"""Predict the result."""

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
from morpholab.kernels.peeling import Peeling
from morpholab.operations.contours import trace_contours
from morpholab.operations.distance import distance_map
from morpholab.operations.measurement import count_objects
from morpholab.operations.morphology import dilation, erosion
from morpholab.operations.thinning import passes_of
from morpholab.teaching.exercises import mistakes
from morpholab.teaching.exercises.mistakes import DUALS, run
from morpholab.teaching.exercises.task import (
    ELEMENT,
    PICTURE,
    Dice,
    Mistake,
    Sheet,
    Step,
    Task,
    exercise,
    is_trivial,
)

_GROUP = Message("Predict the result")
_CONNECTIVITY = Message(
    "That is the answer for 4 neighbours. Pixels that touch at a corner are connected too."
)


def _grid_task(prompt: Message, step: Step, more: list[Sheet], found: list[Mistake]) -> Task | None:
    answer = run(step)
    if is_trivial(answer, [step.image, *step.others.values()]):
        return None
    form: Any = "paint" if answer.dtype == np.bool_ else "numbers"
    return Task(prompt, [Sheet(PICTURE, step.image), *more], form, answer, found, step)


def _titled(op: str) -> Message:
    return Message(OPERATIONS[op].title)


def _binary(op: str, dice: Dice) -> Task | None:
    image = (
        dice.blocks(5, 6, 1) ^ dice.specks(5, 6, 10)
        if op == "dilation"
        else dice.specks(5, 6, 45)
        if op == "closing"
        else dice.blocks(5, 6) ^ dice.specks(5, 6, 8)
    )
    step = Step(op, image, {"element": dice.lopsided()})
    if op in ("erosion", "dilation"):
        found = mistakes.of_morphology(step)
    else:
        first, second = (erosion, dilation) if op == "opening" else (dilation, erosion)
        element = step.params["element"]
        halfway = Message("That is only the first half. The second pass is missing.")
        turned = Message("Both passes slid the element as it is drawn. In the dilation it is reflected.")
        unreflected = [element.reflected if one is dilation else element for one in (first, second)]
        found = [
            mistakes.other_operation(step, DUALS[op]),
            Mistake("halfway", halfway, [first(image, element)]),
            Mistake("reflection", turned, [second(first(image, unreflected[0]), unreflected[1])]),
        ]
    prompt = Message(
        "Paint the result of “{operation}”. Outside the frame is background.", operation=_titled(op)
    )
    return _grid_task(prompt, step, [Sheet(ELEMENT, step.params["element"])], found)


for _op in DUALS:
    exercise(f"predict-{_op}", _titled(_op), _GROUP)(partial(_binary, _op))


@exercise("predict-hit-or-miss", _titled("hit_or_miss"), _GROUP)
def _hit_or_miss(dice: Dice) -> Task | None:
    template = notation.element(
        dice.among(("x0x/011/x1x", "x0x/110/x1x", "x1x/110/x0x", "x1x/011/x0x", "011", "0/1/1"))
    )
    step = Step("hit_or_miss", dice.blocks(5, 6) ^ dice.specks(5, 6, 12), {"template": template})
    words = Message("The template's 0s were not checked. They must lie on background.")
    turned = Message("The template was turned. Lay it down as it is drawn.")
    found = [
        Mistake("misses", words, [erosion(step.image, template)]),
        Mistake("reflection", turned, [run(step, template=template.reflected)]),
        mistakes.origin(step, "template"),
    ]
    prompt = Message("Paint the places where the template matches. Outside the frame is background.")
    return _grid_task(prompt, step, [Sheet(Message("Template"), template)], found)


@exercise("predict-boundary", _titled("boundary"), _GROUP)
def _boundary(dice: Dice) -> Task | None:
    own, other = dice.among([("square:3", "cross:3"), ("cross:3", "square:3")])
    step = Step("boundary", dice.blocks(6, 7, 4), {"element": notation.element(own)})
    outer = Message("That is the rim outside the objects. The boundary is the picture minus its erosion.")
    found = [
        Mistake("outer", outer, [dilation(step.image, own) & ~step.image]),
        Mistake("element", Message("Look at the element's corners again."), [run(step, element=other)]),
        mistakes.border(step, "ignore"),
    ]
    prompt = Message(
        "Paint the result of “{operation}”. Outside the frame is background.", operation=_titled("boundary")
    )
    return _grid_task(prompt, step, [Sheet(ELEMENT, step.params["element"])], found)


@exercise("predict-thinning", _titled("zhang_suen"), _GROUP)
def _thinning(dice: Dice) -> Task | None:
    step = Step("zhang_suen", np.pad(dice.blocks(4, 6, 3), 1), {"cycles": 1})

    def one_pass(number: int, image: Array) -> Array:
        return Peeling(image, [passes_of("zhang_suen")[number]]).result(1)

    hasty = mistakes.in_place(step, partial(one_pass, 0))
    hasty = mistakes.in_place(step._replace(image=hasty.answers[0]), partial(one_pass, 1))
    halfway = Mistake(
        "halfway",
        Message("That is only the first half. The second pass is missing."),
        [one_pass(0, step.image)],
    )
    prompt = Message(
        "Paint what is left after one cycle of Zhang–Suen. A pixel with 2 to 6 neighbours and crossing "
        "number 1 goes in pass 1 if N·E·S = E·S·W = 0, and in pass 2 if N·E·W = N·S·W = 0."
    )
    return _grid_task(prompt, step, [], [halfway, hasty])


@exercise("predict-distance", _titled("distance_map"), _GROUP)
def _distance(dice: Dice) -> Task | None:
    own, other = dice.among([("chessboard", "city-block"), ("city-block", "chessboard")])
    step = Step("distance_map", ~dice.specks(5, 5, 10), {"metric": own})
    endless = distance_map(np.pad(step.image, 9, constant_values=True), own)[9:-9, 9:-9]  # type: ignore[arg-type]
    found = [
        Mistake(
            "metric",
            Message(
                "That is the other metric. A diagonal step counts 1 on a chessboard, and 2 in city blocks."
            ),
            [run(step, metric=other)],
        ),
        Mistake(
            "border", Message("Only the border is wrong. Read again what lies outside the frame."), [endless]
        ),
    ]
    name = Message("Chessboard") if own == "chessboard" else Message("City-block")
    prompt = Message(
        "Give each pixel its distance to the background. Metric: {metric}. Outside the frame is background.",
        metric=name,
    )
    return _grid_task(prompt, step, [], found)


def _grey(op: str, dice: Dice) -> Task | None:
    step = Step(op, dice.numbers(3, 4), {"element": dice.lopsided()})
    prompt = Message(
        "Work out “{operation}” with this flat element. Cells outside the frame are left out.",
        operation=_titled(op),
    )
    return _grid_task(prompt, step, [Sheet(ELEMENT, step.params["element"])], mistakes.of_morphology(step))


exercise("predict-grey-erosion", Message("Grey erosion"), _GROUP)(partial(_grey, "erosion"))
exercise("predict-grey-dilation", Message("Grey dilation"), _GROUP)(partial(_grey, "dilation"))


@exercise("predict-reconstruction", _titled("reconstruction"), _GROUP)
def _reconstruction(dice: Dice) -> Task | None:
    mask = dice.specks(5, 7, 42)
    marker = mask & dice.specks(5, 7, 12)
    step = Step("reconstruction", marker, others={"mask": mask})
    once = Message("That is one round only. Go on until nothing changes.")
    found = [
        Mistake("once", once, [dilation(marker) & mask]),
        Mistake("connectivity", _CONNECTIVITY, [run(step, connectivity=4)]),
    ]
    task = _grid_task(
        Message("Paint the reconstruction of the marker inside the mask, with 8 neighbours."), step, [], found
    )
    return task and replace(task, sheets=[Sheet(Message("Marker"), marker), Sheet(Message("Mask"), mask)])


@exercise("predict-convolution", _titled("convolution"), _GROUP)
def _convolution(dice: Dice) -> Task | None:
    mask = (dice.numbers(3, 3, 4).astype(np.float64) - 1) * dice.specks(3, 3, 45) + 0
    if not 2 <= np.count_nonzero(mask) <= 4:
        return None
    step = Step("convolution", dice.numbers(3, 3, 6), {"mask": mask, "border": "zero"})
    found = [mistakes.correlation(step), mistakes.border(step, "replicate", "wrap"), mistakes.in_place(step)]
    prompt = Message(
        "Convolve the picture with the mask, whose origin is its centre. Outside the frame is 0."
    )
    return _grid_task(prompt, step, [Sheet(Message("Mask"), mask)], found)


@exercise("predict-sobel", _titled("sobel"), _GROUP)
def _sobel(dice: Dice) -> Task | None:
    step = Step("sobel", dice.numbers(3, 3, 7), {"output": "x", "border": "zero"})
    found = [
        Mistake(
            "sign",
            Message("Every sign is reversed. Lay the mask down as it is written."),
            [run(step, sign="falling")],
        ),
        Mistake("axis", Message("That is Gy. Gx compares the right with the left."), [run(step, output="y")]),
        mistakes.other_operation(step, "prewitt"),
        mistakes.border(step, "replicate"),
    ]
    prompt = Message(
        "Work out Sobel's Gx by laying this mask on each pixel as it is written. Outside the frame is 0."
    )
    return _grid_task(prompt, step, [Sheet(Message("Mask"), np.outer([1, 2, 1], [-1, 0, 1]))], found)


@exercise("predict-median", _titled("median"), _GROUP)
def _median(dice: Dice) -> Task | None:
    step = Step("median", dice.numbers(3, 4))
    found = [
        mistakes.other_operation(step, "mean"),
        mistakes.border(step, "zero", "copy"),
        mistakes.in_place(step),
    ]
    return _grid_task(
        Message("Take the median of each 3 × 3 window. Outside the frame, the nearest pixel is repeated."),
        step,
        [],
        found,
    )


@exercise("predict-equalisation", _titled("equalise"), _GROUP)
def _equalisation(dice: Dice) -> Task | None:
    image = dice.numbers(3, 4, 3) + dice.numbers(3, 4, 3) + np.uint8(1)
    step = Step("equalise", image, {"levels": 8})
    t = (image[..., None] >= image.ravel()).sum(axis=2)
    if t.min() == t.max():
        return None
    found = [
        Mistake(
            "darkest",
            Message("The darkest level's count, t₀, was not taken off."),
            [np.floor(t * 7 / 12 + 0.5)],
        ),
        Mistake(
            "truncated",
            Message("The values were cut off. Round them, a half upwards."),
            [(t - t.min()) * 7 // (12 - t.min())],
        ),
    ]
    prompt = Message(
        "Equalise to the levels 0 to 7: round (t − t₀) / (N − t₀) · 7, where t counts the pixels up to a "
        "level, t₀ those of the darkest level, and N all."
    )
    return _grid_task(prompt, step, [], found)


@exercise("predict-threshold", Message("Automatic threshold"), _GROUP)
def _threshold(dice: Dice) -> Task | None:
    image = dice.numbers(3, 4, 4) + np.uint8(4) * dice.specks(3, 4, 35)
    levels, counts = count_levels(image)
    criterion = np.sort(thresholds.otsu_criterion(levels, counts)[2][:-1])
    if len(levels) < 4 or criterion[-1] < 1.03 * criterion[-2]:
        return None
    level = int(thresholds.otsu(levels, counts))
    found = [
        Mistake(
            "light",
            Message("That is the first light level. The threshold is the last dark one."),
            [str(levels[levels > level][0])],
        ),
        Mistake(
            "mean",
            Message("That is the mean of the picture. Try each level, and compare f."),
            [str(int(image.mean()))],
        ),
    ]
    prompt = Message(
        "Find Otsu's threshold: the level g, among those that occur, with the largest "
        "f = t / (N − t) · (m − M)². Here t counts the pixels up to g and m is their mean; N and M are those "
        "of the whole picture."
    )
    return Task(
        prompt, [Sheet(PICTURE, image)], "text", str(level), found, Step("threshold_criterion", image)
    )


@exercise("predict-chain-code", Message("Chain code"), _GROUP)
def _chain_code(dice: Dice) -> Task | None:
    image = np.pad(dice.blocks(4, 5, 2), 1)
    contours = trace_contours(image)
    if len(contours) != 1:
        return None
    code = np.array(contours[0].chain_code)
    code = code if code[0] in (0, 7) else (code[::-1] + 4) % 8
    if not (code % 2).any():
        return None

    def spelt(digits: Array) -> str:
        return "".join(map(str, (digits % 8).tolist()))

    found = [
        Mistake(
            "direction", Message("That goes round anticlockwise. Go clockwise."), [spelt(code[::-1] + 4)]
        ),
        Mistake(
            "numbering", Message("Up and down are exchanged: 2 is north, and 6 is south."), [spelt(-code)]
        ),
        Mistake(
            "start",
            Message("The start is another. Begin at the first object pixel of the top row."),
            [spelt(np.roll(code, n)) for n in range(1, len(code))],
        ),
    ]
    prompt = Message(
        "Type the chain code of the contour, clockwise from the first object pixel of the top row."
    )
    directions = Sheet(Message("Directions"), np.array([[3, 2, 1], [4, np.nan, 0], [5, 6, 7]]))
    return Task(
        prompt, [Sheet(PICTURE, image), directions], "text", spelt(code), found, Step("trace_contours", image)
    )


@exercise("predict-components", Message("Counting objects"), _GROUP)
def _components(dice: Dice) -> Task | None:
    image = dice.specks(6, 8, 33)
    count, found = (
        count_objects(image),
        [Mistake("connectivity", _CONNECTIVITY, [str(count_objects(image, connectivity=4))])],
    )
    prompt = Message("How many objects are there, with 8 neighbours?")
    return (
        Task(prompt, [Sheet(PICTURE, image)], "text", str(count), found, Step("label", image))
        if count > 2
        else None
    )


@exercise("predict-hough", Message("Hough votes"), _GROUP)
def _hough(dice: Dice) -> Task | None:
    image, a, b = dice.specks(6, 6, 45), dice.among((-1, 1, 2, -2)), dice.below(6)

    def votes(picture: Array) -> str:
        y, x = np.nonzero(picture)
        return str(np.count_nonzero(y == a * x + b))

    found = [
        Mistake(
            "axis",
            Message("The rows were counted from the bottom. Here y runs downwards."),
            [votes(image[::-1])],
        )
    ]
    prompt = Message(
        "Every object pixel votes for each line y = a·x + b through it; x is its column and y its row, "
        "from 0. How many votes does the cell a = {a}, b = {b} get?",
        a=a,
        b=b,
    )
    step = Step("hough_slope_intercept", image, {"voters": "all"})
    return (
        Task(prompt, [Sheet(PICTURE, image)], "text", votes(image), found, step)
        if int(votes(image)) > 1
        else None
    )
