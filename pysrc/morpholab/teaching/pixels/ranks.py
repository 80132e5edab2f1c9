"""Filters that sort their window."""

import math
from collections import deque
from dataclasses import replace
from typing import Any

import numpy as np

from morpholab.core.images import Array
from morpholab.core.messages import Message
from morpholab.operations.medians import median_passes
from morpholab.operations.windows import window
from morpholab.teaching.numerals import listed, number
from morpholab.teaching.pixels.explanation import DECISIVE
from morpholab.teaching.pixels.site import Site, explains, outside_rule, plain_grid
from morpholab.teaching.pixels.sums import laid

_SORTED = Message("Sorted window")


def _marked(ascending: Array, first: int, last: int) -> str:
    """The values, with those from `first` to `last` in brackets and long stretches left out."""
    shown = [n for n in range(len(ascending)) if len(ascending) <= 49 or first - 4 <= n <= last + 4]
    texts = ["[" * (n == first) + number(ascending[n]) + "]" * (n == last) for n in shown]
    return "… " * (shown[0] > 0) + listed(texts, " ") + " …" * (shown[-1] < len(ascending) - 1)


def _ranked(site: Site, counts: Array, border: str, rank: int | None = None) -> Any:
    """`rank` counts from 0; without one, the median."""
    seen = laid(site, counts, border)
    if (given_up := site.gives_up(seen, border)) is not None:
        return given_up
    ascending = np.sort(np.repeat(seen.values.ravel(), counts.astype(np.intp).ravel()))
    rank = (len(ascending) - 1) // 2 if rank is None else rank
    value = math.nan if math.isnan(ascending[-1]) else float(ascending[rank])
    seen.roles[(counts > 0) & (seen.values == value)] = DECISIVE
    weights = (plain_grid(Message("Weights"), counts, seen.origin),) if counts.max() > 1 else ()
    site.write(
        _SORTED,
        outside_rule(seen, border),
        _marked(ascending, rank, rank),
        Message(
            "Number {rank} of the {count} sorted values is {value}.",
            rank=rank + 1,
            count=len(ascending),
            value=number(value),
        ),
        grids=(seen, *weights),
    )
    return value


@explains("median")
def _median(site: Site, size: int, shape: str, tolerance: float, border: str) -> Any:
    value = _ranked(site, window(size, shape), border)
    return site.kept_within(tolerance, value) if tolerance else value


@explains("rank_filter")
def _rank(site: Site, size: int, rank: int, shape: str, border: str) -> Any:
    return _ranked(site, window(size, shape), border, rank - 1)


@explains("weighted_median")
def _weighted(site: Site, weights: Array, border: str) -> Any:
    return _ranked(site, weights, border)


@explains("centre_weighted_median")
def _centre_weighted(site: Site, size: int, weight: int, shape: str, border: str) -> Any:
    counts = window(size, shape).astype(np.int32)
    counts[(size - 1) // 2, (size - 1) // 2] = weight
    return _ranked(site, counts, border)


@explains("masked_median")
def _masked(site: Site, mask: Array, size: int, shape: str) -> Any:
    if site.of(mask):
        return _ranked(site, window(size, shape), "replicate")
    site.write(None, Message("The mask does not mark this pixel, so it stays."))
    return site.image[site.at]


@explains("iterated_median")
def _iterated(site: Site, size: int, shape: str, max_passes: int) -> Any:
    pictures, values = deque([site.whole], maxlen=2), [site.of(site.whole)]
    for picture in median_passes(site.whole, window(size, shape), max_passes):
        pictures.append(picture)
        values.append(site.of(picture))
    site.write(Message("Earlier passes"), listed(map(number, values[:-1]), " → "))
    before = pictures[0] if site.channel is None else pictures[0][..., site.channel]
    value = _ranked(site.on(before, Message("Before this pass")), window(size, shape), "replicate")
    if len(values) > 2 and math.isnan(value) and not math.isnan(values[-2]):
        site.add(Message("After the first pass, a pixel whose window holds an undefined one stays."))
        return values[-2]
    return value


@explains("adaptive_median")
def _adaptive(site: Site, max_size: int) -> Any:
    for size in range(3, max_size + 1, 2):
        middle, seen = _ranked(site, window(size), "replicate"), site.square(size // 2, "replicate").values
        facts = {"low": number(seen.min()), "high": number(seen.max())}
        if not seen.min() < middle < seen.max():
            site.add(
                Message(
                    "That is an extreme of the window, {low} or {high}, so a larger one is tried.", **facts
                )
            )
        elif seen.min() < site.own < seen.max():
            site.add(Message("The pixel lies strictly between {low} and {high}, so it stays.", **facts))
            return site.own
        else:
            site.add(Message("The pixel is an extreme, {low} or {high}, so the median replaces it.", **facts))
            return middle
    site.add(Message("No larger window is allowed, so this median is taken."))
    return middle


@explains("pseudo_median")
def _pseudo(site: Site, size: int, shape: str, rounded: bool, border: str) -> float:
    seen = laid(site, cells := window(size, shape), border)
    if (value := site.gives_up(seen, border)) is not None:
        return value
    values = seen.values[cells]
    runs = np.lib.stride_tricks.sliding_window_view(values, len(values) // 2 + 1)
    lows, highs = runs.min(axis=1), runs.max(axis=1)
    value = float(lows.max() + highs.min()) / 2
    site.write(
        None,
        outside_rule(seen, border),
        Message(
            "Each run of {count} values, in raster order, has a minimum and a maximum.", count=runs.shape[1]
        ),
        f"max({listed(map(number, lows))}) = {number(lows.max())}",
        f"min({listed(map(number, highs))}) = {number(highs.min())}",
        f"({number(lows.max())} + {number(highs.min())}) / 2 = {number(value)}",
        grids=(seen,),
    )
    return site.rounded(value) if rounded else value


@explains("k_nearest_mean")
def _k_nearest(
    site: Site, size: int, k: int, shape: str, tolerance: float, rounded: bool, border: str
) -> float:
    seen = laid(site, cells := window(size, shape), border)
    if (value := site.gives_up(seen, border)) is not None:
        return value
    ascending = np.sort(seen.values[cells])
    nearest = np.sort(ascending[np.argsort(np.abs(ascending - site.own), kind="stable")[:k]])
    first = int(np.searchsorted(ascending, nearest[0], "right") - np.count_nonzero(nearest == nearest[0]))
    value = math.nan if math.isnan(ascending[-1]) else float(nearest.mean())
    site.write(
        _SORTED,
        outside_rule(seen, border),
        Message(
            "The {count} values nearest to the pixel's own, {own}, are averaged.",
            count=len(nearest),
            own=number(site.own),
        ),
        _marked(ascending, min(first, len(ascending) - 1), first + len(nearest) - 1),
        f"{number(nearest.sum())} / {len(nearest)} = {number(value)}",
        grids=(replace(seen, roles=seen.roles * (1 + np.isin(seen.values, nearest)).astype(np.uint8)),),
    )
    return site.kept_within(tolerance, site.rounded(value) if rounded else value)
