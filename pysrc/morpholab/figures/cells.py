"""Deciding which cells of a grid are object."""

from dataclasses import dataclass, field

import numpy as np

from morpholab.core.images import Array
from morpholab.core.messages import Message
from morpholab.figures.lattice import Lattice
from morpholab.figures.marks import is_hatching, is_ring, kinds_of

_SAMPLES = 24
_LUMA = np.array([0.3, 0.59, 0.11], dtype=np.float32)


@dataclass
class Reading:
    cells: Array
    origin: tuple[int, int] | None = None
    notes: list[Message] = field(default_factory=list)
    refusal: Message | None = None
    """Why this grid is not a binary picture."""


def _insides(picture: Array, lattice: Lattice) -> Array:
    """The inside of every cell at one size, by (row, column, y, x, channel)."""

    def resampled(values: Array, lines: Array) -> Array:
        sizes = np.diff(lines)[:, None]
        inset = np.minimum(np.maximum(sizes / 10, lattice.rim + 1.5), 0.35 * sizes)
        count = int(np.clip(sizes.mean(), 12, _SAMPLES)) if sizes.mean() > 0 else 12
        places = lines[:-1, None] + inset + (sizes - 2 * inset) * np.linspace(0, 1, samples) - 0.5
        # A large cell takes the mean of several pixels, or a thin stroke could fall between the samples.
        spread = max(2, round(float(sizes.mean()) / count))
        offsets = (np.arange(spread) + 0.5) / spread - 0.5
        step = np.maximum((sizes - 2 * inset) / samples, 1)
        parts = ((places + offset * step).round().astype(np.intp).clip(0, len(values) - 1) for offset in offsets)
        return np.asarray(sum(values[part.ravel()].astype(np.float32) for part in parts) / spread)

    samples = int(np.clip(max(np.diff(lattice.ys).mean(), np.diff(lattice.xs).mean()), 12, _SAMPLES))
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
    for limit in np.clip(0.4 * np.abs(rises).max(), 0.045, 0.12) * np.array([1, 0.6, 0.4]):
        small = slopes[is_small := np.abs(rises - slopes @ fit) < limit]
        fit = np.linalg.solve(small.T @ small + 1e-4 * np.eye(len(fit)), small.T @ rises[is_small])
    surface = terms @ fit
    return np.asarray(np.exp(surface - surface.max()))


def _distance(colours: Array, other: Array) -> Array:
    """Brightness counts more than hue, which JPEG smears."""
    difference = colours - other
    return np.asarray(np.maximum(np.abs(difference @ _LUMA), np.abs(difference).max(axis=-1) / 2))


