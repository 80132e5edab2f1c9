"""Requests that check laws and compare libraries."""

from collections.abc import Callable
from typing import Any, TypedDict, TypeVar

import numpy as np

from morpholab.bridge.drawings import DrawingJson, Layer, drawing_json, layer_of
from morpholab.bridge.requests import request, step_result_of
from morpholab.bridge.types import (
    AnyJson,
    Float64Array,
    PictureIds,
    Pixel,
    RecipeJson,
    pixels_of,
)
from morpholab.core.images import Polarity
from morpholab.core.messages import Message
from morpholab.io import display
from morpholab.io.changes import overlay
from morpholab.recipes.cache import Cache
from morpholab.recipes.model import parse
from morpholab.recipes.run import Output, StepResult
from morpholab.teaching.differences import Difference
from morpholab.teaching.laws import OPERATION_LAWS, LawResult, check_laws
from morpholab.teaching.libraries import IMITATED, Comparison, compare_libraries

Finding = TypeVar("Finding", LawResult, Comparison)

_MAX_CIRCLED = 200
"""Up to this many differing pixels are easy to overlook, so the page circles each."""
_findings = Cache[list[Any]](capacity=64_000_000)


class DifferenceJson(TypedDict):
    """How many pixels differ, and the first of them with its channels on each side."""

    count: int
    pixel: Pixel
    left: Float64Array
    right: Float64Array


class MarkedDifference(TypedDict):
    """One side of a comparison, with the differing pixels drawn over it."""

    name: str
    """The law's id or the library's name."""
    layer: Layer
    drawing: DrawingJson | None
    count: int
    circled: list[Pixel]


class LawCause(TypedDict):
    """A reason why a law fails."""

    text: Message
    params: dict[str, AnyJson]
    """Parameter values with which the law holds. Empty if there are none."""


class LawCheck(TypedDict):
    id: str
    title: Message
    meaning: Message
    statement: str
    isLaw: bool
    """False for a property that this operation does not have in general."""
    causes: list[LawCause]
    difference: DifferenceJson | None


class LibraryCheck(TypedDict):
    library: str
    code: str
    causes: dict[str, Message]
    """Why the library's result differs, by the name of the convention."""
    difference: DifferenceJson | None


class CheckReport(TypedDict):
    marks: MarkedDifference | None
    operations: list[str]
    """The operations that have this kind of check."""


class LawReport(CheckReport):
    rows: list[LawCheck]


class LibraryReport(CheckReport):
    rows: list[LibraryCheck]


@request
def laws(*, recipe: RecipeJson, pictures: PictureIds, step: str, marked: str | None) -> LawReport:
    """Check the step's laws. `marked` is the id of the law to draw; None for the first that fails."""
    parsed = parse(recipe)
    result = step_result_of(parsed, pictures, step)
    verdicts = _cached(check_laws, result)
    differing = {one.id: one.difference for one in verdicts if one.difference.count}
    if marked is None:
        marked = next((one.id for one in verdicts if one.is_law and one.id in differing), None)
    return {
        "rows": [
            {
                "id": one.id,
                "title": one.title,
                "meaning": one.meaning,
                "statement": one.statement,
                "isLaw": one.is_law,
                "causes": [{"text": cause.text, "params": dict(cause.params)} for cause in one.causes],
                "difference": _difference_json(one.difference),
            }
            for one in verdicts
        ],
        "marks": _marks(result, differing, marked, parsed.objects),
        "operations": list(OPERATION_LAWS),
    }


@request
def libraries(*, recipe: RecipeJson, pictures: PictureIds, step: str, marked: str | None) -> LibraryReport:
    """Compare the step with other libraries. `marked` is the one to draw; None for the first that differs."""
    parsed = parse(recipe)
    result = step_result_of(parsed, pictures, step)
    comparisons = _cached(compare_libraries, result)
    differing = {one.library: one.difference for one in comparisons if one.difference.count}
    if marked is None:
        marked = next(iter(differing), None)
    return {
        "rows": [
            {
                "library": one.library,
                "code": one.code,
                "causes": dict(one.causes),
                "difference": _difference_json(one.difference),
            }
            for one in comparisons
        ],
        "marks": _marks(result, differing, marked, parsed.objects),
        "operations": list(IMITATED),
    }


def _cached(check: Callable[..., list[Finding]], result: StepResult) -> list[Finding]:
    key = f"{check.__name__}:{result.output.key}"
    if (findings := _findings.get(key)) is None:
        findings = check(result.step.op, result.inputs[0].image, **result.step.params)
        _findings.put(key, findings, sum(one.difference.nbytes for one in findings))
    return findings


def _difference_json(difference: Difference) -> DifferenceJson | None:
    if not difference.count:
        return None
    pixel = divmod(int(difference.mask.argmax()), difference.mask.shape[1])
    left, right = (np.array(side[pixel], np.float64, ndmin=1) for side in (difference.left, difference.right))
    return {"count": difference.count, "pixel": pixel, "left": left, "right": right}


def _marks(
    result: StepResult, differing: dict[str, Difference], name: str | None, objects: Polarity
) -> MarkedDifference | None:
    if name is None or name not in differing:
        return None
    difference = differing[name]
    layer = layer_of(Output(difference.left, f"{result.output.key}:{name}"), objects)
    background = display.draw(difference.left, layer["scale"], objects)
    marked = overlay(background, difference.mask, display.scale_of(difference.mask))
    return {
        "name": name,
        "layer": layer,
        "drawing": drawing_json(marked.drawing) if marked else None,
        "count": difference.count,
        "circled": pixels_of(difference.mask) if difference.count <= _MAX_CIRCLED else [],
    }
