"""The usual mistakes, each worked out as a student would make it."""

from collections.abc import Callable
from typing import Any

import numpy as np

from morpholab.core.element import Element
from morpholab.core.images import Array
from morpholab.core.messages import Message
from morpholab.core.registry import OPERATIONS
from morpholab.teaching.exercises.task import Mistake, Step, same

DUALS = {"erosion": "dilation", "dilation": "erosion", "opening": "closing", "closing": "opening"}


def run(step: Step, **changes: Any) -> Array:
    operation = OPERATIONS[step.op]
    result: Array = operation.apply(*operation.bind([step.image], {**step.others, **step.params, **changes}))
    return result


def other_operation(step: Step, op: str) -> Mistake:
    words = Message(
        "That is the result of “{done}”, not of “{asked}”.",
        done=Message(OPERATIONS[op].title),
        asked=Message(OPERATIONS[step.op].title),
    )
    return Mistake(op, words, [run(step._replace(op=op))])


def reflection(step: Step) -> Mistake:
    if step.op == "dilation":
        words = Message(
            "The element was not reflected. To find a pixel of a dilation, lay it down turned by 180°."
        )
    else:
        words = Message("The element was reflected. Lay it down as it is drawn.")
    return Mistake("reflection", words, [run(step, element=step.params["element"].reflected)])


def origin(step: Step, name: str = "element") -> Mistake:
    element: Element = step.params[name]
    others = [(row, column) for row, column in np.ndindex(element.shape) if (row, column) != element.origin]
    words = Message(
        "The result is shifted: another cell was taken for the origin. It is the one with the dot."
    )
    return Mistake("origin", words, [run(step, **{name: element.with_origin(place)}) for place in others])


def border(step: Step, *rules: str) -> Mistake:
    words = Message("Only the border is wrong. Read again what lies outside the frame.")
    right = run(step)
    answers = [one for one in (run(step, border=rule) for rule in rules) if not same(one, right)]
    return Mistake("border", words, answers)


def in_place(step: Step, whole: Callable[[Array], Array] | None = None) -> Mistake:
    """Each new value is written into the picture that the next is read from."""
    image = step.image.astype(run(step).dtype)
    for place in np.ndindex(image.shape):
        image[place] = (whole(image) if whole else run(step._replace(image=image)))[place]
    words = Message(
        "New values were written into the picture while it was still being read. Read the old picture only."
    )
    return Mistake("in place", words, [image])


def correlation(step: Step) -> Mistake:
    words = Message("That is the correlation. A convolution first turns the mask by 180°.")
    return Mistake("correlation", words, [run(step, turn=False)])


def of_morphology(step: Step) -> list[Mistake]:
    """For an erosion or a dilation."""
    is_binary = step.image.dtype == np.bool_
    found = [other_operation(step, DUALS[step.op]), reflection(step), origin(step)]
    if step.op == "erosion":
        found.append(border(step, "ignore" if is_binary else "background"))
    hasty = in_place(step)  # which often changes nothing, or wipes everything out
    return [*found, hasty] if hasty.answers[0].any() and not same(hasty.answers[0], run(step)) else found
