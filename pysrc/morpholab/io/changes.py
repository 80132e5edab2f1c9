"""Drawings of two pictures at once: what a step changed, or its result over the original."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from morpholab.core.images import Array, Polarity, finite_range
from morpholab.core.strips import by_strips, from_strips, strips
from morpholab.io.display import BLUE, ORANGE, Drawing, Scale, draw, scale_of

_BACKGROUND_AND_OBJECT = {"light": [(0, 0, 0), (225, 225, 225)], "dark": [(255, 255, 255), (45, 45, 45)]}


@dataclass(frozen=True)
class Changes:
    """`gained` pixels are drawn orange and `lost` ones blue.

    For "sets" they were added and removed, and for "values" they became brighter and darker. For "overlay",
    `gained` counts the pixels that the result covers.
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
        background, kept = _BACKGROUND_AND_OBJECT[objects]
        states = after.view(np.uint8) * np.uint8(2)
        states += before
        drawing = Drawing(states, np.array([background, BLUE, ORANGE, kept], dtype=np.uint8))
        counts = _count(states, lambda part: part == 2), _count(states, lambda part: part == 1)
        return Changes("sets", drawing, *counts)
    if after.dtype == np.bool_:
        return overlay(draw(before, scale_of(before)), after, scale_of(after))

    change = by_strips(_difference, before, after)
    # The square root keeps a change of one level visible beside a change of a hundred.
    reach = math.sqrt(max(map(abs, finite_range(change)))) or 1
    scale = Scale("diverging", -reach, reach)

    def drawn(part: Array) -> Drawing:
        return draw(np.sign(part) * np.sqrt(np.abs(part), dtype=np.float64), scale)

    drawing = Drawing(by_strips(lambda part: drawn(part).pixels, change), drawn(change[:1]).palette)
    counts = _count(change, lambda part: part > 0), _count(change, lambda part: part < 0)
    return Changes("values", drawing, *counts)


def _difference(before: Array, after: Array) -> Array:
    """For a colour pixel, the difference in the channel that changed most."""
    dtype = np.int16 if before.itemsize == after.itemsize == 1 else np.float64
    with np.errstate(invalid="ignore"):
        change: Array = np.subtract(after, before, dtype=dtype)
    if change.ndim == 3:
        return np.take_along_axis(change, np.abs(change).argmax(axis=2)[..., None], axis=2)[..., 0]
    return change


def overlay(background: Drawing, result: Array, scale: Scale) -> Changes | None:
    """The result, wherever it is not 0, over another picture. Binary objects are orange."""
    if background.pixels.shape[:2] != result.shape[:2]:
        return None
    count = _count(result, _covered)
    is_thin = count / math.prod(result.shape[:2]) < 0.1

    def blended(rows: slice) -> Array:
        under, covered = background.rgb(rows), _covered(result[rows])
        top = (
            np.array(ORANGE, np.uint8) if scale.type == "binary" else draw(result[rows], scale).rgb()[covered]
        )
        pixels: Array = under // 2 + under // 4 + 24  # less contrast, so that the result stands out
        # Thin results are opaque; large ones are half transparent.
        pixels[covered] = top if is_thin else top // 2 + pixels[covered] // 2
        return pixels

    return Changes("overlay", Drawing(from_strips(blended, *result.shape[:2])), count)


def _covered(result: Array) -> Array:
    if result.dtype == np.bool_:
        return result
    return np.asarray(np.atleast_3d((result != 0) & np.isfinite(result)).any(axis=2))


def _count(image: Array, test: Callable[[Array], Array]) -> int:
    return sum(int(np.count_nonzero(test(image[rows]))) for rows in strips(*image.shape[:2]))
