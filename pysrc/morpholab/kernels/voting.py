"""Counting the votes of a Hough transform."""

from collections.abc import Iterator

import numpy as np

from morpholab.core.images import Array
from morpholab.core.limits import check_padded_size


def linear_votes(x: Array, y: Array, weights: Array) -> tuple[Array, int]:
    """For each pair (a, b) of `weights`, a row that counts the values of round(a·x + b·y); and the least."""
    corners = np.array([(u, v) for u in (x.min(), x.max()) for v in (y.min(), y.max())]) @ weights.T
    least = int(np.floor(corners.min()))
    size = int(np.ceil(corners.max())) - least + 1
    check_padded_size(len(weights), size)
    return cast_votes(x, y, weights, least, size), least


def cast_votes(x: Array, y: Array, weights: Array, least: int, size: int) -> Array:
    """The same, in `size` columns from the value `least` on."""
    votes = np.empty((len(weights), size), dtype=np.int32)
    for row, (a, b) in zip(votes, weights.tolist(), strict=True):
        values = a * x
        values += b * y
        values += 0.5 + 1e-9 - least  # the nudge keeps a half, such as cos 60°, a half on every machine
        row[:] = np.bincount(values.astype(np.intp), minlength=size)
    return votes


def ring_votes(voters: Array, radii: range) -> Iterator[tuple[Array, int]]:
    """For each radius: how many voters lie on the digital circle round each pixel, and how many could.

    That is a sum of shifted pictures. Bytes are added eight at a time as 64-bit words, so there is a copy of
    the picture for each of the eight alignments, and the sum is emptied before a byte can overflow.
    """
    margin, (height, width) = radii[-1], voters.shape
    check_padded_size(height + 2 * margin, width + 2 * margin)
    pitch = -(-(width + margin) // 8) * 8
    flat = np.pad(voters, ((margin + 1, margin + 2), (0, pitch - width))).view(np.uint8).ravel()
    aligned = [flat[shift : shift - 8].copy().view(np.uint64) for shift in range(8)]
    offsets = np.argwhere(np.ones((2 * margin + 1,) * 2)) - margin
    distances, words = np.floor(np.hypot(*offsets.T) + 0.5), height * pitch // 8
    for radius in radii:
        starts = ((offsets[distances == radius] + (margin + 1, 0)) @ (pitch, 1)).tolist()
        votes = np.zeros((height, width), dtype=np.uint16)
        for batch in range(0, len(starts), 255):
            total = np.zeros(words, dtype=np.uint64)
            for start in starts[batch : batch + 255]:
                total += aligned[start % 8][start // 8 : start // 8 + words]
            votes += total.view(np.uint8).reshape(height, pitch)[:, :width]
        yield votes, len(starts)
