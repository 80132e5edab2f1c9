"""A rule on the 3 × 3 neighbourhood, worked out for 64 pixels at a time.

The rule's table becomes a decision diagram: each gate asks about one neighbour and chooses between two
earlier gates. Equal gates are shared, which leaves a few dozen, each a handful of bitwise operations.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from morpholab.core.images import Array
from morpholab.kernels.bits import packed_rows
from morpholab.kernels.neighbourhood import RING, bit_of

_WORDS_AT_ONCE = 8192
_OFFSETS = ((0, 0), *RING)
_NEVER, _ALWAYS = 0, 1


class _Gate(NamedTuple):
    offset: tuple[int, int]
    if_clear: int
    if_set: int


@lru_cache(maxsize=64)
def _gates(table: bytes) -> list[_Gate]:
    """They are numbered from 2, and the last is the rule. Empty if the rule never holds."""
    numbers: dict[_Gate, int] = {}

    def build(depth: int, pattern: int) -> int:
        if depth == len(_OFFSETS):
            return table[pattern]
        offset = _OFFSETS[depth]
        gate = _Gate(offset, build(depth + 1, pattern), build(depth + 1, pattern | bit_of(*offset)))
        return gate.if_set if gate.if_set == gate.if_clear else numbers.setdefault(gate, len(numbers) + 2)

    build(0, 0)
    return list(numbers)


class Bits:
    """A binary picture being thinned, row after row, with background between the rows and at both ends."""

    def __init__(self, image: Array) -> None:
        self._width, self._pitch = image.shape[1], image.shape[1] // 64 + 1
        self._bytes = np.zeros((len(image) + 4, 8 * self._pitch), dtype=np.uint8)
        self._bytes[2:-2] = packed_rows(image, 8 * self._pitch)
        self._words = self._bytes.view("<u8").reshape(-1)
        self._passes, self._last_stirred = 0, np.zeros(len(self._words), dtype=np.int32)

    @property
    def image(self) -> Array:
        return np.unpackbits(self._bytes[2:-2], axis=1, count=self._width, bitorder="little").view(np.bool_)

    def delete(self, table: Array, period: int) -> bool:
        """Delete at once the object pixels whose patterns `table` lists, and say if there were any.

        The same table was last used `period` passes ago, so only words near a later change are looked at.
        """
        self._passes += 1
        places = np.flatnonzero((self._last_stirred >= self._passes - period) & (self._words != 0))
        if not (len(places) and (gates := _gates(table.tobytes()))):
            return False
        starts = range(0, len(places), _WORDS_AT_ONCE)
        gone = np.concatenate([self._holds(gates, places[at : at + _WORDS_AT_ONCE]) for at in starts])
        self._words[places] ^= gone
        # The words to the left and right notice only a change in the pixel beside them.
        for step, changes in (-1, gone << 63), (0, gone), (1, gone >> 63):
            stirred = places[changes != 0] + step
            for row in (-self._pitch, 0, self._pitch):
                self._last_stirred[stirred + row] = self._passes
        return bool(gone.any())

    def _holds(self, gates: list[_Gate], places: Array) -> Array:
        neighbours: dict[tuple[int, int], Array] = {}
        for row in (-1, 0, 1):
            before, own, after = (
                self._words.take(places + (row * self._pitch + step)) for step in (-1, 0, 1)
            )
            neighbours |= {
                (row, -1): own << 1 | before >> 63,
                (row, 0): own,
                (row, 1): own >> 1 | after << 63,
            }
        values: list[Array] = [np.zeros(1, np.uint64), ~np.zeros(1, np.uint64)]
        for offset, if_clear, if_set in gates:
            asked = neighbours[offset]
            if if_clear == _NEVER:
                values.append(asked if if_set == _ALWAYS else asked & values[if_set])
            elif if_set == _NEVER:
                values.append(~asked & values[if_clear])
            else:
                values.append(values[if_clear] ^ (asked & (values[if_clear] ^ values[if_set])))
        return values[-1]
