"""How a picture is shown: its scale, its colours, its thumbnail. The page only copies these pixels."""

import io
import math
from colorsys import hls_to_rgb
from dataclasses import dataclass
from functools import partial
from typing import Literal, TypedDict

import numpy as np
import PIL.Image

from morpholab.core.images import Array, Polarity, finite_range, kind_of, round_half_up
from morpholab.core.strips import by_strips, strips
from morpholab.kernels.histogram import count_levels

# Orange and blue from Okabe and Ito's palette stay apart under every common kind of colour blindness.
ORANGE, BLUE = (230, 159, 0), (0, 114, 178)
_UNDEFINED = (204, 121, 167)
_HISTOGRAM_STRIP_PIXELS = 1 << 18
"""Each strip costs one pass over all levels, so the strips are large."""


@dataclass(frozen=True)
class Scale:
    """The values at the two ends of the colours that show a picture."""

    type: Literal["binary", "linear", "diverging", "map", "labels"]
    low: float
    high: float


@dataclass(frozen=True)
class Drawing:
    """8-bit pixels: indices into a palette of RGB rows, or RGB themselves if there is no palette."""

    pixels: Array
    palette: Array | None = None

    def rgb(self, rows: slice = slice(None)) -> Array:
        if self.palette is None:
            return self.pixels[rows]
        return by_strips(partial(self.palette.take, axis=0), self.pixels[rows])


def ramp(*colours: tuple[int, int, int], length: int = 256) -> Array:
    """A palette that runs evenly through the colours."""
    at, stops = np.linspace(0, 1, length), np.linspace(0, 1, len(colours))
    channels = [np.interp(at, stops, channel) for channel in zip(*colours, strict=True)]
    return round_half_up(np.stack(channels, axis=1)).astype(np.uint8)


_GREYS = ramp((0, 0, 0), (255, 255, 255))
_SIGNED = np.vstack([ramp(BLUE, (247, 247, 247), ORANGE, length=255), np.array([_UNDEFINED], np.uint8)])


# Dark to light through blue and green, like viridis, so colour-blind users see the order too. 0 is black.
_MAP = np.vstack(
    [
        _GREYS[:1],
        ramp((70, 30, 110), (50, 105, 142), (40, 175, 125), (253, 231, 37), length=254),
        _GREYS[70:71],
    ]
)
# Hues a golden angle apart, at three lightnesses: neighbouring numbers never look alike.
_LABELS = np.array(
    [(0, 0, 0)] + [hls_to_rgb((0.5 + 0.382 * n) % 1, (0.5, 0.68, 0.4)[n % 3], 0.75) for n in range(255)]
)
_LABELS = round_half_up(255 * _LABELS).astype(np.uint8)
_PALETTES = {"labels": _LABELS, "diverging": _SIGNED, "map": _MAP}


def scale_of(image: Array, *, stretch: bool = False, is_map: bool = False) -> Scale:
    """The scale covers the bit depth that the values use, so that related pictures look alike."""
    if image.dtype == np.bool_:
        return Scale("binary", 0, 1)
    if image.dtype == np.uint8 and not (stretch or is_map) and image[::16, ::16].max() > 63:
        return Scale("linear", 0, 255)  # the common case, found without reading every pixel
    low, high = finite_range(image)
    if is_map:
        return Scale("map", low, max(high, low + 1))
    if kind_of(image) == "labels" and low >= 0:
        return Scale("labels", 0, high)
    if image.ndim == 2 and low < 0:
        reach = max(-low, high) or 1
        return Scale("diverging", -reach, reach)
    if (stretch and low < high) or low < 0:
        return Scale("linear", low, max(high, 0))
    if high > 65535 or (image.dtype.kind == "f" and (1 < high < 64 or high > 255)):  # no bit depth fits
        return Scale("linear", 0, high)
    # A matrix from an exercise seldom uses all eight bits, and would look black.
    depths = (1, *((4, 6) if image.size <= 1024 else ()), 8, 10, 12, 14, 16)
    return Scale("linear", 0, next(2**bits - 1 for bits in depths if high <= 2**bits - 1))


