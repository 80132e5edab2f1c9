"""The parameters that filters over a window share, and how a filter reads them."""

from typing import Annotated, Literal

import numpy as np

from morpholab.core.images import Array, finite_range, full_scale
from morpholab.core.messages import MorpholabError, note
from morpholab.core.parameters import Choice, Flag, Level, Number, Picture
from morpholab.kernels import frame
from morpholab.kernels.histogram import at_depth

MAX_WINDOW = 101

_EXTENSIONS = {
    "replicate": "Nearest pixel: aa|abc",
    "zero": "Zero: 00|abc",
    "reflect": "Reflected: ba|abc",
    "mirror": "Mirrored: cb|abc",
    "wrap": "Wrapped round: bc|abc",
    "undefined": "Nothing: the result is undefined (*)",
}
Extension = Annotated[frame.Extension, Choice("Outside the frame", _EXTENSIONS, advanced=True)]
FrameRule = Annotated[
    frame.FrameRule,
    Choice("Outside the frame", _EXTENSIONS | {"copy": "Nothing: the pixel is copied"}, advanced=True),
]
Anchor = Annotated[
    frame.Anchor,
    Choice(
        "Anchor",
        {"centre": "Centre", "top-left": "Top left", "bottom-right": "Bottom right"},
        help="The cell of the mask, as it lies on the picture, that receives the sum.",
        advanced=True,
    ),
]
GreyOrColour = Annotated[Array, Picture("Picture", ("grey", "colour"))]
Size = Annotated[int, Number("Window", 1, MAX_WINDOW, whole=True, slider=(1, 15), unit="px")]
Shape = Annotated[Literal["square", "cross"], Choice("Shape", {"square": "Square", "cross": "Cross"})]
Tolerance = Annotated[
    float, Level("Keep within", 0, help="A pixel that is this near to its new value, or nearer, stays.")
]
Rounded = Annotated[
    bool, Flag("Round to the picture's depth", help="Otherwise the fractions are kept.", advanced=True)
]
Clip = Annotated[bool, Flag("Clip to the grey range")]
White = Annotated[float | None, Level("White", 0, help="Empty: that of the picture's depth.", advanced=True)]


def sigma(label: str = "σ", help: str = "The Gaussian's standard deviation.") -> Number:
    return Number(label, 0.1, 125, slider=(0.3, 10), unit="px", help=help)


def window(size: int, shape: str = "square") -> Array:
    """The cells of a square, or of its middle row and column."""
    if size % 2 == 0:
        note("A window of even size has no centre, so the picture moves by half a pixel.")
    middle = np.arange(size) == (size - 1) // 2
    return np.ones((size, size), dtype=np.bool_) if shape == "square" else middle[:, None] | middle


def averaged(values: Array, image: Array, rounded: bool) -> Array:
    """Averages of the picture's values, at its depth if that is wanted. Those of a binary one stay float."""
    if rounded and image.dtype in (np.uint8, np.uint16):
        values += 0.5  # an average cannot leave the range, and the cast rounds down
        return values.astype(image.dtype)
    return at_depth(values, image.dtype) if rounded else values


def kept_within(tolerance: float, result: Array, image: Array) -> Array:
    """The result, but the picture's own pixel wherever the two differ by `tolerance` at most."""
    if tolerance == 0:
        return result
    with np.errstate(invalid="ignore"):
        return np.where(np.abs(np.subtract(image, result, dtype=np.float64)) <= tolerance, image, result)


def clipped(values: Array, image: Array, white: float | None) -> Array:
    """Float values held between 0 and white, at the picture's depth unless some are undefined."""
    white = full_scale(image) if white is None else white
    if count := int(np.count_nonzero((values < 0) | (values > white))):
        note("Values clipped to the range 0 to {white}: {count}.", white=f"{white:g}", count=count)
    values = np.clip(values, 0, white)
    return values if np.isnan(values).any() else at_depth(values, image.dtype)


def check_defined(image: Array) -> None:
    if image.dtype.kind == "f" and not np.isfinite(image).all():
        raise MorpholabError(
            "The picture has undefined or infinite pixels. Crop them off, or give the step that made them "
            "another border rule."
        )


def check_not_negative(image: Array) -> None:
    if finite_range(image)[0] < 0:
        raise MorpholabError("The picture has negative values. Add a brightness step that lifts them to 0.")
