"""Find the element, the operation or the steps that turn one picture into another."""

from itertools import product
from typing import Any

import numpy as np

from morpholab.core import notation
from morpholab.core.element import Element
from morpholab.core.images import Array
from morpholab.core.messages import Message, MorpholabError
from morpholab.core.registry import OPERATIONS
from morpholab.teaching.exercises.mistakes import DUALS, run
from morpholab.teaching.exercises.task import (
    ELEMENT,
    PICTURE,
    RESULT,
    RIGHT,
    Dice,
    Mistake,
    Sheet,
    Step,
    Task,
    Verdict,
    exercise,
    is_trivial,
    same,
)

_GROUP = Message("Find the way")
_OPERATIONS = (*DUALS, "boundary", "morphological_gradient")
_ELEMENTS = ("square:3", "cross:3", "rect:1x3", "rect:3x1")


def _compared(made: Array, target: Array) -> Verdict:
    if same(made, target):
        return RIGHT
    words = Message(
        "That gives another picture. Pixels that differ: {count}.", count=np.count_nonzero(made != target)
    )
    return Verdict(False, words, sheets=[Sheet(Message("Yours gives"), made)])


@exercise("find-element", Message("Find the element"), _GROUP)
def _element(dice: Dice) -> Task | None:
    op, cells = dice.among(("erosion", "dilation")), dice.specks(3, 3, 28)
    cells[1, 1] = True
    step = Step(op, np.pad(dice.specks(4, 5, 14 if op == "dilation" else 80), 1))
    target = run(step, element=cells)
    if is_trivial(target, [step.image]) or same(run(step, element=cells[::-1, ::-1]), target):
        return None
    turned = Mistake("reflection", Message("That is the element turned by 180°."), [cells[::-1, ::-1]])

    def judge(answer: Array) -> Verdict:
        if not answer.any():
            raise MorpholabError("The element is empty. Switch at least one of its cells on.")
        return _compared(run(step, element=Element(answer)), target)

    prompt = Message(
        "Paint an element, with its origin in the middle, with which “{operation}” gives this result.",
        operation=Message(OPERATIONS[op].title),
    )
    sheets = [Sheet(PICTURE, step.image), Sheet(RESULT, target)]
    return Task(
        prompt,
        sheets,
        "paint",
        cells,
        [turned],
        step._replace(params={"element": Element(cells)}),
        judge,
        {"origin": (1, 1)},
    )


@exercise("find-operation", Message("Find the operation"), _GROUP)
def _operation(dice: Dice) -> Task | None:
    image, params = (
        np.pad(dice.blocks(5, 7) ^ dice.specks(5, 7, 10), 1),
        {"element": notation.element(dice.among(_ELEMENTS))},
    )
    results = {op: run(Step(op, image, params)) for op in _OPERATIONS}
    op = dice.among(_OPERATIONS)
    if is_trivial(results[op], [image, *(result for name, result in results.items() if name != op)]):
        return None
    return Task(
        Message("Which operation gave this result?"),
        [Sheet(PICTURE, image), Sheet(ELEMENT, params["element"]), Sheet(RESULT, results[op])],
        "choice",
        op,
        step=Step(op, image, params),
        judge=lambda answer: _compared(results[answer], results[op]),
        details={"operations": _OPERATIONS},
    )


def _after(image: Array, steps: Any) -> Array:
    for op, element in steps:
        image = run(Step(op, image), element=element)
    return image


@exercise("reach-target", Message("Reach the target"), _GROUP)
def _target(dice: Dice) -> Task | None:
    moves = list(product(DUALS, _ELEMENTS))
    image, steps = (
        np.pad(dice.blocks(6, 8, 4) ^ dice.specks(6, 8, 12), 1),
        [dice.among(moves) for _ in range(2)],
    )
    target = _after(image, steps)
    if is_trivial(target, [image, *(_after(image, [move]) for move in moves)]):
        return None
    return Task(
        Message("Turn the picture into the target in at most {count} steps.", count=len(steps)),
        [Sheet(PICTURE, image), Sheet(Message("Target"), target)],
        "steps",
        [list(step) for step in steps],
        judge=lambda answer: _compared(_after(image, answer), target),
        details={"operations": list(DUALS), "elements": _ELEMENTS, "most": len(steps)},
    )
