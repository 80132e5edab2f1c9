"""What the viewer draws of a step: pictures, composites, tables, curves and votes."""

from dataclasses import dataclass, replace
from typing import Literal, NotRequired, TypedDict

import numpy as np

from morpholab.bridge.drawings import DrawingJson, Layer, PictureSummary, drawing_json, layer_of, summarise
from morpholab.bridge.types import Float64Array
from morpholab.bridge.votes import Outlines, Votes, outlines, votes_of
from morpholab.core.accumulator import Detections
from morpholab.core.curves import Curves
from morpholab.core.images import Polarity
from morpholab.core.table import Table
from morpholab.io import display
from morpholab.io.changes import changes, overlay
from morpholab.recipes.model import INPUT, Recipe
from morpholab.recipes.run import Output


class ViewOptions(TypedDict):
    step: str | None
    """The id of the step to show; None for the recipe's result."""
    baseline: Literal["original", "previous"]
    """Which picture to show as "before"."""
    composite: Literal["changes", "overlay"] | None
    histogram: bool
    stretch: bool
    inputHistogramOf: str | None
    """The id of a step whose form shows the histogram of its input."""


class HeldLayer(TypedDict):
    """Sent in place of a layer that the page holds already."""

    key: str
    heldKey: str
    """The key under which the page holds it. If that is not `key`, only the histogram has changed."""
    histogram: NotRequired[display.Histogram | None]


class Composite(TypedDict):
    """Two pictures in one drawing."""

    key: str
    type: Literal["sets", "values", "overlay"]
    drawing: DrawingJson
    gained: int
    """How many pixels were added (sets), became lighter (values), or lie over the picture (overlay)."""
    lost: int


class TableColumn(TypedDict):
    name: str
    title: str
    values: Float64Array | list[str]


class TableJson(TypedDict):
    key: str
    columns: list[TableColumn]
    curves: list[str]
    """The columns to plot against the first."""
    rows: Literal["objects", "curves"] | None
    """What a row stands for in the picture. The column "label" or "curve" says which one."""
    isVector: bool
    """Whether the step's value is the curves themselves, which can be saved as SVG."""


class CurvesLayer(Outlines):
    key: str


class LayersReply(TypedDict):
    before: Layer | HeldLayer
    after: Layer | HeldLayer
    composite: Composite | HeldLayer | None
    table: TableJson | HeldLayer | None
    curves: CurvesLayer | HeldLayer | None
    votes: Votes | HeldLayer | None


def _is_dark_input(recipe: Recipe, pictures: dict[str, Output], output: Output) -> bool:
    """Whether this is an opened picture whose dark pixels a threshold step will take as the objects."""
    return any(output is picture for picture in pictures.values()) and any(
        step.enabled and step.op == "threshold" and step.params.get("objects") == "dark"
        for step in recipe.steps
    )


def display_polarity(recipe: Recipe, pictures: dict[str, Output], output: Output) -> Polarity:
    """The recipe's polarity, except that a picture with dark objects is not inverted before its threshold."""
    return "light" if _is_dark_input(recipe, pictures, output) else recipe.objects


@dataclass(frozen=True)
class LayerBuilder:
    """Each layer has a key that changes with its content, so that the page is never sent one twice."""

    recipe: Recipe
    pictures: dict[str, Output]
    options: ViewOptions
    held: list[str]

    def layers(self, previous: Output, after: Output) -> LayersReply:
        """The layers of a step that turned `previous` into `after`."""
        original, composite = self.pictures[INPUT], self.options["composite"]
        if isinstance(after.value, Table) and after.value.labels is not None:
            after = replace(after, image=after.value.labels, key=f"{after.key}:labels", is_map=False)
        baselines = {"changes": "previous", "overlay": "original", None: self.options["baseline"]}
        before = original if baselines[composite] == "original" else previous
        return {
            "before": self._layer(before),
            "after": self._layer(after),
            "composite": self._composite(before, after) if composite else None,
            "table": self._table(after),
            "curves": self._curves(after),
            "votes": self._votes(after),
        }

    def _objects(self, output: Output) -> Polarity:
        return display_polarity(self.recipe, self.pictures, output)

    def summary(self, output: Output) -> PictureSummary:
        return summarise(output, self._objects(output))

    def _layer(self, output: Output) -> Layer | HeldLayer:
        objects, stretch, with_histogram = (
            self._objects(output),
            self.options["stretch"],
            self.options["histogram"],
        )
        is_dark = _is_dark_input(self.recipe, self.pictures, output)
        key, other_key = (
            f"{output.key}:{objects}:{is_dark}:{stretch}:{flag}"
            for flag in (with_histogram, not with_histogram)
        )
        if key in self.held:
            return _held(key)
        layer = layer_of(output, objects, stretch=stretch)
        histogram = display.histogram(output.image, layer["scale"]) if with_histogram else None
        if other_key in self.held:
            return {"key": key, "heldKey": other_key, "histogram": histogram}
        return {
            **layer,
            "key": key,
            "objects": "dark" if is_dark else layer["objects"],
            "histogram": histogram,
        }

    def _composite(self, before: Output, after: Output) -> Composite | HeldLayer | None:
        under, over = self._objects(before), self._objects(after)
        key = f"{self.options['composite']}:{before.key}:{under}:{after.key}:{over}"
        if key in self.held:
            return _held(key)
        if self.options["composite"] == "overlay":
            background = display.draw(before.image, self.summary(before)["scale"], under)
            # Where there are curves, they are the result; the page draws them.
            result = after.image if after.curves is None else np.zeros(after.image.shape[:2], dtype=np.bool_)
            found = overlay(
                background,
                result,
                self.summary(after)["scale"] if after.curves is None else display.scale_of(result),
            )
        else:
            is_opposite = before.image.dtype == np.bool_ and under != over
            found = changes(~before.image if is_opposite else before.image, after.image, over)
        if found is None:
            return None
        drawing = drawing_json(found.drawing)
        return {
            "key": key,
            "type": found.type,
            "drawing": drawing,
            "gained": found.gained,
            "lost": found.lost,
        }

    def _table(self, output: Output) -> TableJson | HeldLayer | None:
        if not isinstance(output.value, Table | Curves):
            return None
        if (key := f"table:{output.key}") in self.held:
            return _held(key)
        table = output.value.table() if isinstance(output.value, Curves) else output.value
        columns: list[TableColumn] = [
            {
                "name": name,
                "title": table.titles[name],
                "values": values.tolist() if values.dtype.kind == "U" else values.astype(np.float64),
            }
            for name, values in table.columns.items()
        ]
        return {
            "key": key,
            "columns": columns,
            "curves": list(table.curves),
            "rows": "objects" if table.labels is not None else "curves" if "curve" in table.columns else None,
            "isVector": isinstance(output.value, Curves),
        }

    def _curves(self, output: Output) -> CurvesLayer | HeldLayer | None:
        if output.curves is None:
            return None
        if (key := f"curves:{output.key}") in self.held:
            return _held(key)
        return CurvesLayer(key=key, **outlines(output.curves))

    def _votes(self, output: Output) -> Votes | HeldLayer | None:
        if not isinstance(output.value, Detections):
            return None
        key = f"votes:{output.key}"
        return _held(key) if key in self.held else votes_of(output.value.accumulator, key)


def _held(key: str) -> HeldLayer:
    return {"key": key, "heldKey": key}
