"""Explain the filters that sort their window."""

import math
from collections import deque
from dataclasses import replace
from typing import Any

import numpy as np

from morpholab.core.images import Array
from morpholab.core.messages import Message
from morpholab.operations.medians import median_passes
from morpholab.operations.windows import RoundingRule, window
from morpholab.teaching.formatting import listed, number
from morpholab.teaching.pixels.context import PixelContext, border_message, explains, plain_grid
from morpholab.teaching.pixels.explanation import DECISIVE
from morpholab.teaching.pixels.weighted_sums import window_under

_SORTED = Message("Sorted window")


def _with_brackets(ascending: Array, first: int, last: int) -> str:
    """The values as text. Those from `first` to `last` are in brackets, and a long list is shortened."""
    shown = [n for n in range(len(ascending)) if len(ascending) <= 49 or first - 4 <= n <= last + 4]
    texts = ["[" * (n == first) + number(ascending[n]) + "]" * (n == last) for n in shown]
    return "… " * (shown[0] > 0) + listed(texts, " ") + " …" * (shown[-1] < len(ascending) - 1)


def _ranked(context: PixelContext, counts: Array, border: str, rank: int | None = None) -> Any:
    """The value of this rank, counted from 0, in the sorted window. The default is the median."""
    seen = window_under(context, counts, border)
    if (border_value := context.border_value(seen, border)) is not None:
        return border_value
    ascending = np.sort(np.repeat(seen.values.ravel(), counts.astype(np.intp).ravel()))
    rank = (len(ascending) - 1) // 2 if rank is None else rank
    value = math.nan if math.isnan(ascending[-1]) else float(ascending[rank])
    seen.roles[(counts > 0) & (seen.values == value)] = DECISIVE
    weights = (plain_grid(Message("Weights"), counts, seen.origin),) if counts.max() > 1 else ()
    context.add_stage(
        _SORTED,
        border_message(seen, border),
        _with_brackets(ascending, rank, rank),
        Message(
            "The value at position {rank} of the {count} sorted values is {value}.",
            rank=rank + 1,
            count=len(ascending),
            value=number(value),
        ),
        grids=(seen, *weights),
    )
    return value


@explains("median")
def _median(context: PixelContext, size: int, shape: str, tolerance: float, border: str) -> Any:
    value = _ranked(context, window(size, shape), border)
    return context.apply_tolerance(tolerance, value) if tolerance else value


@explains("rank_filter")
def _rank(context: PixelContext, size: int, rank: int, shape: str, border: str) -> Any:
    return _ranked(context, window(size, shape), border, rank - 1)


@explains("weighted_median")
def _weighted(context: PixelContext, weights: Array, border: str) -> Any:
    return _ranked(context, weights, border)


@explains("centre_weighted_median")
def _centre_weighted(context: PixelContext, size: int, weight: int, shape: str, border: str) -> Any:
    counts = window(size, shape).astype(np.int32)
    counts[(size - 1) // 2, (size - 1) // 2] = weight
    return _ranked(context, counts, border)


@explains("masked_median")
def _masked(context: PixelContext, mask: Array, size: int, shape: str) -> Any:
    if context.value_in(mask):
        return _ranked(context, window(size, shape), "replicate")
    context.add_stage(None, Message("This pixel is outside the mask, so it does not change."))
    return context.image[context.at]


@explains("iterated_median")
def _iterated(context: PixelContext, size: int, shape: str, max_passes: int) -> Any:
    pictures, values = deque([context.picture], maxlen=2), [context.value_in(context.picture)]
    for picture in median_passes(context.picture, window(size, shape), max_passes):
        pictures.append(picture)
        values.append(context.value_in(picture))
    context.add_stage(Message("Earlier passes"), listed(map(number, values[:-1]), " → "))
    before = pictures[0] if context.channel is None else pictures[0][..., context.channel]
    value = _ranked(context.with_image(before, Message("Before this pass")), window(size, shape), "replicate")
    if len(values) > 2 and math.isnan(value) and not math.isnan(values[-2]):
        message = Message(
            "After the first pass, a pixel does not change if its window contains an undefined pixel."
        )
        context.add_lines(message)
        return values[-2]
    return value


@explains("adaptive_median")
def _adaptive(context: PixelContext, max_size: int) -> Any:
    for size in range(3, max_size + 1, 2):
        middle = _ranked(context, window(size), "replicate")
        seen = context.square(size // 2, "replicate").values
        numbers = {"low": number(seen.min()), "high": number(seen.max())}
        if not seen.min() < middle < seen.max():
            message = Message(
                "The median equals the window's minimum ({low}) or maximum ({high}), so a larger window "
                "is tried.",
                **numbers,
            )
            context.add_lines(message)
        elif seen.min() < context.value < seen.max():
            message = Message(
                "The pixel's value is strictly between {low} and {high}, so it does not change.", **numbers
            )
            context.add_lines(message)
            return context.value
        else:
            message = Message(
                "The pixel equals the window's minimum ({low}) or maximum ({high}), so the median "
                "replaces it.",
                **numbers,
            )
            context.add_lines(message)
            return middle
    context.add_lines(Message("No larger window is allowed, so this median is taken."))
    return middle


@explains("pseudo_median")
def _pseudo(
    context: PixelContext, size: int, shape: str, rounded: bool, border: str, rounding: RoundingRule
) -> float:
    seen = window_under(context, cells := window(size, shape), border)
    if (value := context.border_value(seen, border)) is not None:
        return value
    values = seen.values[cells]
    runs = np.lib.stride_tricks.sliding_window_view(values, len(values) // 2 + 1)
    lows, highs = runs.min(axis=1), runs.max(axis=1)
    value = float(lows.max() + highs.min()) / 2
    context.add_stage(
        None,
        border_message(seen, border),
        Message(
            "Take the minimum and the maximum of every {count} consecutive values, in raster order.",
            count=runs.shape[1],
        ),
        f"max({listed(map(number, lows))}) = {number(lows.max())}",
        f"min({listed(map(number, highs))}) = {number(highs.min())}",
        f"({number(lows.max())} + {number(highs.min())}) / 2 = {number(value)}",
        grids=(seen,),
    )
    return context.rounded(value, rounding=rounding) if rounded else value


@explains("k_nearest_mean")
def _k_nearest(
    context: PixelContext,
    size: int,
    k: int,
    shape: str,
    tolerance: float,
    rounded: bool,
    border: str,
    rounding: RoundingRule,
) -> float:
    seen = window_under(context, cells := window(size, shape), border)
    if (value := context.border_value(seen, border)) is not None:
        return value
    ascending = np.sort(seen.values[cells])
    nearest = np.sort(ascending[np.argsort(np.abs(ascending - context.value), kind="stable")[:k]])
    first = int(np.searchsorted(ascending, nearest[0], "right") - np.count_nonzero(nearest == nearest[0]))
    value = math.nan if math.isnan(ascending[-1]) else float(nearest.mean())
    context.add_stage(
        _SORTED,
        border_message(seen, border),
        Message(
            "The {count} values nearest to the pixel's value, {own}, are averaged.",
            count=len(nearest),
            own=number(context.value),
        ),
        _with_brackets(ascending, min(first, len(ascending) - 1), first + len(nearest) - 1),
        f"{number(nearest.sum())} / {len(nearest)} = {number(value)}",
        grids=(replace(seen, roles=seen.roles * (1 + np.isin(seen.values, nearest)).astype(np.uint8)),),
    )
    return context.apply_tolerance(tolerance, context.rounded(value, rounding=rounding) if rounded else value)
