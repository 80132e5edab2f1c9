"""The usual mistakes, each worked out as a student would make it."""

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
            "The element was not reflected. To find a pixel of a dilation, lay it down turned by 180°."
        )
    else:
        message = Message("The element was reflected. Lay it down as it is drawn.")
    return Mistake("reflection", message, [run(call, element=call.params["element"].reflected)])


def origin(call: OperationCall, name: str = "element") -> Mistake:
    element: Element = call.params[name]
    others = [(row, column) for row, column in np.ndindex(element.shape) if (row, column) != element.origin]
    message = Message(
        "The result is shifted: another cell was taken for the origin. It is the one with the dot."
    )
    return Mistake("origin", message, [run(call, **{name: element.with_origin(place)}) for place in others])


def border(call: OperationCall, *rules: str) -> Mistake:
    message = Message("Only the border is wrong. Read again what lies outside the frame.")
    right = run(call)
    answers = [one for one in (run(call, border=rule) for rule in rules) if not same(one, right)]
    return Mistake("border", message, answers)


def in_place(call: OperationCall, whole: Callable[[Array], Array] | None = None) -> Mistake:
    """Each new value is written into the picture that the next is read from."""
    image = call.image.astype(run(call).dtype)
    for place in np.ndindex(image.shape):
        image[place] = (whole(image) if whole else run(call._replace(image=image)))[place]
    message = Message(
        "New values were written into the picture while it was still being read. Read the old picture only."
    )
    return Mistake("in place", message, [image])


def correlation(call: OperationCall) -> Mistake:
    message = Message("That is the correlation. A convolution first turns the mask by 180°.")
    return Mistake("correlation", message, [run(call, turn=False)])


def of_morphology(call: OperationCall) -> list[Mistake]:
    """For an erosion or a dilation."""
    is_binary = call.image.dtype == np.bool_
    found = [other_operation(call, DUALS[call.op]), reflection(call), origin(call)]
    if call.op == "erosion":
        found.append(border(call, "ignore" if is_binary else "background"))
    overwritten = in_place(call)  # which often changes nothing, or wipes everything out
    return (
        [*found, overwritten]
        if overwritten.answers[0].any() and not same(overwritten.answers[0], run(call))
        else found
    )
