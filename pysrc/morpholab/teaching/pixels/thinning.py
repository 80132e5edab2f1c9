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
from morpholab.teaching.pixels.explanation import USED, Grid
from morpholab.teaching.pixels.neighbour_rules import (
    Condition,
    condition_line,
    connectivity,
    matched,
    neighbours,
    neighbours_of,
)

PassView: TypeAlias = tuple[int, int, Grid, Array]
"""The cycle, the pass, the window when the pixel is tested, and the window at the start of the pass."""
DeletionTest: TypeAlias = Callable[[int, Grid, Array], list[Condition]]

_BEFORE = Message("Before this pass")


def _pass_views(
    context: PixelContext, peeling: Peeling, cycles: int | None, *, in_raster_order: bool = False
) -> Iterator[PassView]:
    frame, before = context.square(1, "background"), peeling.around(*context.at)
    for cycle, number in peeling.states(cycles):
        after = peeling.around(*context.at)
        # In raster order, the four earlier neighbours have already been updated.
        seen = np.where(np.arange(9).reshape(3, 3) < 4, after, before) if in_raster_order else before
        yield (
            cycle,
            number,
            replace(frame, title=_BEFORE, values=1.0 * seen, roles=frame.roles.copy()),
            before,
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


def _zhang_suen(least: int, number: int, seen: Grid, _: Array) -> list[Condition]:
    p = neighbours_of(seen.values)
    crossings = Message(
        "there is exactly one change from 0 to 1 around the pixel (here {count}).", count=p.crossings
    )
    sides = ("NES", "ESW") if number == 1 else ("NEW", "NSW")
    return [neighbours(p, least, 6), (crossings, p.crossings == 1), *(_product(p, names) for names in sides)]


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


def _sequential(number: int, seen: Grid, at_start: Array) -> list[Condition]:
    p, listed = neighbours_of(seen.values), neighbours_of(at_start)
    side = (Message("north"), Message("south"), Message("east"), Message("west"))[number - 1]
    message = Message("at the start of the pass, its {side} neighbour is background.", side=side)
    return [(message, not listed[(2, 6, 0, 4)[number - 1]]), neighbours(p, 2, 8), connectivity(p)]


def _stentiford(number: int, seen: Grid, _: Array) -> list[Condition]:
    p, template = neighbours_of(seen.values), notation.element(thinning.STENTIFORD_TEMPLATES[number - 1])
    return [matched(seen, template), neighbours(p, 2, 8), connectivity(p)]


_TESTS: dict[str, DeletionTest] = {
    "zhang_suen": partial(_zhang_suen, 2),
    "lu_wang": partial(_zhang_suen, 3),
    "guo_hall": _guo_hall,
    "sequential_thinning": _sequential,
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
    views = _pass_views(context, peeling, cycles, in_raster_order=method == "sequential_thinning")
    return _survives(context, views, _TESTS[method])


for _method in ("zhang_suen", "lu_wang", "guo_hall", "sequential_thinning", "spur"):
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
