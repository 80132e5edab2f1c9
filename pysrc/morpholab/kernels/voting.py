"""Counting the votes of a Hough transform."""

from collections.abc import Iterator

import numpy as np

from morpholab.core.images import Array
from morpholab.core.limits import check_padded_size
from morpholab.kernels.twins import c, check_extent, contiguous, primitive

_HALF = 0.5 + 1e-9
"""The small offset keeps a half, such as cos 60°, a half on every machine."""
_SPARSE = 500
"""With fewer voters than one in so many pixels, it is quicker to visit them than to add pictures."""


def linear_votes(x: Array, y: Array, weights: Array) -> tuple[Array, int]:
    """For each pair (a, b) of `weights`, a row that counts the values of round(a·x + b·y); and the least."""
    xs, ys = ((one.min(), one.max()) if len(one) else (0, 0) for one in (x, y))
    corners = np.array([(u, v) for u in xs for v in ys]) @ weights.T
    least = int(np.floor(corners.min()))
    size = int(np.ceil(corners.max())) - least + 1
    check_padded_size(len(weights), size)
    return cast_votes(x, y, weights, least, size), least


@primitive
def cast_votes(x: Array, y: Array, weights: Array, least: int, size: int) -> Array:
    """The same, in `size` columns from the value `least` on."""
    votes = np.empty((len(weights), size), dtype=np.int32)
    for row, (a, b) in zip(votes, weights.tolist(), strict=True):
        values = a * x
        values += b * y
        values += _HALF - least
        row[:] = np.bincount(values.astype(np.intp), minlength=size)
    return votes


@cast_votes.twin
def _cast_votes(x: Array, y: Array, weights: Array, least: int, size: int) -> Array:
    votes = np.zeros((len(weights), size), dtype=np.int32)
    xs, ys, pairs = (contiguous(one, np.float64) for one in (x, y, weights))
    check_extent(ys, len(xs))
    c.cast_votes(xs, ys, len(xs), pairs, len(pairs), _HALF - least, votes, size)
    return votes


def ring_votes(voters: Array, radii: range, across: int | None = None) -> Iterator[tuple[Array, int]]:
    """For each radius: how many voters lie on the digital circle round each pixel, and how many could.

    With `across`, a voter is the crack between its pixel and the next one along that axis. The ring of cracks
    reaches a little further out, so that a circle that was drawn and then filled keeps its radius.
    """
    margin, (height, width) = radii[-1] + 1, voters.shape
    check_padded_size(height + 2 * margin, width + 2 * margin)
    pitch = width + margin
    flat = np.pad(voters, ((margin + 1, margin + 2), (0, pitch - width))).view(np.uint8).ravel()
    offsets = np.argwhere(np.ones((2 * margin + 1,) * 2)) - margin
    shift, outer = ((0, 0), 0.5) if across is None else (np.eye(2)[across] / 2, 0.625)
    distances = np.sqrt(((offsets + shift) ** 2).sum(axis=1))
    places = np.flatnonzero(flat) if _SPARSE * np.count_nonzero(voters) < voters.size else None
    for radius in radii:
        ring = offsets[(distances >= radius - 0.5) & (distances < radius + outer)]
        starts, size = (ring + np.array([margin + 1, 0])) @ (pitch, 1), height * pitch
        votes = (
            sum_of_slices(flat, starts, size)
            if places is None
            else _by_voter(places, len(flat), starts, size)
        )
        yield votes.reshape(height, pitch)[:, :width], len(starts)


@primitive
def sum_of_slices(flat: Array, starts: Array, size: int) -> Array:
    """The sum, as uint16, of the slices of this size at `starts`. `flat` holds bytes that are 0 or 1."""
    votes = np.zeros(size, dtype=np.uint16)
    for batch in range(0, len(starts), 255):  # as many as a byte can count
        total = np.zeros(size, dtype=np.uint8)
        for start in starts[batch : batch + 255].tolist():
            total += flat[start : start + size]
        votes += total
    return votes


@sum_of_slices.twin
def _sum_of_slices(flat: Array, starts: Array, size: int) -> Array:
    check_extent(flat, starts.max(initial=0) + size)
    votes = np.zeros(size, dtype=np.uint16)
    c.sum_of_slices(contiguous(flat, np.uint8), contiguous(starts, np.int32), len(starts), votes, size)
    return votes


def _by_voter(places: Array, length: int, starts: Array, size: int) -> Array:
    """The same sum, from the few places where the bytes are not 0."""
    spare = length - size
    votes = np.zeros(length + spare, dtype=np.uint16)
    for start in starts.tolist():
        votes[spare - start :][places] += 1
    return votes[spare : spare + size]
