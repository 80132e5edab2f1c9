"""Requests that play an iteration.

Each works for a moment only and says how far it came, and the page asks again. So a long way to a state can
be watched and given up, and holds up no other request.
"""

import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from morpholab.bridge import votes
from morpholab.bridge.layers import drawing_json
from morpholab.bridge.requests import method, runnable, step_result_of
from morpholab.core.curves import Curves
from morpholab.core.element import Element
from morpholab.core.images import kind_of
from morpholab.core.messages import MorpholabError
from morpholab.core.registry import find_operation
from morpholab.recipes.cache import Cache
from morpholab.recipes.model import Step
from morpholab.recipes.run import StepResult, arguments_of
from morpholab.teaching.iterations import is_iterative, states_of
from morpholab.teaching.iterations.painting import circled_points, paint
from morpholab.teaching.iterations.timeline import Timeline

_MOMENT_SECONDS = 0.2
_MAX_TEMPLATE_SIDE = 7
_timelines = Cache[Timeline](capacity=0)  # only the latest, which has its own bound


def _timeline_of(step_result: StepResult) -> Timeline:
    if (timeline := _timelines.get(step_result.output.key)) is None:
        if not _plays(step_result.step):
            raise MorpholabError("This step has no states. Choose an iterative one.")
        operation, given = (
            find_operation(step_result.step.op),
            arguments_of(step_result.step, step_result.inputs),
        )
        timeline = Timeline(lambda: states_of(operation, given, step_result.step.params))
        _timelines.put(step_result.output.key, timeline, 0)
    return timeline


def _plays(step: Step) -> bool:
    with suppress(MorpholabError):  # a mistake in another step is that step's to report
        return step.enabled and is_iterative(find_operation(step.op), step.params)
    return False


def _moment() -> Callable[[], bool]:
    due = time.monotonic() + _MOMENT_SECONDS
    return lambda: time.monotonic() > due


def _extent(timeline: Timeline) -> dict[str, Any]:
    return {"known": timeline.known, "total": timeline.total, "canScout": timeline.can_look_ahead}


@method
def play(
    *, recipe: dict[str, Any], pictures: dict[str, str], step: str, frame: int, highlights: bool
) -> dict[str, Any]:
    """One state of a step; or, if it has none, the steps that do."""
    parsed = runnable(recipe)
    step_result = step_result_of(parsed, pictures, step)
    if not _plays(step_result.step):
        return {"others": [other.id for other in parsed.steps if _plays(other)]}
    timeline = _timeline_of(step_result)
    found = timeline.seek(frame, _moment())
    state, painting = (
        found.state,
        paint(found, step_result.inputs[0].image, parsed.objects, highlights=highlights),
    )
    accumulator, key = None, f"{step_result.output.key}:{found.number}"
    if state.accumulator:
        drawing, facts = votes.drawn(state.accumulator)
        accumulator = {"key": key, "drawing": drawing_json(drawing), **facts}
    return {
        "number": found.number,
        "extent": _extent(timeline),
        "caption": state.caption,
        "rule": state.rule,
        "template": _template(state.template),
        "layer": {
            "key": key,
            "shape": painting.image.shape,
            "dtype": painting.image.dtype.name,
            "kind": kind_of(painting.image),
            "scale": painting.scale,
            "thumbnail": "",
            "objects": parsed.objects if painting.scale.type == "binary" else "light",
            "values": painting.image,
            "drawing": drawing_json(painting.drawing),
            "histogram": None,
        },
        "keys": [one._asdict() for one in painting.legend],
        "curves": votes.outlines(state.value if isinstance(state.value, Curves) else []),
        "guide": votes.outlines(list(state.guide)),
        "focus": votes.outlines(list(state.focus)),
        "points": circled_points(state),
        "votes": accumulator,
        "trail": votes.outlines(list(state.trail)),
    }


def _template(template: Element | None) -> dict[str, Any] | None:
    if template is None or template.heights is not None or max(template.shape) > _MAX_TEMPLATE_SIDE:
        return None
    return {"rows": str(template).partition("@")[0].split("/"), "origin": template.origin}


@method
def scout(*, recipe: dict[str, Any], pictures: dict[str, str], step: str) -> dict[str, Any]:
    """Run ahead for a moment, to find how many states there are."""
    timeline = _timeline_of(step_result_of(runnable(recipe), pictures, step))
    timeline.look_ahead(_moment())
    return _extent(timeline)


@method
def animation(
    *, recipe: dict[str, Any], pictures: dict[str, str], step: str, highlights: bool, speed: float
) -> dict[str, Any]:
    from morpholab.bridge.animation import animate  # Pillow's drawing is slow to import

    parsed = runnable(recipe)
    step_result = step_result_of(parsed, pictures, step)
    ground = step_result.inputs[0].image
    file, remark = animate(
        _timeline_of(step_result),
        lambda frame: paint(frame, ground, parsed.objects, highlights=highlights).drawing,
        ground.shape,
        speed,
    )
    return {"file": file, "remark": remark}
