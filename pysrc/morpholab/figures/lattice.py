"""Choosing the evenly spaced rows and columns that account for a figure's lines."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from morpholab.core.images import Array
from morpholab.figures.lines import GAPS, SMALLEST_CELL, Edges, bridged, longer_than

Sides: TypeAlias = tuple[bool, bool, bool, bool]

MOST_CELLS = 64
_SLACK = 0.16
"""How far an edge may lie from its grid line, as a share of the cell."""


@dataclass(frozen=True)
class Lattice:
    ys: Array
    xs: Array
    """Where the grid lines are. Pixel i reaches from i to i + 1."""
    horizontal: Array
    vertical: Array
    """Which sides of cells are drawn, by (line, cell along it)."""
    rim: float
    """How far the lines reach into the cells, in pixels."""
    trust: float
    """Less than 1 if gaps were bridged, since that also joins labels to the grid."""

    @property
    def area(self) -> float:
        return float(np.ptp(self.ys) * np.ptp(self.xs))

    @property
    def pitch(self) -> float:
        """The shorter side of a cell."""
        return float(min(np.diff(self.ys).mean(), np.diff(self.xs).mean()))

    @property
    def squareness(self) -> float:
        return self.pitch / float(max(np.diff(self.ys).mean(), np.diff(self.xs).mean()))

    @property
    def drawn(self) -> float:
        """The share of all sides that are drawn."""
        return float(self.horizontal.mean() + self.vertical.mean()) / 2


def lattices_of(edges: Edges, is_cut: Sides) -> Iterator[Lattice]:
    """The possible grids. `is_cut` tells where the figure ends: at the top, left, bottom and right.

    The size of a cell is not known yet, so openings of several lengths are tried, as in a granulometry.
    """
    for gap, trust in zip(GAPS, (1, 0.96, 0.7), strict=True):
        joined, seen = bridged(edges, gap), set()
        for length in (129, 65, 33, 17, 9):
            lines = longer_than(joined, length)
            rows = _even_lines(lines.horizontal, is_cut[0], is_cut[2])
            columns = _even_lines(lines.vertical, is_cut[1], is_cut[3])
            if rows is None or columns is None:
                continue
            for ys, xs in (
                (rows, columns),
                (rows, _squared(columns, rows)),
                (_squared(rows, columns), columns),
            ):
                if (key := (len(ys), len(xs), *(np.r_[ys[[0, -1]], xs[[0, -1]]] // 3))) not in seen:
                    seen.add(key)
                    if (lattice := _checked(joined, ys, xs, trust)) and lattice.pitch > gap + 3:
                        yield lattice


def _squared(lines: Array, others: Array) -> Array:
    """More lines between the same ends, if that makes the cells square: shading may have hidden them."""
    count = np.ptp(lines) / np.diff(others).mean()
    if len(lines) <= round(count) <= MOST_CELLS and abs(count - round(count)) < 0.2:
        return np.linspace(lines[0], lines[-1], round(count) + 1)
    return lines


def _peaks(profile: Array) -> tuple[Array, Array]:
    """The middle and the height of each peak of a projection."""
    around = np.lib.stride_tricks.sliding_window_view(np.pad(profile, 2), 5).max(axis=1)
    is_high = (profile > 0.6 * around) & (profile > profile.max() / 25)
    starts, stops = np.flatnonzero(np.diff(is_high, prepend=False, append=False)).reshape(-1, 2).T
    return (starts + stops) / 2, np.maximum.reduceat(profile * is_high, starts).astype(np.float64)


def _even_lines(lines: Array, cut_before: bool, cut_after: bool) -> Array | None:
    """The evenly spaced places that meet most of the peaks, with fewest places where there is no peak.

    A line may be missing, since black shading hides black lines.
    """
    if not lines.any():
        return None
    places, heights = _peaks(lines.sum(axis=1))
    if cut_before and places[0] > 2.5:
        places, heights = np.r_[0, places], np.r_[0.4 * heights.max(), heights]
    if cut_after and places[-1] < len(lines) - 2.5:
        places, heights = np.r_[places, len(lines)], np.r_[heights, 0.4 * heights.max()]
    shares = heights / heights.sum()
    strong = places[heights > heights.max() / 2]
    best, best_score = None, 0.5
    for first in {*places[:3], *strong[:3]}:
        for last in {*places[-3:], *strong[-3:]}:
            counts = np.arange(1, min(MOST_CELLS, int((last - first) / SMALLEST_CELL)) + 1)[:, None]
            if not counts.size:
                continue
            pitches = (last - first) / counts
            nearest = np.round((places - first) / pitches).clip(0, counts).astype(np.intp)
            misses = np.abs(places - first - nearest * pitches)
            is_met = misses <= np.minimum(_SLACK * pitches, 4 + pitches / 20).clip(1.6)
            found = np.zeros((len(counts), len(counts) + 1))
            np.add.at(found, (counts - 1, nearest), is_met * shares)
            empty = 1 - np.count_nonzero(found, axis=1) / (counts[:, 0] + 1)
            scores = found.sum(axis=1) - 0.25 * empty - 0.1 * (is_met * misses / pitches) @ shares
            if scores[k := int(scores.argmax())] > best_score:
                best, best_score = np.linspace(first, last, k + 2), scores[k]
                # Each line moves to the middle of its edges: a table's columns are seldom exactly even.
                middles = np.bincount(nearest[k], is_met[k] * shares * places, k + 2)
                np.divide(middles, found[k, : k + 2], out=best, where=found[k, : k + 2] > 0)
    return best


def _drawn(lines: Array, places: Array, crossings: Array) -> Array:
    """For each side of each cell, whether an edge runs along nearly all of it."""
    reach = min(_SLACK * np.diff(places).mean(), 4 + np.diff(places).mean() / 20)
    near = np.array([lines[max(0, int(y - reach)) : int(y + reach) + 1].any(axis=0) for y in places])
    near[(places < 2) | (places > len(lines) - 2)] = True  # a tight crop cuts the outer lines off
    inset = np.maximum(np.diff(crossings) / 12, 2)
    starts, stops = (crossings[:-1] + inset).astype(np.intp), np.ceil(crossings[1:] - inset).astype(np.intp)
    sums = np.pad(near.cumsum(axis=1), ((0, 0), (1, 0)))
    return np.asarray(sums[:, stops] - sums[:, starts] >= 0.75 * (stops - starts))


def _rim(lines: Array, places: Array, crossings: Array) -> int:
    """Half the width of the lines, with their blur."""
    profile = lines[:, int(crossings[0]) : int(crossings[-1])].sum(axis=1)
    offsets = np.arange(-(reach := int(np.diff(places).mean() / 5) + 1), reach + 1)
    rows = (places.astype(np.intp)[:, None] + offsets).clip(0, len(profile) - 1)
    across = profile[rows].sum(axis=0)
    return int(np.abs(offsets[across >= across.max() / 2]).max())


def _checked(edges: Edges, ys: Array, xs: Array, trust: float) -> Lattice | None:
    """The lattice without outer rows and columns that only an axis or a label made; None if it is no grid."""
    while min(len(ys), len(xs)) > 1:
        horizontal, vertical = _drawn(edges.horizontal, ys, xs), _drawn(edges.vertical, xs, ys)
        rows, columns = vertical.sum(axis=0) >= 2, horizontal.sum(axis=0) >= 2
        if not (rows[0] and rows[-1] and columns[0] and columns[-1]):
            ys = ys[int(not rows[0]) : len(ys) - int(not rows[-1])]
            xs = xs[int(not columns[0]) : len(xs) - int(not columns[-1])]
            continue
        height, width = np.diff(ys).mean(), np.diff(xs).mean()
        if len(rows) * len(columns) < 3 or not 1 / 4 < height / width < 4:
            return None
        if min(len(rows), len(columns)) == 1 and not 1 / 2 < height / width < 2:  # a line of print
            return None
        rim = max(_rim(edges.horizontal, ys, xs), _rim(edges.vertical, xs, ys))
        return Lattice(ys, xs, horizontal, vertical, rim, trust)
    return None
