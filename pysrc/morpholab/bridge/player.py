"""Requests that play an iteration.

Each works for a fraction of a second and says how far it got, and the page asks again. So the user can watch
or stop a long search for a state, and other requests do not wait for it.
"""

import time
from collections.abc import Callable
from contextlib import suppress
from typing import Annotated, TypedDict

from morpholab.bridge.drawings import Layer, drawing_json
from morpholab.bridge.requests import request, step_result_of
from morpholab.bridge.types import (
    PictureIds,
    Pixel,
    RecipeJson,
)
from morpholab.bridge.votes import Outlines, Votes, outlines, votes_of
from morpholab.core.curves import Curves
from morpholab.core.element import Element
from morpholab.core.images import kind_of
from morpholab.core.messages import Message, MorpholabError
from morpholab.core.registry import find_operation
from morpholab.recipes.cache import Cache
from morpholab.recipes.model import Step, parse
from morpholab.recipes.run import StepResult, arguments_of
from morpholab.teaching.iterations import is_iterative, states_of
from morpholab.teaching.iterations.painting import circled_points, paint
from morpholab.teaching.iterations.timeline import Timeline

_SECONDS_PER_REQUEST = 0.2
_MAX_TEMPLATE_SIDE = 7
_timelines = Cache[Timeline](capacity=0)  # only the latest, which has its own bound


class StateCount(TypedDict):
    known: int
    """How many states have been found so far."""
    total: int | None
    """None until the last state has been found."""
    canCountMore: bool
    """Whether `count_states` could find more."""


class Template(TypedDict):
    rows: list[str]
    """Each cell is 1, 0 or x."""
    origin: Pixel


class LegendEntry(TypedDict):
    colour: tuple[Annotated[int, "red"], Annotated[int, "green"], Annotated[int, "blue"]]
    text: Message


class IterationState(TypedDict):
    """The state that was asked for, or the nearest that Python has reached so far."""

    number: int
    count: StateCount
    caption: Message
    rule: Message | None
    template: Template | None
    layer: Layer
    legend: list[LegendEntry]
    curves: Outlines
    guide: Outlines
    """Curves drawn in grey behind the result."""
    focus: Outlines
    """Curves to highlight."""
    points: list[tuple[Annotated[float, "row"], Annotated[float, "column"]]]
    """Points to circle."""
    votes: Votes | None
    trail: Outlines
    """Curves to highlight in the accumulator."""


class NotIterative(TypedDict):
    iterativeSteps: list[str]
    """The ids of the recipe's steps that can be played."""


class AnimationFile(TypedDict):
    file: bytes
    """A GIF."""
    note: Message | None
    """Set if states were left out."""


def _timeline_of(result: StepResult) -> Timeline:
    if (timeline := _timelines.get(result.output.key)) is None:
        if not _is_playable(result.step):
            raise MorpholabError("This step has no states. Choose an iterative one.")
        operation, given = find_operation(result.step.op), arguments_of(result.step, result.inputs)
        timeline = Timeline(lambda: states_of(operation, given, result.step.params))
        _timelines.put(result.output.key, timeline, 0)
    return timeline


def _is_playable(step: Step) -> bool:
    with suppress(MorpholabError):  # a mistake in another step is that step's to report
        return step.enabled and is_iterative(find_operation(step.op), step.params)
    return False


def _deadline() -> Callable[[], bool]:
    due = time.monotonic() + _SECONDS_PER_REQUEST
    return lambda: time.monotonic() > due


def _state_count(timeline: Timeline) -> StateCount:
    return {"known": timeline.known, "total": timeline.total, "canCountMore": timeline.can_look_ahead}


@request
def play(
    *, recipe: RecipeJson, pictures: PictureIds, step: str, frame: int, highlights: bool
) -> IterationState | NotIterative:
    """One state of a step; or, if it has none, the steps that do."""
    parsed = parse(recipe)
    result = step_result_of(parsed, pictures, step)
    if not _is_playable(result.step):
        return {"iterativeSteps": [other.id for other in parsed.steps if other.id and _is_playable(other)]}
    timeline = _timeline_of(result)
    found = timeline.seek(frame, _deadline())
    state, painting = found.state, paint(found, result.inputs[0].image, parsed.objects, highlights=highlights)
    key = f"{result.output.key}:{found.number}"
    return {
        "number": found.number,
        "count": _state_count(timeline),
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
        "legend": [{"colour": colour, "text": text} for colour, text in painting.legend],
        "curves": outlines(state.value if isinstance(state.value, Curves) else []),
        "guide": outlines(list(state.guide)),
        "focus": outlines(list(state.focus)),
        "points": circled_points(state),
        "votes": votes_of(state.accumulator, key) if state.accumulator else None,
        "trail": outlines(list(state.trail)),
    }


def _template(template: Element | None) -> Template | None:
    if template is None or template.heights is not None or max(template.shape) > _MAX_TEMPLATE_SIDE:
        return None
    return {"rows": str(template).partition("@")[0].split("/"), "origin": template.origin}


@request
def count_states(*, recipe: RecipeJson, pictures: PictureIds, step: str) -> StateCount:
    """Run ahead for a moment, to find how many states there are."""
    timeline = _timeline_of(step_result_of(parse(recipe), pictures, step))
    timeline.look_ahead(_deadline())
    return _state_count(timeline)


@request
def animation(
    *, recipe: RecipeJson, pictures: PictureIds, step: str, highlights: bool, speed: float
) -> AnimationFile:
    """The step's states as a GIF, at `speed` states a second."""
    from morpholab.bridge.animation import animate  # Pillow's drawing is slow to import

    parsed = parse(recipe)
    result = step_result_of(parsed, pictures, step)
    image = result.inputs[0].image
    file, note = animate(
        _timeline_of(result),
        lambda frame: paint(frame, image, parsed.objects, highlights=highlights).drawing,
        image.shape,
        speed,
    )
    return {"file": file, "note": note}
