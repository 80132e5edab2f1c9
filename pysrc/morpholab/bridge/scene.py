"""Everything that the workbench shows for one recipe: each step's state, and the chosen step in full."""

from contextlib import suppress
from typing import NotRequired, TypedDict

import numpy as np

from morpholab.bridge.drawings import PictureSummary
from morpholab.bridge.layers import LayerBuilder, LayersReply
from morpholab.bridge.problems import Problem, problem_of
from morpholab.bridge.types import (
    Float64Array,
    Pixel,
    RecipeJson,
    Size,
)
from morpholab.core.curves import Curves
from morpholab.core.element import Element
from morpholab.core.images import MissingStepError
from morpholab.core.messages import Message, MorpholabError
from morpholab.core.notation import element
from morpholab.core.registry import find_operation
from morpholab.core.table import Table
from morpholab.io import display
from morpholab.recipes.cache import Cache
from morpholab.recipes.model import INPUT, Step
from morpholab.recipes.run import Output, StepResult, run_steps


class ElementCells(TypedDict):
    """A structuring element, for the editor."""

    shape: Size
    origin: Pixel
    cells: Float64Array | list[float | None]
    """In raster order: 1, 0 and NaN for "either"; or heights, with NaN outside. A list has None for NaN."""
    flat: bool


class RowCount(TypedDict):
    rows: int


class StepState(TypedDict):
    """The optional keys are absent if the step did not run."""

    id: str
    elements: dict[str, ElementCells]
    """By the name of the parameter."""
    inputScale: NotRequired[display.Scale]
    inputHistogram: NotRequired[display.Histogram]
    summary: NotRequired[PictureSummary]
    notes: NotRequired[list[Message]]
    measured: NotRequired[float | RowCount | None]


class AdaptedRecipe(TypedDict):
    """The recipe with the conversion steps that it lacked."""

    recipe: RecipeJson
    notes: list[Message]
    doubtful: str | None
    """The id of an added threshold that takes light pixels as objects, although the background is light."""


class SceneReply(TypedDict):
    pictures: dict[str, PictureSummary]
    steps: list[StepState]
    error: Problem | None
    convertible: bool
    """Whether adding a conversion step would remove the error."""
    shown: str | None
    """The id of the step that `layers` shows."""
    layers: LayersReply
    adapted: AdaptedRecipe | None


class Scene:
    """A run up to its first error. If that comes before the chosen step, the last step that ran is shown."""

    def __init__(self, builder: LayerBuilder, cache: Cache[Output]) -> None:
        recipe, self.pictures, self._builder = builder.recipe, builder.pictures, builder
        self.error: MorpholabError | None = None
        self.shown: StepResult | None = None
        self.steps: list[StepState] = [
            {"id": step.id or "", "elements": element_cells(step)} for step in recipe.steps
        ]
        self._chosen, self._is_reached = builder.options["step"], False
        self._chosen_input_name = next(
            (step.inputs[0] for step in recipe.steps if step.id == self._chosen and step.inputs), None
        )
        self._chosen_input = self.pictures.get(self._chosen_input_name or "")
        try:
            for state, result in zip(self.steps, run_steps(recipe, self.pictures, cache), strict=True):
                self._record(state, result)
        except MorpholabError as error:
            self.error = error

    def _record(self, state: StepState, result: StepResult) -> None:
        is_chosen = self._chosen is not None and result.step.id == self._chosen
        if not self._is_reached and (is_chosen or result.step.enabled):
            self.shown, self._is_reached = result, is_chosen
        if result.step.id == self._chosen_input_name is not None:
            self._chosen_input = result.output
        state["inputScale"] = self._builder.summary(result.inputs[0])["scale"]
        if result.step.id == self._builder.options["inputHistogramOf"] is not None:
            state["inputHistogram"] = display.histogram(result.inputs[0].image, state["inputScale"])
        if result.step.enabled:
            state["summary"], state["notes"] = self._builder.summary(result.output), list(result.output.notes)
            value = result.output.value
            state["measured"] = {"rows": len(value)} if isinstance(value, Table | Curves) else value

    def reply(self, adapted: AdaptedRecipe | None = None) -> SceneReply:
        original = self.pictures[INPUT]
        previous, after = (self.shown.inputs[0], self.shown.output) if self.shown else (original, original)
        if self._chosen is not None and not self._is_reached:
            previous = self._chosen_input or after  # the failing step's input, on which its points are placed
        return {
            "pictures": {name: self._builder.summary(picture) for name, picture in self.pictures.items()},
            "steps": self.steps,
            "error": problem_of(self.error) if self.error else None,
            "convertible": isinstance(self.error, MissingStepError),
            "shown": self.shown.step.id if self.shown else None,
            "layers": self._builder.layers(previous, after),
            "adapted": adapted,
        }


def element_cells(step: Step) -> dict[str, ElementCells]:
    """The step's structuring elements. A malformed one is left out: running the step reports it."""
    found = {}
    for name, parameter in find_operation(step.op).params.items():
        if parameter.type.control in ("element", "template"):
            with suppress(MorpholabError):
                found[name] = _cells(element(step.params.get(name, parameter.default)))
    return found


def _cells(parsed: Element) -> ElementCells:
    cells = parsed.cells.astype(np.float64)
    return {"shape": parsed.shape, "origin": parsed.origin, "cells": cells, "flat": parsed.heights is None}
