"""Drawings of two pictures at once: what a step changed, or its result over the original."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from morpholab.core.images import Array, Polarity, finite_range
from morpholab.io.display import BLUE, ORANGE, Drawing, Scale, draw, scale_of

_GROUND_AND_OBJECT = {"light": [(0, 0, 0), (225, 225, 225)], "dark": [(255, 255, 255), (45, 45, 45)]}


@dataclass(frozen=True)
class Changes:
    """`gained` pixels are drawn orange and `lost` ones blue.

    They were added and removed (sets), rose and fell (values), or lie over the picture (overlay).
    """

    type: Literal["sets", "values", "overlay"]
    drawing: Drawing
    gained: int
    lost: int = 0


def changes(before: Array, after: Array, objects: Polarity = "light") -> Changes | None:
    """None if the two cannot be compared pixel by pixel."""
    if before.shape != after.shape or (before.dtype == np.bool_ and after.dtype != np.bool_):
        return None
    if before.dtype == np.bool_:
        ground, kept = _GROUND_AND_OBJECT[objects]
        states = before.view(np.uint8) + 2 * after.view(np.uint8)
        drawing = Drawing(states, np.array([ground, BLUE, ORANGE, kept], dtype=np.uint8))
        return Changes("sets", drawing, _count(states == 2), _count(states == 1))
    if after.dtype == np.bool_:
        return overlay(draw(before, scale_of(before)), after, scale_of(after))

    with np.errstate(invalid="ignore"):
        change = np.subtract(after, before, dtype=np.float64)
    if change.ndim == 3:
        change = np.take_along_axis(change, np.abs(change).argmax(axis=2)[..., None], axis=2)[..., 0]
    # The square root keeps a change of one level visible beside a change of a hundred.
    emphasised = np.sign(change) * np.sqrt(np.abs(change))
    reach = max(map(abs, finite_range(emphasised))) or 1
    drawing = draw(emphasised, Scale("diverging", -reach, reach))
    return Changes("values", drawing, _count(change > 0), _count(change < 0))


def overlay(ground: Drawing, result: Array, scale: Scale) -> Changes | None:
    """The result, wherever it is not 0, over another picture. Binary objects are orange."""
    if ground.pixels.shape[:2] != result.shape[:2]:
        return None
    covered = np.asarray(np.atleast_3d((result != 0) & np.isfinite(result)).any(axis=2))
    top = np.array(ORANGE, np.uint8) if scale.type == "binary" else draw(result, scale).rgb()[covered]
    pixels = ground.rgb() // 2 + ground.rgb() // 4 + 24  # less contrast, so that the result stands out
    # Thin results are opaque; broad ones let the picture through.
    pixels[covered] = top if covered.mean() < 0.1 else top // 2 + pixels[covered] // 2
    return Changes("overlay", Drawing(pixels), _count(covered))


def _count(mask: Array) -> int:
    return int(np.count_nonzero(mask))
