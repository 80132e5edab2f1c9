"""The histogram, the tables that are worked out from it, and equalisation."""

from dataclasses import replace
from typing import Annotated, Literal

import numpy as np

from morpholab.core.images import Array, dtype_for, full_scale
from morpholab.core.messages import MorpholabError, note
from morpholab.core.parameters import Choice, Grey, GreyOrBinary, Image, Number
from morpholab.core.registry import operation
from morpholab.core.strips import by_strips
from morpholab.core.table import Table
from morpholab.core.unused import Unused
from morpholab.kernels import thresholds
from morpholab.kernels.histogram import binned, count_levels, mapped, to_dtype, without_outliers
from morpholab.kernels.precision import centred, is_huge, is_one_level
from morpholab.kernels.tables import looked_up
from morpholab.kernels.tiles import equalised_by_tiles
from morpholab.operations.grey_levels import MORE_CONTRAST, LookUp, grey_transform, level_count
from morpholab.operations.tone import level_text
from morpholab.operations.windows import (
    GreyOrColour,
    Rounding,
    RoundingRule,
    check_defined,
    check_not_negative,
)

_MOST_ROWS = 1024

Bins = Annotated[
    int,
    Number(
        "Bins at most",
        1,
        65536,
        whole=True,
        slider=(2, 256),
        advanced=True,
        doc="The largest number of bins. If there are more levels than bins, neighbouring levels share one.",
    ),
]
Formula = Annotated[
    Literal["usual", "textbook", "gonzalez-woods", "fraction"],
    Choice(
        "Formula",
        {
            "usual": "(t − t₀) / (N − t₀) · (L − 1)",
            "textbook": "t · L / N − 1, at least 0",
            "gonzalez-woods": "t / N · (L − 1)",
            "fraction": "t / N, not rounded",
        },
        doc="'usual' is (t − t₀) / (N − t₀) · (L − 1). 'textbook' is t · L / N − 1, but at least 0. "
        "'gonzalez-woods' is t / N · (L − 1). 'fraction' is t / N as a float, as in scikit-image.",
    ),
]
NewLevels = Annotated[
    int | None,
    replace(
        level_count("New levels, L", "Empty: all that the bit depth allows."),
        doc="L, the number of new levels. If None, all levels from 0 to white (256 for uint8).",
    ),
]


def _defined_levels(image: Array) -> tuple[Array, Array]:
    levels, counts = count_levels(image)
    if not len(levels):
        raise MorpholabError(
            "Every pixel is undefined. Choose another border rule in the step that made them."
        )
    return levels, counts


def _in_common_bins(histograms: list[tuple[Array, Array]], bins: int) -> tuple[Array, list[Array]]:
    """Several histograms over the same bins, which start at 0 unless a level is negative."""
    every = np.concatenate([levels for levels, _ in histograms])
    low, high = min(every.min().item(), 0), every.max().item()
    made = [binned(levels.astype(every.dtype), counts, low, high, bins) for levels, counts in histograms]
    return made[0][0], [counts for _, counts in made]


