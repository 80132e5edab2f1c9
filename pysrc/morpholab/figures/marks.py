"""The dots, crosses, hatching and digits inside cells."""

import numpy as np

from morpholab.core.images import Array

_SIDE = 16
"""Marks are compared at this many pixels square."""
_MOST_KINDS = 5


def marked_cells(strength: Array, contrast: float) -> Array:
    """Which cells have ink in them.

    `strength` is by (row, column, y, x): how far a point's colour is from its cell's. `contrast` is that of
    the shading, since JPEG's noise grows with it.
    """
    band = strength.shape[2] // 6
    middles = strength[..., band:-band, band:-band]
    peaks = np.sort(middles.reshape(*strength.shape[:2], -1))[..., -3]
    return np.asarray(peaks > max(24, 0.35 * peaks.max(), 0.25 * contrast))


def is_hatching(marks: Array) -> bool:
    """Whether the marks are a pattern: several strokes that cross every side, as dense in each cell."""
    if not len(marks):
        return False
    ink = marks > marks.max(axis=(1, 2), keepdims=True) / 2.5
    band = ink.shape[1] // 6
    inner = slice(band, -band)
    sides = ink[:, :band, inner], ink[:, -band:, inner], ink[:, inner, :band], ink[:, inner, -band:]
    ends = slice(2 * band), slice(-2 * band, None)
    corners = [ink[:, rows, columns] for rows in ends for columns in ends]
    crosses_sides = np.all([part.any(axis=(1, 2)) for part in (*sides, *corners)], axis=0)
    changes = np.maximum(*(np.diff(ink, axis=axis).sum(axis=(1, 2)) for axis in (1, 2))) / ink.shape[1]
    density = marks.mean(axis=(1, 2))
    is_even = np.abs(density / np.median(density) - 1) < 0.4
    return bool((crosses_sides & (changes > 2.2) & is_even).mean() > 0.8)


def are_dots(marks: Array) -> bool:
    """Whether each mark is a solid spot in the middle of its cell."""
    third = marks.shape[1] // 3
    middles = marks[:, third:-third, third:-third].mean(axis=(1, 2))
    return bool((middles > 0.55 * np.median(marks.max(axis=(1, 2)))).all())


def _shape(strength: Array) -> Array:
    """A mark, moved to the middle and blurred, so that its exact place does not count."""
    size = len(strength)
    fade = np.sin(np.pi * (np.arange(size) + 0.5) / size).clip(max=0.6)  # a grid line may reach into the cell
    weights = strength * np.outer(fade, fade)
    weights = (weights - weights.max() / 4).clip(0)
    blurs = []
    for profile in weights.sum(axis=1), weights.sum(axis=0):
        centre = profile @ np.arange(size) / profile.sum()
        places = centre + np.linspace(-size / 2, size / 2, _SIDE)
        blurs.append(np.exp(-(((np.arange(size) - places[:, None]) * _SIDE / size) ** 2)))
    shape = (blurs[0] @ weights @ blurs[1].T).ravel()
    return np.asarray(shape / np.sort(shape)[-8:].mean())


def kinds_of(marks: Array, tolerance: float) -> Array:
    """A number for each mark, the same for those that look alike. The commonest kind is 0.

    The largest difference counts, not the mean: 0 and 8 differ in one short stroke.
    """
    shapes = np.array([_shape(mark) for mark in marks], dtype=np.float32)
    kinds = np.full(len(marks), _MOST_KINDS)
    for kind in range(_MOST_KINDS):
        if not (left := np.flatnonzero(kinds == _MOST_KINDS)).size:
            break
        some = shapes[left[:: len(left) // 8 + 1], None]
        are_alike = np.abs(shapes[left] - some).max(axis=2) < tolerance
        typical = shapes[left[are_alike[are_alike.sum(axis=1).argmax()]]].mean(axis=0)
        kinds[left[np.abs(shapes[left] - typical).max(axis=1) < tolerance]] = kind
    return kinds


def is_ring(mark: Array) -> bool:
    """Whether a mark is a 0 or a circle: ink on every side of an empty middle."""
    ink = mark > mark.max() / 2.5
    rows, columns = np.nonzero(ink)
    box = ink[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1]
    height, width = box.shape
    y, x = height // 2, width // 2
    hole = box[round(0.3 * height) : round(0.7 * height), x]
    arms = box[:y, x], box[y:, x], box[y, :x], box[y, x:]
    return min(height, width) >= 4 and not hole.any() and all(arm.any() for arm in arms)
