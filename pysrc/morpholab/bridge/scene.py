"""Everything that the workbench shows for one recipe: each step's state, and the chosen step in full."""

from base64 import b64encode
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from morpholab.core.element import Element
from morpholab.core.images import KindError, Polarity, kind_of
from morpholab.core.messages import MorpholabError
from morpholab.core.notation import element
from morpholab.core.registry import find_operation
from morpholab.io import display
from morpholab.io.changes import changes
from morpholab.recipes.cache import Cache
from morpholab.recipes.model import INPUT, Recipe, Step
from morpholab.recipes.run import Output, Turn, turns

_summaries = Cache[dict[str, Any]](capacity=8_000_000)


@dataclass(frozen=True)
class Wanted:
    step: str | None
    """The id of the step to show; None for the recipe's result."""
    baseline: Literal["original", "previous"]
    changes: bool
    histogram: bool
    stretch: bool
    have: list[str]
    """The keys of layers that the page holds already; only the key is sent for these."""


def summarise(output: Output, objects: Polarity) -> dict[str, Any]:
    key, image = f"{output.key}:{objects}", output.image
    if (summary := _summaries.get(key)) is None:
        summary = {
            "shape": image.shape,
            "dtype": image.dtype.name,
            "kind": kind_of(image),
            "scale": display.scale_of(image),
            "thumbnail": "data:image/png;base64," + b64encode(display.thumbnail(image, objects)).decode(),
        }
        _summaries.put(key, summary, len(summary["thumbnail"]))
    return summary


class Scene:
    """A run up to its first mistake. If that comes before the wanted step, the last good one is shown."""

    def __init__(
        self, recipe: Recipe, pictures: dict[str, Output], wanted: Wanted, cache: Cache[Output]
    ) -> None:
        self.recipe, self.pictures, self.wanted = recipe, pictures, wanted
        self.error: MorpholabError | None = None
        self.shown: Turn | None = None
        self.steps = [{"id": step.id, "elements": _elements(step)} for step in recipe.steps]
        self._is_reached = False
        try:
            for state, turn in zip(self.steps, turns(recipe, pictures, cache), strict=True):
                self._record(state, turn)
        except MorpholabError as error:
            self.error = error

    def _record(self, state: dict[str, Any], turn: Turn) -> None:
        is_wanted = self.wanted.step is not None and turn.step.id == self.wanted.step
        if not self._is_reached and (is_wanted or turn.step.enabled):
            self.shown, self._is_reached = turn, is_wanted
        state["inputScale"] = self._summary(turn.inputs[0])["scale"]
        if turn.step.enabled:
            state |= {"summary": self._summary(turn.output), "notes": turn.output.notes}

    def to_json(self) -> dict[str, Any]:
        original = self.pictures[INPUT]
        previous, after = (self.shown.inputs[0], self.shown.output) if self.shown else (original, original)
        before = original if self.wanted.baseline == "original" and not self.wanted.changes else previous
        return {
            "pictures": {name: self._summary(picture) for name, picture in self.pictures.items()},
            "steps": self.steps,
            "error": self.error,
            "convertible": isinstance(self.error, KindError),
            "shown": self.shown.step.id if self.shown else None,
            "layers": {
                "before": self._layer(before),
                "after": self._layer(after),
                "changes": self._changes(previous, after) if self.wanted.changes else None,
            },
        }

    def _objects(self, output: Output) -> Polarity:
        """A file whose dark pixels a step has yet to pick out is drawn as any viewer would draw it."""
        is_file = any(output is picture for picture in self.pictures.values())
        picks_dark = any(
            step.enabled and step.op == "threshold" and step.params.get("objects") == "dark"
            for step in self.recipe.steps
        )
        return "light" if is_file and picks_dark else self.recipe.objects

    def _summary(self, output: Output) -> dict[str, Any]:
        return summarise(output, self._objects(output))

    def _layer(self, output: Output) -> dict[str, Any]:
        image, objects, wanted = output.image, self._objects(output), self.wanted
        key = f"{output.key}:{objects}:{wanted.stretch}:{wanted.histogram}"
        if key in wanted.have:
            return {"key": key}
        summary = self._summary(output)
        scale = display.scale_of(image, stretch=True) if wanted.stretch else summary["scale"]
        return summary | {
            "key": key,
            "scale": scale,
            "objects": objects,
            "values": image,
            "drawing": _drawing(display.draw(image, scale, objects)),
            "histogram": display.histogram(image, scale) if wanted.histogram else None,
        }

    def _changes(self, before: Output, after: Output) -> dict[str, Any] | None:
        objects = self._objects(after)
        key = f"{before.key}>{after.key}:{self._objects(before)}:{objects}"
        if key in self.wanted.have:
            return {"key": key}
        if before.image.dtype == np.bool_ and self._objects(before) != objects:
            before = replace(before, image=~before.image)
        if (found := changes(before.image, after.image, objects)) is None:
            return None
        return vars(found) | {"key": key, "drawing": _drawing(found.drawing)}


def _drawing(drawing: display.Drawing) -> dict[str, Any]:
    return {"$drawing": drawing.pixels.shape[:2], "pixels": drawing.pixels, "palette": drawing.palette}


def _elements(step: Step) -> dict[str, Any]:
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
