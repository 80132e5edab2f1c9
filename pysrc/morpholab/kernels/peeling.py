"""Deleting pixels pass after pass, looking only at those that can still change.

Each pixel's 3 × 3 pattern is kept up to date, along with a list of the pixels whose pattern some pass would
delete. A pass therefore costs in proportion to the layer that it peels, not to the picture.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, count

import numpy as np

from morpholab.core.images import Array
from morpholab.core.messages import progress
from morpholab.kernels.circuits import Bits
from morpholab.kernels.neighbourhood import RING, bit_of, patterns

_CENTRE = bit_of(0, 0)
_LISTED = 512
"""Set beside the pattern of a pixel that is on the list, or must never get onto it."""
_PATTERNS = np.arange(512)
_EARLIER = [(-1, -1), (-1, 0), (-1, 1), (0, -1)]
_CYCLES_IN_BITS = 16
"""Enough for print and line drawings. For thicker objects the list is worth setting up."""


class Pass:
    """Deletes at once every object pixel whose pattern is in `table`."""

    def __init__(self, table: Array) -> None:
        self.deletes = (table > 0) & (_PATTERNS & _CENTRE > 0)
        self.considers = self.deletes

    def choose(self, pixels: Array, codes: Array, width: int) -> Array:
        return np.asarray(pixels[self.deletes.take(codes)])


class RasterPass(Pass):
    """Lists the pixels with background on one side, then deletes in raster order, seeing each deletion."""

    def __init__(self, table: Array, side: int) -> None:
        super().__init__(table)
        bits = [bit_of(*offset) for offset in _EARLIER]
        losses = [sum(lost) for size in range(5) for lost in combinations(bits, size)]
        could_go = np.any([self.deletes[_PATTERNS & ~lost] for lost in losses], axis=0)
        self.considers = could_go & (_PATTERNS & bit_of(*RING[side]) == 0)

    def choose(self, pixels: Array, codes: Array, width: int) -> Array:
        listed = np.flatnonzero(self.considers.take(codes))
        listed = listed[np.argsort(pixels[listed])]
        earlier = [(row * width + column, bit_of(row, column)) for row, column in _EARLIER]
        deletes, gone = self.deletes.tolist(), set[int]()
        for pixel, code in zip(pixels[listed].tolist(), codes[listed].tolist(), strict=True):
            for step, bit in earlier:
                if pixel + step in gone:
                    code ^= bit
            if deletes[code]:
                gone.add(pixel)
        return np.fromiter(gone, dtype=pixels.dtype, count=len(gone))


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

    def states(self, cycles: int | None = None) -> Iterator[tuple[int, int]]:
        """Run pass by pass, giving each one's cycle and number, until a whole cycle deletes nothing."""
        total = 0
        for cycle in count(1) if cycles is None else range(1, cycles + 1):
            before = total
            for number, one in enumerate(self._passes, start=1):
                total += self._run(one)
                yield cycle, number
            if total == before:
                return
            progress("Cycle {cycle}: {count} pixels deleted", cycle=cycle, count=total)

    def result(self, cycles: int | None = None) -> Array:
        for _ in self.states(cycles):
            pass
        return self.image

    def _run(self, one: Pass) -> int:
        codes, width = self._codes, self._grid.shape[1]
        current = codes.take(self._listed) ^ _LISTED
        stays = self._is_new.take(current)
        codes[self._listed[~stays]] ^= _LISTED
        lists = [self._listed[stays]]
        deleted = one.choose(lists[0], current[stays], width)
        if len(deleted):
            codes[deleted] ^= _CENTRE
            for row, column in RING:
                neighbours = deleted + (row * width + column)
                changed = codes.take(neighbours) ^ bit_of(-row, -column)
                is_new = self._is_new.take(changed)
                codes[neighbours] = changed | is_new * np.uint16(_LISTED)
                lists.append(neighbours[is_new])
        self._listed = np.concatenate(lists)
        return len(deleted)


def peeled(image: Array, passes: Sequence[Pass], cycles: int | None) -> Array:
    """`Peeling(image, passes).result(cycles)`, with the first cycles run on bits."""
    if any(isinstance(one, RasterPass) for one in passes):
        return Peeling(image, passes).result(cycles)
    bits = Bits(image)
    for cycle in range(_CYCLES_IN_BITS):
        if cycle == cycles or not sum(bits.delete(one.deletes, len(passes)) for one in passes):
            return bits.image
    return Peeling(bits.image, passes).result(None if cycles is None else cycles - _CYCLES_IN_BITS)