def _level_table(*columns: tuple[str, str, Array], curves: tuple[str, ...], keep: int = 0) -> Table:
    """A table of levels. A very long one is cut down to evenly spaced rows and the row `keep`."""
    count = len(columns[0][2])
    if count > _MOST_ROWS:
        rows = np.union1d(np.arange(_MOST_ROWS, dtype=np.int64) * (count - 1) // (_MOST_ROWS - 1), [keep])
        note("The table lists {shown} of the {count} levels; all were used.", shown=len(rows), count=count)
        columns = tuple((name, title, values[rows]) for name, title, values in columns)
    return Table.of(*columns, curves=curves)


@operation("Histogram", family="tone", aliases=("cumulative histogram", "distribution", "levels"))
def histogram(image: Image, *, bins: Bins = 256) -> Table:
    """Count the pixels at each grey level, h(g), and up to each level, t(g).

    A colour picture has a count for each channel. If there are more levels than bins, each row covers the
    levels from its own g up to the g of the next row.

    >>> ml.histogram(np.uint8([[0, 3, 3, 1]]))["h"].tolist()
    [1, 1, 0, 2]

    :returns: The columns "g", "h" and "t". For a colour picture: "g", "red", "green" and "blue".
    :see: predicted_histogram
    """
    channels = [image] if image.ndim == 2 else [image[..., k] for k in range(3)]
    g, counts = _in_common_bins([_defined_levels(channel) for channel in channels], bins)
    if image.ndim == 2:
        h = counts[0]
        return Table.of(
            ("g", "Level g", g), ("h", "Pixels h", h), ("t", "Cumulative t", h.cumsum()), curves=("h", "t")
        )
    names = ("red", "green", "blue")
    return Table.of(
        ("g", "Level g", g), *zip(names, ("Red", "Green", "Blue"), counts, strict=True), curves=names
    )


@operation("Predicted histogram", family="tone", aliases=("grey-transform", "look-up table"))
def predicted_histogram(image: Grey, table: LookUp = MORE_CONTRAST, *, bins: Bins = 256) -> Table:
    """Compute the histogram after a grey transform from the old histogram alone.

    h′(q) is the sum of h(g) over all g with f(g) = q.

    >>> ml.predicted_histogram(np.uint8([[0, 1, 2, 2]]), "1 1 2")["predicted"].tolist()
    [0, 2, 2]

    :returns: The columns "g" (the level), "h" (the count before) and "predicted" (the count after).
    :see: histogram, grey_transform
    """
    levels, counts = _defined_levels(image)
    new_levels = grey_transform(levels.astype(image.dtype)[None], table)[0]
    g, (h, predicted) = _in_common_bins([(levels, counts), (new_levels, counts)], bins)
    columns = ("g", "Level g", g), ("h", "Before h", h), ("predicted", "After h′", predicted)
    return Table.of(*columns, curves=("h", "predicted"))


@operation("Otsu's criterion", family="tone", aliases=("auto-threshold", "otsu", "between-class variance"))
def threshold_criterion(image: GreyOrBinary) -> Table:
    """Show the curve whose peak is the automatic threshold, with the sums that it comes from.

    f(g) = t / (N − t) · (m − M)², where t counts the pixels up to g and m is their mean. N and M are the
    count and the mean of the whole picture. Only levels that occur are listed.

    >>> ml.threshold_criterion(np.uint8([[0, 0, 4, 4]]))["f"].tolist()
    [4.0, nan]

    :returns: The columns "g", "h", "t", "moment", "m" and "f".
    :see: threshold
    """
    g, h = _defined_levels(image)
    t, m, f = thresholds.otsu_criterion(g, h)
    theta = thresholds.otsu(g, h) if len(g) > 1 else g[0].item()
    note("Otsu's threshold is {level}: values above it are light.", level=level_text(theta))
    return _level_table(
        ("g", "Level g", g),
        ("h", "Pixels h", h),
        ("t", "Cumulative t", t),
        ("moment", "Σ g · h", np.cumsum(g.astype(np.float64) * h)),
        ("m", "Mean m", m),
        ("f", "Criterion f", f),
        curves=("f", "h"),
        keep=int(np.searchsorted(g, g.dtype.type(theta))),
    )


def _rounded_quotient(dividend: Array, divisor: int, rounding: RoundingRule) -> Array:
    """Computed in integers, so that a half is exactly a half."""
    quotient, remainder = np.divmod(dividend, divisor)
    if rounding == "down":
        return np.asarray(quotient)
    half_goes_up = rounding == "half-up" or quotient % 2 == 1
    return np.asarray(quotient + ((2 * remainder > divisor) | ((2 * remainder == divisor) & half_goes_up)))


def _equalisation(
    image: Array, formula: str, levels: int | None, rounding: RoundingRule
) -> tuple[Array, Array, Array, Array]:
    """g, h, t and the new level f."""
    g, h = _defined_levels(image)
    t, white = np.cumsum(h, dtype=np.int64), full_scale(image)
    count = levels or (int(white) + 1 if 1 < white < 2**31 else 256)
    if formula == "textbook":
        return g, h, t, np.maximum(_rounded_quotient(t * count, t[-1], rounding) - 1, 0)
    if formula == "fraction":
        return g, h, t, t / t[-1]
    if formula == "usual" and is_one_level(g[0], g[-1]):
        return g, h, t, g if levels is None else np.clip(g, 0, levels - 1)
    above = t - t[0] if formula == "usual" else t
    if image.dtype.kind == "f" and levels is None:
        return g, h, t, white * above / above[-1]
    return g, h, t, _rounded_quotient(above * (count - 1), above[-1], rounding)


_NO_LEVELS = Unused("levels", "rounding", formula="fraction")


@operation(
    "Equalise",
    family="tone",
    aliases=("histogram-equalisation", "equalize", "contrast"),
    unused=(_NO_LEVELS,),
)
def equalise(
    image: GreyOrColour,
    formula: Formula = "usual",
    *,
    levels: NewLevels = None,
    rounding: Rounding = "half-up",
) -> Array:
    """Spread the grey levels so that each part of the scale holds about as many pixels.

    The new levels run from 0 to L − 1. t is the number of pixels up to a level, t₀ the number at the darkest
    level, and N the total. The channels of a colour picture share one table.

    >>> ml.equalise(np.uint8([[50, 51, 52, 53]])).tolist()
    [[0, 85, 170, 255]]

    :returns: The equalised picture.
    :see: equalisation_table, clahe
    """
    g, _, _, f = _equalisation(image.reshape(len(image), -1), formula, levels, rounding)
    dtype = f.dtype if formula == "fraction" else dtype_for(image.dtype, f.min().item(), f.max().item())
    if is_huge(image):
        return by_strips(lambda old: f[np.searchsorted(g, old)].astype(dtype), image)
    if image.dtype in (np.uint8, np.uint16):
        table = np.zeros(256**image.itemsize, dtype)
        table[g] = f
        return looked_up(table, image)
    g, f = g.astype(np.float64), f.astype(np.float64)
    return mapped(image, lambda old: to_dtype(np.where(np.isnan(old), np.nan, np.interp(old, g, f)), dtype))


@operation(
    "Equalisation table",
    family="tone",
    aliases=("histogram-equalisation", "transfer function"),
    unused=(_NO_LEVELS,),
)
def equalisation_table(
    image: Grey, formula: Formula = "usual", *, levels: NewLevels = None, rounding: Rounding = "half-up"
) -> Table:
    """Show how equalisation gets each new level from the cumulative histogram.

    >>> ml.equalisation_table(np.uint8([[1, 1, 5, 9]]), "textbook", levels=4)["f"].tolist()
    [1, 2, 3]

    :returns: The columns "g" (the level), "h" (its count), "t" (cumulative) and "f" (the new level).
    :see: equalise, clahe
    """
    g, h, t, f = _equalisation(image, formula, levels, rounding)
    columns = ("g", "Level g", g), ("h", "Pixels h", h), ("t", "Cumulative t", t), ("f", "New level f", f)
    return _level_table(*columns, curves=("f", "h"))


@operation(
    "Local equalisation (CLAHE)",
    family="tone",
    aliases=("adaptive histogram equalisation", "local contrast"),
)
def clahe(
    image: GreyOrColour,
    *,
    tiles: Annotated[int, Number("Tiles per side", 1, 64, whole=True, slider=(1, 32))] = 8,
    limit: Annotated[
        float,
        Number(
            "Contrast limit",
            0.001,
            1,
            slider=(0.001, 0.1),
            help="The largest fraction of a tile that one level may hold.",
        ),
    ] = 0.01,
) -> Array:
    """Equalise each part of the picture by its own histogram, with a limit on the gain in contrast.

    This is scikit-image's `equalize_adapthist`. In a colour picture, it changes only the value (V in HSV).

    A histogram has 256 bins. Rare values far from the rest are clipped to the range of the rest. Otherwise
    hot or dead pixels would push all other pixels into a few bins.

    >>> faint = np.tile(np.uint8([100, 101, 102, 103]), (16, 4))
    >>> int(np.ptp(ml.clahe(faint)))
    255

    :param tiles: The number of tiles along each side of the picture. Each tile has its own histogram.
    :param limit: The largest fraction of a tile's pixels that one bin may hold. A higher limit gives more
        contrast.
    :returns: The equalised picture.
    :see: equalise, equalisation_table
    """
    check_defined(image)
    if image.ndim == 3:
        check_not_negative(image)
    value = image if image.ndim == 2 else image.max(axis=2)
    levels, counts = count_levels(value)
    if is_one_level(*levels[[0, -1]].astype(value.dtype)):
        return image.copy()
    if (usual := centred(value)) is not value:
        levels, counts = count_levels(usual)
    ends = float(levels[0]), float(levels[-1])
    if image.dtype.kind == "f" or ends[1] - ends[0] > 255:
        ends = without_outliers(levels, counts)
        if count := int(counts[np.clip(levels, *np.array(ends)) != levels].sum()):
            note("Outlier pixels treated as the lightest or darkest value: {count}.", count=count)
    tile = max(len(image) // tiles, 1), max(image.shape[1] // tiles, 1)
    dtype = dtype_for(image.dtype, 0, lightest := full_scale(image))
    white = float(lightest)
    if image.ndim == 2:
        return equalised_by_tiles(usual, ends, tile, limit, white, dtype)

    def coloured(new: Array, f: Array, old: Array) -> Array:
        peak = old[..., None]
        return to_dtype(
            new[..., None] * np.divide(f, peak, out=np.ones(f.shape), where=peak > 0) * white, dtype
        )

    return by_strips(coloured, equalised_by_tiles(usual, ends, tile, limit, 1, np.float64), image, value)
