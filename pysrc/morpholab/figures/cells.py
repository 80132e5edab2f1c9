"""Deciding which cells of a grid are object."""

from dataclasses import dataclass, field, replace

import numpy as np

from morpholab.core.images import Array
from morpholab.core.messages import Message
from morpholab.figures.lattice import Lattice
from morpholab.figures.marks import is_hatching, is_ring, kinds_of, marked_cells

_SAMPLES = 24
_LUMA = np.array([0.3, 0.59, 0.11], dtype=np.float32)


@dataclass
class Reading:
    lattice: Lattice
    cells: Array
    origin: tuple[int, int] | None = None
    notes: list[Message] = field(default_factory=list)
    refusal: Message | None = None
    """Why this grid is not a binary picture."""
    quality: float = 1
    """From 0 to 1: how well the drawn lines bear the lattice out."""


def _insides(picture: Array, lattice: Lattice) -> Array:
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


def _distance(colours: Array, other: Array) -> Array:
    """Brightness counts more than hue, which JPEG smears."""
    difference = colours - other
    return np.asarray(np.maximum(np.abs(difference @ _LUMA), np.abs(difference).max(axis=-1) / 2))


def _shades(flat: Array) -> Array:
    """A number for each cell, the same for the same shading. The commonest is 0."""
    tolerance = max(7.0, 0.15 * float(_distance(flat, flat[(flat @ _LUMA).argmax()]).max()))
    shades = np.full(len(flat), -1)
    while (left := np.flatnonzero(shades < 0)).size:
        some = flat[left[:: len(left) // 64 + 1]]
        are_near = _distance(flat[left], some[:, None]) <= tolerance
        centre = flat[left[are_near[are_near.sum(axis=1).argmax()]]].mean(axis=0)
        distances = _distance(flat[left], centre)
        shades[left[distances <= max(1.3 * tolerance, distances.min())]] = shades.max() + 1
    return shades


def _drawn_share(lattice: Lattice, cells: Array) -> float:
    """The share of these cells' sides that are drawn; 0 if some row or column lacks most of them."""
    drawn = wanted = 0
    for sides, chosen in (lattice.horizontal, cells), (lattice.vertical, cells.T):
        beside = np.pad(chosen, ((1, 0), (0, 0))) | np.pad(chosen, ((0, 1), (0, 0)))
        drawn, wanted = drawn + int((sides & beside).sum()), wanted + int(beside.sum())
        for axis in 0, 1:
            if ((beside & ~sides).sum(axis) > np.maximum(beside.sum(axis) / 2, 1)).any():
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


def _colours(insides: Array) -> tuple[Array, Array]:
    """Each cell's colour, taken near its sides where marks seldom are, and the light that falls on it."""
    rows, columns, size = insides.shape[:3]
    is_outer = np.pad(np.zeros((size - 4, size - 4), dtype=np.bool_), 2, constant_values=True)
    colours = np.median(insides[:, :, is_outer], axis=2)
    # With four samples of light to a cell, even a chessboard has neighbours of the same colour.
    halves = (insides @ _LUMA).reshape(rows, columns, 2, size // 2, 2, size // 2)
    quarters = halves.transpose(0, 2, 1, 4, 3, 5).reshape(2 * rows, 2 * columns, -1)
    is_plain = (quarters.std(axis=2) < 8).reshape(rows, 2, columns, 2).all(axis=(1, 3))
    light = _light(np.where(is_plain.repeat(2, axis=0).repeat(2, axis=1), quarters.mean(axis=2), np.nan))
    return colours, light.reshape(rows, 2, columns, 2).mean(axis=(1, 3))


def read_cells(picture: Array, lattice: Lattice) -> Reading | None:
    """What the cells hold; None if the lattice is not a drawn grid."""
    insides = _insides(picture, lattice)
    seen, light = _colours(insides)
    colours = (seen + 20) / light[..., None] - 20
    strength = _distance(insides, seen[:, :, None, None]) / light[..., None, None]
    is_marked = marked_cells(strength, float(np.ptp(colours @ _LUMA)))
    is_hatched = is_marked & (lattice.pitch >= 12 and is_hatching(strength[is_marked]))

    # A mark may fill its cell, so the colours of marked cells are left out where they are not needed.
    has_shade = ~is_marked if 1 < is_marked.sum() < is_marked.size else ~is_hatched
    shades = np.full(is_marked.shape, -1)
    if has_shade.any():
        shades[has_shade] = _shades(colours[has_shade])
    count = shades.max() + 1
    # Shading may hide the lines, so it is enough that the cells of one shade have all their sides.
    groups = [shades == shade for shade in range(count)]
    least = 1 if count == 2 and is_marked.sum() <= 1 else shades.size / 4
    drawn = max(_drawn_share(lattice, cells) for cells in [shades > -2, *groups] if cells.sum() >= least)
    is_bare = drawn < 0.88
    if is_bare and not (count == 2 and not is_marked.any() and _is_outlined(lattice, shades)):
        return None

    paper = _paper(picture, lattice)
    palette = [colours[cells].mean(axis=0) for cells in groups]
    reading = Reading(
        lattice, (shades != (_background(palette, paper) if palette else 0)) & (has_shade | is_hatched)
    )
    reading.quality = lattice.trust * max(drawn, 0.88) * (0.8 + 0.2 * lattice.drawn)
    reading.quality *= 0.9 if is_hatched.any() else 1
    if is_bare:
        reading.notes.append(Message("The grid has no lines. Check the number of rows and columns."))
    if count > 4:
        reading.refusal = Message(
            "The cells have many shades, so this is not a binary picture. Type its values."
        )
    elif count > 2:
        reading.notes.append(Message("The cells have several colours. Every shaded cell is taken as object."))
    if count > 1:
        _note_doubt(reading, colours, paper)
    elif not is_hatched.any() and is_marked.sum() <= 1:
        around = np.full(3, 255) if paper is None else paper
        reading.cells[:] = _distance(np.percentile(seen, 60, axis=(0, 1)), around) > 12
        # One dot among pale cells is a picture of one pixel, unless the grid is a small structuring element.
        reading.cells &= not is_marked.any() or max(shades.shape) <= 7
    if (is_marked := is_marked & ~is_hatched).any():
        _read_marks(reading, is_marked, strength)
    if reading.cells.all() or not reading.cells.any():
        reading.notes.append(Message("All cells look the same. Check whether they are object or background."))
    if reading.refusal and (inner := _without_headings(lattice, is_marked)):
        inside = read_cells(picture, inner)
        if inside and not inside.refusal:
            inside.notes.append(Message("The row and column numbers were left out."))
            return inside
    # Print has short strokes in both directions, but it is no grid of numbers.
    is_plain_grid = lattice.drawn > 0.9 and lattice.pitch > (12 if min(shades.shape) > 1 else 24)
    return reading if is_plain_grid or not reading.refusal else None


def _without_headings(lattice: Lattice, is_marked: Array) -> Lattice | None:
    """The lattice without a first row or column that is full of marks, if the other cells are not."""
    top, left = int(is_marked[0].mean() >= 0.6), int(is_marked[:, 0].mean() >= 0.6)
    if not (top or left) or min(is_marked.shape) < 3 or is_marked[top:, left:].mean() > 0.8:
        return None
    horizontal, vertical = lattice.horizontal[top:, left:], lattice.vertical[left:, top:]
    return replace(
        lattice, ys=lattice.ys[top:], xs=lattice.xs[left:], horizontal=horizontal, vertical=vertical
    )


def _note_doubt(reading: Reading, colours: Array, paper: Array | None) -> None:
    """There is no doubt when the background cells are as white as the paper, and the most."""
    objects, background = (colours[cells].mean(axis=0) @ _LUMA for cells in (reading.cells, ~reading.cells))
    is_mostly_black = objects < 60 and reading.cells.mean() > 0.5
    if objects > background:
        reading.notes.append(
            Message("The light cells are taken as object. Invert the result if that is wrong.")
        )
    elif is_mostly_black or (paper is not None and paper @ _LUMA < 100):
        reading.notes.append(
            Message("The dark cells are taken as object. Invert the result if that is wrong.")
        )


def _read_marks(reading: Reading, is_marked: Array, strength: Array) -> None:
    """Add the marked cells to the shaded ones."""
    is_shaded, marks = reading.cells, strength[is_marked]
    if len(marks) == 1 and is_shaded.any():
        row, column = np.argwhere(is_marked)[0].tolist()
        reading.origin = row, column
        reading.notes.append(Message("One cell has a mark. It is taken as the origin."))
        return
    kinds = kinds_of(marks, 0.9 if is_marked.all() else 0.85)
    is_zero = np.zeros_like(is_marked)
    rings = [kind for kind in (0, 1) if (kinds == kind).any() and is_ring(marks[kinds == kind][0])]
    if kinds.max() == 1 and len(rings) == 1 and is_marked.all():
        is_zero[is_marked] = kinds == rings[0]
        reading.cells = ~is_zero
        reading.notes.append(
            Message("The cells hold two symbols. 0 or ○ is taken as background, and the other as object.")
        )
    elif kinds.max() > 0:
        reading.refusal = Message("The cells hold numbers or different symbols. Type them instead.")
    else:
        reading.cells = is_shaded | is_marked
        if (is_shaded & ~is_marked).any():
            reading.notes.append(Message("Both the shaded cells and the marked cells are taken as object."))
