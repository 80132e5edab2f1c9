"""Requests that explain a pixel."""

from typing import Any

from morpholab.bridge.requests import method, runnable, step_result_of
from morpholab.core.registry import find_operation
from morpholab.recipes.run import arguments_of
from morpholab.teaching.pixels import Explanation, explanation_of
from morpholab.teaching.pixels.explanation import Grid


@method
def explain(
    *, recipe: dict[str, Any], pictures: dict[str, str], step: str, pixel: tuple[int, int]
) -> dict[str, Any]:
    step_result = step_result_of(runnable(recipe), pictures, step)
    operation, given = find_operation(step_result.step.op), arguments_of(step_result.step, step_result.inputs)
    return explanation_json(
        explanation_of(operation, given, step_result.step.params, pixel, step_result.output.image)
    ) | {"pixel": pixel}


def explanation_json(why: Explanation) -> dict[str, Any]:
    stages = [vars(stage) | {"grids": list(map(_grid_json, stage.grids))} for stage in why.stages]
    return {"heading": why.heading, "isWorkedOut": why.is_worked_out, "stages": stages}


def _grid_json(grid: Grid) -> dict[str, Any]:
    return {
        "title": grid.title,
        "shape": grid.values.shape,
        "texts": grid.texts(),
        "roles": grid.roles,
        "origin": grid.origin,
        "corner": grid.corner,
        "outside": grid.outside,
    }
