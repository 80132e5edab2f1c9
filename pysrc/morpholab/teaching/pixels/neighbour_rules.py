"""Explain template matching, and single rules on the neighbours of a binary pixel."""

from collections.abc import Callable
from functools import partial
from typing import TypeAlias

import numpy as np

from morpholab.core import notation
from morpholab.core.element import Element
from morpholab.core.images import Array
from morpholab.core.messages import Message
from morpholab.kernels.neighbourhood import RING, Window
from morpholab.operations import thinning
from morpholab.teaching.formatting import place
from morpholab.teaching.pixels.context import BACKGROUND, PixelContext, border_message, explains, plain_grid
from morpholab.teaching.pixels.explanation import DECISIVE, Grid

Condition: TypeAlias = tuple[Message | str, bool]
"""The text of a condition, with this pixel's numbers, and whether it is true."""


def neighbours_of(cells: Array) -> Window:
    return Window(*(int(cells[1 + row, 1 + column]) for row, column in (*RING, (0, 0))))


def condition_line(condition: Condition) -> Message:
    text, holds = condition
    return (
        Message("True: {condition}", condition=text)
        if holds
        else Message("False: {condition}", condition=text)
    )


def neighbours(p: Window, least: int, most: int) -> Condition:
    message = Message(
        "{least} to {most} neighbours are object pixels (here {count}).",
        least=least,
        most=most,
        count=p.neighbours,
    )
    return message, least <= p.neighbours <= most


def connectivity(p: Window, least: int = 1, most: int = 1) -> Condition:
    wanted = str(least) if least == most else f"{least}–{most}"
    message = Message(
        "the connectivity number is {wanted} (here {count}).", wanted=wanted, count=p.connectivity
    )
    return message, least <= p.connectivity <= most


def matched(seen: Grid, template: Element) -> Condition:
    """Whether the window matches the template. The cells that do not match are marked in `seen`."""
    wrong = np.where(seen.values > 0, template.misses, template.members)
    wrong &= True if seen.absent is None else ~seen.absent
    if not wrong.any():
        return Message("the template {template} matches.", template=str(template)), True
    seen.roles[wrong] = DECISIVE
    cell = np.argwhere(wrong)[0]
    message = Message(
        "the template {template} needs {wanted} at {place}.",
        template=str(template),
        wanted=int(template.members[tuple(cell)]),
        place=place(cell + seen.corner),
    )
    return message, False


def template_grid(template: Element) -> Grid:
    return plain_grid(
        Message("Template"), template.cells, template.origin, template.members | template.misses
    )


@explains("hit_or_miss")
def _hit_or_miss(context: PixelContext, template: Element, border: str) -> bool:
    border = "background" if border == "default" else border
    seen = context.window(template.members | template.misses, template.origin, border)
    condition = matched(seen, template)
    rule = Message("Every 1 of the template must lie on an object, and every 0 on background.")
    context.add_stage(
        None,
        rule,
        border_message(seen, border),
        condition_line(condition),
        grids=(seen, template_grid(template)),
    )
    return condition[1]


def _is_object(p: Window) -> Condition:
    return Message("the pixel is an object pixel."), bool(p.centre)


def _links(p: Window, least: int, most: int) -> Condition:
    message = Message(
        "it is linked to {least} to {most} neighbours (here {count}).",
        least=least,
        most=most,
        count=len(p.links),
    )
    return message, least <= len(p.links) <= most


def _majority(p: Window) -> list[Condition]:
    count = p.centre + p.neighbours
    return [(Message("5 or more of the 9 pixels are object pixels (here {count}).", count=count), count >= 5)]


_ALL = Message("The result is 1 if all these conditions are true.")
_ANY = Message("The result is 1 if at least one of these conditions is true.")
_RULES: dict[str, tuple[Message, Callable[[Window], list[Condition]]]] = {
    "end_points": (_ALL, lambda p: [_is_object(p), _links(p, 1, 1)]),
    "branch_points": (_ALL, lambda p: [_is_object(p), _links(p, 3, 4)]),
    "majority": (_ALL, _majority),
    "clean": (_ALL, lambda p: [_is_object(p), neighbours(p, 1, 8)]),
    "bridge_gaps": (_ANY, lambda p: [_is_object(p), connectivity(p, 2, 4)]),
}


def _by_rule(op: str, context: PixelContext) -> bool:
    seen, (message, rule) = context.square(1, "background"), _RULES[op]
    conditions = rule(neighbours_of(seen.values))
    context.add_stage(
        None, border_message(seen, "background"), message, *map(condition_line, conditions), grids=(seen,)
    )
    return (all if message is _ALL else any)(holds for _, holds in conditions)


for _op in _RULES:
    explains(_op)(partial(_by_rule, _op))


@explains("connectivity_number")
def _connectivity_number(context: PixelContext, number: str) -> int:
    seen = context.square(1, "background")
    p = neighbours_of(seen.values)
    if not p.centre:
        context.add_stage(None, BACKGROUND, grids=(seen,))
        return 0
    if number == "yokoi":
        message = Message(
            "Count each 4-neighbour that is 0 and has a 1 among the next two neighbours, going anticlockwise."
        )
        terms = [(1 - p[k]) * max(p.at(k + 1), p.at(k + 2)) for k in (0, 2, 4, 6)]
    else:
        message = Message(
            "Go around the pixel once, anticlockwise from the east, and count the changes from 0 to 1."
        )
        terms = [int(p[k] < p.at(k + 1)) for k in range(8)]
    context.add_stage(None, message, f"{' + '.join(map(str, terms))} = {sum(terms)}", grids=(seen,))
    return sum(terms)


DELETED_IF = Message("The pixel is deleted if all these conditions are true.")


@explains("stentiford_presmooth")
def presmoothing(context: PixelContext) -> bool:
    seen = context.square(1, "background")
    p = neighbours_of(seen.values)
    conditions = [_is_object(p), neighbours(p, 0, 2), connectivity(p, 0, 1)]
    context.add_stage(
        Message("Stentiford pre-smoothing"), DELETED_IF, *map(condition_line, conditions), grids=(seen,)
    )
    return bool(p.centre) and not all(holds for _, holds in conditions)


@explains("acute_angle_emphasis")
def emphasis(context: PixelContext) -> bool:
    title, before = Message("Acute-angle emphasis"), context
    for order, after in thinning.emphasis_passes(context.image):
        for template in map(notation.element, thinning.notch_templates(order)):
            seen = before.window(template.members | template.misses, template.origin, "background")
            if (condition := matched(seen, template))[1]:
                context.add_stage(
                    title, DELETED_IF, condition_line(condition), grids=(seen, template_grid(template))
                )
                return False
        before = context.with_image(after, Message("Before this pass"))
    message = Message("No notch template matches here, so the pixel does not change.")
    context.add_stage(title, message, grids=(context.square(2, "background"),))
    return bool(context.value)
