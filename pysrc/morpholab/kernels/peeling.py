"""Deleting pixels pass after pass, looking only at those that can still change.

Each pixel's 3 × 3 pattern is kept up to date, along with a list of the pixels whose pattern some pass would
delete. A pass therefore costs in proportion to the layer that it peels, not to the picture.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import count, product
from typing import NamedTuple

import numpy as np

from morpholab.core.images import Array
from morpholab.core.messages import progress
from morpholab.kernels.circuits import Bits
from morpholab.kernels.neighbourhood import RING, Window, bit_of, patterns, windows

_CENTRE = bit_of(0, 0)
_LISTED = 512
"""Set beside the pattern of a pixel that is on the list, or must never get onto it."""
_PATTERNS = np.arange(512)
_EARLIER = [(-1, -1), (-1, 0), (-1, 1), (0, -1)]
_LOSSES = range(16)
"""Every set of the neighbours that come earlier in raster order. They are a pattern's lowest four bits."""
_CYCLES_IN_BITS = 16
"""Enough for print and line drawings. For thicker objects the list is worth setting up."""


class Surroundings(NamedTuple):
    """What a pass may read besides a pixel's own pattern. Pixels are flat indices into `codes`."""

    codes: Array
    width: int
    deleted: list[Array]
    """By each earlier pass of this cycle."""


class Pass:
    """Deletes at once every object pixel whose pattern is in `table`."""

    def __init__(self, table: Array) -> None:
        self.deletes = (table > 0) & (_PATTERNS & _CENTRE > 0)
        self.considers = self.deletes

    def choose(self, pixels: Array, codes: Array, around: Surroundings) -> Array:
        return np.asarray(pixels[self.deletes.take(codes)])


class WidePass(Pass):
    """A parallel pass whose rule also reads the pixel two rows up and the pixel two columns to the right.

    Each of those counts as background unless the pixel between is object.
    """

    def __init__(self, rule: Callable[[Window, int, int], bool]) -> None:
        tables = [[rule(p, up, right) for p in windows()] for up in (0, 1) for right in (0, 1)]
        self._tables = np.array(tables) & (_PATTERNS & _CENTRE > 0)
        super().__init__(self._tables.any(axis=0))

    def choose(self, pixels: Array, codes: Array, around: Surroundings) -> Array:
        up = codes & around.codes.take(pixels - around.width) & bit_of(-1, 0) > 0
        right = codes & around.codes.take(pixels + 1) & bit_of(0, 1) > 0
        return np.asarray(pixels[self._tables[2 * up + right, codes]])


def _in_raster_order(pixels: Array, codes: Array, width: int, deletes: list[bool]) -> Array:
    """The pixels whose code is in `deletes`, once the neighbours deleted before them are cleared from it."""
    order, gone = np.argsort(pixels), set[int]()
    earlier = [(row * width + column, bit_of(row, column)) for row, column in _EARLIER]
    for pixel, code in zip(pixels[order].tolist(), codes[order].tolist(), strict=True):
        for step, bit in earlier:
            if pixel + step in gone:
                code ^= bit
        if deletes[code]:
            gone.add(pixel)
    return np.fromiter(gone, dtype=pixels.dtype, count=len(gone))


class RasterPass(Pass):
    """Lists the pixels with background on one side, then deletes in raster order, seeing each deletion."""

    def __init__(self, table: Array, side: int) -> None:
        super().__init__(table)
        could_go = np.any([self.deletes[_PATTERNS & ~lost] for lost in _LOSSES], axis=0)
        self.considers = could_go & (_PATTERNS & bit_of(*RING[side]) == 0)

    def choose(self, pixels: Array, codes: Array, around: Surroundings) -> Array:
        listed = self.considers.take(codes)
        return _in_raster_order(pixels[listed], codes[listed], around.width, self.deletes.tolist())


class TwoSidedPass(Pass):
    """One raster scan for two opposite sides. A side counts if it was background at the start of the cycle.

    A pixel gets the rule of its first such side. That rule must need an object pixel on the opposite side.
    """

    def __init__(self, rule: Callable[[Window, int], bool], sides: tuple[int, int]) -> None:
        self._sides = {side: RasterPass(np.array([rule(p, side) for p in windows()]), side) for side in sides}
        super().__init__(np.any([one.considers for one in self._sides.values()], axis=0))
        self._by_side = np.concatenate([one.deletes for one in self._sides.values()]).tolist()

    def choose(self, pixels: Array, codes: Array, around: Surroundings) -> Array:
        deleted = np.concatenate([pixels[:0], *around.deleted])
        first, second = (
            one.considers.take(codes)
            & ~np.isin(pixels + RING[side][0] * around.width + RING[side][1], deleted)
            for side, one in self._sides.items()
        )
        listed = first | second
        return _in_raster_order(pixels[listed], (codes + 512 * ~first)[listed], around.width, self._by_side)


