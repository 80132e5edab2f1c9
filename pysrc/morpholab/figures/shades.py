"""The colours of a grid's cells, with uneven light taken out."""

import numpy as np

from morpholab.core.images import Array
from morpholab.figures.lattice import Lattice

LUMA = np.array([0.3, 0.59, 0.11], dtype=np.float32)
_SAMPLES = 24
"""The most samples along a cell's side."""


def insides_of(picture: Array, lattice: Lattice) -> Array:
    """The inside of every cell at one size, by (row, column, y, x, channel)."""

    def resampled(values: Array, lines: Array) -> Array:
        sizes = np.diff(lines)[:, None]
        inset = np.minimum(np.maximum(sizes / 10, lattice.rim + 1.5), 0.3 * sizes)
        places = lines[:-1, None] + inset + (sizes - 2 * inset) * np.linspace(0, 1, samples) - 0.5
        # A large cell takes the mean of several pixels, or a thin stroke could fall between the samples.
        spread = max(2, round(float(sizes.mean()) / samples))
        offsets = (np.arange(spread) + 0.5) / spread - 0.5
        step = np.maximum((sizes - 2 * inset) / samples, 1)
        parts = (
            (places + offset * step).round().astype(np.intp).clip(0, len(values) - 1) for offset in offsets
        )
        return np.asarray(sum(values[part.ravel()].astype(np.float32) for part in parts) / spread)

    samples = 2 * int(np.clip(lattice.pitch, 12, _SAMPLES) / 2)
    small = resampled(resampled(picture, lattice.ys).swapaxes(0, 1), lattice.xs)
    return small.reshape(len(lattice.xs) - 1, samples, -1, samples, 3).transpose(2, 0, 3, 1, 4)


def _light(brightness: Array) -> Array:
    """The uneven light on a photograph: a smooth surface that fits the small steps between neighbours."""
    y, x = np.indices(brightness.shape) / max(brightness.shape) - 0.5
    terms = np.dstack([y**i * x**j for i in range(4) for j in range(4 - i)])
    values = np.dstack([terms, np.log(brightness + 20)])
    steps = np.concatenate([np.diff(values, axis=axis).reshape(-1, values.shape[2]) for axis in (0, 1)])
    slopes, rises = steps[:, :-1], steps[:, -1]
    fit = np.zeros(terms.shape[2])
    for limit in np.clip(0.4 * np.abs(np.nan_to_num(rises)).max(), 0.04, 0.1) * np.array([1, 0.6, 0.4]):
        small = slopes[is_small := np.abs(rises - slopes @ fit) < limit]
        fit = np.linalg.solve(small.T @ small + 1e-4 * np.eye(len(fit)), small.T @ rises[is_small])
    surface = terms @ fit
    return np.asarray(np.exp(surface - surface.max()))


def distance(colours: Array, other: Array) -> Array:
    """Brightness counts more than hue, which JPEG smears."""
    difference = colours - other
    return np.asarray(np.maximum(np.abs(difference @ LUMA), np.abs(difference).max(axis=-1) / 2))


def shades_of(flat: Array) -> Array:
    """A number for each cell, the same for the same shading. The commonest is 0."""
    tolerance = max(7.0, 0.15 * float(distance(flat, flat[(flat @ LUMA).argmax()]).max()))
    shades = np.full(len(flat), -1)
    while (left := np.flatnonzero(shades < 0)).size:
        some = flat[left[:: len(left) // 64 + 1]]
        are_near = distance(flat[left], some[:, None]) <= tolerance
        centre = flat[left[are_near[are_near.sum(axis=1).argmax()]]].mean(axis=0)
        distances = distance(flat[left], centre)
        shades[left[distances <= max(1.3 * tolerance, distances.min())]] = shades.max() + 1
    return shades


def background_of(colours: list[Array], paper: Array | None) -> int:
    """Which shade is background: the lightest, except on a dark slide."""
    brightness = np.array(colours) @ LUMA
    if paper is None:
        is_dark_slide = brightness.min() < 70 and brightness.max() < 215
    else:
        is_dark_slide = paper @ LUMA < 100 and brightness.min() < paper @ LUMA + 50
    if is_dark_slide and paper is not None:
        return int(distance(np.array(colours), paper).argmin())
    return int(brightness.argmin() if is_dark_slide else brightness.argmax())


def paper_of(picture: Array, lattice: Lattice) -> Array | None:
    """The colour just outside the grid; None after a tight crop."""
    top, bottom = lattice.ys[[0, -1]].astype(np.intp)
    left, right = lattice.xs[[0, -1]].astype(np.intp)
    away = int(lattice.rim) + 3
    strips = [picture[y, left:right] for y in (top - away, bottom + away) if 0 <= y < picture.shape[0]]
    strips += [picture[top:bottom, x] for x in (left - away, right + away) if 0 <= x < picture.shape[1]]
    return np.percentile(np.concatenate(strips), 60, axis=0) if strips else None


def colours_of(insides: Array) -> tuple[Array, Array]:
    """Each cell's colour, taken near its sides where marks seldom are, and the light that falls on it."""
    rows, columns, size = insides.shape[:3]
    is_outer = np.pad(np.zeros((size - 4, size - 4), dtype=np.bool_), 2, constant_values=True)
    colours = np.median(insides[:, :, is_outer], axis=2)
    # With four samples of light to a cell, even a chessboard has neighbours of the same colour.
    halves = (insides @ LUMA).reshape(rows, columns, 2, size // 2, 2, size // 2)
    quarters = halves.transpose(0, 2, 1, 4, 3, 5).reshape(2 * rows, 2 * columns, -1)
    is_plain = (quarters.std(axis=2) < 8).reshape(rows, 2, columns, 2).all(axis=(1, 3))
    light = _light(np.where(is_plain.repeat(2, axis=0).repeat(2, axis=1), quarters.mean(axis=2), np.nan))
    return colours, light.reshape(rows, 2, columns, 2).mean(axis=(1, 3))
