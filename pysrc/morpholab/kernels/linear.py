"""Weighted sums over a window.

As in runs.py, the rows of a strip lie end to end, so that each cell of a mask is one slice.
"""

import math
from collections.abc import Sequence
from decimal import Context, Decimal
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np

from morpholab.core.images import Array
from morpholab.kernels.frame import Anchor, FrameRule, Reach, apply_frame_rule, extended
from morpholab.kernels.precision import EPSILON, halves, is_huge, largest
from morpholab.kernels.twins import c, contiguous, primitive
from morpholab.kernels.vector import LANES, weigh, weigh_bytes, whole_vectors

_STRIP_CELLS = 32 * 1024

_Pass: TypeAlias = Sequence[Array]
"""A mask for the latest result, and perhaps a second for the result before that; their sums are added."""


def correlate(image: Array, mask: Array, border: FrameRule, anchor: Anchor = "centre") -> Array:
    """Lay the mask on each pixel as it is written, and add the products up, as float64."""
    weights = mask.astype(np.float64)
    is_whole, gain = not (weights % 1).any(), np.abs(weights).sum()
    if image.dtype in (np.uint8, np.bool_) and is_whole and 0 < gain * 255 < 2**15:
        return _of_bytes(image, weights, border, anchor)
    if is_huge(image):
        high, low = (correlate(half, mask, border, anchor) for half in halves(image))
        return np.asarray(high + low)
    sums = _in_turn(image, [[mask]], border, anchor)
    if weights.min() >= 0 or (is_whole and image.dtype.kind != "f"):
        return sums
    return _without_noise(sums, image, [[np.abs(weights)]], border, anchor, is_whole)


def noise_in(image: Array, mask: Array, border: FrameRule, anchor: Anchor = "centre") -> Array:
    """How far rounding can move each sum that `correlate` gives."""
    return _noise(image, [[np.abs(mask)]], border, anchor)


def is_noise(total: float, terms: Array) -> bool:
    """Whether one sum is only what rounding left of terms that cancel."""
    size = float(np.abs(terms).sum())
    is_exact = size < 2**53 and (np.floor(terms) == terms).all()
    return not is_exact and abs(total) <= 2 * EPSILON * math.sqrt(terms.size) * size < math.inf


def without_noise(sums: Array, image: Array, envelope: Array, border: FrameRule) -> Array:
    """The sums, with 0 for rounding noise. The outer product of `envelope` with itself bounds the mask."""
    return _without_noise(sums, image, [[envelope[:, None]], [envelope[None, :]]], border, "centre", False)


def precision_of(plan: Sequence[_Pass]) -> float:
    """The share of its terms' total size by which rounding can move a sum."""
    return 2 * EPSILON * math.sqrt(sum(np.count_nonzero(masks[0]) for masks in plan))


def _noise(image: Array, plan: Sequence[_Pass], border: FrameRule, anchor: Anchor) -> Array:
    """It follows the values that each sum reads, so one huge pixel hides nothing elsewhere."""
    return _in_turn(np.abs(image, dtype=np.float64) * precision_of(plan), plan, border, anchor)


def _without_noise(
    sums: Array, image: Array, plan: Sequence[_Pass], border: FrameRule, anchor: Anchor, is_whole: bool
) -> Array:
    """A flat area should read 0, not 10⁻¹⁴ of either sign."""
    bound = largest(image) * math.prod(float(masks[0].sum()) for masks in plan)
    most = bound * precision_of(plan)
    if is_whole and most >= 1 and bound < 2**53 and (np.floor(image) == image).all():
        return sums
    places = np.flatnonzero((sums <= most) & (sums >= -most) & (sums != 0))
    if len(places) and (image.dtype.kind == "f" or image.itemsize > 2):
        if len(plan) == 1 and len(places) * np.count_nonzero(plan[0][0]) < 2 * sums.size:
            noise = _sizes_at(places, image, plan[0][0] * precision_of(plan), border, anchor)
        else:
            noise = _noise(image, plan, border, anchor).take(places)
        places = places[np.abs(sums.take(places)) <= noise]
    sums.put(places, 0)
    return sums


def _sizes_at(places: Array, image: Array, mask: Array, border: FrameRule, anchor: Anchor) -> Array:
    """Σ weight · |value|, at a few flat positions only."""
    padded = extended(image, Reach.of(mask.shape, anchor), border)
    pitch, width, channels = padded[0].size, image[0].size, image[0, 0].size
    starts, sizes = places + places // width * (pitch - width), np.zeros(len(places), dtype=np.float64)
    for row, column in np.argwhere(mask):
        sizes += (
            np.abs(padded.take(starts + (row * pitch + column * channels)), dtype=np.float64)
            * mask[row, column]
        )
    return sizes


def separable(
    image: Array, down: Array, across: Array, border: FrameRule, anchor: Anchor = "centre"
) -> Array:
    """`correlate` with the outer product of a column and a row, at the cost of their lengths alone."""
    return _in_turn(image, [[down[:, None]], [across[None, :]]], border, anchor)


