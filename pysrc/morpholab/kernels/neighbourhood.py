"""Rules on a pixel's 3 × 3 neighbourhood, as look-up tables of its 512 patterns."""

from collections.abc import Callable
from functools import cache, lru_cache
from typing import NamedTuple, TypeAlias

import numpy as np

from morpholab.core.element import Element
from morpholab.core.images import Array

RING = [(0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0), (1, 1)]
"""The neighbours by chain code: east, then anticlockwise."""


def bit_of(row: int, column: int) -> int:
    """The bit of a pattern that holds the pixel at this offset."""
    return 1 << (3 * (row + 1) + column + 1)


class Window(NamedTuple):
    """A neighbourhood, 1 being object. `window[k]` is the neighbour in direction k."""

    e: int
    ne: int
    n: int
    nw: int
    w: int
    sw: int
    s: int
    se: int
    centre: int

    def at(self, direction: int) -> int:
        return self[direction % 8]

    @property
    def neighbours(self) -> int:
        return sum(self[:8])

    @property
    def crossings(self) -> int:
        """How often background turns into object, once round the ring."""
        return sum(self.at(k) < self.at(k + 1) for k in range(8))

    @property
    def connectivity(self) -> int:
        """Yokoi's number. It is 1 exactly where deleting the centre changes no object and no hole."""
        return sum(not self.at(k) and bool(self.at(k + 1) or self.at(k + 2)) for k in (0, 2, 4, 6))

    @property
    def links(self) -> list[int]:
        """The directions of the neighbours, except corners that a side neighbour already leads to."""
        return [k for k in range(8) if self[k] and not (k % 2 and (self.at(k - 1) or self.at(k + 1)))]


Rule: TypeAlias = Callable[[Window], int]

_PATTERNS = np.arange(512, dtype=np.uint16)


@cache
def windows() -> list[Window]:
    """The neighbourhood of each pattern."""
    bits = [bit_of(*offset) for offset in (*RING, (0, 0))]
    return [Window(*(int(code & bit > 0) for bit in bits)) for code in range(512)]


@lru_cache(maxsize=64)
def table_of(rule: Rule) -> Array:
    return np.array([rule(p) for p in windows()], np.uint8)


def table_of_template(template: Element) -> Array:
    """The patterns that a template, reaching at most one cell from its origin, matches."""
    hits, misses = (
        sum(bit_of(row, column) for row, column in (np.argwhere(cells) - template.origin).tolist())
        for cells in (template.members, template.misses)
    )
    return np.asarray(_PATTERNS & (hits | misses) == hits)


def patterns(image: Array, outside: bool = False) -> Array:
    padded = np.pad(image, 1, constant_values=outside).view(np.uint8)
    rows = (padded[:, :-2] + 2 * padded[:, 1:-1] + 4 * padded[:, 2:]).astype(np.uint16)
    return np.asarray(rows[:-2] + 8 * rows[1:-1] + 64 * rows[2:])


def look_up(image: Array, rule: Rule) -> Array:
    """The rule's value (uint8) at every pixel."""
    return table_of(rule).take(patterns(image))


def where(image: Array, rule: Rule) -> Array:
    """The pixels at which the rule holds."""
    return (table_of(rule) > 0).take(patterns(image))


def link_bits(p: Window) -> int:
    """A rule: bit k is set where an object pixel has a link in direction k."""
    return p.centre * sum(1 << direction for direction in p.links)
