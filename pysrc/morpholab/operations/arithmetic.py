"""Arithmetic between pictures, and masking."""

from typing import Annotated, Literal

import numpy as np

from morpholab.core.images import Array, check_same_size
from morpholab.core.parameters import Choice, Colour, Level, Number, Picture
from morpholab.core.registry import operation
from morpholab.core.strips import by_strips
from morpholab.core.unused import GIVEN, Unused
from morpholab.kernels.arithmetic import apply_range_rule, scalar_like
from morpholab.kernels.precision import halves, is_huge
from morpholab.operations.vocabulary import OutOfRange

Operator = Literal["add", "subtract", "multiply", "divide", "absolute_difference", "mean"]


@operation(
    "Arithmetic",
    family="sets",
    aliases=("add", "subtract", "multiply", "divide", "average", "calculator"),
    unused=(Unused("constant", other=GIVEN),),
)
def arithmetic(
    image: Annotated[Array, Picture("Picture", start="latest")],
    other: Annotated[Array | None, Picture("Second picture")] = None,
    *,
    operator: Annotated[
        Operator,
        Choice(
            "Operator",
            {
                "add": "f + g",
                "subtract": "f − g",
                "multiply": "f · g",
                "divide": "f / g",
                "absolute_difference": "|f − g|",
                "mean": "(f + g) / 2",
            },
        ),
    ] = "add",
    constant: Annotated[
        float, Number("Constant", slider=(0, 255), help="Used as g if there is no second picture.")
    ] = 0,
    out_of_range: OutOfRange = "keep",
) -> Array:
    """Add, subtract, multiply, divide or average two pictures, or a picture and a number.

    The result is float, so nothing overflows. Binary pixels count as 0 and 1. A grey picture acts on each
    channel of a colour picture. Division by zero is undefined (NaN).

    >>> ml.arithmetic(np.uint8([[200]]), np.uint8([[100]])).tolist()
    [[300.0]]

    :param image: The first operand, f.
    :param other: The second operand, g, of the same size. If None, `constant` is used.
    :param operator: What to compute from f and g at each pixel.
    :param constant: The value of g when there is no second picture.
    :returns: The result: float64, unless `out_of_range` is 'clip'.
    :see: difference
    """
    if other is None:
        first, second = (
            image,
            np.broadcast_to(scalar_like(constant, image) if is_huge(image) else constant, image.shape),
        )
    else:
        check_same_size(image, other)
        first, second = (image, other) if image.ndim == other.ndim else np.atleast_3d(image, other)
    are_whole = "f" not in (first.dtype.kind, second.dtype.kind) and operator not in ("divide", "mean")
    exact = object if are_whole and (is_huge(first) or is_huge(second)) else np.float64

    def compute(a: Array, b: Array) -> Array:
        f, g = a.astype(exact), b.astype(exact)
        match operator:
            case "add":
                values = f + g
            case "subtract":
                values = f - g
            case "multiply":
                values = f * g
            case "divide":
                values = np.where(g == 0, np.nan, f / g)
            case "absolute_difference":
                values = np.abs(f - g)
            case "mean":
                values = (f + g) / 2
        return np.asarray(values if out_of_range == "clip" else values.astype(np.float64, copy=False))

    with np.errstate(all="ignore"):
        return apply_range_rule(by_strips(compute, first, second), image, out_of_range, other)


@operation("Apply mask", family="sets", aliases=("masking", "cut out"))
def apply_mask(
    image: Annotated[Array, Picture("Picture", start="original")],
    mask: Annotated[Array, Picture("Mask", ("binary",), "latest")],
    fill: Annotated[float, Level("Value outside the mask")] = 0,
) -> Array:
    """Keep the picture where the mask has objects, and fill the rest with one value.

    >>> ml.apply_mask(np.uint8([[7, 8]]), ml.grid("01")).tolist()
    [[0, 8]]

    :param mask: True at the pixels to keep. It has the same size as `image`.
    :param fill: The value of all other pixels.
    :returns: The picture inside the mask, and `fill` outside it.
    :see: intersection
    """
    check_same_size(image, mask)
    return np.where(mask if image.ndim == 2 else mask[..., None], image, scalar_like(fill, image))


def _weight(label: str) -> Number:
    return Number(label, slider=(-2, 2))


@operation("Mix channels", family="tone", aliases=("colour index", "excess green", "weights"))
def mix_channels(
    image: Colour,
    red: Annotated[float, _weight("Red")] = 0.5,
    green: Annotated[float, _weight("Green")] = -1,
    blue: Annotated[float, _weight("Blue")] = 0.5,
) -> Array:
    """Make a signed grey picture from a weighted sum of red, green and blue, to highlight one colour.

    >>> ml.mix_channels(np.uint8([[[10, 50, 30]]])).tolist()
    [[-30.0]]

    :param red: The weight of the red channel.
    :param green: The weight of the green channel.
    :param blue: The weight of the blue channel.
    :returns: The float64 picture red · R + green · G + blue · B.
    :see: to_grey
    """

    def mixed(f: Array) -> Array:
        total = np.zeros(f.shape[:2], dtype=np.float64)
        for channel, weight in enumerate((red, green, blue)):
            if weight:  # a channel that is left out may be undefined
                total += f[..., channel] * np.float64(weight)
        return total

    def mixed_in_halves(f: Array) -> Array:
        high, low = halves(f)
        return np.asarray(mixed(high) + mixed(low))

    with np.errstate(invalid="ignore"):
        return by_strips(mixed_in_halves if is_huge(image) else mixed, image)
