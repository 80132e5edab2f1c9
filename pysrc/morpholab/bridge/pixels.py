"""Requests that explain a pixel."""

from typing import TypedDict

from morpholab.bridge.requests import request, step_result_of
from morpholab.bridge.types import PictureIds, Pixel, RecipeJson, Size, Uint8Array
from morpholab.core.messages import Message
from morpholab.core.registry import find_operation
from morpholab.recipes.model import parse
from morpholab.recipes.run import arguments_of
from morpholab.teaching.pixels import Explanation, explanation_of
from morpholab.teaching.pixels.explanation import Grid


class GridJson(TypedDict):
    """A window of a picture, a structuring element or a mask."""

    title: Message
    shape: Size
    texts: list[list[str]] | None
    """None if there are too many cells to read."""
    roles: Uint8Array
    """For each cell: 0 if it is not used, 1 if it is used, 2 if it decides the result."""
    origin: Pixel
    corner: Pixel | None
    """Where a window's top left cell lies in the picture."""
    outside: Uint8Array | None
    """1 for each cell beyond the picture's border."""


class StageJson(TypedDict):
    title: Message
    lines: list[Message | str]
    """A plain string is a formula."""
    grids: list[GridJson]
    target: Pixel | None
    """Another pixel that the lines refer to."""


class ExplanationJson(TypedDict):
    heading: Message
    isWorkedOut: bool
    """Whether the value was computed from the definition, and not read from the operation's result."""
    stages: list[StageJson]


class PixelExplanation(ExplanationJson):
    pixel: Pixel


@request
def explain(*, recipe: RecipeJson, pictures: PictureIds, step: str, pixel: Pixel) -> PixelExplanation:
    """Why one pixel of a step's result has its value."""
    result = step_result_of(parse(recipe), pictures, step)
    operation, given = find_operation(result.step.op), arguments_of(result.step, result.inputs)
    explanation = explanation_of(operation, given, result.step.params, pixel, result.output.image)
    return {**explanation_json(explanation), "pixel": pixel}


def explanation_json(explanation: Explanation) -> ExplanationJson:
    stages: list[StageJson] = [
        {
            "title": stage.title,
            "lines": list(stage.lines),
            "grids": list(map(_grid_json, stage.grids)),
            "target": stage.target,
        }
        for stage in explanation.stages
    ]
    return {"heading": explanation.heading, "isWorkedOut": explanation.is_worked_out, "stages": stages}


def _grid_json(grid: Grid) -> GridJson:
    return {
        "title": grid.title,
        "shape": grid.values.shape,
        "texts": grid.texts(),
        "roles": grid.roles,
        "origin": grid.origin,
        "corner": grid.corner,
        "outside": grid.outside,
    }
