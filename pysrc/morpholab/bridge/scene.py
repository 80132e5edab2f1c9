"""Everything that the workbench shows for one recipe: each step's state, and the chosen step in full."""

from contextlib import suppress
from typing import Any

import numpy as np

from morpholab.bridge.layers import Layers, Wanted
from morpholab.core.curves import Curves
from morpholab.core.element import Element
from morpholab.core.images import MissingStepError
from morpholab.core.messages import MorpholabError
from morpholab.core.notation import element
from morpholab.core.registry import find_operation
from morpholab.core.table import Table
from morpholab.io import display
from morpholab.recipes.cache import Cache
from morpholab.recipes.model import INPUT, Recipe, Step
from morpholab.recipes.run import Output, StepResult, run_steps


class Scene:
    """A run up to its first mistake. If that comes before the wanted step, the last good one is shown."""

    def __init__(
        self, recipe: Recipe, pictures: dict[str, Output], wanted: Wanted, cache: Cache[Output]
    ) -> None:
        self.pictures, self.wanted = pictures, wanted
        self.error: MorpholabError | None = None
        self.shown: StepResult | None = None
        self.steps = [{"id": step.id, "elements": element_cells(step)} for step in recipe.steps]
        self._is_reached = False
        self._read_by_wanted = next(
            (step.inputs[0] for step in recipe.steps if step.id == wanted.step and step.inputs), None
        )
        self._wanted_input = pictures.get(self._read_by_wanted or "")
        self._layers = Layers(recipe, pictures, wanted)
        try:
            for state, step_result in zip(self.steps, run_steps(recipe, pictures, cache), strict=True):
                self._record(state, step_result)
        except MorpholabError as error:
            self.error = error

    def _record(self, state: dict[str, Any], step_result: StepResult) -> None:
        is_wanted = self.wanted.step is not None and step_result.step.id == self.wanted.step
        if not self._is_reached and (is_wanted or step_result.step.enabled):
            self.shown, self._is_reached = step_result, is_wanted
        if step_result.step.id == self._read_by_wanted is not None:
            self._wanted_input = step_result.output
        state["inputScale"] = self._layers.summary(step_result.inputs[0])["scale"]
        if step_result.step.id == self.wanted.levels is not None:
            state["inputHistogram"] = display.histogram(step_result.inputs[0].image, state["inputScale"])
        if step_result.step.enabled:
            state |= {"summary": self._layers.summary(step_result.output), "notes": step_result.output.notes}
            value = step_result.output.value
            state["measured"] = {"rows": len(value)} if isinstance(value, Table | Curves) else value

    def to_json(self) -> dict[str, Any]:
        original = self.pictures[INPUT]
        previous, after = (self.shown.inputs[0], self.shown.output) if self.shown else (original, original)
        if self.wanted.step is not None and not self._is_reached:
            previous = self._wanted_input or after  # what the failing step reads; its points are placed there
        return {
            "pictures": {name: self._layers.summary(picture) for name, picture in self.pictures.items()},
            "steps": self.steps,
            "error": self.error,
            "convertible": isinstance(self.error, MissingStepError),
            "shown": self.shown.step.id if self.shown else None,
            "layers": self._layers.of(previous, after),
        }


def element_cells(step: Step) -> dict[str, Any]:
    """The cells of the step's elements, for the editor; a malformed one is left to the step's error."""
    found = {}
    for name, parameter in find_operation(step.op).params.items():
        if parameter.type.control in ("element", "template"):
            with suppress(MorpholabError):
                found[name] = _cells(element(step.params.get(name, parameter.default)))
    return found


def _cells(made: Element) -> dict[str, Any]:
    cells = made.cells.astype(np.float64)
    return {"shape": made.shape, "origin": made.origin, "cells": cells, "flat": made.heights is None}
