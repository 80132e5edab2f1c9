"""Pictures as plain JSON, for lessons and exercises: small ones as numbers, others as images."""

import io
from base64 import b64encode
from typing import Literal, NotRequired, TypedDict

import numpy as np
import PIL.Image

from morpholab.bridge.types import (
    Pixel,
    Size,
)
from morpholab.core.curves import Curves
from morpholab.core.element import Element
from morpholab.core.images import Array, Polarity, finite_range
from morpholab.io import display
from morpholab.io.measurements import svg_path
from morpholab.io.text import format_values
from morpholab.teaching.formatting import number

_MAX_GRID_SIDE = 20
_SIDE = 520
_MAX_POINTS = 20_000


class PanelContent(TypedDict):
    """A small picture has `texts` and `shades`; any other has `image`."""

    size: Size
    texts: NotRequired[list[list[str]]]
    shades: NotRequired[list[list[float]]]
    """How strongly each cell is filled, from 0 to 1."""
    origin: NotRequired[Pixel]
    image: NotRequired[str]
    """WebP in base64."""
    path: NotRequired[str]
    """Curves to draw over it, as an SVG path."""


class TypedPicture(TypedDict):
    """A picture written as text: a grid of 0 and 1, or a matrix of numbers."""

    type: Literal["grid", "matrix"]
    rows: list[str]


def typed_picture(image: Array) -> TypedPicture:
    is_binary = image.dtype == np.bool_
    rows = [("" if is_binary else " ").join(row) for row in format_values(image, "text")]
    return {"type": "grid" if is_binary else "matrix", "rows": rows}


def panel_of(
    picture: Array | Element,
    objects: Polarity = "light",
    *,
    is_map: bool = False,
    curves: Curves | None = None,
) -> PanelContent:
    if isinstance(picture, Element):
        return {**_cells(picture.cells), "origin": picture.origin}
    is_small = picture.ndim == 2 and max(picture.shape) <= _MAX_GRID_SIDE
    panel = _cells(picture) if is_small else _image(picture, objects, is_map)
    if curves and sum(len(curve.points) for curve in curves) <= _MAX_POINTS:
        panel["path"] = "".join(map(svg_path, curves))
    return panel


def _cells(image: Array) -> PanelContent:
    values = image.astype(np.float64)
    largest = max(map(abs, finite_range(values))) or 1
    is_binary = bool(np.isin(values[~np.isnan(values)], (0, 1)).all())
    return {
        "size": image.shape,
        "texts": [
            ["×" if value != value else number(round(value, 1)) for value in row] for row in values.tolist()
        ],
        "shades": np.round(
            np.nan_to_num(np.abs(values) / largest, posinf=0) * (1 if is_binary else 0.35), 2
        ).tolist(),
    }


def _image(image: Array, objects: Polarity, is_map: bool) -> PanelContent:
    scale = display.scale_of(image, is_map=is_map)
    picture = PIL.Image.fromarray(display.draw(image, scale, objects).rgb())
    is_flat = scale.type in ("binary", "labels") and max(picture.size) <= _SIDE
    picture.thumbnail((_SIDE, _SIDE))
    picture.save(stream := io.BytesIO(), "WEBP", lossless=is_flat, quality=25 if is_flat else 70, method=2)
    return {"size": (image.shape[0], image.shape[1]), "image": b64encode(stream.getvalue()).decode()}
