"""Draw a state in colour: its picture, its backdrop, and the pixels that have just changed."""

from typing import NamedTuple

import numpy as np

from morpholab.core.images import Array, Polarity
from morpholab.core.messages import Message
from morpholab.io.display import BLUE, ORANGE, Drawing, Scale, draw, ramp, scale_of
from morpholab.teaching.iterations.state import Backdrop, State, changed_pixels
from morpholab.teaching.iterations.timeline import Frame

Colour = tuple[int, int, int]

_MAX_CIRCLED_POINTS = 300
"""With more points than this, none is circled, because the circles would hide the picture."""
_WHITE, _BLACK = (255, 255, 255), (0, 0, 0)
_BACKDROP: dict[Polarity, Colour] = {"light": (84, 84, 84), "dark": (200, 200, 200)}
# Orange tints are light and blue tints are dark, so they differ in lightness as well as in hue.
_TINTED = np.vstack(
    [
        ramp(_BLACK, _WHITE, length=128),
        ramp((170, 110, 0), (255, 200, 80), length=64),
        ramp((0, 60, 130), (50, 150, 220), length=64),
    ]
)


class LegendEntry(NamedTuple):
    colour: Colour
    text: Message


class Painting(NamedTuple):
    image: Array
    scale: Scale
    drawing: Drawing
    legend: list[LegendEntry]
    """The meanings of the colours that the scale does not explain."""


def paint(frame: Frame, input_image: Array, objects: Polarity, *, highlights: bool) -> Painting:
    """Draw one frame. `input_image` is shown under a state that has only curves."""
    state, before = frame.state, frame.previous
    image = input_image if state.image is None else state.image
    scale = state.scale or scale_of(image)
    is_comparable = before is not None and (before.dtype == np.bool_) == (image.dtype == np.bool_)
    if before is None or not (highlights and is_comparable) or state.is_new_picture:
        before = image
    if scale.type == "binary":
        made = _paint_binary(before, image, state.backdrop, objects)
    elif scale.type in ("labels", "map"):
        made = _paint_with_palette(before, image, state.backdrop, scale)
    else:
        made = _paint_intensities(before, image, scale)
    return Painting(image, scale, *made)


def circled_points(state: State) -> list[tuple[float, float]]:
    if state.points is None or len(state.points) > _MAX_CIRCLED_POINTS:
        return []
    return [(row, column) for row, column in state.points.tolist()]


def _paint_binary(
    before: Array, image: Array, backdrop: Backdrop | None, objects: Polarity
) -> tuple[Drawing, list[LegendEntry]]:
    background, foreground = (_BLACK, _WHITE) if objects == "light" else (_WHITE, _BLACK)
    pixels = before.view(np.uint8) + 2 * image.view(np.uint8)
    added, removed = (np.count_nonzero(pixels == index) for index in (2, 1))
    legend = [LegendEntry(ORANGE, Message("Added: {count}", count=added))] if added else []
    legend += [LegendEntry(BLUE, Message("Removed: {count}", count=removed))] if removed else []
    if backdrop:
        pixels += (backdrop.pixels & (pixels == 0)) * np.uint8(4)
        legend.append(LegendEntry(_BACKDROP[objects], backdrop.name))
    return Drawing(
        pixels, np.array([background, BLUE, ORANGE, foreground, _BACKDROP[objects]], dtype=np.uint8)
    ), legend


def _paint_with_palette(
    before: Array, image: Array, backdrop: Backdrop | None, scale: Scale
) -> tuple[Drawing, list[LegendEntry]]:
    """Draw labels or a map. Their palettes use every hue, so changed pixels are white.

    Palette entries 253 and 254 are reused for white and for the backdrop.
    """
    plain, is_new = draw(image, scale), changed_pixels(before, image)
    if not (backdrop or is_new.any()):
        return plain, []
    pixels, palette, legend = plain.pixels.copy(), np.array(plain.palette), []
    pixels[(pixels == 253) | (pixels == 254)] = 252
    palette[253:255] = _WHITE, (grey := (110, 110, 110))
    if count := np.count_nonzero(is_new):
        legend.append(LegendEntry(_WHITE, Message("Changed: {count}", count=count)))
    if backdrop:
        pixels[backdrop.pixels & ((image == 0) | np.isinf(image))] = 254
        legend.append(LegendEntry(grey, backdrop.name))
    pixels[is_new] = 253
    return Drawing(pixels, palette), legend


def _paint_intensities(before: Array, image: Array, scale: Scale) -> tuple[Drawing, list[LegendEntry]]:
    """Draw a grey or colour picture. A colour pixel counts as brighter if any channel increased."""
    rose, fell = image > before, image < before
    if image.ndim == 3:
        rose, fell = rose.max(axis=2), fell.max(axis=2) & ~rose.max(axis=2)
    counts = np.count_nonzero(rose), np.count_nonzero(fell)
    if not any(counts):
        return draw(image, scale), []
    legend = [
        LegendEntry(ORANGE, Message("Brighter: {count}", count=counts[0])),
        LegendEntry(BLUE, Message("Darker: {count}", count=counts[1])),
    ]
    plain = draw(image, Scale("linear", scale.low, scale.high))
    if plain.palette is None:
        pixels = plain.pixels.copy()
        for where, colour in ((rose, ORANGE), (fell, BLUE)):
            pixels[where] = pixels[where] // 4 + np.array(colour, dtype=np.uint8) // 4 * 3
        drawing = Drawing(pixels)
    else:
        tints = plain.pixels // 4 + np.uint8(128) + fell * np.uint8(64)
        drawing = Drawing(np.where(rose | fell, tints, plain.pixels // 2), _TINTED)
    return drawing, [entry for entry, count in zip(legend, counts, strict=True) if count]
