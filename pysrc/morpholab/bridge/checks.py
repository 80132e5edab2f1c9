"""Requests that check laws and compare libraries."""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from morpholab.bridge.layers import drawing_json, layer
from morpholab.bridge.requests import method, runnable, step_result_of
from morpholab.core.images import Polarity
from morpholab.io import display
from morpholab.io.changes import overlay
from morpholab.recipes.cache import Cache
from morpholab.recipes.run import Output, StepResult
from morpholab.teaching.differences import Difference
from morpholab.teaching.laws import OPERATION_LAWS, LawResult, check_laws
from morpholab.teaching.libraries import IMITATED, Comparison, compare_libraries

Finding = TypeVar("Finding", LawResult, Comparison)

_MOST_RINGED = 200
"""So few pixels could be overlooked, and the page draws a ring round each."""
_findings = Cache[list[Any]](capacity=64_000_000)


@method
def laws(
    *, recipe: dict[str, Any], pictures: dict[str, str], step: str, marked: str | None
) -> dict[str, Any]:
    """`marked` is the id of the law to draw; None for the first that is broken."""
    parsed = runnable(recipe)
    step_result = step_result_of(parsed, pictures, step)
    verdicts = _found(check_laws, step_result)
    offended = {one.id: one.difference for one in verdicts if one.difference.count}
    if marked is None:
        marked = next((one.id for one in verdicts if one.is_law and one.id in offended), None)
    return {
        "rows": [vars(one) | {"difference": _summary(one.difference)} for one in verdicts],
        "marks": _marks(step_result, offended, marked, parsed.objects),
        "operations": list(OPERATION_LAWS),
    }


@method
def libraries(
    *, recipe: dict[str, Any], pictures: dict[str, str], step: str, marked: str | None
) -> dict[str, Any]:
    """`marked` is the library whose result to draw; None for the first that differs."""
    parsed = runnable(recipe)
    step_result = step_result_of(parsed, pictures, step)
    comparisons = _found(compare_libraries, step_result)
    offended = {one.library: one.difference for one in comparisons if one.difference.count}
    return {
        "rows": [vars(one) | {"difference": _summary(one.difference)} for one in comparisons],
        "marks": _marks(
            step_result, offended, next(iter(offended), None) if marked is None else marked, parsed.objects
        ),
        "operations": IMITATED,
    }


def _found(find: Callable[..., list[Finding]], step_result: StepResult) -> list[Finding]:
    key = f"{find.__name__}:{step_result.output.key}"
    if (findings := _findings.get(key)) is None:
        findings = find(step_result.step.op, step_result.inputs[0].image, **step_result.step.params)
        _findings.put(key, findings, sum(one.difference.nbytes for one in findings))
    return findings


def _summary(difference: Difference) -> dict[str, Any] | None:
    """How many pixels offend, and the first of them with its values on both sides."""
    if not difference.count:
        return None
    pixel = divmod(int(difference.mask.argmax()), difference.mask.shape[1])
    left, right = (np.array(side[pixel], np.float64, ndmin=1) for side in (difference.left, difference.right))
    return {"count": difference.count, "pixel": pixel, "left": left, "right": right}


def _marks(
    step_result: StepResult, offended: dict[str, Difference], name: str | None, objects: Polarity
) -> dict[str, Any] | None:
    """The left side, with the offending pixels drawn over it."""
    if name is None or name not in offended:
        return None
    difference = offended[name]
    shown = layer(Output(difference.left, f"{step_result.output.key}:{name}"), objects)
    ground = display.draw(difference.left, shown["scale"], objects)
    over = overlay(ground, difference.mask, display.scale_of(difference.mask))
    return {
        "name": name,
        "layer": shown,
        "drawing": over and drawing_json(over.drawing),
        "count": difference.count,
        "ringed": np.argwhere(difference.mask).tolist() if difference.count <= _MOST_RINGED else [],
    }
