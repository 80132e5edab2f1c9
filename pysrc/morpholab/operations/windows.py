"""The parameters that filters over a window share, and how a filter reads them."""

from collections.abc import Callable
from typing import Annotated, Literal

import numpy as np

from morpholab.core.images import Array, dtype_for, finite_range, full_scale, round_half_up
from morpholab.core.messages import MorpholabError, note
from morpholab.core.parameters import Choice, Flag, Level, Number, Picture
from morpholab.core.strips import by_strips
from morpholab.core.unused import Unused
from morpholab.kernels import frame
from morpholab.kernels.histogram import to_dtype
from morpholab.kernels.precision import is_huge, minus, plus, typical_value
from morpholab.kernels.strips import filter_by_strips

MAX_WINDOW = 101

_EXTENSIONS = {
    "replicate": "Nearest pixel: aa|abc",
    "zero": "Zero: 00|abc",
    "reflect": "Reflected: ba|abc",
    "mirror": "Mirrored: cb|abc",
    "wrap": "Wrapped around: bc|abc",
    "undefined": "Nothing: the result is undefined (*)",
}
Extension = Annotated[
    frame.Extension,
    Choice(
        "Outside the frame",
        _EXTENSIONS,
        advanced=True,
        doc="The values outside the picture. For a row abc: 'replicate' gives aa|abc, 'zero' 00|abc, "
        "'reflect' ba|abc, 'mirror' cb|abc and 'wrap' bc|abc. 'undefined' gives NaN where the window "
        "does not fit.",
    ),
]
FrameRule = Annotated[
    frame.FrameRule,
    Choice(
        "Outside the frame",
        _EXTENSIONS | {"copy": "Nothing: the pixel is copied"},
        advanced=True,
        doc="The values outside the picture. For a row abc: 'replicate' gives aa|abc, 'zero' 00|abc, "
        "'reflect' ba|abc, 'mirror' cb|abc and 'wrap' bc|abc. Where the window does not fit, "
        "'undefined' gives NaN and 'copy' keeps the input pixel.",
    ),
]
Anchor = Annotated[
    frame.Anchor,
    Choice(
        "Anchor",
        {
            "centre": "Centre",
            "top-left": "Top left",
            "bottom-right": "Bottom right",
            "after-centre": "Centre, or the cell after it",
        },
        help="The cell of the mask that lies on the pixel being computed.",
        advanced=True,
        doc="The cell of the mask that lies on the pixel being computed. On a side of even length, 'centre' "
        "is the cell before the middle, and 'after-centre' the cell after it.",
    ),
]
GreyOrColour = Annotated[Array, Picture("Picture", ("grey", "colour"))]
Size = Annotated[
    int,
    Number(
        "Window",
        1,
        MAX_WINDOW,
        whole=True,
        slider=(1, 15),
        unit="px",
        doc="The side of the window, in pixels.",
    ),
]
Shape = Annotated[
    Literal["square", "cross"],
    Choice(
        "Shape",
        {"square": "Square", "cross": "Cross"},
        doc="Use the whole square window, or only its middle row and column.",
    ),
]
Tolerance = Annotated[
    float,
    Level(
        "Tolerance",
        0,
        help="A pixel keeps its value if it would change by this much or less.",
        doc="A pixel keeps its value if the filter would change it by this much or less.",
    ),
]
Rounded = Annotated[
    bool,
    Flag(
        "Round to the picture's bit depth",
        help="Otherwise the fractions are kept.",
        advanced=True,
        doc="If True, round to the dtype of `image`. If False, or for a binary picture, return floats.",
    ),
]
RoundingRule = Literal["half-up", "half-even", "down"]
Rounding = Annotated[
    RoundingRule,
    Choice(
        "Rounding",
        {
            "half-up": "Nearest: 2.5 → 3",
            "half-even": "Nearest, half to even: 2.5 → 2",
            "down": "Down: 2.9 → 2",
        },
        advanced=True,
        doc="How to round. 'half-up' and 'half-even' take the nearest whole number, and differ only for a "
        "half. 'down' drops the fraction.",
    ),
]
NOT_ROUNDED = Unused("rounding", rounded=False)
Clip = Annotated[
    bool, Flag("Clip to the grey range", doc="If True, limit the result to the range from 0 to white.")
]
White = Annotated[
    float | None,
    Level(
        "White",
        0,
        help="Empty: set by the picture's bit depth.",
        advanced=True,
        doc="The value of white. If None, the usual one (255 for uint8).",
    ),
]


def sigma(label: str = "σ", help: str = "The Gaussian's standard deviation.") -> Number:
    return Number(label, 0.1, 125, slider=(0.3, 10), unit="px", help=help)


