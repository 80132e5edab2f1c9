"""Mapping grey levels to other grey levels."""

from typing import Annotated

import numpy as np

from morpholab.core.images import Array, dtype_for, finite_range, full_scale, round_half_up
from morpholab.core.messages import MorpholabError, note
from morpholab.core.parameters import Flag, MatrixType, Number
from morpholab.core.registry import operation
from morpholab.core.strips import by_strips
from morpholab.core.unused import Unused
from morpholab.kernels.histogram import mapped, to_dtype
from morpholab.kernels.precision import is_huge, plus, unit_of
from morpholab.kernels.strips import filter_by_strips
from morpholab.operations.smoothing import mean
from morpholab.operations.windows import Clip, GreyOrColour, White, check_not_negative, clipped, white_of

MORE_CONTRAST = "0 64 192 255/0 32 224 255"
LookUp = Annotated[
    Array | str,
    MatrixType(
        "Table",
        (
            ("More contrast", MORE_CONTRAST),
            ("Less contrast", "0 255/64 192"),
            ("Lighter shadows", "0 64 255/0 128 255"),
            ("Negative", "0 255/255 0"),
            ("Solarise", "0 128 255/0 255 0"),
            ("A list for levels 0 to 7", "0 2 3 3 3 5 7 7"),
        ),
        help="With two rows: old levels above, new values below. Otherwise: f(0), f(1), f(2) and so on.",
        doc="The look-up table. With two rows, the first holds old levels and the second their new values. "
        "Otherwise it lists f(0), f(1), … In a string, '/' separates the rows.",
    ),
]


def level_count(label: str, help: str = "") -> Number:
    return Number(label, 2, 65536, whole=True, slider=(2, 256), help=help)


@operation(
    "Brightness",
    family="tone",
    aliases=("lighten", "darken", "offset"),
    unused=(Unused("white", clip=False),),
)
def brightness(
    image: GreyOrColour,
    amount: Annotated[float, Number("Amount", slider=(-128, 128), help="In grey levels.")] = 20,
    *,
    clip: Clip = True,
    white: White = None,
) -> Array:
    """Add a constant to every pixel, to lighten or darken the picture.

    >>> ml.brightness(np.uint8([[0, 100, 250]]), 20).tolist()
    [[20, 120, 255]]

    :param amount: The number of grey levels to add. A negative amount darkens the picture.
    :returns: The lighter or darker picture. It is float64 if `clip` is False.
    :see: gamma, grey_transform
    """
    if not clip:
        return np.asarray(np.add(image, amount, dtype=np.float64))
    return clipped(image, lambda f: plus(f, amount), white)


@operation("Gamma", family="tone", aliases=("power law", "grey-transform", "contrast"))
def gamma(
    image: GreyOrColour,
    exponent: Annotated[
        float, Number("γ", 0.01, 100, slider=(0.1, 4), help="A value below 1 lightens the picture.")
    ] = 0.5,
) -> Array:
    """Lighten or darken the middle greys, but not black or white: white · (f / white)^γ.

    >>> ml.gamma(np.uint8([[0, 64, 255]]), 0.5).tolist()
    [[0, 128, 255]]

    :param exponent: γ. A value below 1 lightens the picture, and a value above 1 darkens it.
    :returns: The corrected picture.
    :see: brightness, grey_transform
    """
    check_not_negative(image)
    white = full_scale(image)
    lightest = white * (finite_range(image)[1] / white) ** exponent
    dtype = dtype_for(image.dtype, 0, min(int(lightest + 0.5), white))
    return mapped(image, lambda g: to_dtype(white * (g / white) ** exponent, dtype))


@operation(
    "Grey transform", family="tone", aliases=("grey-transform", "look-up table", "lut", "curves", "contrast")
)
def grey_transform(image: GreyOrColour, table: LookUp = MORE_CONTRAST) -> Array:
    """Give each grey level a new value from a table.

    In a table of two rows, the first holds old levels and the second their new values. Levels in between are
    interpolated linearly. Any other table lists f(0), f(1), … row by row. A level outside the table takes the
    value at the nearest end.

    >>> ml.grey_transform(np.uint8([[0, 1, 2, 3]]), "0 2 3 3").tolist()
    [[0, 2, 3, 3]]
    >>> ml.grey_transform(np.uint8([[0, 55]]), "0 255/255 0").tolist()
    [[255, 200]]

    :returns: The picture with its new grey levels.
    :see: brightness, gamma
    """
    cells = np.asarray(table)
    old, new = cells if len(cells) == 2 else (np.arange(cells.size), cells.ravel())
    if (np.diff(old) <= 0).any():
        raise MorpholabError("The levels in the table's first row must ascend. Put them in order, each once.")
    low, high = finite_range(image)
    if low < old[0] or high > old[-1]:
        note(
            "The table covers the levels {first} to {last}. Other levels take the value at the nearest end.",
            first=f"{old[0]:g}",
            last=f"{old[-1]:g}",
        )
    dtype = dtype_for(image.dtype, new.min(), new.max())
    return mapped(image, lambda g: to_dtype(np.interp(g, old, new), dtype))


