"""Requests for what the workbench shows."""

import platform
from typing import Literal, TypedDict, cast

import numpy as np

from morpholab.bridge import votes
from morpholab.bridge.layers import LayerBuilder, ViewOptions
from morpholab.bridge.requests import (
    cached_pictures,
    output_of,
    request,
    result_cache,
    trimming_caches,
)
from morpholab.bridge.scene import Scene, SceneReply
from morpholab.bridge.types import (
    PictureIds,
    Pixel,
    RecipeJson,
)
from morpholab.core.accumulator import Detections
from morpholab.core.images import MissingStepError
from morpholab.io.polarity import has_light_background
from morpholab.kernels.twins import is_compiled
from morpholab.recipes import model
from morpholab.recipes.adapt import run_with_conversions
from morpholab.recipes.model import parse


class Versions(TypedDict):
    python: str
    numpy: str
    kernels: Literal["simd", "numpy"]


@request
def about() -> Versions:
    return {
        "python": platform.python_version(),
        "numpy": np.__version__,
        "kernels": "simd" if is_compiled() else "numpy",
    }


@request
def view(
    *, recipe: RecipeJson, pictures: PictureIds, adapt: bool, options: ViewOptions, held: list[str]
) -> SceneReply:
    """Run the recipe as far as it goes, and draw the chosen step.

    `adapt` adds missing conversion steps. `held` has the keys of the layers that the page holds already.
    """

    def attempt(recipe: model.Recipe) -> Scene:
        scene = Scene(LayerBuilder(recipe, given, options, held), result_cache)
        if adapt and isinstance(scene.error, MissingStepError):
            raise scene.error
        return scene

    with trimming_caches():
        given = cached_pictures(pictures)
        final, scene, notes = run_with_conversions(parse(recipe), attempt)
    if not notes:
        return scene.reply()
    known = {step.get("id") for step in recipe["steps"]}
    added = (step.id for step in final.steps if step.id not in known and step.params == {"objects": "light"})
    doubtful = next(added, None) if has_light_background(given[model.INPUT].image) else None
    return scene.reply({"recipe": cast(RecipeJson, final.to_json()), "notes": notes, "doubtful": doubtful})


@request
def probe(
    *, recipe: RecipeJson, pictures: PictureIds, step: str, cell: Pixel | None, pixel: Pixel | None
) -> votes.Probe | None:
    """What a cell of a Hough step's accumulator stands for, or where a pixel votes."""
    found = output_of(parse(recipe), pictures, step).value
    return votes.probe(found.accumulator, cell, pixel) if isinstance(found, Detections) else None
