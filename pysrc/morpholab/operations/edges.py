"""Convolution, and edges from first derivatives."""

from dataclasses import replace
from typing import Annotated, Literal

import numpy as np

from morpholab.core.images import Array, check_same_size
from morpholab.core.messages import MorpholabError
from morpholab.core.parameters import Choice, Flag, GreyOrBinary, Image, Level, MatrixType, Number, Picture
from morpholab.core.registry import operation
from morpholab.core.strips import by_strips
from morpholab.core.unused import GIVEN, Unused
from morpholab.kernels.arithmetic import apply_range_rule
from morpholab.kernels.frame import Reach, apply_frame_rule
from morpholab.kernels.linear import correlate, noise_in
from morpholab.kernels.neighbourhood import RING
from morpholab.kernels.precision import unit_of
from morpholab.kernels.strips import filter_by_strips
from morpholab.kernels.vector import hypot
from morpholab.operations.windows import Anchor, Extension, FrameRule

_MASKS = (
    ("Box", "1 1 1/1 1 1/1 1 1"),
    ("Low-pass", "1 2 1/2 4 2/1 2 1"),
    ("High-pass", "0 -1 0/-1 4 -1/0 -1 0"),
    ("Sharpen", "0 -1 0/-1 5 -1/0 -1 0"),
    ("Sobel x", "-1 0 1/-2 0 2/-1 0 1"),
    ("Sobel y", "-1 -2 -1/0 0 0/1 2 1"),
    ("Emboss", "-2 -1 0/-1 1 1/0 1 2"),
    ("Diagonal pair", "1 0/0 1"),
)

_RULES = {"l2": "√(Gx² + Gy²)", "l1": "|Gx| + |Gy|", "abs-sum": "|Gx + Gy|", "sum": "Gx + Gy"}
Rule = Annotated[
    Literal["l2", "l1", "abs-sum", "sum"],
    Choice(
        "Magnitude",
        _RULES,
        help="The last two miss edges along one diagonal.",
        when=("output", "magnitude"),
        doc="How to combine the components: 'l2' is √(Gx² + Gy²), 'l1' is |Gx| + |Gy|, 'abs-sum' is |Gx + "
        "Gy| and 'sum' is Gx + Gy.",
    ),
]
Output = Annotated[
    Literal["magnitude", "x", "y", "direction"],
    Choice(
        "Show",
        {"magnitude": "Magnitude", "x": "Gx alone", "y": "Gy alone", "direction": "Direction in degrees"},
        doc="Return the magnitude of the gradient, its component Gx or Gy, or its direction in degrees.",
    ),
]
Sign = Annotated[
    Literal["rising", "falling"],
    Choice(
        "Positive where brightness",
        {"rising": "Rises to the right or down", "falling": "Falls to the right or down"},
        help="With the usual masks, correlation gives the first sign and true convolution gives the second.",
        advanced=True,
        doc="Gx and Gy are positive where brightness is 'rising' to the right or downwards (correlation), "
        "or where it is 'falling' (true convolution).",
    ),
]
_EDGES_ABOVE = Level(
    "Edges above",
    help="With a level, the result is a binary edge map.",
    doc="If given, return a binary edge map, True where the response is above this value.",
)
EdgeLevel = Annotated[float | None, replace(_EDGES_ABOVE, when=("output", "magnitude"))]
FlipMask = Annotated[
    bool,
    Flag(
        "Rotate the mask by 180°",
        help="On: true convolution. Off: correlation.",
        doc="If True, rotate the mask by 180° (true convolution). If False, do not (correlation).",
    ),
]
ResponseRange = Annotated[
    Literal["keep", "clip", "shift"],
    Choice(
        "Values out of range",
        {"keep": "Keep them", "clip": "Round and clip", "shift": "Shift the minimum to 0"},
        advanced=True,
        doc="What to do with values outside the range from 0 to white: 'keep' them, round and 'clip' them, "
        "or 'shift' all values up so that none is negative.",
    ),
]


