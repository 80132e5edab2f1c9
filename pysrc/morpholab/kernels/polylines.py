"""Geometry on many polylines at once. They lie end to end in one array of points."""

import numpy as np

from morpholab.core.images import Array
from morpholab.core.messages import MorpholabError

EPSILON = 1e-9
_MAX_DRAWN = 50_000_000


def to_segment(points: Array, starts: Array, ends: Array) -> Array:
    """Each point's distance to its segment, all as complex numbers."""
    along, offset = ends - starts, points - starts
    squared = along.real**2 + along.imag**2
    share = np.clip((offset * along.conj()).real / np.where(squared > 0, squared, 1), 0, 1)
    return np.asarray(np.abs(offset - share * along))


def runs(lengths: Array) -> tuple[Array, Array]:
    """For runs of these lengths laid end to end: each item's run, and its place in that run."""
    run = np.repeat(np.arange(len(lengths)), lengths)
    return run, np.arange(len(run)) - (np.cumsum(lengths) - lengths).take(run)


def farthest(points: Array, firsts: Array, lasts: Array) -> tuple[Array, Array]:
    """For each stretch with interior points: the first of those farthest from its chord, and how far."""
    lengths = lasts - firsts - 1
    stretch, place = runs(lengths)
    inner, begins = firsts.take(stretch) + 1 + place, np.cumsum(lengths) - lengths
    distances = to_segment(
        points.take(inner), points.take(firsts).take(stretch), points.take(lasts).take(stretch)
    )
    greatest = np.maximum.reduceat(distances, begins)
    candidates = np.where(distances >= greatest.take(stretch) - EPSILON, inner, len(points))
    return np.minimum.reduceat(candidates, begins), greatest


def deviations(points: Array, kept: Array) -> Array:
    """Each point's distance to the segment between the kept points on either side of it."""
    index = np.arange(len(points))
    before = np.maximum.accumulate(np.where(kept, index, 0))
    after = np.minimum.accumulate(np.where(kept, index, len(points))[::-1])[::-1]
    return to_segment(points, points.take(before), points.take(after))


def draw_segments(canvas: Array, starts: Array, ends: Array) -> None:
    """Set the pixels of Bresenham's lines between integer points, as far as they lie on the canvas."""
    spans = np.abs(ends - starts).max(axis=1)
    if spans.sum(dtype=np.int64) > _MAX_DRAWN:
        raise MorpholabError("The curves reach too far beyond the picture to draw. Move their points closer.")
    segment, step = runs((spans + 1).astype(np.intp))
    span = np.maximum(spans, 1).take(segment)[:, None]
    pixels = starts[segment] + (2 * (ends - starts)[segment] * step[:, None] + span) // (2 * span)
    canvas[tuple(pixels[((pixels >= 0) & (pixels < canvas.shape)).all(axis=1)].T)] = True


def fill_even_odd(shape: tuple[int, ...], starts: Array, ends: Array) -> Array:
    """The pixels with an odd number of the edges, between integer points, to their left."""
    top, bottom = (np.clip(pick(starts[:, 0], ends[:, 0]), 0, shape[0]) for pick in (np.minimum, np.maximum))
    edge, step = runs((bottom - top).astype(np.intp))
    row, (r0, c0), (r1, c1) = top.take(edge) + step, starts[edge].T, ends[edge].T
    column = np.clip(c0 + (row - r0) * (c1 - c0) // (r1 - r0) + 1, 0, shape[1])
    flips = np.zeros((shape[0], shape[1] + 1), dtype=np.uint8)
    np.bitwise_xor.at(flips, (row, column), 1)
    return np.asarray(np.bitwise_xor.accumulate(flips, axis=1)[:, :-1] > 0)
