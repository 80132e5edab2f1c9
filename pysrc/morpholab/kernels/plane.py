"""Erosions and dilations in a row, under a border rule."""

from dataclasses import dataclass, replace
from typing import Literal, Self, TypeAlias

import numpy as np

from morpholab.core import notation
from morpholab.core.element import Element
from morpholab.core.images import Array, extremes, finite_range, full_scale
from morpholab.core.limits import check_padded_size
from morpholab.core.messages import MorpholabError
from morpholab.kernels.frame import PAD_MODES
from morpholab.kernels.runs import extreme_filter
from morpholab.kernels.vector import Extreme

BorderRule: TypeAlias = Literal[
    "default", "background", "object", "ignore", "replicate", "reflect", "mirror", "wrap"
]
Pass: TypeAlias = Literal["erode", "dilate"]
PASSES: dict[str, tuple[Pass, ...]] = {
    "erosion": ("erode",),
    "dilation": ("dilate",),
    "opening": ("erode", "dilate"),
    "closing": ("dilate", "erode"),
}


def rule_for(image: Array, border: BorderRule) -> BorderRule:
    """The rule, or the one that "default" means on this picture."""
    if border != "default":
        return border
    return "background" if image.dtype == np.bool_ else "ignore"


def white_for(image: Array) -> float:
    """The object beyond the frame: white, as far as the type holds it, and no darker than any pixel."""
    white = full_scale(image)
    if image.dtype in (np.bool_, np.uint8, np.uint16):
        return white
    lightest = finite_range(image)[1] if image.dtype.kind == "f" else int(image.max())
    highest = float(np.finfo(np.float16).max) if image.dtype == np.float16 else extremes(image.dtype)[1]
    return min(max(white, lightest), highest)


@dataclass(frozen=True)
class Plane:
    """A picture whose passes act as they would on the unbounded plane. It is padded only if need be."""

    pixels: Array
    element: Element
    border: BorderRule
    passes: int
    """The number of remaining passes that the margin does not yet cover."""
    frame: tuple[slice, slice]
    source: Array
    constant: float | None
    """What lies beyond the frame, if that is one value."""

    @classmethod
    def around(cls, image: Array, element: notation.ElementLike, border: BorderRule, passes: int) -> Self:
        element = notation.element(element)
        if image.dtype == np.bool_ and element.heights is not None:
            raise MorpholabError(
                "A structuring element with heights cannot be used on a binary picture. Use a flat "
                "element, such as disk:3."
            )
        border = rule_for(image, border)
        constant = white_for(image) if border == "object" else 0 if border == "background" else None
        return cls(image, element, border, 0 if border == "ignore" else passes, np.s_[:, :], image, constant)

    def erode(self, times: int = 1) -> Self:
        """out[p] = min of f[p + b] − s[b]."""
        return self._filter(self.element, "minimum", times)

    def dilate(self, times: int = 1) -> Self:
        """out[p] = max of f[p − b] + s[b]."""
        return self._filter(self.element.reflected, "maximum", times)

    def crop(self) -> Array:
        """The pixels inside the picture's frame."""
        pixels = np.ascontiguousarray(self.pixels[self.frame])
        if self.element.heights is not None and self.source.dtype.kind != "f" and not self._holds_origin:
            # Where the whole element fell outside the frame, the ends of the range replace infinity.
            pixels = np.nan_to_num(pixels, neginf=0, posinf=white_for(self.source))
        return pixels

    @property
    def _holds_origin(self) -> bool:
        return bool(self.element.members[self.element.origin])

    def _filter(self, element: Element, extreme: Extreme, times: int) -> Self:
        is_flat = element.heights is None
        lowest, highest = extremes(self.source.dtype if is_flat else np.dtype(np.float64))
        neutral, absorbing = (highest, lowest) if extreme == "minimum" else (lowest, highest)
        # An erosion leaves black as it is, and a dilation white.
        spares_outside = is_flat and self._holds_origin and self.constant == absorbing
        plane = replace(self, passes=max(self.passes - times, 0)) if spares_outside else self._with_margin()
        pixels, outside = plane.pixels, neutral if self.constant is None else self.constant
        for _ in range(times):
            pixels = extreme_filter(pixels, element, extreme, outside)
        return replace(plane, pixels=pixels)

    def _with_margin(self) -> Self:
        # Under a constant, what early passes change lies near the frame, and what late passes read does too.
        is_halved = self.constant is not None and self.element.heights is None
        rows, columns = (
            (self.passes // 2 if is_halved else self.passes) * reach for reach in self.element.reach
        )
        if not (rows or columns):
            return replace(self, passes=0)
        height, width = self.pixels.shape[:2]
        check_padded_size(height + 2 * rows, width + 2 * columns)
        margins = [(rows, rows), (columns, columns), (0, 0)][: self.pixels.ndim]
        if self.constant is None:
            pixels = np.pad(self.pixels, margins, PAD_MODES[self.border])
        else:
            pixels = np.pad(self.pixels, margins, constant_values=np.array(self.constant, self.pixels.dtype))
        return replace(
            self, pixels=pixels, passes=0, frame=np.s_[rows : rows + height, columns : columns + width]
        )
