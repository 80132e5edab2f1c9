"""Requests for what the workbench shows."""

import platform
from typing import Any

import numpy as np

from morpholab.bridge import votes
from morpholab.bridge.layers import Wanted
from morpholab.bridge.requests import (
    method,
    opened,
    output_of,
    replacing_earlier_work,
    result_cache,
    runnable,
)
from morpholab.bridge.scene import Scene
from morpholab.core.accumulator import Detections
from morpholab.core.images import MissingStepError
from morpholab.io.polarity import has_light_background
from morpholab.kernels import vector
from morpholab.recipes import model
from morpholab.recipes.adapt import run_with_conversions


@method
def about() -> dict[str, str]:
    return {"python": platform.python_version(), "numpy": np.__version__, "kernels": vector.backend()}


@method
def view(*, recipe: dict[str, Any], pictures: dict[str, str], adapt: bool, **wanted: Any) -> dict[str, Any]:
    """Run the recipe as far as it goes, and draw the chosen step. `adapt` adds missing conversions."""

    def attempt(recipe: model.Recipe) -> Scene:
        scene = Scene(recipe, given, Wanted(**wanted), result_cache)
        if adapt and isinstance(scene.error, MissingStepError):
            raise scene.error
        return scene

    with replacing_earlier_work():
        given = opened(pictures)
        final, scene, notes = run_with_conversions(runnable(recipe), attempt)
    if not notes:
        return scene.to_json() | {"adapted": None}
    known = {step.get("id") for step in recipe["steps"]}
    added = (step.id for step in final.steps if step.id not in known and step.params == {"objects": "light"})
    doubtful = next(added, None) if has_light_background(given[model.INPUT].image) else None
    return scene.to_json() | {"adapted": {"recipe": final.to_json(), "notes": notes, "doubtful": doubtful}}


@method
def probe(
    *, recipe: dict[str, Any], pictures: dict[str, str], step: str, **place: Any
) -> dict[str, Any] | None:
    """What a cell of a Hough step's accumulator stands for, or where a pixel votes."""
    found = output_of(runnable(recipe), pictures, step).value
    return votes.probe(found.accumulator, **place) if isinstance(found, Detections) else None
