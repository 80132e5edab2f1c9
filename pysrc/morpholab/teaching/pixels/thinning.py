"""Explain a thinning: which pass deleted the pixel, or why no pass did."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeAlias

import numpy as np

from morpholab.core import notation
from morpholab.core.element import Element
from morpholab.core.images import Array
from morpholab.core.messages import Message
from morpholab.kernels.components import containing
from morpholab.kernels.neighbourhood import Window, table_of_template
from morpholab.kernels.peeling import Pass, Peeling
from morpholab.operations import thinning
from morpholab.operations.neighbours import spur_peeling
from morpholab.teaching.pixels import neighbour_rules
from morpholab.teaching.pixels.context import BACKGROUND, PixelContext, explains
from morpholab.teaching.pixels.explanation import DECISIVE, UNUSED, USED, Grid
from morpholab.teaching.pixels.neighbour_rules import (
    Condition,
    condition_line,
    connectivity,
    matched,
    neighbours,
    neighbours_of,
)

PassView: TypeAlias = tuple[int, int, Grid, Array]
"""The cycle, the pass, the window when the pixel is tested, and the window at the start of the pass.

For Naccache–Shinghal, the last is the window at the start of the cycle.
"""
DeletionTest: TypeAlias = Callable[[int, Grid, Array], list[Condition]]

_BEFORE = Message("Before this pass")
_IN_RASTER_ORDER = ("sequential_thinning", "naccache_shinghal", "hilditch")
_SIDES = {0: Message("east"), 2: Message("north"), 4: Message("west"), 6: Message("south")}


def _pass_views(
    context: PixelContext, peeling: Peeling, cycles: int | None, method: str = ""
) -> Iterator[PassView]:
    reach, around = (2, peeling.widely_around) if method == "zhang_wang" else (1, peeling.around)
    frame, before = context.square(reach, "background"), around(*context.at)
    for cycle, number in peeling.states(cycles):
        after = around(*context.at)
        # In raster order, the four earlier neighbours have already been updated.
        seen = (
            np.where(np.arange(9).reshape(3, 3) < 4, after, before) if method in _IN_RASTER_ORDER else before
        )
        if number == 1 or method != "naccache_shinghal":
            at_start = before
        yield (
            cycle,
            number,
            replace(frame, title=_BEFORE, values=1.0 * seen, roles=frame.roles.copy()),
            at_start,
        )
        before = after


def _survives(
    context: PixelContext, views: Iterable[PassView], test: DeletionTest, *, adds: bool = False
) -> bool:
    """Explain the first pass whose conditions are all true. Return True if there is no such pass."""
    failures: list[Message] = []
    for cycle, number, seen, at_start in views:
        conditions = test(number, seen, at_start)
        if all(holds for _, holds in conditions):
            title = Message("Cycle {cycle}, pass {number}", cycle=cycle, number=number)
            message = (
                Message("The pixel is added if all these conditions are true.")
                if adds
                else neighbour_rules.DELETED_IF
            )
            context.add_stage(title, message, *map(condition_line, conditions), grids=(seen,))
            return False
        failed = condition_line(next(one for one in conditions if not one[1]))
        failures = [
            *failures[: number - 1],
            Message("Pass {number}. {verdict}", number=number, verdict=failed),
        ]
    if not failures:
        context.add_stage(None, Message("No cycle is run, so the pixel does not change."))
        return True
    message = Message(
        "In every pass at least one condition is false, so the pixel does not change. In the last cycle, "
        "number {cycle}:",
        cycle=cycle,
    )
    context.add_stage(None, message, *failures, grids=(replace(seen, roles=np.minimum(seen.roles, USED)),))
    return True


def _product(p: Window, names: str) -> Condition:
    values = [getattr(p, name.lower()) for name in names]
    return f"{'·'.join(names)} = 0 ({'·'.join(map(str, values))} = {min(values)})", not min(values)


def _one_crossing(p: Window) -> Condition:
    message = Message(
        "there is exactly one change from 0 to 1 around the pixel (here {count}).", count=p.crossings
    )
    return message, p.crossings == 1


def _zhang_suen(least: int, number: int, seen: Grid, _: Array) -> list[Condition]:
    p = neighbours_of(seen.values)
    sides = ("NES", "ESW") if number == 1 else ("NEW", "NSW")
    return [neighbours(p, least, 6), _one_crossing(p), *(_product(p, names) for names in sides)]


def _guo_hall(number: int, seen: Grid, _: Array) -> list[Condition]:
    p = neighbours_of(seen.values)
    pairs = min(sum(max(p.at(k), p.at(k + 1)) for k in range(start, 8, 2)) for start in (0, 1))
    formula, (a, b, c, d) = (
        ("E ∧ (NE ∨ N ∨ ¬SE)", (p.e, p.ne, p.n, p.se))
        if number == 1
        else ("W ∧ (SW ∨ S ∨ ¬NW)", (p.w, p.sw, p.s, p.nw))
    )
    value = a * max(b, c, 1 - d)
    return [
        connectivity(p),
        (
            Message("2 or 3 pairs of neighbours contain an object pixel (here {count}).", count=pairs),
            2 <= pairs <= 3,
        ),
        (f"{formula} = 0 ({a} ∧ ({b} ∨ {c} ∨ ¬{d}) = {value})", not value),
    ]


def _from_one_side(sides: Sequence[int], number: int, seen: Grid, at_start: Array) -> list[Condition]:
    p, listed = neighbours_of(seen.values), neighbours_of(at_start)
    side = sides[number - 1]
    message = Message("at the start of the pass, its {side} neighbour is background.", side=_SIDES[side])
    return [(message, not listed[side]), neighbours(p, 2, 8), connectivity(p)]


def _naccache_shinghal(number: int, seen: Grid, at_start: Array) -> list[Condition]:
    first, second = thinning.SAFE_POINT_SIDES[number - 1]
    p, listed = neighbours_of(seen.values), neighbours_of(at_start)
    side = second if listed[first] else first
    message = Message(
        "at the start of the cycle, its {first} or {second} neighbour is background.",
        first=_SIDES[first],
        second=_SIDES[second],
    )
    form = "{4}·({2} + {3} + {5} + {6})·({2} + 1 − {1})·({6} + 1 − {7})"
    names, m = [Window._fields[(side + k) % 8].upper() for k in range(8)], [p.at(side + k) for k in range(8)]
    value = m[4] * (m[2] + m[3] + m[5] + m[6]) * (m[2] + 1 - m[1]) * (m[6] + 1 - m[7])
    return [
        (message, not listed[side]),
        (f"{form.format(*names)} > 0 ({form.format(*m)} = {value})", value > 0),
    ]


def _zhang_wang(_: int, seen: Grid, __: Array) -> list[Condition]:
    p, nn, ee = neighbours_of(seen.values[1:4, 1:4]), int(seen.values[0, 2]), int(seen.values[2, 4])
    seen.roles[...] = UNUSED
    seen.roles[1:4, 1:4] = seen.roles[0, 2] = seen.roles[2, 4] = USED
    return [
        neighbours(p, 2, 6),
        _one_crossing(p),
        (f"N·E·W = 0 ∨ NN = 1 ({p.n}·{p.e}·{p.w} = {p.n * p.e * p.w}, NN = {nn})", p.n * p.e * p.w <= nn),
        (f"N·E·S = 0 ∨ EE = 1 ({p.n}·{p.e}·{p.s} = {p.n * p.e * p.s}, EE = {ee})", p.n * p.e * p.s <= ee),
    ]


def _hilditch(_: int, seen: Grid, at_start: Array) -> list[Condition]:
    p, unmarked = neighbours_of(at_start), neighbours_of(seen.values)
    seen.roles[seen.values != at_start] = DECISIVE  # marked pixels are still object
    seen.values[...] = at_start
    message = Message(
        "at least one object neighbour is not marked for deletion (here {count}).", count=unmarked.neighbours
    )
    conditions = [neighbours(p, 2, 8), connectivity(p), (message, unmarked.neighbours >= 1)]
    for side, without in (2, p._replace(n=0)), (4, p._replace(w=0)):
        if p[side] > unmarked[side]:
            message = Message(
                "without its marked {side} neighbour, the connectivity number is still 1 (here {count}).",
                side=_SIDES[side],
                count=without.connectivity,
            )
            conditions.append((message, without.connectivity == 1))
    return conditions


def _stentiford(number: int, seen: Grid, _: Array) -> list[Condition]:
    p, template = neighbours_of(seen.values), notation.element(thinning.STENTIFORD_TEMPLATES[number - 1])
    return [matched(seen, template), neighbours(p, 2, 8), connectivity(p)]


_TESTS: dict[str, DeletionTest] = {
    "zhang_suen": partial(_zhang_suen, 2),
    "lu_wang": partial(_zhang_suen, 3),
    "guo_hall": _guo_hall,
    "sequential_thinning": partial(_from_one_side, (2, 6, 0, 4)),
    "naccache_shinghal": _naccache_shinghal,
    "zhang_wang": _zhang_wang,
    "hilditch": _hilditch,
    "rosenfeld": partial(_from_one_side, thinning.ROSENFELD_SIDES),
    "stentiford": _stentiford,
    "spur": lambda _, seen, __: [neighbours(neighbours_of(seen.values), 1, 1)],
}


def _by_method(method: str, context: PixelContext, cycles: int | None, mask: Array | None = None) -> bool:
    if not context.value:
        context.add_stage(None, BACKGROUND)
        return False
    if mask is not None and not context.value_in(mask):
        context.add_stage(None, Message("This pixel is outside the mask, so it does not change."))
        return True
    if method == "spur":
        peeling = spur_peeling(context.image)
    else:
        peeling = Peeling(context.image, thinning.passes_of(method), within=mask)
    views = _pass_views(context, peeling, cycles, method)
    return _survives(context, views, _TESTS[method])


for _method in _TESTS.keys() - {"stentiford"}:
    explains(_method)(partial(_by_method, _method))


@explains("limited_thinning")
def _limited(context: PixelContext, mask: Array | None, layers: int, method: str) -> bool:
    return _by_method(method.replace("-", "_"), context, layers, mask)


@explains("stentiford")
def _with_preparation(context: PixelContext, presmooth: bool, emphasis: bool, cycles: int | None) -> bool:
    for is_wanted, explained, operation in (
        (presmooth, neighbour_rules.presmoothing, thinning.stentiford_presmooth),
        (emphasis, neighbour_rules.emphasis, thinning.acute_angle_emphasis),
    ):
        if is_wanted and context.value:
            if not explained(context):
                return False
            context = context.with_image(operation(context.image), _BEFORE)
    return _by_method("stentiford", context, cycles)


def _template_views(
    context: PixelContext, templates: Sequence[Element], cycles: int | None, adds: bool
) -> Iterator[PassView]:
    """The window at each pass. A thickening is computed as a thinning of the background."""
    image, peeled = context.image ^ adds, thinning.complemented_templates(templates) if adds else templates

    def view(around: PixelContext, number: int) -> Grid:
        template = templates[number - 1]
        return around.window(template.members | template.misses, template.origin, "background")

    if any(max(template.reach) > 1 for template in templates):
        for cycle, number, after in thinning.template_passes(image, peeled, cycles, outside=adds):
            yield cycle, number, view(context.with_image(image ^ adds, _BEFORE), number), image
            image = after
        return
    peeling = Peeling(image, [Pass(table_of_template(one)) for one in peeled], outside=adds)
    near = context.cropped(1)
    top, left = (1 - at for at in near.at)
    for cycle, number, _, window in _pass_views(context, peeling, cycles):
        part = window[top : top + near.image.shape[0], left : left + near.image.shape[1]]
        yield cycle, number, view(near.with_image(part ^ adds, _BEFORE), number), window


def _unmatched(
    context: PixelContext, templates: Sequence[Element], cycles: int | None, *, adds: bool
) -> bool:
    views = _template_views(context, templates, cycles, adds)
    return _survives(
        context, views, lambda number, seen, _: [matched(seen, templates[number - 1])], adds=adds
    )


@explains("thinning")
def _thinning(context: PixelContext, templates: Sequence[Element], cycles: int | None) -> bool:
    if not context.value:
        context.add_stage(None, BACKGROUND)
    return bool(context.value) and _unmatched(context, templates, cycles, adds=False)


@explains("thickening")
def _thickening(context: PixelContext, templates: Sequence[Element], cycles: int | None) -> bool:
    if context.value:
        context.add_stage(None, Message("The pixel is an object pixel, and it does not change."))
        return True
    if _unmatched(context, templates, cycles, adds=True):
        return False
    thick = ~thinning.thinned(
        ~context.image, thinning.complemented_templates(templates), cycles, outside=True
    )
    if not (is_kept := bool(containing(thick, context.image, 8)[context.at])):
        message = Message("But its object contains no pixel of the original, so it is removed at the end.")
        context.add_lines(message)
    return is_kept
