"""The median and its relatives, which remove impulses and keep edges."""

from collections.abc import Iterator
from typing import Annotated

import numpy as np

from morpholab.core.images import Array, check_same_size
from morpholab.core.messages import MorpholabError, note, progress
from morpholab.core.parameters import Image, MatrixType, Number, Picture
from morpholab.core.registry import operation
from morpholab.kernels.frame import Reach, apply_frame_rule
from morpholab.kernels.ranks import ranked, run_extremes
from morpholab.operations.vocabulary import last
from morpholab.operations.windows import (
    MAX_WINDOW,
    NOT_ROUNDED,
    FrameRule,
    Rounded,
    Rounding,
    Shape,
    Size,
    Tolerance,
    averaged,
    kept_within,
    window,
)

_WEIGHTS = (
    ("Pyramid", "1 2 1/2 3 2/1 2 1"),
    ("Cross", "0 1 0/1 1 1/0 1 0"),
    ("Diagonals", "1 0 1/0 1 0/1 0 1"),
    ("Row", "1 1 1 1 1"),
)


def _rank(image: Array, counts: Array, rank: int, border: FrameRule) -> Array:
    return apply_frame_rule(ranked(image, counts, [rank], border)[0], image, Reach.of(counts.shape), border)


def _median(image: Array, counts: Array, border: FrameRule) -> Array:
    """The median. With an even number of values, it is the lower middle one."""
    return _rank(image, counts, (int(counts.sum()) - 1) // 2, border)


@operation("Median", family="noise", aliases=("median-filter", "thresholded median", "despeckle", "denoise"))
def median(
    image: Image,
    size: Size = 3,
    *,
    shape: Shape = "square",
    tolerance: Tolerance = 0,
    border: FrameRule = "replicate",
) -> Array:
    """Replace each pixel by the median of its window. This removes impulse noise and keeps edges.

    The window's values are sorted, so an outlier comes first or last and is not chosen. With an even number
    of values, the lower middle one is taken.

    >>> ml.median(np.uint8([[15, 17, 18], [16, 78, 17], [17, 15, 20]])).tolist()
    [[16, 17, 18], [16, 17, 18], [17, 17, 20]]

    :returns: The filtered picture.
    :see: mean, gaussian, rank_filter
    """
    return kept_within(tolerance, _median(image, window(size, shape), border), image)


@operation("Median of faulty pixels", family="noise", aliases=("median", "dead pixels", "repair"))
def masked_median(
    image: Annotated[Array, Picture("Picture", start="earlier")],
    mask: Annotated[Array, Picture("Faulty pixels", ("binary",), "latest")],
    size: Size = 3,
    *,
    shape: Shape = "square",
) -> Array:
    """Replace only the pixels that a mask marks as faulty, each by the median of its window.

    >>> ml.masked_median(np.uint8([[1, 9, 2, 9, 3]]), ml.grid("01000")).tolist()
    [[1, 2, 2, 9, 3]]

    :param mask: True at the faulty pixels. It has the same size as `image`.
    :returns: The picture with its faulty pixels replaced.
    :see: median
    """
    check_same_size(image, mask)
    return np.where(mask if image.ndim == 2 else mask[..., None], median(image, size, shape=shape), image)


def median_passes(image: Array, cells: Array, max_passes: int) -> Iterator[Array]:
    """The picture after each pass, up to one that repeats either of the two before it."""
    earlier, latest = b"", image.tobytes()
    for passes in range(1, max_passes + 1):
        progress("Pass {number}", number=passes)
        before, image = image, _median(image, cells, "replicate")
        if passes > 1 and image.dtype.kind == "f":  # or one undefined pixel would spread over the picture
            np.copyto(image, before, where=np.isnan(image))
        yield image
        if (state := image.tobytes()) == latest:
            note("Converged: pass {passes} changed nothing.", passes=passes)
            return
        if state == earlier:
            note(
                "Not converged: after {passes} passes the picture alternates between two states.",
                passes=passes,
            )
            return
        earlier, latest = latest, state
    note("Not converged: pass {passes}, the last allowed, still changed the picture.", passes=max_passes)


@operation("Iterated median", family="noise", aliases=("iterated-median", "root signal", "denoise"))
def iterated_median(
    image: Image,
    size: Size = 3,
    *,
    shape: Shape = "square",
    max_passes: Annotated[int, Number("Passes at most", 1, 10**4, whole=True, slider=(1, 100))] = 100,
) -> Array:
    """Repeat the median until the picture stops changing, or only alternates between two states.

    Undefined pixels spread in the first pass only. In later passes, a pixel keeps its value if its window has
    an undefined pixel.

    >>> ml.iterated_median(np.uint8([[0, 9, 0, 9, 0, 0]])).tolist()
    [[0, 0, 0, 0, 0, 0]]

    :param max_passes: Stop after this number of passes, even if the picture still changes.
    :returns: The picture after the last pass.
    :see: median
    """
    return last(median_passes(image, window(size, shape), max_passes))


@operation("Adaptive median", family="noise", aliases=("adaptive-median", "denoise"))
def adaptive_median(
    image: Image,
    max_size: Annotated[int, Number("Largest window", 3, 31, whole=True, slider=(3, 15), unit="px")] = 7,
) -> Array:
    """Replace only pixels that look like impulses, with a window that grows where the noise is dense.

    The window grows (3, 5, 7, …) until its median is neither its minimum nor its maximum. The pixel is then
    replaced only if it is the minimum or the maximum. If no window is large enough, the median of the largest
    window is taken.

    >>> ml.adaptive_median(np.uint8([[10, 12, 11, 255, 14, 13, 16]]), 5)[0, 3].item()
    14

    :param max_size: The side of the largest window, in pixels. It should be odd.
    :returns: The filtered picture.
    :see: median
    """
    if max_size % 2 == 0:
        note("The window's side must be odd, so it grows to {size} at most.", size=max_size - 1)
    result, waiting = image.copy(), np.ones(image.shape, dtype=np.bool_)
    for size in range(3, max_size + 1, 2):
        low, middle, high = ranked(image, window(size), [0, size * size // 2, size * size - 1], "replicate")
        trusted = (low < middle) & (middle < high)
        np.copyto(result, np.where(trusted & (low < image) & (image < high), image, middle), where=waiting)
        waiting &= ~trusted
        if not waiting.any():
            break
    return result


@operation("Weighted median", family="noise", aliases=("weighted-median", "denoise"))
def weighted_median(
    image: Image,
    weights: Annotated[Array | str, MatrixType("Weights", _WEIGHTS)] = "1 2 1/2 3 2/1 2 1",
    *,
    border: FrameRule = "replicate",
) -> Array:
    """Take the median with each neighbour counted as often as its weight.

    >>> ml.weighted_median(np.uint8([[1, 9, 2, 3]]), "1 1 3").tolist()
    [[9, 2, 3, 3]]

    :param weights: How many times each pixel of the window counts: whole numbers, 0 or more. In a string,
        spaces separate the numbers and "/" separates the rows.
    :returns: The filtered picture.
    :see: centre_weighted_median, median
    """
    counts = np.asarray(weights)
    if (counts < 0).any() or (counts % 1).any() or not counts.any():
        raise MorpholabError(
            "A weight is a count. Use whole numbers of 0 or more, with at least one above 0."
        )
    if counts.sum() > MAX_WINDOW**2:
        raise MorpholabError(
            "The weights add up to more than {limit}. Use smaller ones.", limit=MAX_WINDOW**2
        )
    return _median(image, counts, border)


@operation("Centre-weighted median", family="noise", aliases=("centre-weighted-median", "center", "denoise"))
def centre_weighted_median(
    image: Image,
    size: Size = 3,
    *,
    weight: Annotated[int, Number("Centre's weight", 1, MAX_WINDOW**2, whole=True, slider=(1, 25))] = 3,
    shape: Shape = "square",
    border: FrameRule = "replicate",
) -> Array:
    """Take the median with the pixel itself counted several times, which preserves fine detail.

    >>> ml.centre_weighted_median(np.uint8([[15, 17, 18], [16, 78, 17], [17, 15, 20]]), weight=7)[1, 1].item()
    20

    :param weight: How many times the centre pixel counts. With 1, this is the ordinary median.
    :returns: The filtered picture.
    :see: weighted_median
    """
    counts = window(size, shape).astype(np.int32)
    counts[(size - 1) // 2, (size - 1) // 2] = min(weight, counts.sum())  # a majority is as good as more
    return _median(image, counts, border)


@operation(
    "Pseudo-median", family="noise", aliases=("pseudo-median", "maximin", "minimax"), unused=(NOT_ROUNDED,)
)
def pseudo_median(
    image: Image,
    size: Size = 3,
    *,
    shape: Shape = "square",
    rounded: Rounded = True,
    border: FrameRule = "replicate",
    rounding: Rounding = "half-up",
) -> Array:
    """Approximate the median by minima and maxima, without sorting. A single impulse is only halved.

    Read the window in raster order, and take all runs of half its length. The result is the mean of their
    largest minimum and their smallest maximum.

    >>> ml.pseudo_median(np.uint8([[10, 10, 50, 10, 10]]), shape="cross").tolist()
    [[10, 10, 30, 10, 10]]

    :returns: The filtered picture.
    :see: median
    """
    cells = window(size, shape)

    def average(f: Array, border: FrameRule) -> Array:
        maximin, minimax = run_extremes(f, cells, border)
        return np.asarray(np.add(maximin, minimax, dtype=np.float64) / 2)

    with np.errstate(invalid="ignore"):
        return averaged(image, average, size, rounded, border, rounding=rounding)


@operation("Rank filter", family="noise", aliases=("percentile", "order statistic", "minimum", "maximum"))
def rank_filter(
    image: Image,
    size: Size = 3,
    rank: Annotated[
        int, Number("Rank", 1, MAX_WINDOW**2, whole=True, slider=(1, 25), help="1 is the smallest value.")
    ] = 2,
    *,
    shape: Shape = "square",
    border: FrameRule = "replicate",
) -> Array:
    """Take the n-th smallest value of each window: from erosion, through the median, to dilation.

    >>> ml.rank_filter(np.uint8([[1, 5, 3, 2]]), 3, 9).tolist()
    [[5, 5, 5, 3]]

    :param rank: The position in the sorted window. 1 is the smallest value.
    :returns: The filtered picture.
    :see: median
    """
    cells = window(size, shape)
    if rank > cells.sum():
        raise MorpholabError(
            "Rank {rank} is more than the window's {count} values. Lower it, or enlarge the window.",
            rank=rank,
            count=cells.sum(),
        )
    return _rank(image, cells, rank - 1, border)
