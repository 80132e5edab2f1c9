"""Finding where in the source each hole of a forward mapping came from.

`sources` holds, for each target pixel, its source position as row + i · column; NaN marks a hole.
"""

from itertools import combinations

import numpy as np

from morpholab.core.images import Array
from morpholab.core.limits import check_padded_size
from morpholab.kernels.components import label
from morpholab.kernels.paths import steps_of

_LINES = [(0, 1), (1, 0), (1, 1), (1, -1)]


def by_segments(sources: Array) -> Array:
    """Interpolate along the shortest line with a mapped pixel at each end, pass after pass."""
    padded = np.pad(sources, 1, constant_values=np.nan)
    flat, is_frame = (
        padded.reshape(-1),
        np.pad(np.zeros(sources.shape, np.bool_), 1, constant_values=True).ravel(),
    )
    while True:
        stops = ~np.isnan(flat) | is_frame
        holes = np.flatnonzero(~stops)
        shortest, found = np.full(len(holes), np.inf), np.full(len(holes), np.nan, dtype=np.complex128)
        for down, right in _LINES:
            step = down * padded.shape[1] + right
            back, ahead = (
                _steps_to_stop(stops, step).take(holes),
                _steps_to_stop(stops[::-1], step)[::-1][holes],
            )
            first, second = flat.take(holes - back * step), flat.take(holes + ahead * step)
            length = (back + ahead) * np.hypot(down, right)
            is_better = (length < shortest) & ~np.isnan(first + second)
            np.copyto(shortest, length, where=is_better)
            np.copyto(found, first + (second - first) * (back / (back + ahead)), where=is_better)
        if np.isinf(shortest).all():
            return padded[1:-1, 1:-1]
        flat[holes] = found


def _steps_to_stop(stops: Array, step: int) -> Array:
    """How many steps back the nearest stop is. Folded at the step's length, every line is a column."""
    folded = np.pad(stops, (0, -len(stops) % step)).reshape(-1, step)
    place = np.arange(len(folded), dtype=np.int32)[:, None]
    return np.asarray(place - np.maximum.accumulate(place * folded)).ravel()[: len(stops)]


def by_triangles(sources: Array, wanted: Array, reach: int) -> Array:
    """Interpolate the `wanted` holes in the smallest triangle of nearest pixels, one from each 45° sector.

    Corners are sought up to `reach` away, among the mapped pixels that border the hole's region.
    """
    margin = reach + 1
    check_padded_size(sources.shape[0] + 2 * margin, sources.shape[1] + 2 * margin)
    padded = np.pad(sources, margin, constant_values=np.nan)
    regions, mapped = np.pad(label(np.isnan(sources), 4)[0], margin), ~np.isnan(padded)
    holes = np.flatnonzero(np.pad(wanted & np.isnan(sources), margin))
    offsets = np.argwhere(np.ones((2 * reach + 1,) * 2)) - reach  # in raster order, which breaks ties
    steps, squared = offsets @ (padded.shape[1], 1), (offsets**2).sum(axis=1)
    sectors = np.floor(np.degrees(np.arctan2(-offsets[:, 0], offsets[:, 1])) / 45 + 1e-9) % 8

    nearest = np.full((len(holes), 8), len(offsets), dtype=np.int32)
    pattern = np.zeros(len(holes), dtype=np.int64)
    for sector in range(8):
        waiting = np.arange(len(holes))
        candidates = np.flatnonzero((sectors == sector) & (squared > 0) & (squared <= reach**2))
        for candidate in candidates[np.argsort(squared[candidates], kind="stable")]:
            hits = np.flatnonzero(mapped.take(holes.take(waiting) + steps[candidate]))
            own = holes.take(waiting.take(hits))
            region, corner = regions.take(own), own + steps[candidate]
            hits = hits[
                np.any([regions.take(corner + one) == region for one in steps_of(padded.shape[1], 8)], axis=0)
            ]
            nearest[waiting.take(hits), sector] = candidate
            waiting = np.delete(waiting, hits)
        pattern = np.unique(pattern * (len(offsets) + 1) + nearest[:, sector], return_inverse=True)[1].astype(
            np.int64
        )

    # A lattice has few different surroundings, so each is solved once.
    corners, weights = _best_triangles(np.sort(nearest[np.unique(pattern, return_index=True)[1]]), offsets)
    around = padded.take(holes[:, None] + steps[corners[pattern]])
    padded.flat[holes] = (around * weights[pattern]).sum(axis=1)
    return padded[margin:-margin, margin:-margin]


def _best_triangles(candidates: Array, offsets: Array) -> tuple[Array, Array]:
    """For each row of eight offsets: the three round the origin that are nearest to it, and their weights."""
    places = np.append(offsets @ (1, 1j), np.nan)[candidates]
    least = np.full(len(places), np.inf)
    corners, weights = np.zeros((len(places), 3), dtype=np.intp), np.full((len(places), 3), np.nan)
    for triple in combinations(range(8), 3):
        a, b, c = places[:, triple].T
        areas = np.stack([(b.conj() * c).imag, (c.conj() * a).imag, (a.conj() * b).imag], axis=1)
        total, cost = areas.sum(axis=1), sum(z.real**2 + z.imag**2 for z in (a, b, c))
        wins = (total != 0) & (areas * total[:, None] >= 0).all(axis=1) & (cost < least)
        least[wins], corners[wins] = np.asarray(cost)[wins], candidates[wins][:, triple]
        weights[wins] = areas[wins] / total[wins, None]
    return corners, weights