@operation("Convolution", family="edges", aliases=("convolve", "correlation", "kernel", "mask", "high-pass"))
def convolution(
    image: Image,
    mask: Annotated[Array | str, MatrixType("Mask", _MASKS)] = "1 2 1/2 4 2/1 2 1",
    *,
    turn: FlipMask = True,
    normalise: Annotated[bool, Flag("Divide by the mask's sum")] = False,
    anchor: Anchor = "centre",
    border: FrameRule = "replicate",
    out_of_range: ResponseRange = "keep",
) -> Array:
    """Replace each pixel by a weighted sum of its neighbours, with a mask of your own.

    The result is float and signed. If a side of the mask has an even length, its centre is the cell just
    before the middle.

    >>> ml.convolution(np.uint8([[0, 0, 1, 0, 0]]), "1 2 3").tolist()
    [[0.0, 1.0, 2.0, 3.0, 0.0]]
    >>> row = np.uint8([[1, 2, 4]])
    >>> ml.convolution(row, "1 1", turn=False, anchor="top-left", border="undefined").tolist()
    [[3.0, 6.0, nan]]

    :param mask: The weights. In a string, spaces separate the numbers and "/" separates the rows.
    :param normalise: If True, divide the result by the sum of the weights.
    :returns: The weighted sums: float64, unless `out_of_range` is 'clip'.
    :see: gradient_magnitude, gaussian, sobel
    """
    weights = np.asarray(mask)
    if normalise and abs(weights.sum()) <= 1e-12 * np.abs(weights).sum():
        raise MorpholabError(
            "The mask sums to 0, so it cannot be divided by its sum. Switch that option off."
        )
    applied = weights[::-1, ::-1] if turn else weights
    sums = filter_by_strips(lambda f: correlate(f, applied, border, anchor), image, len(applied) - 1, border)
    if normalise:
        sums /= weights.sum()
        if border == "copy":
            sums = apply_frame_rule(sums, image, Reach.of(weights.shape, anchor), border)
    return apply_range_rule(sums, image, out_of_range)


def _gradient_output(
    gx: Array, gy: Array, unit: float, output: str, rule: str, sign: str, threshold: float | None
) -> Array:
    """The chosen output, from components that are positive rightwards and downwards. Overwrites `gx`."""
    if sign == "falling":
        gx, gy = 0 - gx, 0 - gy  # where a plain minus would leave −0
    if output in ("x", "y"):
        return gx if output == "x" else gy
    if output == "direction":
        return np.where((gx == 0) & (gy == 0), np.nan, np.degrees(np.arctan2(0 - gy, gx)))
    magnitude: Array
    with np.errstate(invalid="ignore", over="ignore"):
        match rule:
            case "l2":
                magnitude = hypot(gx, gy) if unit == 1 else np.hypot(gx, gy)
            case "l1":
                magnitude = np.abs(gx) + np.abs(gy)
            case "abs-sum":
                magnitude = np.abs(gx + gy)
            case _:
                magnitude = gx + gy
    return magnitude if threshold is None else magnitude > threshold


def _gradient(
    image: Array,
    masks: tuple[Array, Array],
    output: str,
    rule: str,
    sign: str,
    threshold: float | None,
    border: Extension,
    anchor: Anchor = "centre",
    steps: tuple[int, int] = (1, 1),
) -> Array:
    """`masks` give Gx and Gy, which are divided by `steps`."""
    unit = unit_of(image)

    def component(f: Array, axis: int) -> Array:
        sums = correlate(f, masks[axis], border, anchor)
        return sums if steps[axis] == 1 else sums / steps[axis]

    def wanted(f: Array) -> Array:
        gx = component(f, 1 if output == "y" else 0)
        gy = gx if output in ("x", "y") else component(f, 1)
        return _gradient_output(gx, gy, unit, output, rule, sign, threshold)

    return filter_by_strips(wanted, image, len(masks[1]) - 1, border)


_UNSIGNED = Unused("sign", output="magnitude", magnitude=("l2", "l1", "abs-sum"))


@operation(
    "Sobel", family="edges", aliases=("edges", "gradient-magnitude", "derivative"), unused=(_UNSIGNED,)
)
def sobel(
    image: GreyOrBinary,
    *,
    output: Output = "magnitude",
    magnitude: Rule = "l2",
    threshold: EdgeLevel = None,
    sign: Sign = "rising",
    anchor: Anchor = "centre",
    border: Extension = "replicate",
) -> Array:
    """Measure edges by the difference −1 0 1, smoothed by 1 2 1 in the perpendicular direction.

    The result is not normalised. The direction is the angle of (Gx, Gy), anticlockwise from the east, between
    −180° and 180°. It is undefined where both are 0.

    >>> ml.sobel(np.uint8([[0, 0, 64, 64]])).tolist()
    [[0.0, 256.0, 256.0, 0.0]]

    :returns: The float64 picture that `output` asks for, or a binary edge map if `threshold` is given.
    :see: prewitt, roberts, canny
    """
    mask = np.outer([1, 2, 1], [-1, 0, 1])
    return _gradient(image, (mask, mask.T), output, magnitude, sign, threshold, border, anchor)


