"""One channel of the pixel being explained: its neighbourhood, and the stages written so far."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, Self, TypeVar

import numpy as np

from morpholab.core.images import Array, finite_range
from morpholab.core.messages import Message
from morpholab.core.registry import Operation
from morpholab.kernels.arithmetic import RangeRule, apply_range_rule
from morpholab.kernels.histogram import to_dtype
from morpholab.kernels.plane import white_for
from morpholab.operations.windows import RoundingRule, round_by
from morpholab.teaching.formatting import number, place, term
from morpholab.teaching.pixels.explanation import DECISIVE, UNUSED, USED, Grid, Line, Pixel, Stage

F = TypeVar("F", bound=Callable[..., Any])

EXPLAINERS: dict[str, Callable[..., Any]] = {}
"""Each takes a `PixelContext` in place of the first picture, adds its stages, and returns the value."""
MIXING_CHANNELS: set[str] = set()

PICTURE = Message("Picture")
BACKGROUND = Message("The pixel is background, and it stays background.")
_RULES_WITHOUT_PADDING = ("ignore", "undefined", "copy")
_OUTSIDE = {
    "background": Message("Cells outside the picture count as background (0)."),
    "zero": Message("Cells outside the picture count as background (0)."),
    "object": Message("Cells outside the picture count as object (white)."),
    "ignore": Message("Cells outside the picture are ignored."),
    "replicate": Message("Cells outside the picture repeat the nearest pixel."),
    "reflect": Message("Cells outside the picture are reflected: ba|abc."),
    "mirror": Message("Cells outside the picture are mirrored: cb|abc."),
    "wrap": Message("Cells outside the picture come from the opposite side."),
}


def explains(*ids: str, mixes_channels: bool = False) -> Callable[[F], F]:
    """Register an explainer. It is called once for each colour channel, unless `mixes_channels`."""

    def register(function: F) -> F:
        EXPLAINERS.update(dict.fromkeys(ids, function))
        MIXING_CHANNELS.update(ids if mixes_channels else ())
        return function

    return register


@dataclass(frozen=True)
class Call:
    """An operation with its checked arguments."""

    operation: Operation
    pictures: Mapping[str, Any]
    params: Mapping[str, Any]

    def result(self, **changes: Any) -> Any:
        return self.operation.function(**self.pictures, **{**self.params, **changes})


@dataclass(frozen=True)
class PixelContext:
    call: Call
    image: Array
    at: Pixel
    stages: list[Stage]
    channel: int | None = None
    offset: Pixel = (0, 0)
    """The position of `image` in the whole picture."""
    name: Message = PICTURE

    @property
    def picture(self) -> Array:
        """The operation's first picture, with all its channels."""
        picture: Array = next(iter(self.call.pictures.values()))
        return picture

    @property
    def value(self) -> float:
        return float(self.image[self.at])

    @property
    def is_binary(self) -> bool:
        return bool(self.image.dtype == np.bool_)

    def value_in(self, other: Array) -> float:
        """The value of this pixel and channel in another full-size picture."""
        value = other[self.in_picture(self.at)]
        return float(value[self.channel] if other.ndim == 3 else value)

    def in_picture(self, pixel: Pixel) -> Pixel:
        return int(pixel[0]) + self.offset[0], int(pixel[1]) + self.offset[1]

    def place(self, pixel: Pixel) -> str:
        return place(self.in_picture(pixel))

    def with_image(self, image: Array, name: Message) -> Self:
        """The context of the same pixel in an intermediate picture."""
        return replace(self, image=image, name=name)

    def cropped(self, reach: int) -> Self:
        """The same context, with the picture cropped to `reach` pixels around this one."""
        top, left = (max(at - reach, 0) for at in self.at)
        part = self.image[top : self.at[0] + reach + 1, left : self.at[1] + reach + 1]
        return replace(
            self, image=part, at=(self.at[0] - top, self.at[1] - left), offset=self.in_picture((top, left))
        )

    def add_stage(
        self,
        title: Message | None,
        *lines: Line | None,
        grids: tuple[Grid, ...] = (),
        target: Pixel | None = None,
    ) -> None:
        """Start a new stage. If `title` is None, the operation's title is used."""
        title = title or Message(self.call.operation.title)
        if self.channel is not None:
            colour = (Message("Red"), Message("Green"), Message("Blue"))[self.channel]
            title = Message("{channel}: {title}", channel=colour, title=title)
        self.stages.append(
            Stage(title, tuple(filter(None, lines)), grids, target and self.in_picture(target))
        )

    def add_lines(self, *lines: Line) -> None:
        """Add lines to the current stage."""
        self.stages[-1] = replace(self.stages[-1], lines=(*self.stages[-1].lines, *lines))

    def window(self, cells: Array, origin: Pixel, border: str) -> Grid:
        """The values under a grid whose origin lies on the pixel. `cells` is True where they are used."""
        top, left = self.at[0] - origin[0], self.at[1] - origin[1]
        rows, columns = np.arange(top, top + cells.shape[0]), np.arange(left, left + cells.shape[1])
        height, width = self.image.shape
        values = self.image[
            np.ix_(_source_indices(rows, height, border), _source_indices(columns, width, border))
        ]
        values = values.astype(np.float64)
        outside = ((rows < 0) | (rows >= height))[:, None] | (columns < 0) | (columns >= width)
        if border in ("background", "zero", "object"):
            values[outside] = white_for(self.picture) if border == "object" else 0
        absent = outside if border in _RULES_WITHOUT_PADDING else None
        return Grid(
            self.name, values, cells * np.uint8(USED), origin, self.in_picture((top, left)), outside, absent
        )

    def square(self, reach: int, border: str) -> Grid:
        return self.window(np.ones((2 * reach + 1,) * 2, dtype=np.bool_), (reach, reach), border)

    def window_marking(self, pixels: list[Pixel]) -> Grid:
        """The smallest square around this pixel that contains `pixels`, with only those marked."""
        offsets = np.subtract(pixels, self.at)
        seen = self.square(max(int(np.abs(offsets).max()), 1), "background")
        seen.roles[...] = UNUSED
        seen.roles[tuple((offsets + seen.origin).T)] = DECISIVE
        return seen

    def compare_above(self, value: float, limit: int) -> bool:
        self.add_lines(f"{number(value)} {'>' if value > limit else '≤'} {limit}  ⇒  {value > limit:d}")
        return value > limit

    def border_value(self, window: Grid, border: str) -> float | None:
        """The result under the "copy" or "undefined" rule if the window crosses the border; else None."""
        if border not in ("undefined", "copy") or not np.any(window.outside):
            return None
        if border == "copy":
            message = Message("Part of the window is outside the picture, so the pixel keeps its value.")
            self.add_stage(None, message, grids=(window,))
            return self.value
        message = Message("Part of the window is outside the picture, so the result is undefined.")
        self.add_stage(None, message, grids=(window,))
        return np.nan

    def rounded(
        self, value: float, dtype: np.dtype[Any] | None = None, rounding: RoundingRule = "half-up"
    ) -> float:
        """`value` rounded and limited to the picture's dtype, or to `dtype`."""
        dtype = self.picture.dtype if dtype is None else dtype
        if dtype in (np.int8, np.int16):  # the operations use a wider type for these, and do not clip
            dtype = np.dtype(np.int64)
        values = np.array([float(value)])
        result = float(to_dtype(round_by(rounding, values) if dtype.kind in "iu" else values, dtype)[0])
        return self._limited(value, result)

    def limit_range(self, value: float, rule: RangeRule, other: Array | None = None) -> float:
        if rule == "shift":
            lift = -min(finite_range(self.call.result(out_of_range="keep"))[0], 0)
            self.add_lines(Message("A constant is added to every pixel, so that no value is negative:"))
            self.add_lines(f"{number(value)} + {term(lift)} = {number(value + lift)}")
            return value + lift
        return self._limited(
            value, float(apply_range_rule(np.array([float(value)]), self.picture, rule, other)[0])
        )

    def _limited(self, value: float, result: float) -> float:
        if (text := number(result)) != number(value):
            self.add_lines(
                Message("After rounding and limiting to the value range, the result is {value}.", value=text)
            )
        return result

    def apply_tolerance(self, tolerance: float, value: float) -> float:
        if not tolerance:
            return value
        numbers = {
            "own": number(self.value),
            "gap": number(abs(self.value - value)),
            "limit": number(tolerance),
        }
        if abs(self.value - value) <= tolerance:
            message = Message(
                "The pixel's value, {own}, differs from this by {gap}. That is at most {limit}, so the "
                "pixel does not change.",
                **numbers,
            )
            self.add_lines(message)
            return self.value
        message = Message(
            "The pixel's value, {own}, differs from this by {gap}. That is more than {limit}, so the "
            "pixel is replaced.",
            **numbers,
        )
        self.add_lines(message)
        return value


def border_message(window: Grid, border: str) -> Message | None:
    """The sentence about the border rule, if the window uses any cell outside the picture."""
    return _OUTSIDE.get(border) if np.any(window.roles[window.outside]) else None


def plain_grid(title: Message, values: Array, origin: Pixel, used: Array | None = None) -> Grid:
    used = values != 0 if used is None else used
    return Grid(title, values.astype(np.float64), used * np.uint8(USED), origin, absent=np.isnan(values))


def _source_indices(places: Array, size: int, border: str) -> Array:
    """For each row or column index, the index inside the picture that supplies its value."""
    if border == "wrap":
        return places % size
    if border in ("reflect", "mirror"):
        period = 2 * size if border == "reflect" else max(2 * size - 2, 1)
        return np.asarray(np.minimum(places % period, period - (border == "reflect") - places % period))
    return np.asarray(np.clip(places, 0, size - 1))
