"""Pictures as sets of pixels. For grey values, union is the maximum and intersection the minimum."""

from typing import Annotated, Literal

import numpy as np

from morpholab.core.images import Array, check_alike, full_scale
from morpholab.core.limits import MAX_PIXELS
from morpholab.core.parameters import Choice, FirstImage, Flag, Image, Level, Number, SecondImage
from morpholab.core.registry import operation
from morpholab.core.unused import Unused
from morpholab.kernels.arithmetic import scalar_like, subtract
from morpholab.kernels.integers import in_one_type


@operation("Union", family="sets", aliases=("or", "maximum", "set-operations"))
def union(image: FirstImage, other: SecondImage) -> Array:
    """Keep the pixels that are in either picture; for grey, the brighter value.

        A ∪ B.

    >>> print(ml.grid_text(ml.union(ml.grid("1100"), ml.grid("1010"))))
    1110

    :returns: The union, or the larger value at each pixel.
    :see: intersection, difference, complement
    """
    check_alike(image, other)
    return np.asarray(np.maximum(*in_one_type(image, other)))


@operation("Intersection", family="sets", aliases=("and", "minimum", "set-operations"))
def intersection(image: FirstImage, other: SecondImage) -> Array:
    """Keep the pixels that are in both pictures; for grey, the darker value.

        A ∩ B.

    >>> print(ml.grid_text(ml.intersection(ml.grid("1100"), ml.grid("1010"))))
    1000

    :returns: The intersection, or the smaller value at each pixel.
    :see: apply_mask, union, difference, complement
    """
    check_alike(image, other)
    return np.asarray(np.minimum(*in_one_type(image, other)))


@operation(
    "Difference",
    family="sets",
    aliases=("subtract", "minus", "and not", "set-operations"),
    unused=(Unused("clip", image="binary"),),
)
def difference(
    image: FirstImage,
    other: SecondImage,
    *,
    clip: Annotated[bool, Flag("Clip at 0", help="Otherwise a grey difference can be negative.")] = False,
) -> Array:
    """Subtract the second picture from the first.

        A − B = A ∩ Bᶜ, and for grey f − g.

    >>> print(ml.grid_text(ml.difference(ml.grid("1100"), ml.grid("1010"))))
    0100

    :param clip: If True, negative differences become 0.
    :returns: The difference. For integer pictures it becomes float64 if a value is negative.
    :see: arithmetic, union, intersection, complement
    """
    check_alike(image, other)
    return subtract(image, np.minimum(*in_one_type(image, other)) if clip else other)


@operation(
    "Complement",
    family="sets",
    aliases=("not", "invert", "negative", "set-operations"),
    unused=(Unused("white", image="binary"),),
)
def complement(
    image: Image,
    *,
    white: Annotated[
        float | None,
        Level("White level", help="Use 7 for a 3-bit picture. Empty: set by the bit depth.", advanced=True),
    ] = None,
) -> Array:
    """Exchange objects and background; for grey, make the negative.

    Aᶜ, within the frame; for grey, white − f.

    >>> ml.complement(np.uint8([[0, 55]])).tolist()
    [[255, 200]]

    :param white: The value of white, such as 7 for a 3-bit picture. If None, the usual one (255 for uint8).
    :returns: The complement, or the negative.
    :see: union, intersection, difference
    """
    if image.dtype == np.bool_ or (white is None and image.dtype in (np.uint8, np.uint16)):
        return ~image
    return subtract(scalar_like(full_scale(image) if white is None else white, image), image)


def _shift(label: str) -> Number:
    return Number(label, -MAX_PIXELS, MAX_PIXELS, whole=True, slider=(-50, 50), unit="px")


@operation("Translate", family="sets", aliases=("shift", "move"))
def translate(
    image: Image,
    rows: Annotated[int, _shift("Down")] = 0,
    columns: Annotated[int, _shift("To the right")] = 0,
) -> Array:
    """Move the picture. Pixels that leave the frame are lost, and new pixels are background.

        A_z = {a + z : a ∈ A}, with z = (rows, columns).

    >>> print(ml.grid_text(ml.translate(ml.grid("110/000"), 1, 2)))
    000
    001

    :param rows: The shift downwards, in pixels. A negative shift moves the picture up.
    :param columns: The shift to the right, in pixels. A negative shift moves the picture to the left.
    :returns: The moved picture, of the same size.
    :see: reflect
    """
    moved = np.zeros_like(image)
    height, width = image.shape[:2]
    moved[_overlap(height, rows), _overlap(width, columns)] = image[
        _overlap(height, -rows), _overlap(width, -columns)
    ]
    return moved


def _overlap(size: int, shift: int) -> slice:
    return slice(max(shift, 0), max(size + shift, 0))


@operation("Reflect", family="sets", aliases=("flip", "mirror", "half turn"))
def reflect(
    image: Image,
    *,
    flip: Annotated[
        Literal["both", "horizontal", "vertical"],
        Choice("Flip", {"both": "Both ways", "horizontal": "Left–right", "vertical": "Up–down"}),
    ] = "both",
) -> Array:
    """Reflect the picture through its centre, or flip it one way only.

        Â = {−a : a ∈ A}.

    >>> print(ml.grid_text(ml.reflect(ml.grid("110/000"))))
    000
    011

    :param flip: Swap left and right ('horizontal'), top and bottom ('vertical'), or both.
    :returns: The reflected picture.
    :see: translate
    """
    return np.flip(image, {"both": (0, 1), "horizontal": (1,), "vertical": (0,)}[flip]).copy()