@operation("Prewitt", family="edges", aliases=("edges", "derivative"), unused=(_UNSIGNED,))
def prewitt(
    image: GreyOrBinary,
    *,
    output: Output = "magnitude",
    magnitude: Rule = "l2",
    threshold: EdgeLevel = None,
    sign: Sign = "rising",
    anchor: Anchor = "centre",
    border: Extension = "replicate",
) -> Array:
    """Measure edges by the difference −1 0 1, summed over three rows or columns.

    >>> ml.prewitt(np.uint8([[5, 5, 0, 0]]), output="x").tolist()
    [[0.0, -15.0, -15.0, 0.0]]

    :returns: The float64 picture that `output` asks for, or a binary edge map if `threshold` is given.
    :see: sobel, roberts, canny
    """
    mask = np.outer([1, 1, 1], [-1, 0, 1])
    return _gradient(image, (mask, mask.T), output, magnitude, sign, threshold, border, anchor)


@operation("Roberts", family="edges", aliases=("edges", "cross", "derivative"), unused=(_UNSIGNED,))
def roberts(
    image: GreyOrBinary,
    *,
    output: Output = "magnitude",
    magnitude: Rule = "l2",
    threshold: EdgeLevel = None,
    sign: Sign = "rising",
    border: Extension = "replicate",
) -> Array:
    """Measure edges by the two diagonal differences of each 2 × 2 block.

    Gx is the difference down to the right, and Gy down to the left. The result is stored at the top left
    pixel of the block. The direction is given on the picture's axes, as for `sobel`.

    >>> ml.roberts(np.uint8([[5, 1], [3, 4]]), magnitude="l1")[0].tolist()
    [3.0, 6.0]

    :returns: The float64 picture that `output` asks for, or a binary edge map if `threshold` is given.
    :see: sobel, prewitt, canny
    """
    x, y = np.array([[-1, 0], [0, 1]]), np.array([[0, -1], [1, 0]])
    masks = (x - y, x + y) if output == "direction" else (x, y)
    return _gradient(image, masks, output, magnitude, sign, threshold, border)


def _step(label: str) -> Number:
    return Number(label, 1, 1000, whole=True, slider=(1, 10), unit="px", advanced=True)


@operation(
    "Forward difference",
    family="edges",
    aliases=("forward-difference", "gradient", "derivative"),
    unused=(_UNSIGNED, Unused("dx", output="y"), Unused("dy", output="x")),
)
def forward_difference(
    image: GreyOrBinary,
    *,
    output: Output = "magnitude",
    magnitude: Rule = "l2",
    threshold: EdgeLevel = None,
    dx: Annotated[int, _step("Step to the right")] = 1,
    dy: Annotated[int, _step("Step down")] = 1,
    sign: Sign = "rising",
    border: Extension = "replicate",
) -> Array:
    """Measure edges in the simplest way: the next pixel minus this one, to the right and downwards.

    Gx = (f(r, c + dx) − f(r, c)) / dx, and Gy likewise down the column.

    >>> ml.forward_difference(np.uint8([[0, 3, 3, 1]]), output="x").tolist()
    [[3.0, 0.0, -2.0, 0.0]]

    :param dx: The distance to the next pixel on the right, in pixels.
    :param dy: The distance to the next pixel below, in pixels.
    :returns: The float64 picture that `output` asks for, or a binary edge map if `threshold` is given.
    :see: sobel
    """
    across, down = (np.array([[-1, *[0] * (step - 1), 1]]) for step in (dx, dy))
    return _gradient(
        image, (across, down.T), output, magnitude, sign, threshold, border, "top-left", (dx, dy)
    )


