"""Common mistakes. Each function computes the answer of a student who makes that mistake."""

from collections.abc import Callable
from typing import Any

import numpy as np

from morpholab.core.element import Element
from morpholab.core.images import Array
from morpholab.core.messages import Message
from morpholab.core.registry import OPERATIONS
from morpholab.teaching.exercises.task import Mistake, OperationCall, same

DUALS = {"erosion": "dilation", "dilation": "erosion", "opening": "closing", "closing": "opening"}


def run(call: OperationCall, **changes: Any) -> Array:
    operation = OPERATIONS[call.op]
    result: Array = operation.apply(*operation.bind([call.image], {**call.others, **call.params, **changes}))
    return result


def other_operation(call: OperationCall, op: str) -> Mistake:
    message = Message(
        "That is the result of “{done}”, not of “{asked}”.",
        done=Message(OPERATIONS[op].title),
        asked=Message(OPERATIONS[call.op].title),
    )
    return Mistake(op, message, [run(call._replace(op=op))])


def reflection(call: OperationCall) -> Mistake:
    if call.op == "dilation":
        message = Message(
            "You did not reflect the structuring element. For a dilation, rotate it by 180° before you place "
            "it on a pixel."
        )
    else:
        message = Message("You reflected the structuring element. Use it exactly as it is drawn.")
    return Mistake("reflection", message, [run(call, element=call.params["element"].reflected)])


def origin(call: OperationCall, name: str = "element") -> Mistake:
    element: Element = call.params[name]
    others = [(row, column) for row, column in np.ndindex(element.shape) if (row, column) != element.origin]
    message = Message(
        "Your result is shifted, because you used the wrong cell as the origin. The origin is the cell with "
        "the dot."
    )
    return Mistake("origin", message, [run(call, **{name: element.with_origin(place)}) for place in others])


def border(call: OperationCall, *rules: str) -> Mistake:
    message = Message(
        "Only pixels near the border are wrong. Check what the question says about pixels outside the "
        "picture."
    )
    right = run(call)
    answers = [one for one in (run(call, border=rule) for rule in rules) if not same(one, right)]
    return Mistake("border", message, answers)


def in_place(call: OperationCall, whole: Callable[[Array], Array] | None = None) -> Mistake:
    """The student overwrites the input, so later pixels are computed from new values."""
    image = call.image.astype(run(call).dtype)
    for place in np.ndindex(image.shape):
        image[place] = (whole(image) if whole else run(call._replace(image=image)))[place]
    message = Message(
        "You used new values to compute later pixels. Always read from the original picture, and write to a "
        "new one."
    )
    return Mistake("in place", message, [image])


def correlation(call: OperationCall) -> Mistake:
    message = Message("That is the correlation. A convolution first rotates the mask by 180°.")
    return Mistake("correlation", message, [run(call, turn=False)])


def of_morphology(call: OperationCall) -> list[Mistake]:
    """The common mistakes in an erosion or a dilation."""
    is_binary = call.image.dtype == np.bool_
    found = [other_operation(call, DUALS[call.op]), reflection(call), origin(call)]
    if call.op == "erosion":
        found.append(border(call, "ignore" if is_binary else "background"))
    overwritten = in_place(call)  # often the right answer or an empty picture, and then of no use
    return (
        [*found, overwritten]
        if overwritten.answers[0].any() and not same(overwritten.answers[0], run(call))
        else found
    )
