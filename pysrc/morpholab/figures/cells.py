"""Deciding which cells of a grid are object."""

from dataclasses import dataclass, field, replace

import numpy as np

from morpholab.core.images import Array
from morpholab.core.messages import Message
from morpholab.figures.lattice import Lattice
from morpholab.figures.marks import are_dots, is_hatching, is_ring, kinds_of, marked_cells
from morpholab.figures.shades import (
    LUMA,
    background_of,
    colours_of,
    distance,
    insides_of,
    paper_of,
    shades_of,
)

_ROUGHEST = 6
"""The most that the inside of a plain cell varies, in grey levels. More is a photograph of something else."""


@dataclass
class Reading:
    lattice: Lattice
    cells: Array
    origin: tuple[int, int] | None = None
    notes: list[Message] = field(default_factory=list)
    refusal: Message | None = None
    """Why this grid is not a binary picture."""
    quality: float = 1
    """From 0 to 1: how well the drawn lines agree with the lattice."""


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


def read_cells(picture: Array, lattice: Lattice) -> Reading | None:
    """What the cells hold; None if the lattice is not a drawn grid."""
    insides = insides_of(picture, lattice)
    seen, light = colours_of(insides)
    colours = (seen + 20) / light[..., None] - 20
    strength = distance(insides, seen[:, :, None, None]) / light[..., None, None]
    is_marked = marked_cells(strength, float(np.ptp(colours @ LUMA)))
    if (~is_marked).any() and np.median(strength[~is_marked].mean(axis=(1, 2))) > _ROUGHEST:
        return None
    is_hatched = is_marked & (lattice.pitch >= 12 and is_hatching(strength[is_marked]))

    # A mark may fill its cell, so the colours of marked cells are left out where they are not needed.
    has_shade = ~is_marked if 1 < is_marked.sum() < is_marked.size else ~is_hatched
    shades = np.full(is_marked.shape, -1)
    if has_shade.any():
        shades[has_shade] = shades_of(colours[has_shade])
    count = shades.max() + 1
    if count > 2 and shades.size < 6:
        return None
    # Shading may hide the lines, so it is enough that the cells of one shade have all their sides.
    groups = [shades == shade for shade in range(count)]
    least = 1 if count == 2 and is_marked.sum() <= 1 else shades.size / 4
    drawn = max(_drawn_share(lattice, cells) for cells in [shades > -2, *groups] if cells.sum() >= least)
    # Any picture has some corner that looks like a few cells, so a very small grid must be complete.
    if shades.size < 6 and (
        drawn < 1 or (min(shades.shape) == 2 and (lattice.drawn < 1 or lattice.pitch < 18))
    ):
        return None
    is_bare = drawn < 0.88
    if is_bare and not (count == 2 and not is_marked.any() and _is_outlined(lattice, shades)):
        return None

    paper = paper_of(picture, lattice)
    palette = [colours[cells].mean(axis=0) for cells in groups]
    reading = Reading(
        lattice, (shades != (background_of(palette, paper) if palette else 0)) & (has_shade | is_hatched)
    )
    reading.quality = lattice.trust * max(drawn, 0.88) * (0.8 + 0.2 * lattice.drawn)
    reading.quality *= 0.75 if is_hatched.all() else 0.9 if is_hatched.any() else 1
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
        reading.cells[:] = distance(np.percentile(seen, 60, axis=(0, 1)), around) > 12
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
    is_plain_grid = (
        lattice.drawn > 0.9 and lattice.pitch > 12
        if min(shades.shape) > 1
        else lattice.drawn == 1 and lattice.pitch > 24
    )
    return reading if is_plain_grid or not reading.refusal else None


def _without_headings(lattice: Lattice, is_marked: Array) -> Lattice | None:
    """The lattice without a first row or column that is full of marks, if the other cells are not."""
    top, left = int(is_marked[0].mean() >= 0.75), int(is_marked[:, 0].mean() >= 0.75)
    if not (top or left) or min(is_marked.shape) < 4 or is_marked[top:, left:].mean() > 0.8:
        return None
    horizontal, vertical = lattice.horizontal[top:, left:], lattice.vertical[left:, top:]
    return replace(
        lattice, ys=lattice.ys[top:], xs=lattice.xs[left:], horizontal=horizontal, vertical=vertical
    )


def _note_doubt(reading: Reading, colours: Array, paper: Array | None) -> None:
    """There is no doubt when the background cells are as white as the paper, and the most."""
    objects, background = (colours[cells].mean(axis=0) @ LUMA for cells in (reading.cells, ~reading.cells))
    is_mostly_black = objects < 60 and reading.cells.mean() > 0.5
    if objects > background:
        reading.notes.append(
            Message("The light cells are taken as object. Invert the result if that is wrong.")
        )
    elif is_mostly_black or (paper is not None and paper @ LUMA < 100):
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
    # Marks of a few pixels change with their place on the pixel grid.
    if is_marked.all():
        kinds = kinds_of(marks, 0.4)
    elif reading.lattice.pitch < 24:  # marks of a few pixels change with their place on the pixel grid
        kinds = np.zeros(len(marks), dtype=np.intp) if are_dots(marks) else kinds_of(marks, 0.6)
    else:
        kinds = kinds_of(marks, 0.5)
    is_zero = np.zeros_like(is_marked)
    rings = [kind for kind in (0, 1) if (kinds == kind).any() and is_ring(marks[kinds == kind].mean(axis=0))]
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