def draw(image: Array, scale: Scale, objects: Polarity = "light") -> Drawing:
    if scale.type == "binary":
        return Drawing(image.view(np.uint8), _GREYS[[0, 255] if objects == "light" else [255, 0]])
    if image.dtype == np.uint8 and scale == Scale("linear", 0, 255):
        return Drawing(image, _GREYS if image.ndim == 2 else None)
    if scale.type == "linear" and image.dtype.kind == "f" and np.isnan(image.min()):
        return Drawing(by_strips(partial(_with_undefined, scale=scale), image))
    palette = _PALETTES.get(scale.type, _GREYS if image.ndim == 2 else None)
    return Drawing(by_strips(partial(_indices, scale=scale), image), palette)


def _indices(image: Array, scale: Scale) -> Array:
    """Each value's index in the scale's palette."""
    if scale.type == "labels":
        return np.asarray((image - 1) % 255 + 1, dtype=np.uint8) * (image > 0)
    if scale.type == "diverging":
        pixels = _quantised(image, scale, top=254)
        pixels[np.isnan(image)] = 255
    elif scale.type == "map":
        pixels = _quantised(image, scale, top=253) + (image != 0)
        pixels[~np.isfinite(image)] = 255
    else:
        pixels = _quantised(image, scale)
    return pixels


def _with_undefined(image: Array, scale: Scale) -> Array:
    undefined, pixels = np.atleast_3d(np.isnan(image), _quantised(image, scale))
    return np.where(undefined, np.array(_UNDEFINED, dtype=np.uint8), pixels)


def _quantised(image: Array, scale: Scale, top: int = 255) -> Array:
    scaled = np.subtract(image, scale.low, dtype=np.float64)
    scaled *= top / (scale.high - scale.low)
    scaled += 0.5
    # fmax, unlike maximum, also turns NaN into 0.
    return np.asarray(np.minimum(np.fmax(scaled, 0, out=scaled), top, out=scaled), dtype=np.uint8)


def thumbnail(image: Array, scale: Scale, objects: Polarity = "light", side: int = 96) -> bytes:
    """A small PNG of the picture."""
    stride = max(1, max(image.shape[:2]) // (2 * side))
    drawing = draw(image[::stride, ::stride], scale, objects)
    picture = PIL.Image.fromarray(drawing.pixels if drawing.palette is _GREYS else drawing.rgb())
    if (factor := side // max(picture.size)) > 1:  # the browser would blur it when enlarging
        picture = picture.resize(
            (picture.width * factor, picture.height * factor), PIL.Image.Resampling.NEAREST
        )
    picture.thumbnail((side, side), PIL.Image.Resampling.BILINEAR)
    stream = io.BytesIO()
    picture.save(stream, "PNG", compress_level=1)
    return stream.getvalue()


class Histogram(TypedDict):
    """Bin i starts at `low + i * width`."""

    low: float
    width: float
    channels: list[list[float]]


def histogram(image: Array, scale: Scale) -> Histogram:
    """At most 256 equal bins over the scale, for each channel."""
    if image.dtype.kind == "f":
        bins, width = 256, (scale.high - scale.low) / 256
    else:
        width = math.ceil((scale.high - scale.low + 1) / 256)
        bins = math.ceil((scale.high - scale.low + 1) / width)
    edges = (scale.low, scale.low + bins * width)

    def counted(part: Array) -> Array:
        levels, counts = (part, None) if image.dtype.kind == "f" else count_levels(part)
        return np.histogram(levels, bins, edges, weights=counts)[0]

    parts = list(strips(image.shape[0], image.shape[1], _HISTOGRAM_STRIP_PIXELS))
    channels = [
        np.sum([counted(channel[rows]) for rows in parts], axis=0).tolist()
        for channel in np.moveaxis(np.atleast_3d(image), 2, 0)
    ]
    return {"low": scale.low, "width": width, "channels": channels}
