"""What the viewer draws of a step: pictures, composites, tables, curves and votes."""

from base64 import b64encode
from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from morpholab.bridge import votes
from morpholab.core.accumulator import Detections
from morpholab.core.curves import Curves
from morpholab.core.images import Polarity, kind_of
from morpholab.core.table import Table
from morpholab.io import display
from morpholab.io.changes import changes, overlay
from morpholab.recipes.cache import Cache
from morpholab.recipes.model import INPUT, Recipe
from morpholab.recipes.run import Output

_summaries = Cache[dict[str, Any]](capacity=8_000_000)


@dataclass(frozen=True)
class Wanted:
    step: str | None
    """The id of the step to show; None for the recipe's result."""
    baseline: Literal["original", "previous"]
    composite: Literal["changes", "overlay"] | None
    histogram: bool
    stretch: bool
    levels: str | None
    """The id of a step whose form shows the histogram of its input."""
    have: list[str]
    """The keys of layers that the page holds already; only the key is sent for these."""


def summarise(output: Output, objects: Polarity) -> dict[str, Any]:
    key, image = f"{output.key}:{objects}", output.image
    if (summary := _summaries.get(key)) is None:
        scale = display.scale_of(image, is_map=output.is_map)
        summary = {
            "shape": image.shape,
            "dtype": image.dtype.name,
            "kind": kind_of(image),
            "scale": scale,
            "thumbnail": "data:image/png;base64,"
            + b64encode(display.thumbnail(image, scale, objects)).decode(),
        }
        _summaries.put(key, summary, len(summary["thumbnail"]))
    return summary


def layer(output: Output, objects: Polarity, *, stretch: bool = False) -> dict[str, Any]:
    """A picture as the viewer takes it. Its key must change with its content."""
    image, summary = output.image, summarise(output, objects)
    scale = display.scale_of(image, stretch=True, is_map=output.is_map) if stretch else summary["scale"]
    return summary | {
        "key": output.key,
        "scale": scale,
        "objects": "dark" if objects == "dark" and scale.type == "binary" else "light",
        "values": image,
        "drawing": drawing_json(display.draw(image, scale, objects)),
        "histogram": None,
    }


def _awaits_ink(recipe: Recipe, pictures: dict[str, Output], output: Output) -> bool:
    """Whether this is a file whose dark pixels a step has yet to pick out."""
    return any(output is picture for picture in pictures.values()) and any(
        step.enabled and step.op == "threshold" and step.params.get("objects") == "dark"
        for step in recipe.steps
    )


def drawn_objects(recipe: Recipe, pictures: dict[str, Output], output: Output) -> Polarity:
    """Such a file is drawn as any viewer would draw it."""
    return "light" if _awaits_ink(recipe, pictures, output) else recipe.objects


@dataclass(frozen=True)
class Layers:
    """Each layer has a key that changes with its content, so that the page is never sent one twice."""

    recipe: Recipe
    pictures: dict[str, Output]
    wanted: Wanted

    def of(self, previous: Output, after: Output) -> dict[str, Any]:
        """The layers of a step that turned `previous` into `after`."""
        original = self.pictures[INPUT]
        if isinstance(after.value, Table) and after.value.labels is not None:
            after = replace(after, image=after.value.labels, key=f"{after.key}:labels", is_map=False)
        baselines = {"changes": "previous", "overlay": "original", None: self.wanted.baseline}
        before = original if baselines[self.wanted.composite] == "original" else previous
        return {
            "before": self._layer(before),
            "after": self._layer(after),
            "composite": self._composite(before, after) if self.wanted.composite else None,
            "table": self._table(after),
            "curves": self._curves(after),
            "votes": self._votes(after),
        }

    def _objects(self, output: Output) -> Polarity:
        return drawn_objects(self.recipe, self.pictures, output)

    def summary(self, output: Output) -> dict[str, Any]:
        return summarise(output, self._objects(output))

    def _layer(self, output: Output) -> dict[str, Any]:
        image, objects, wanted = output.image, self._objects(output), self.wanted
        is_ink = _awaits_ink(self.recipe, self.pictures, output)
        key, twin = (
            f"{output.key}:{objects}:{is_ink}:{wanted.stretch}:{has_histogram}"
            for has_histogram in (wanted.histogram, not wanted.histogram)
        )
        if key in wanted.have:
            return {"key": key}
        made = layer(output, objects, stretch=wanted.stretch)
        histogram = display.histogram(image, made["scale"]) if wanted.histogram else None
        if twin in wanted.have:
            return {"key": key, "like": twin, "histogram": histogram}
        return made | {"key": key, "objects": "dark" if is_ink else made["objects"], "histogram": histogram}

    def _composite(self, before: Output, after: Output) -> dict[str, Any] | None:
        under, over = self._objects(before), self._objects(after)
        key = f"{self.wanted.composite}:{before.key}:{under}:{after.key}:{over}"
        if key in self.wanted.have:
            return {"key": key}
        if self.wanted.composite == "overlay":
            ground = display.draw(before.image, self.summary(before)["scale"], under)
            # Where there are curves, they are the result; the page draws them.
            result = after.image if after.curves is None else np.zeros(after.image.shape[:2], dtype=np.bool_)
            found = overlay(
                ground,
                result,
                self.summary(after)["scale"] if after.curves is None else display.scale_of(result),
            )
        else:
            is_opposite = before.image.dtype == np.bool_ and under != over
            found = changes(~before.image if is_opposite else before.image, after.image, over)
        return None if found is None else vars(found) | {"key": key, "drawing": drawing_json(found.drawing)}

    def _table(self, output: Output) -> dict[str, Any] | None:
        if not isinstance(output.value, Table | Curves):
            return None
        if (key := f"table:{output.key}") in self.wanted.have:
            return {"key": key}
        table = output.value.table() if isinstance(output.value, Curves) else output.value
        columns = [
            {
                "name": name,
                "title": table.titles[name],
                "values": values.tolist() if values.dtype.kind == "U" else values.astype(np.float64),
            }
            for name, values in table.columns.items()
        ]
        rows = "objects" if table.labels is not None else "curves" if "curve" in table.columns else None
        return {
            "key": key,
            "columns": columns,
            "curves": table.curves,
            "rows": rows,
            "isVector": isinstance(output.value, Curves),
        }

    def _curves(self, output: Output) -> dict[str, Any] | None:
        if output.curves is None:
            return None
        key = f"curves:{output.key}"
        return {"key": key} | ({} if key in self.wanted.have else votes.outlines(output.curves))

    def _votes(self, output: Output) -> dict[str, Any] | None:
        if not isinstance(output.value, Detections):
            return None
        if (key := f"votes:{output.key}") in self.wanted.have:
            return {"key": key}
        drawing, facts = votes.drawn(output.value.accumulator)
        return {"key": key, "drawing": drawing_json(drawing), **facts}


def drawing_json(drawing: display.Drawing) -> dict[str, Any]:
    return {"size": drawing.pixels.shape[:2], "pixels": drawing.pixels, "palette": drawing.palette}
