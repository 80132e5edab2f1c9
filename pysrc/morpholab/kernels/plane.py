"""Erosions and dilations in a row, under a border rule."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal, Self, TypeAlias

import numpy as np

from morpholab.core import notation
from morpholab.core.element import Element
from morpholab.core.images import Array, extremes, white_level
from morpholab.core.limits import check_padded_size
from morpholab.core.messages import MorpholabError
from morpholab.kernels.frame import PAD_MODES
from morpholab.kernels.runs import extreme_filter
from morpholab.kernels.vector import Extreme

BorderRule: TypeAlias = Literal[
    "default", "background", "object", "ignore", "replicate", "reflect", "mirror", "wrap"
]


@dataclass(frozen=True)
class Plane:
    """A picture with enough margin that its passes act as they would on the unbounded plane."""

    pixels: Array
    element: Element
    frame: tuple[slice, slice]
    outside: float | None
    """The value beyond the margin; None if those pixels are left out."""
    source: np.dtype[np.generic]

    @classmethod
    def around(cls, image: Array, element: notation.ElementLike, border: BorderRule, passes: int) -> Self:
        element = notation.element(element)
        flat = element.heights is None
        if image.dtype == np.bool_ and not flat:
            raise MorpholabError(
                "A binary picture has no use for an element's heights. Use a flat element, such as disk:3."
            )
        if border == "default":
            border = "background" if image.dtype == np.bool_ else "ignore"
        outside = {"background": 0, "object": white_level(image.dtype)}.get(border)
        if border == "ignore":
            passes = 0
        elif outside is not None and flat:
            # What early passes change lies near the frame, and what late passes read does too.
            passes //= 2

        rows, columns = (passes * reach for reach in element.reach)
        height, width = image.shape[:2]
        check_padded_size(height + 2 * rows, width + 2 * columns)
        pixels = image if flat else image.astype(np.float64)
        if rows or columns:
            margins = [(rows, rows), (columns, columns), (0, 0)][: image.ndim]
            if outside is None:
                pixels = np.pad(pixels, margins, PAD_MODES[border])
            else:
                pixels = np.pad(pixels, margins, constant_values=outside)
        frame = slice(rows, rows + height), slice(columns, columns + width)
        return cls(pixels, element, frame, outside, image.dtype)

    def erode(self, times: int = 1) -> Self:
        """out[p] = min of f[p + b] − s[b]."""
        return self._filter(self.element, "minimum", times)

    def dilate(self, times: int = 1) -> Self:
        """out[p] = max of f[p − b] + s[b]."""
        return self._filter(self.element.reflected, "maximum", times)

    def crop(self) -> Array:
        """The pixels inside the picture's frame."""
        pixels = np.ascontiguousarray(self.pixels[self.frame])
        if self.element.heights is not None and self.source.kind != "f":
            # Where the whole element fell outside the frame, the range's ends stand in for infinity.
            pixels = np.nan_to_num(pixels, neginf=0, posinf=white_level(self.source))
        return pixels

    def _filter(self, element: Element, extreme: Extreme, times: int) -> Self:
        lowest, highest = extremes(self.pixels.dtype)
        neutral = highest if extreme == "minimum" else lowest
        outside = neutral if self.outside is None else self.outside
        run = extreme_filter if element.heights is None else _non_flat_filter
        pixels = self.pixels
        for _ in range(times):
            pixels = run(pixels, element, extreme, outside)
        return replace(self, pixels=pixels)


def _non_flat_filter(pixels: Array, element: Element, extreme: Extreme, outside: float) -> Array:
    """A non-flat element is a stack of flat ones, one for each of its heights."""
    sign = -1 if extreme == "minimum" else 1
    out = np.full(pixels.shape, -sign * np.inf)
    for height, layer in _layers(element):
        filtered = extreme_filter(pixels, layer, extreme, outside)
        filtered += sign * height
        getattr(np, extreme)(out, filtered, out=out)
    return out


def _layers(element: Element) -> Iterator[tuple[float, Element]]:
    # On multiples of 2⁻³², adding a height to a 16-bit value and taking it off again is exact.
    heights = np.round(element.cells * 2**32) / 2**32
    for level in np.unique(heights[element.members]).tolist():
        yield level, Element(heights == level, element.origin)