def _shades(colours: Array) -> Array:
    """A number for each cell, the same for the same shading. The commonest is 0."""
    flat = colours.reshape(-1, 3)
    tolerance = max(7.0, 0.15 * float(_distance(flat, flat[(flat @ _LUMA).argmax()]).max()))
    shades = np.full(len(flat), -1)
    while (left := np.flatnonzero(shades < 0)).size:
        some = flat[left[:: len(left) // 64 + 1]]
        are_near = _distance(flat[left], some[:, None]) <= tolerance
        centre = flat[left[are_near[are_near.sum(axis=1).argmax()]]].mean(axis=0)
        distances = _distance(flat[left], centre)
        shades[left[distances <= max(1.3 * tolerance, distances.min())]] = shades.max() + 1
    return shades.reshape(colours.shape[:2])


def _drawn_share(lattice: Lattice, cells: Array) -> float:
    """How many of the sides of these cells are drawn, on the worst grid line or strip or over all."""
    drawn = wanted = 0
    for sides, chosen in (lattice.horizontal, cells), (lattice.vertical, cells.T):
        beside = np.pad(chosen, ((1, 0), (0, 0))) | np.pad(chosen, ((0, 1), (0, 0)))
        drawn, wanted = drawn + int((sides & beside).sum()), wanted + int(beside.sum())
        if ((beside & ~sides).sum(axis=1) > np.maximum(beside.sum(axis=1) / 2, 1)).any():
            return 0
    return drawn / max(wanted, 1)


def _is_outlined(lattice: Lattice, shades: Array) -> bool:
    """Whether a side is drawn wherever the shading changes, in enough places to fix the cells' size."""
    pairs = (lattice.horizontal, shades), (lattice.vertical, shades.T)
    for sides, values in pairs:
        changes = np.diff(values, axis=0) != 0
        if len(values) < 4 or changes.any(axis=1).mean() < 0.6 or sides[1:-1][changes].mean() < 0.95:
            return False
    return True


def _background(colours: list[Array], paper: Array | None) -> int:
    """Which shade is background: the lightest, except on a dark slide."""
    brightness = np.array(colours) @ _LUMA
    if paper is None:
        is_dark_slide = brightness.min() < 70 and brightness.max() < 215
    else:
        is_dark_slide = paper @ _LUMA < 100 and brightness.min() < paper @ _LUMA + 50
    if is_dark_slide and paper is not None:
        return int(_distance(np.array(colours), paper).argmin())
    return int(brightness.argmin() if is_dark_slide else brightness.argmax())


def _paper(picture: Array, lattice: Lattice) -> Array | None:
    """The colour just outside the grid; None after a tight crop."""
    top, bottom = lattice.ys[[0, -1]].astype(np.intp)
    left, right = lattice.xs[[0, -1]].astype(np.intp)
    away = int(lattice.rim) + 3
    strips = [picture[y, left:right] for y in (top - away, bottom + away) if 0 <= y < picture.shape[0]]
    strips += [picture[top:bottom, x] for x in (left - away, right + away) if 0 <= x < picture.shape[1]]
    return np.percentile(np.concatenate(strips), 60, axis=0) if strips else None


def read_cells(picture: Array, lattice: Lattice) -> Reading | None:
    """What the cells hold; None if the lattice is not a drawn grid."""
    insides = _insides(picture, lattice)
    rows, columns, size = insides.shape[:3]
    outer = np.pad(np.zeros((size - 4, size - 4), dtype=np.bool_), 2, constant_values=True)
    colours = np.median(insides[:, :, outer], axis=2)
    strength = _distance(insides, colours[:, :, None, None])
    colours = (colours + 20) / _light(colours @ _LUMA)[..., None] - 20
    peaks = np.sort(strength.reshape(rows, columns, -1))[..., -3]
    is_marked = peaks > max(24, 0.35 * peaks.max())
    ink = strength > peaks[..., None, None] / 2.5
    is_hatched = is_marked & is_hatching(ink.reshape(-1, size, size)).reshape(rows, columns)
    if is_hatched.sum() < is_marked.sum() / 2:
        is_hatched[:] = False

    shades = np.full((rows, columns), -1)
    if not is_hatched.all():
        shades[~is_hatched] = _shades(colours[~is_hatched][None])[0]
    count = shades.max() + 1
    has_lines = any(
        _drawn_share(lattice, chosen) >= 0.88
        for chosen in (shades == shade for shade in range(-1, count))
        if chosen.sum() >= (1 if count <= 2 else chosen.size / 4)
    )
    if not has_lines and not (count == 2 and not is_marked.any() and _is_outlined(lattice, shades)):
        return None if _drawn_share(lattice, shades > -2) < 0.95 else _refused(shades, _GREY_LEVELS)
    if count > 4:
        return _refused(shades, _GREY_LEVELS)

    paper = _paper(picture, lattice)
    palette = [colours[shades == shade].mean(axis=0) for shade in range(count)]
    reading = Reading(shades != (_background(palette, paper) if palette else 0))
    if count > 2:
        reading.notes.append(Message("The cells have several colours. Every shaded cell is taken as object."))
    if count == 1 and not is_hatched.any() and is_marked.sum() <= 1:
        around = np.full(3, 255) if paper is None else paper
        light = np.percentile(insides[:, :, outer], 60, axis=(0, 1, 2))
        reading.cells[:] = _distance(light, around) > 12
    elif count > 1:
        _note_doubt(reading, colours, paper)
    if (is_marked & ~is_hatched).any():
        _read_marks(reading, is_marked & ~is_hatched, strength)
    elif reading.cells.all() or not reading.cells.any():
        reading.notes.append(Message("All cells look the same. Check whether they are object or background."))
    return reading


_GREY_LEVELS = Message("The cells of this grid have many shades, so it is not a binary picture. Type its values.")
_NUMBERS = Message("The cells of this grid hold numbers or different symbols. Type them instead.")


def _refused(shades: Array, reason: Message) -> Reading:
    return Reading(np.zeros(shades.shape, dtype=np.bool_), refusal=reason)


def _note_doubt(reading: Reading, colours: Array, paper: Array | None) -> None:
    """There is no doubt when the background cells are as white as the paper, and the most."""
    objects, background = (colours[cells].mean(axis=0) @ _LUMA for cells in (reading.cells, ~reading.cells))
    is_mostly_black = objects < 60 and reading.cells.mean() > 0.5
    if objects > background:
        reading.notes.append(Message("The light cells are taken as object. Invert the result if that is wrong."))
    elif is_mostly_black or (paper is not None and paper @ _LUMA < 100):
        reading.notes.append(Message("The dark cells are taken as object. Invert the result if that is wrong."))


def _read_marks(reading: Reading, is_marked: Array, strength: Array) -> None:
    """Add the marked cells to the shaded ones."""
    is_shaded, marks = reading.cells, strength[is_marked]
    if len(marks) == 1 and is_shaded.any():
        row, column = np.argwhere(is_marked)[0].tolist()
        reading.origin = row, column
        reading.notes.append(Message("One cell has a mark. It is taken as the origin."))
        return
    kinds = kinds_of(marks, 0.9)
    is_zero = np.zeros_like(is_marked)
    rings = [kind for kind in (0, 1) if (kinds == kind).any() and is_ring(marks[kinds == kind][0])]
    if kinds.max() == 1 and len(rings) == 1 and is_marked.all():
        is_zero[is_marked] = kinds == rings[0]
        reading.cells = ~is_zero
        reading.notes.append(
            Message("The cells hold two symbols. 0 or ○ is taken as background, and the other as object.")
        )
    elif kinds.max() > 0:
        reading.refusal = _NUMBERS
    else:
        reading.cells = is_shaded | is_marked
        if is_shaded.any() and (is_shaded != is_marked).any():
            reading.notes.append(Message("Both the shaded cells and the marked cells are taken as object."))
        elif is_marked.all():
            reading.notes.append(Message("All cells look the same. Check whether they are object or background."))
