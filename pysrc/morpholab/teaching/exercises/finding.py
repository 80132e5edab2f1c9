"""Exercises that ask for the structuring element, operation or steps that turn one picture into another."""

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
    Mistake,
    OperationCall,
    Panel,
    SeededRandom,
    Task,
    Verdict,
    exercise,
    is_trivial,
    same,
)

_GROUP = Message("Find how the result was made")
_OPERATIONS = (*DUALS, "boundary", "morphological_gradient")
_ELEMENTS = ("square:3", "cross:3", "rect:1x3", "rect:3x1")


def _compared(made: Array, target: Array) -> Verdict:
    if same(made, target):
        return RIGHT
    message = Message(
        "Your answer gives a different picture. Pixels that differ: {count}.",
        count=np.count_nonzero(made != target),
    )
    return Verdict(False, message, panels=[Panel(Message("Your result"), made)])


@exercise("find-element", Message("Find the structuring element"), _GROUP)
def _element(rng: SeededRandom) -> Task | None:
    op, cells = rng.choice(("erosion", "dilation")), rng.noise(3, 3, 28)
    cells[1, 1] = True
    call = OperationCall(op, np.pad(rng.noise(4, 5, 14 if op == "dilation" else 80), 1))
    target = run(call, element=cells)
    if is_trivial(target, [call.image]) or same(run(call, element=cells[::-1, ::-1]), target):
        return None
    reflected = Mistake(
        "reflection", Message("Your answer is the correct element rotated by 180°."), [cells[::-1, ::-1]]
    )

    def judge(answer: Array) -> Verdict:
        if not answer.any():
            raise MorpholabError("The structuring element is empty. Paint at least one cell.")
        return _compared(run(call, element=Element(answer)), target)

    prompt = Message(
        "Paint a structuring element so that “{operation}” gives this result. The origin is the middle cell.",
        operation=Message(OPERATIONS[op].title),
    )
    panels = [Panel(PICTURE, call.image), Panel(RESULT, target)]
    return Task(
        prompt,
        panels,
        "paint",
        cells,
        [reflected],
        call._replace(params={"element": Element(cells)}),
        judge,
        {"origin": (1, 1)},
    )


@exercise("find-operation", Message("Find the operation"), _GROUP)
def _operation(rng: SeededRandom) -> Task | None:
    image = np.pad(rng.rectangles(5, 7) ^ rng.noise(5, 7, 10), 1)
    params = {"element": notation.element(rng.choice(_ELEMENTS))}
    results = {op: run(OperationCall(op, image, params)) for op in _OPERATIONS}
    op = rng.choice(_OPERATIONS)
    if is_trivial(results[op], [image, *(result for name, result in results.items() if name != op)]):
        return None
    return Task(
        Message("Which operation gave this result?"),
        [Panel(PICTURE, image), Panel(ELEMENT, params["element"]), Panel(RESULT, results[op])],
        "choice",
        op,
        call=OperationCall(op, image, params),
        judge=lambda answer: _compared(results[answer], results[op]),
        details={"operations": list(_OPERATIONS)},
    )


def _after(image: Array, steps: Any) -> Array:
    for op, element in steps:
        image = run(OperationCall(op, image), element=element)
    return image


@exercise("reach-target", Message("Reach the target"), _GROUP)
def _target(rng: SeededRandom) -> Task | None:
    moves = list(product(DUALS, _ELEMENTS))
    image = np.pad(rng.rectangles(6, 8, 4) ^ rng.noise(6, 8, 12), 1)
    steps = [rng.choice(moves) for _ in range(2)]
    target = _after(image, steps)
    if is_trivial(target, [image, *(_after(image, [move]) for move in moves)]):
        return None
    return Task(
        Message("Turn the picture into the target in at most {count} steps.", count=len(steps)),
        [Panel(PICTURE, image), Panel(Message("Target"), target)],
        "steps",
        [list(step) for step in steps],
        judge=lambda answer: _compared(_after(image, answer), target),
        details={"operations": list(DUALS), "elements": list(_ELEMENTS), "most": len(steps)},
    )
