"""The dots, crosses, hatching and digits inside cells."""

import numpy as np

from morpholab.core.images import Array

_SIDE = 12
"""Marks are compared at this many pixels square."""
_MOST_KINDS = 5


def is_hatching(ink: Array) -> Array:
    """For each cell's ink: whether it reaches the middle of all four sides and is spread over the cell."""
    band = max(1, ink.shape[1] // 8)
    sides = ink[:, :band], ink[:, -band:], ink[:, :, :band], ink[:, :, -band:]
    return np.asarray(np.all([side.any(axis=(1, 2)) for side in sides], axis=0))


def _shape(strength: Array) -> Array:
    """A mark, moved to the middle and blurred, so that its exact place does not count."""
    weights = (strength - strength.max() / 4).clip(0)
    size = len(weights)
    blurs = []
    for profile in weights.sum(axis=1), weights.sum(axis=0):
        centre = profile @ np.arange(size) / profile.sum()
        places = centre + np.linspace(-size / 2, size / 2, _SIDE)
        blurs.append(np.exp(-(((np.arange(size) - places[:, None]) * _SIDE / size) ** 2)))
    shape = (blurs[0] @ weights @ blurs[1].T).ravel()
    return np.asarray(shape / np.linalg.norm(shape))


def kinds_of(marks: Array, likeness: float) -> Array:
    """A number for each mark, the same for those that look alike. The commonest kind is 0."""
    shapes = np.array([_shape(mark) for mark in marks])
    are_alike = shapes @ shapes.T > likeness
    kinds = np.full(len(marks), _MOST_KINDS)
    for kind in range(_MOST_KINDS):
        is_left = kinds == _MOST_KINDS
        typical = (are_alike[:, is_left].sum(axis=1) * is_left).argmax()
        kinds[is_left & are_alike[typical]] = kind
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