def window_sum(image: Array, window: Array, border: FrameRule) -> Array:
    """The sum over the cells of a boolean window."""
    if not window.all():
        return correlate(image, window, border)
    down = [[mask[:, None] for mask in masks] for masks in _run_sum(window.shape[0])]
    across = [[mask[None, :] for mask in masks] for masks in _run_sum(window.shape[1])]
    return _in_turn(image, [*down, *across], border, "centre")


@primitive
def mean_of_bytes(image: Array, side: int, border: FrameRule) -> Array:
    """The mean of uint8 over a square, rounded half up. `border` must be a rule that extends the picture."""
    means = window_sum(image, np.ones((side, side), dtype=np.bool_), border)
    means /= side * side
    means += 0.5
    return means.astype(np.uint8)


@mean_of_bytes.twin
def _mean_of_bytes(image: Array, side: int, border: FrameRule) -> Any:
    if side > 101:  # beyond this, dividing in single precision could round the wrong way
        return NotImplemented
    padded = contiguous(extended(image, Reach.of((side, side)), border), np.uint8)
    out = np.empty(image.shape, np.uint8)
    pitch, channels = padded[0].size, image[0, 0].size
    work = np.zeros(pitch, np.uint16), np.zeros(pitch + channels, np.uint32)
    c.mean_of_bytes(padded, len(padded), pitch, channels, side, out, *work)
    return out


def _run_sum(length: int) -> list[_Pass]:
    """A long run is a few short ones and some cells left over, which takes about 2√length terms."""
    if length < 9:
        return [[np.ones(length)]]
    short = min(range(2, length), key=lambda short: short + sum(divmod(length, short)))
    starts, left_over = (
        np.arange(length - short + 1) % short == 0,
        np.arange(length) >= length - length % short,
    )
    return [[np.ones(short)], [starts, left_over]]


@lru_cache(maxsize=16)
def gaussian_weights(sigma: float) -> Array:
    """exp(−x² / 2σ²) out to ⌈4σ⌉, scaled to a sum of 1."""
    reach, context = math.ceil(4 * sigma), Context(prec=20)
    # The last bit of a float exp depends on the machine, and a difference of Gaussians would magnify it.
    bell = [float(context.exp(Decimal(-x * x / (2 * sigma * sigma)))) for x in range(-reach, reach + 1)]
    weights = np.asarray(np.array(bell) / math.fsum(bell))
    weights.flags.writeable = False
    return weights


def _of_bytes(image: Array, mask: Array, border: FrameRule, anchor: Anchor) -> Array:
    """Whole weights on bytes need only 16 bits, of which a vector holds four times as many."""
    reach = Reach.of(mask.shape, anchor)
    spare = math.ceil(LANES / image.shape[1])
    padded = np.ascontiguousarray(extended(image, reach._replace(below=reach.below + spare), border))
    rows, channels = padded.view(np.uint8).reshape(len(padded), -1), image[0, 0].size
    sources = np.argwhere(mask) @ (rows.shape[1], channels)
    sums = weigh_bytes(rows, (len(image), image[0].size), sources, mask[mask != 0])
    return apply_frame_rule(sums.reshape(image.shape), image, reach, border)


def _in_turn(image: Array, plan: Sequence[_Pass], border: FrameRule, anchor: Anchor) -> Array:
    halo, margin = (sum(masks[0].shape[axis] - 1 for masks in plan) for axis in (0, 1))
    reach = Reach.of((halo + 1, margin + 1), anchor)
    padded = extended(image, reach, border)
    (height, width), pitch, channels = image.shape[:2], padded[0].size, image[0, 0].size
    rows = min(max(_STRIP_CELLS // pitch, halo, 1), height)

    size = (rows + halo) * pitch + margin * channels + LANES
    cells = np.zeros((len(plan) + 1, size), dtype=np.float64)
    passes, rows_left = [], rows + halo
    for number, masks in enumerate(plan):
        sources, weights = [], []
        for back, mask in enumerate(masks):
            down, across = np.nonzero(mask if back or mask.any() else mask == 0)  # a sum needs one term
            sources += ((number - back) * size + down * pitch + across * channels).tolist()
            weights += mask[down, across].tolist()
        rows_left -= len(masks[0]) - 1
        target, length = (number + 1) * size, whole_vectors(rows_left * pitch)
        passes.append((target, length, np.array(sources), np.array(weights)))
    strips = cells[:, : (rows + halo) * pitch].reshape(len(cells), rows + halo, *padded.shape[1:])

    out = np.empty(image.shape, dtype=np.float64)
    for top in range(0, height, rows):
        count = min(rows, height - top)
        strips[0, : count + halo] = padded[top : top + count + halo]
        for terms in passes:
            weigh(cells.reshape(-1), *terms)
        out[top : top + count] = strips[-1, :count, :width]
    return apply_frame_rule(out, image, reach, border)