def window(size: int, shape: str = "square") -> Array:
    """The cells of a square, or of its middle row and column."""
    if size % 2 == 0:
        note("A window of even size has no centre, so the picture moves by half a pixel.")
    middle = np.arange(size) == (size - 1) // 2
    return np.ones((size, size), dtype=np.bool_) if shape == "square" else middle[:, None] | middle


def averaged(
    image: Array,
    average: Callable[[Array, FrameRule], Array],
    size: int,
    rounded: bool,
    border: FrameRule,
    tolerance: float = 0,
    rounding: RoundingRule = "half-up",
) -> Array:
    """What the filters that average have in common. `average` gives float64, or bytes that it has rounded.

    The result is at the picture's depth if that is wanted, though that of a binary picture stays float. The
    border rules "undefined" and "copy" are applied last, after the rounding.
    """
    reach, inner = frame.Reach.of((size, size)), "replicate" if border in ("undefined", "copy") else border
    centre = typical_value(image) if is_huge(image) else None

    is_other_rule = rounded and rounding != "half-up" and image.dtype.kind in "iu"

    def filtered(f: Array) -> Array:
        if centre is None:
            values = average(f, inner)
            values = round_by(rounding, values) if is_other_rule else values
        else:  # float64 holds how such values differ, but not the values
            inside = np.s_[reach.above : reach.above + len(f), reach.left : reach.left + f.shape[1]]
            near = minus(frame.extended(f, reach, inner), centre)
            change = (average(near, "replicate") - near)[inside]
            if is_other_rule:
                change = round_by(rounding, change + f % 2) - f % 2
            values = plus(f, change) if rounded else f + change
        values = rounded_average(values, image) if rounded else values
        return frame.apply_frame_rule(kept_within(tolerance, values, f), f, reach, border)

    return filter_by_strips(filtered, image, size // 2, border)


def round_by(rule: RoundingRule, values: Array) -> Array:
    if rule == "half-up":
        return round_half_up(values)
    return np.asarray(np.rint(values) if rule == "half-even" else np.floor(values))


def rounded_average(values: Array, image: Array) -> Array:
    if values.dtype == np.uint8:
        return values
    if image.dtype in (np.uint8, np.uint16):
        values += 0.5  # an average cannot leave the range, and the cast rounds down
        return values.astype(image.dtype)
    return to_dtype(values, image.dtype)


def kept_within(tolerance: float, result: Array, image: Array) -> Array:
    """The result, but the picture's own pixel wherever the two differ by `tolerance` at most."""
    if tolerance == 0:
        return result

    def kept(f: Array, new: Array) -> Array:
        return np.where(np.abs(minus(f, new)) <= tolerance, f, new)

    return by_strips(kept, image, result)


def clipped(
    image: Array,
    function: Callable[[Array], Array],
    white: float | None,
    reach: int = 0,
    border: FrameRule = "replicate",
) -> Array:
    """A function of the picture, clipped to 0..white. It keeps the dtype if the values fit in it."""
    top, counts = full_scale(image) if white is None else white, []
    is_float = image.dtype.kind == "f" or border == "undefined"
    wide_dtype = np.dtype(np.float64) if is_float else dtype_for(image.dtype, 0, int(top))

    def clip_values(values: Array) -> Array:
        counts.append(np.count_nonzero((values < 0) | (values > top)))
        values = np.clip(values, 0, int(top) if values.dtype == object else top)
        return to_dtype(values, wide_dtype) if is_float or wide_dtype.kind != "f" else round_half_up(values)

    values = filter_by_strips(function, image, reach, border, finish=clip_values)
    if any(counts):
        note("Values clipped to the range 0 to {white}: {count}.", white=f"{top:g}", count=sum(counts))
    if wide_dtype == image.dtype or np.isnan(lightest := values.max()):
        return values
    return values.astype(dtype_for(image.dtype, 0, lightest.item()), copy=False)


def white_of(image: Array, white: float | None) -> float:
    """The white to divide by."""
    if white == 0:
        note("White cannot be 0, so {white} is used.", white=f"{full_scale(image):g}")
    return white or full_scale(image)


def check_defined(image: Array) -> None:
    if image.dtype.kind == "f" and not np.isfinite(image).all():
        raise MorpholabError(
            "The picture has undefined or infinite pixels. Crop them off, or choose another border "
            "rule in the step that made them."
        )


def check_not_negative(image: Array) -> None:
    if finite_range(image)[0] < 0:
        raise MorpholabError(
            "The picture has negative values. Add a brightness step that raises them to 0 or more."
        )