@operation("Bunching", family="tone", aliases=("grey-levels", "quantise", "posterise"))
def bunching(
    image: GreyOrColour,
    size: Annotated[int, Number("Bunch size", 1, 65536, whole=True, slider=(1, 128))] = 32,
) -> Array:
    """Replace each group of neighbouring grey levels by its lowest level: ⌊f / size⌋ · size.

    >>> ml.bunching(np.uint8([[1, 2, 4, 6, 7]]), 3).tolist()
    [[0, 0, 3, 6, 6]]

    :param size: The number of neighbouring grey levels that become one level.
    :returns: The picture with fewer grey levels.
    :see: reduce_levels, increase_levels
    """
    dtype = (
        image.dtype if image.dtype.kind != "i" else dtype_for(image.dtype, int(image.min()) // size * size, 0)
    )
    if is_huge(image):
        return by_strips(lambda f: to_dtype(f.astype(object) // size * size, dtype), image)
    return mapped(image, lambda g: to_dtype(np.floor(g / size) * size, dtype))


@operation("Fewer grey levels", family="tone", aliases=("grey-levels", "quantise", "posterise", "bit depth"))
def reduce_levels(
    image: GreyOrColour,
    levels: Annotated[int, level_count("Levels")] = 4,
    *,
    spread: Annotated[bool, Flag("Spread from black to white", help="Otherwise they are 0, 1, 2, …")] = True,
    white: White = None,
) -> Array:
    """Divide the range from black to white into equal groups, and give each one grey level.

    >>> ml.reduce_levels(np.uint8([[63, 64, 128, 255]]), 4).tolist()
    [[0, 85, 170, 255]]

    :param levels: The number of grey levels in the result.
    :param spread: If True, the new levels are evenly spaced from black to white. If False, they are 0, 1, 2,
        …
    :returns: The picture with at most `levels` grey levels.
    :see: bunching, increase_levels
    """
    top = white_of(image, white)
    span = top if image.dtype.kind == "f" else top + 1
    dtype = dtype_for(image.dtype, 0, top if spread else levels - 1)

    def grouped(g: Array) -> Array:
        group = np.clip(np.floor(g * levels / span), 0, levels - 1)
        return to_dtype(group * top / (levels - 1) if spread else group, dtype)

    return mapped(image, grouped)


@operation("More grey levels", family="tone", aliases=("grey-levels", "interpolate", "false contours"))
def increase_levels(
    image: GreyOrColour,
    levels: Annotated[int | None, level_count("New levels", "Empty: all that the bit depth allows.")] = None,
    *,
    old_levels: Annotated[int | None, level_count("Old levels", "Empty: up to the lightest pixel.")] = None,
) -> Array:
    """Stretch the grey levels over a longer scale, and fill the gaps between them by a 3 × 3 mean.

    >>> ml.increase_levels(np.uint8([[0, 0, 1, 1]]), 10).tolist()
    [[0, 3, 6, 9]]

    :param levels: The number of levels on the new scale. If None, the scale ends at white (255 for uint8).
    :param old_levels: The number of levels on the old scale. If None, the scale ends at the lightest pixel.
    :returns: The picture on the new scale of grey levels.
    :see: bunching, reduce_levels
    """
    old_top = (finite_range(image)[1] or 1) if old_levels is None else old_levels - 1
    new_top = full_scale(image) if levels is None else levels - 1
    unit = max(unit_of(image), 1)

    def stretched(f: Array) -> Array:
        values = mean(f * np.float64(new_top / unit)) / (old_top / unit)
        return values if levels is None and image.dtype.kind == "f" else round_half_up(values)

    values = filter_by_strips(stretched, image, 1)
    return to_dtype(values, dtype_for(image.dtype, *finite_range(values)))