class MarkingPass(Pass):
    """A raster scan that marks pixels, and deletes them at its end.

    The rule is given the window at the start of the scan, and the same window without its marked pixels.
    """

    def __init__(self, rule: Callable[[Window, Window], bool]) -> None:
        # A code has 9 bits for the unmarked pixels, and above them the earlier neighbours, marked or not.
        table, window = np.zeros((len(_LOSSES), 512), dtype=np.bool_), windows()
        for code, marked in product(range(512), _LOSSES):
            if code & _CENTRE and code & marked == marked:
                table[code & _LOSSES[-1], code ^ marked] = rule(window[code], window[code ^ marked])
        super().__init__(
            np.any([table[_PATTERNS & _LOSSES[-1], _PATTERNS & ~lost] for lost in _LOSSES], axis=0)
        )
        self._table = table.ravel().tolist()

    def choose(self, pixels: Array, codes: Array, around: Surroundings) -> Array:
        return _in_raster_order(pixels, codes + 512 * (codes & _LOSSES[-1]), around.width, self._table)


class Peeling:
    """A picture being thinned by a cycle of passes. Only pixels in `within` may be deleted."""

    def __init__(
        self, image: Array, passes: Sequence[Pass], *, outside: bool = False, within: Array | None = None
    ) -> None:
        self._passes = passes
        considered = np.any([one.considers for one in passes], axis=0)
        self._is_new = np.concatenate([considered, np.zeros(_LISTED, dtype=np.bool_)])
        codes = patterns(image, outside)
        if within is not None:
            codes[~within] |= _LISTED
        self._grid = np.ascontiguousarray(
            np.pad(codes, 1, constant_values=_LISTED)
        )  # so that this is a view:
        self._codes = self._grid.reshape(-1)
        self._listed = np.flatnonzero(self._is_new.take(self._codes))
        self._codes[self._listed] |= _LISTED

    @property
    def image(self) -> Array:
        return np.asarray(self._grid[1:-1, 1:-1] & _CENTRE > 0)

    def around(self, row: int, column: int) -> Array:
        """A pixel's 3 × 3 window as it is now."""
        return np.asarray(int(self._grid[row + 1, column + 1]) >> np.arange(9) & 1 > 0).reshape(3, 3)

    def widely_around(self, row: int, column: int) -> Array:
        """A pixel's 5 × 5 window as it is now, with background outside the picture."""
        part = self._grid[max(row - 1, 0) : row + 4, max(column - 1, 0) : column + 4] & _CENTRE > 0
        return np.pad(part, ((int(row == 0), 1), (int(column == 0), 1)))[:5, :5]

    def states(self, cycles: int | None = None) -> Iterator[tuple[int, int]]:
        """Run pass by pass, giving each one's cycle and number, until a whole cycle deletes nothing."""
        total = 0
        for cycle in count(1) if cycles is None else range(1, cycles + 1):
            before, around = total, Surroundings(self._codes, self._grid.shape[1], [])
            for number, one in enumerate(self._passes, start=1):
                around.deleted.append(self._run(one, around))
                total += len(around.deleted[-1])
                yield cycle, number
            if total == before:
                return
            progress("Cycle {cycle}: {count} pixels deleted", cycle=cycle, count=total)

    def result(self, cycles: int | None = None) -> Array:
        for _ in self.states(cycles):
            pass
        return self.image

    def _run(self, one: Pass, around: Surroundings) -> Array:
        codes, width, _ = around
        current = codes.take(self._listed) ^ _LISTED
        stays = self._is_new.take(current)
        codes[self._listed[~stays]] ^= _LISTED
        lists = [self._listed[stays]]
        deleted = one.choose(lists[0], current[stays], around)
        if len(deleted):
            codes[deleted] ^= _CENTRE
            for row, column in RING:
                neighbours = deleted + (row * width + column)
                changed = codes.take(neighbours) ^ bit_of(-row, -column)
                is_new = self._is_new.take(changed)
                codes[neighbours] = changed | is_new * np.uint16(_LISTED)
                lists.append(neighbours[is_new])
        self._listed = np.concatenate(lists)
        return deleted


def peeled(image: Array, passes: Sequence[Pass], cycles: int | None) -> Array:
    """`Peeling(image, passes).result(cycles)`, with the first cycles run on bits."""
    if any(type(one) is not Pass for one in passes):
        return Peeling(image, passes).result(cycles)
    bits = Bits(image)
    for cycle in range(_CYCLES_IN_BITS):
        if cycle == cycles or not sum(bits.delete(one.deletes, len(passes)) for one in passes):
            return bits.image
    return Peeling(bits.image, passes).result(None if cycles is None else cycles - _CYCLES_IN_BITS)
