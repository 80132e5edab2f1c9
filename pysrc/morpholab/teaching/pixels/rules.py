"""Templates, and single rules on a binary pixel's neighbours."""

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
from morpholab.teaching.numerals import place
from morpholab.teaching.pixels.explanation import DECISIVE, Grid
from morpholab.teaching.pixels.site import BACKGROUND, Site, explains, outside_rule, plain_grid

Condition: TypeAlias = tuple[Message | str, bool]
"""What is asked, with the real numbers, and whether it is so."""


def ring_of(cells: Array) -> Window:
    return Window(*(int(cells[1 + row, 1 + column]) for row, column in (*RING, (0, 0))))


def verdict(condition: Condition) -> Message:
    text, holds = condition
    return (
        Message("Holds: {condition}", condition=text)
        if holds
        else Message("Fails: {condition}", condition=text)
    )


def neighbours(p: Window, least: int, most: int) -> Condition:
    words = Message(
        "{least} to {most} neighbours are objects (here {count}).", least=least, most=most, count=p.neighbours
    )
    return words, least <= p.neighbours <= most


def connectivity(p: Window, least: int = 1, most: int = 1) -> Condition:
    wanted = str(least) if least == most else f"{least}–{most}"
    words = Message(
        "the connectivity number is {wanted} (here {count}).", wanted=wanted, count=p.connectivity
    )
    return words, least <= p.connectivity <= most


def matched(seen: Grid, template: Element) -> Condition:
    """Marks the cells of the window, which has the template's shape, that break the match."""
    wrong = np.where(seen.values > 0, template.misses, template.members)
    wrong &= True if seen.absent is None else ~seen.absent
    if not wrong.any():
        return Message("the template {template} matches.", template=str(template)), True
    seen.roles[wrong] = DECISIVE
    cell = np.argwhere(wrong)[0]
    words = Message(
        "the template {template} wants {wanted} at {place}.",
        template=str(template),
        wanted=int(template.members[tuple(cell)]),
        place=place(cell + seen.corner),
    )
    return words, False


def template_grid(template: Element) -> Grid:
    return plain_grid(
        Message("Template"), template.cells, template.origin, template.members | template.misses
    )


@explains("hit_or_miss")
def _hit_or_miss(site: Site, template: Element, border: str) -> bool:
    border = "background" if border == "default" else border
    seen = site.window(template.members | template.misses, template.origin, border)
    condition = matched(seen, template)
    rule = Message("Every 1 of the template must lie on an object, and every 0 on background.")
    site.write(
        None, rule, outside_rule(seen, border), verdict(condition), grids=(seen, template_grid(template))
    )
    return condition[1]


def _is_object(p: Window) -> Condition:
    return Message("the pixel is an object."), bool(p.centre)


def _links(p: Window, least: int, most: int) -> Condition:
    words = Message(
        "it has {least} to {most} links (here {count}).", least=least, most=most, count=len(p.links)
    )
    return words, least <= len(p.links) <= most


def _majority(p: Window) -> list[Condition]:
    count = p.centre + p.neighbours
    return [(Message("5 or more of the 9 pixels are objects (here {count}).", count=count), count >= 5)]


_ALL = Message("The result is 1 if all of this holds.")
_ANY = Message("The result is 1 if either of these holds.")
_RULES: dict[str, tuple[Message, Callable[[Window], list[Condition]]]] = {
    "end_points": (_ALL, lambda p: [_is_object(p), _links(p, 1, 1)]),
    "branch_points": (_ALL, lambda p: [_is_object(p), _links(p, 3, 4)]),
    "majority": (_ALL, _majority),
    "clean": (_ALL, lambda p: [_is_object(p), neighbours(p, 1, 8)]),
    "bridge_gaps": (_ANY, lambda p: [_is_object(p), connectivity(p, 2, 4)]),
}


def _by_rule(op: str, site: Site) -> bool:
    seen, (words, rule) = site.square(1, "background"), _RULES[op]
    conditions = rule(ring_of(seen.values))
    site.write(None, outside_rule(seen, "background"), words, *map(verdict, conditions), grids=(seen,))
    return (all if words is _ALL else any)(holds for _, holds in conditions)


for _op in _RULES:
    explains(_op)(partial(_by_rule, _op))


@explains("connectivity_number")
def _connectivity_number(site: Site, number: str) -> int:
    seen = site.square(1, "background")
    p = ring_of(seen.values)
    if not p.centre:
        site.write(None, BACKGROUND, grids=(seen,))
        return 0
    if number == "yokoi":
        words = Message("Each side neighbour counts if it is 0 and one of the next two, anticlockwise, is 1.")
        terms = [(1 - p[k]) * max(p.at(k + 1), p.at(k + 2)) for k in (0, 2, 4, 6)]
    else:
        words = Message("Once round the pixel, anticlockwise from the east, each change from 0 to 1 counts.")
        terms = [int(p[k] < p.at(k + 1)) for k in range(8)]
    site.write(None, words, f"{' + '.join(map(str, terms))} = {sum(terms)}", grids=(seen,))
    return sum(terms)


GOES = Message("The pixel is deleted if all of this holds.")


@explains("stentiford_presmooth")
def presmoothing(site: Site) -> bool:
    seen = site.square(1, "background")
    p = ring_of(seen.values)
    conditions = [_is_object(p), neighbours(p, 0, 2), connectivity(p, 0, 1)]
    site.write(Message("Stentiford pre-smoothing"), GOES, *map(verdict, conditions), grids=(seen,))
    return bool(p.centre) and not all(holds for _, holds in conditions)


@explains("acute_angle_emphasis")
def emphasis(site: Site) -> bool:
    title, before = Message("Acute-angle emphasis"), site
    for order, after in thinning.emphasis_passes(site.image):
        for template in map(notation.element, thinning.notch_templates(order)):
            seen = before.window(template.members | template.misses, template.origin, "background")
            if (condition := matched(seen, template))[1]:
                site.write(title, GOES, verdict(condition), grids=(seen, template_grid(template)))
                return False
        before = site.on(after, Message("Before this pass"))
    site.write(
        title,
        Message("No notch template matches here, so the pixel stays."),
        grids=(site.square(2, "background"),),
    )
    return bool(site.own)
