"""Paths from pixel to pixel inside a mask: shortest ones, and the way downhill.

Pixels are flat indices into a picture with a margin of one, so that a neighbour is a fixed step away.
"""

from typing import Any

import numpy as np

from morpholab.core.images import Array
from morpholab.kernels.components import Connectivity, looked_up
from morpholab.kernels.neighbourhood import RING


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


def _breadth_first(inside: Array, sources: Array, connectivity: Connectivity) -> tuple[Array, Array]:
    """The inside pixels, and for each the position among them of its predecessor on a shortest path.

    A source, or a pixel that no source reaches, is its own predecessor.
    """
    from scipy.sparse.csgraph import breadth_first_order

    pixels, graph = _graph(inside, sources, connectivity)
    before = breadth_first_order(graph, len(pixels))[1][:-1]
    return pixels, np.where(
        (before < 0) | (before == len(pixels)), np.arange(len(pixels), dtype=np.int32), before
    )


def follow(parents: Array, lengths: Array | None = None) -> Array:
    """Where each chain of parents ends, in steps that double. `lengths` becomes the sum along the way."""
    while len(parents) and not np.array_equal(further := looked_up(parents, parents), parents):
        if lengths is not None:
            lengths += lengths.take(parents)
        parents = further
    return parents


def geodesic(sources: Array, mask: Array, connectivity: Connectivity, diagonal: float = 1) -> Array:
    """The length of the shortest path inside `mask` from a source: NaN outside it, ∞ where there is none."""
    from scipy.sparse.csgraph import dijkstra

    inside, starts = np.pad(mask, 1), np.pad(sources & mask, 1)
    distances = np.full(inside.shape, np.nan)
    if diagonal == 1:
        pixels, parents = _breadth_first(inside, starts, connectivity)
        steps = (parents != np.arange(len(pixels))).astype(np.int32)
        ends = follow(parents, steps)
        distances.flat[pixels] = np.where(starts.take(pixels).take(ends), steps, np.inf)
    else:
        pixels, graph = _graph(inside, starts, connectivity)
        graph.data = np.resize([1.0] * 4 + [diagonal] * 4, graph.nnz)
        graph.data[8 * len(pixels) :] = 0
        distances.flat[pixels] = dijkstra(graph, indices=len(pixels))[:-1]
    return distances[1:-1, 1:-1].copy()


def drain(relief: Array, markers: Array, mask: Array, connectivity: Connectivity) -> Array:
    """Give each pixel of `mask` the marker that water from it reaches, on a relief whose pits are all marked.

    Water goes to the lowest neighbour and, on a plateau, by the shortest way to its edge.
    """
    top = np.iinfo(np.int32).max
    height = np.pad(np.where(mask, relief, np.int32(top)), 1, constant_values=top)
    names = np.pad(markers * mask, 1)
    steps = steps_of(height.shape[1], connectivity)
    pixels = np.flatnonzero((height < top) & (names == 0))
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
    del height, level, exits
    _, before = _breadth_first(flat, rim, connectivity)
    within = ~rim.take(pixels)
    parents[pixels[within]] = pixels.take(before[within])
    return looked_up(names.ravel(), follow(parents).reshape(names.shape)[1:-1, 1:-1])
