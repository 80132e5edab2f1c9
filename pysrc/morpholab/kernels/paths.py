"""Paths from pixel to pixel inside a mask: shortest ones, and the way downhill.

Pixels are flat indices into a picture with a margin of one, so that a neighbour is a fixed step away.
"""

from typing import Any

import numpy as np

from morpholab.core.images import Array
from morpholab.kernels.components import Connectivity
from morpholab.kernels.neighbourhood import RING
from morpholab.kernels.tables import looked_up
from morpholab.kernels.twins import c, contiguous, primitive


def steps_of(width: int, connectivity: Connectivity) -> list[int]:
    """The steps to a pixel's neighbours, side neighbours first."""
    return [row * width + column for row, column in (RING[::2] + RING[1::2])[:connectivity]]


def _graph(inside: Array, sources: Array, connectivity: Connectivity) -> tuple[Array, Any]:
    """The inside pixels, and their graph with one more node, the last, that leads to every source."""
    from scipy.sparse import csr_array

    pixels = np.flatnonzero(inside)
    count = len(pixels)
    node = np.full(inside.size, count, dtype=np.int32)  # a step outside leads back to the start: harmless
    node[pixels] = np.arange(count, dtype=np.int32)
    starts = node[sources.ravel()]
    targets = np.empty(count * connectivity + len(starts), dtype=np.int32)
    for k, step in enumerate(steps_of(inside.shape[1], connectivity)):
        targets[k : count * connectivity : connectivity] = node.take(pixels + step)
    targets[count * connectivity :] = starts
    ends = np.append(np.arange(count + 1, dtype=np.int32) * connectivity, np.int32(len(targets)))
    return pixels, csr_array((np.broadcast_to(1.0, len(targets)), targets, ends), shape=(count + 1,) * 2)


def follow(parents: Array, lengths: Array | None = None) -> Array:
    """Where each chain of parents ends, in steps that double. `lengths` becomes the sum along the way."""
    while len(parents) and not np.array_equal(further := looked_up(parents, parents), parents):
        if lengths is not None:
            lengths += lengths.take(parents)
        parents = further
    return parents


@primitive
def geodesic(sources: Array, mask: Array, connectivity: Connectivity, diagonal: float) -> Array:
    """The length of the shortest path inside `mask` from a source: NaN outside it, ∞ where there is none."""
    from scipy.sparse.csgraph import dijkstra

    inside, starts = np.pad(mask, 1), np.pad(sources & mask, 1)
    distances = np.full(inside.shape, np.nan)
    pixels, graph = _graph(inside, starts, connectivity)
    graph.data = np.resize(([1.0] * 4 + [diagonal] * 4)[:connectivity], graph.nnz)
    graph.data[connectivity * len(pixels) :] = 0
    distances.flat[pixels] = dijkstra(graph, indices=len(pixels))[:-1]
    return distances[1:-1, 1:-1].copy()


@geodesic.twin
def _geodesic(sources: Array, mask: Array, connectivity: Connectivity, diagonal: float) -> Array:
    kinds = np.pad(mask.view(np.uint8) + (sources & mask), 1)
    distances = looked_up(np.array([np.nan, np.inf, 0]), kinds)
    steps = np.array(steps_of(kinds.shape[1], connectivity), np.int32)
    queues = np.empty((2, np.count_nonzero(mask)), np.int32)
    c.spread_distances(distances, kinds.size, steps, len(steps), float(diagonal), *queues)
    del queues
    return distances[1:-1, 1:-1].copy()


def drain(relief: Array, markers: Array, mask: Array, connectivity: Connectivity) -> Array:
    """Give each pixel of `mask` the marker that water from it reaches. All pits must be marked."""
    top = np.iinfo(np.int32).max
    height = np.pad(np.where(mask, relief, np.int32(top)), 1, constant_values=top)
    names = np.pad(markers * mask, 1)
    return looked_up(names.ravel(), outlets(height, (height < top) & (names == 0), connectivity)[1:-1, 1:-1])


@primitive
def outlets(height: Array, is_open: Array, connectivity: Connectivity) -> Array:
    """The pixel at which the water from each one stops. It leaves only open pixels, and the margin has none.

    Water goes to the lowest neighbour and, on a plateau, by the shortest way to its edge.
    """
    from scipy.sparse.csgraph import breadth_first_order

    steps, pixels = steps_of(height.shape[1], connectivity), np.flatnonzero(is_open)
    parents = np.arange(height.size, dtype=np.int32)

    lowest, way = height.take(pixels), np.zeros(len(pixels), dtype=np.int32)
    for step in steps:
        there = height.take(pixels + step)
        np.putmask(way, there < lowest, step)
        np.minimum(lowest, there, out=lowest)
    parents[pixels] += way

    pixels = pixels[way == 0]
    del lowest, way, there
    flat, rim = np.zeros((2, *height.shape), dtype=np.bool_)
    flat.flat[pixels] = True
    level, exits = height.take(pixels), np.where(flat, np.int32(-1), height)
    for step in reversed(steps):
        beside = pixels[exits.take(pixels + step) == level]
        parents[beside], rim.flat[beside] = beside + step, True
    del level, exits
    before = breadth_first_order(_graph(flat, rim, connectivity)[1], len(pixels))[1][:-1]
    within = (before >= 0) & (before < len(pixels))
    parents[pixels[within]] = pixels.take(before[within])
    return follow(parents).reshape(height.shape)


@outlets.twin
def _outlets(height: Array, is_open: Array, connectivity: Connectivity) -> Array:
    steps = np.array(steps_of(height.shape[1], connectivity), np.int32)
    parents, queue = np.empty(height.shape, np.int32), np.empty(np.count_nonzero(is_open), np.int32)
    states = is_open.astype(np.uint8, order="C")
    c.find_outlets(contiguous(height, np.int32), states, height.size, steps, len(steps), parents, queue)
    return parents