@operation("Gradient from components", family="edges", aliases=("gradient-magnitude", "hypot", "direction"))
def gradient_magnitude(
    gx: Annotated[Array, Picture("Gx", ("grey",), "earlier")],
    gy: Annotated[Array, Picture("Gy", ("grey",), "latest")],
    *,
    output: Annotated[
        Literal["magnitude", "direction"],
        Choice("Show", {"magnitude": "Magnitude", "direction": "Direction in degrees"}),
    ] = "magnitude",
    magnitude: Rule = "l2",
    threshold: EdgeLevel = None,
) -> Array:
    """Combine the responses to two masks of your own into the strength or the direction of an edge.

    >>> ml.gradient_magnitude(np.array([[3.0]]), np.array([[-4.0]])).tolist()
    [[5.0]]

    :param gx: The horizontal derivative, positive where brightness rises to the right.
    :param gy: The vertical derivative, positive where brightness rises downwards.
    :param output: Return the magnitude of the gradient, or its direction in degrees.
    :returns: The float64 picture that `output` asks for, or a binary edge map if `threshold` is given.
    :see: convolution
    """
    check_same_size(gx, gy)
    unit = max(unit_of(gx), unit_of(gy), key=lambda unit: unit != 1)

    def wanted(x: Array, y: Array) -> Array:
        return _gradient_output(
            x.astype(np.float64), y.astype(np.float64), unit, output, magnitude, "rising", threshold
        )

    return by_strips(wanted, gx, gy)


def compass_mask(facing: int) -> Array:
    mask = np.zeros((3, 3), dtype=np.float64)
    mask[tuple(np.transpose(RING) + 1)] = np.roll([5, 5, -3, -3, -3, -3, -3, 5], facing)
    return mask


@operation(
    "Kirsch compass",
    family="edges",
    aliases=("compass", "edges", "template matching"),
    unused=(
        Unused("order", "turn", output="magnitude"),
        Unused("absolute", output="single"),
        Unused("threshold", "out_of_range", output="direction"),
        Unused("out_of_range", output=("magnitude", "single"), threshold=GIVEN),
    ),
)
def kirsch(
    image: GreyOrBinary,
    *,
    output: Annotated[
        Literal["magnitude", "direction", "single"],
        Choice(
            "Show",
            {
                "magnitude": "Strongest response",
                "direction": "Direction in degrees",
                "single": "One mask alone",
            },
        ),
    ] = "magnitude",
    number: Annotated[
        int | None, Number("Mask", 1, 8, whole=True, help="Empty: the first.", when=("output", "single"))
    ] = None,
    threshold: Annotated[float | None, _EDGES_ABOVE] = None,
    absolute: Annotated[bool, Flag("Compare absolute values")] = False,
    order: Annotated[
        Literal["east", "north-west"],
        Choice(
            "Masks are numbered",
            {"east": "Anticlockwise from the east", "north-west": "Clockwise from the north-west"},
            advanced=True,
        ),
    ] = "east",
    turn: FlipMask = False,
    anchor: Anchor = "centre",
    border: Extension = "replicate",
    out_of_range: ResponseRange = "keep",
) -> Array:
    """Apply eight masks, one for each compass direction, and keep the strongest response.

    A mask has 5 on three consecutive neighbours and −3 on the other five. The direction is 45° · (i − 1),
    where i is the number of the first mask that gives the strongest response.

    >>> ml.kirsch(np.uint8([[0, 0, 1, 1]])).tolist()
    [[0.0, 15.0, 9.0, 0.0]]

    :param output: Return the strongest response, its direction in degrees, or the response to a single mask.
    :param number: The number of the single mask. If None, the first mask is used.
    :param absolute: If True, compare the absolute values of the eight responses.
    :param order: Number the masks anticlockwise from the 'east', or clockwise from the 'north-west'.
    :returns: The responses or the directions, or a binary edge map if `threshold` is given.
    :see: sobel
    """

    def response(f: Array, index: int) -> Array:
        facing = (index if order == "east" else 3 - index) + 4 * turn
        signed = correlate(f, compass_mask(facing), border, anchor)
        return np.abs(signed) if absolute and output != "single" else signed

    def strongest(f: Array) -> Array:
        best = response(f, (number or 1) - 1)
        for index in range(1, 8) if output == "magnitude" else ():
            np.maximum(best, response(f, index), out=best)
        return best if threshold is None else best > threshold

    def direction(f: Array) -> Array:
        best, degrees = response(f, 0), np.zeros(f.shape, dtype=np.float64)
        # Rounding must not break a tie.
        noise = noise_in(f, 5.0 * (compass_mask(0) != 0), border, anchor) if f.dtype.kind == "f" else 0
        for index in range(1, 8):
            candidate = response(f, index)
            degrees[candidate > best + noise] = 45 * index
            np.maximum(best, candidate, out=best)
        return np.where(np.isnan(best), np.nan, degrees)

    if output == "direction":
        with np.errstate(invalid="ignore"):
            return filter_by_strips(direction, image, 2, border)
    values = filter_by_strips(strongest, image, 2, border)
    return apply_range_rule(values, image, out_of_range) if threshold is None else values
