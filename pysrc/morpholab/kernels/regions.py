"""A label picture as runs along its rows, which take far less room than its pixels."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from morpholab.core.images import Array
from morpholab.core.strips import strips
from morpholab.kernels.tables import looked_up
from morpholab.kernels.twins import WHOLE_CODES, c, contiguous, primitive


class Runs(NamedTuple):
    """Each stretch of one label in a row, in raster order."""

    names: Array
    """The labels in use, ascending."""
    owner: Array
    """The place of each run's label in `names`."""
    row: Array
    first: Array
    length: Array

    def total(self, weights: Array | None = None) -> Array:
        """For each label, the sum over its runs."""
        return np.bincount(self.owner, weights, minlength=len(self.names))


@primitive
def stretches(image: Array) -> tuple[Array, Array, Array]:
    """The row, first column and length of each run of one value other than 0, as int32."""
    is_new = np.ones(image.shape, dtype=np.bool_)
    np.not_equal(image[:, 1:], image[:, :-1], out=is_new[:, 1:])
    starts = np.flatnonzero(is_new).astype(np.int32)
    is_object, lengths = image.ravel()[starts] != 0, np.diff(starts, append=np.int32(image.size))
    row, first = np.divmod(starts[is_object], image.shape[1])
    return row, first, lengths[is_object]


@stretches.twin
def _stretches(image: Array) -> Any:
    image = image.view(np.uint8) if image.dtype == np.bool_ else image
    if image.dtype not in (np.uint8, np.int32):
        return NotImplemented
    picture = contiguous(image), WHOLE_CODES[image.dtype], *image.shape
    runs = np.empty((3, c.find_runs(*picture, None, 0)), dtype=np.int32)
    row, first, length = runs[:, : c.find_runs(*picture, runs, runs.shape[1])]
    return row, first, length


def runs_of(labels: Array) -> Runs:
    row, first, length = stretches(labels)
    return Runs(*_numbered(looked_up(labels.ravel(), row * labels.shape[1] + first)), row, first, length)


def _numbered(labels: Array) -> tuple[Array, Array]:
    """The labels that occur, and each entry's position among them; without a sort where they are dense."""
    if labels.min(initial=0) < 0 or labels.max(initial=0) > len(labels):
        names, index = np.unique(labels, return_inverse=True)
        return names, index
    occurs = np.bincount(labels) > 0
    return np.flatnonzero(occurs), looked_up(np.cumsum(occurs) - 1, labels)


def owners_by_strip(labels: Array, runs: Runs) -> Iterator[tuple[slice, Array, Array]]:
    """For each strip: its rows, where its object pixels are, and the owner of each of those."""
    for rows in strips(*labels.shape):
        part = slice(*np.searchsorted(runs.row, np.array([rows.start, rows.stop], runs.row.dtype)))
        yield rows, labels[rows] != 0, np.repeat(runs.owner[part], runs.length[part])


@primitive
def exits(labels: Array, runs: Runs) -> tuple[Array, Array]:
    """For each label: how many steps east or north leave it, and how many north-east or north-west."""
    counts = np.zeros((3, len(runs.names)))
    for rows, inside, owner in owners_by_strip(labels, runs):
        here = labels[rows]
        over = np.pad(labels[max(rows.start - 1, 0) : rows.stop - 1], ((int(rows.start == 0), 0), (1, 1)))
        for shift, count in enumerate(counts):
            leaves = (over[:, shift : shift + here.shape[1]] != here)[inside]
            np.add.at(count, owner[leaves], 1.0)
    return runs.total() + counts[1], counts[0] + counts[2]


@exits.twin
def _exits(labels: Array, runs: Runs) -> Any:
    if labels.dtype != np.int32:
        return NotImplemented
    sides, corners = np.zeros((2, len(runs.names)))
    c.count_exits(contiguous(labels), labels.shape[1], *_for_loop(runs), sides, corners)
    return sides, corners


@primitive
def boxes(runs: Runs) -> Array:
    """Four rows of int32: each label's top, left, bottom and right."""
    found = np.empty((4, len(runs.names)), dtype=np.int32)
    for side, places in enumerate((runs.row, runs.first, runs.row, runs.first + runs.length - 1)):
        found[side, runs.owner] = places
        (np.minimum if side < 2 else np.maximum).at(found[side], runs.owner, places)
    return found


@boxes.twin
def _boxes(runs: Runs) -> Array:
    found = np.empty((len(runs.names), 4), dtype=np.int32)
    found[:] = 2**31 - 1, 2**31 - 1, 0, 0
    c.find_boxes(*_for_loop(runs), found)
    return found.T


@primitive
def moments(runs: Runs) -> Array:
    """Five rows: each label's area, its centroid's row and column, and the means of 2xy and x² − y² about it.

    x runs to the right and y upwards.
    """
    lengths = runs.length.astype(np.float64)
    area, middles = runs.total(lengths), runs.first + (lengths - 1) / 2

    def mean(of_runs: Array) -> Array:
        return np.asarray(runs.total(lengths * of_runs) / area)

    row, column = mean(runs.row), mean(middles)
    y, x = row.take(runs.owner) - runs.row, middles - column.take(runs.owner)
    return np.stack([area, row, column, mean(2 * y * x), mean(x**2 + (lengths**2 - 1) / 12 - y**2)])


@moments.twin
def _moments(runs: Runs) -> Array:
    found = np.zeros((len(runs.names), 5))
    c.find_moments(*_for_loop(runs), found, len(found))
    return found.T


def _for_loop(runs: Runs) -> tuple[Array | int, ...]:
    columns = runs.row, runs.first, runs.length, runs.owner
    return *(contiguous(one, np.int32) for one in columns), len(runs.row)


def sums(values: Array, labels: Array, runs: Runs) -> Array:
    """For each channel and label, the sum of the values under it."""
    found = np.zeros((np.atleast_3d(values).shape[2], len(runs.names)))
    for rows, inside, owner in owners_by_strip(labels, runs):
        for total, channel in zip(found, np.atleast_3d(values[rows])[inside].T, strict=True):
            np.add.at(total, owner, channel.astype(np.float64))
    return found


def without_small(labels: Array, area: int) -> Array:
    """The labels that have at least `area` pixels."""
    runs = runs_of(labels)
    return keep_labels(labels, runs.names[runs.total(runs.length) >= area])


def keep_labels(labels: Array, names: Array) -> Array:
    return np.asarray(labels * np.isin(labels, names))
