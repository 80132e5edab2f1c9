"""Going to any state of an iteration, within a bound in bytes.

A generator runs only forwards. The reel keeps what each of its states changed, which can be done and undone,
so a step either way costs one state, and a thousand thin layers cost little more than one picture. Past the
bound the oldest changes are forgotten, and going back to them runs the generator again.
"""

from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from morpholab.core.images import Array
from morpholab.teaching.iterations.state import Indexed, State

CAPACITY = 128_000_000
_STATE_BYTES = 2000
"""Charged to every state, for its caption and the like."""


class Frame(NamedTuple):
    number: int
    state: State
    previous: Array | None
    """The picture that the state's changes are from."""


class _Change(NamedTuple):
    where: Array | None
    """Flat indices; None if `old` and `new` are whole pictures."""
    old: Array
    new: Array

    @classmethod
    def between(cls, old: Array, new: Array) -> "_Change":
        if (old.shape, old.dtype) == (new.shape, new.dtype):
            where = np.flatnonzero(old != new).astype(np.int32)
            if len(where) * (2 + new.itemsize) <= new.nbytes:
                return cls(where, old.take(where), new.take(where))
        return cls(None, old, new)

    def applied(self, canvas: Array, values: Array) -> Array:
        if self.where is None:
            return values.copy()
        canvas.put(self.where, values)
        return canvas


class _Entry(NamedTuple):
    state: State
    """Without its picture."""
    change: _Change
    size: int


class Reel:
    """`known` states have been found so far, and `total` is their number once the last is among them.

    `is_late` lets a caller cut long work short. Asking again goes on from there.
    """

    def __init__(self, start: Callable[[], Iterable[State]], capacity: int = CAPACITY) -> None:
        self._start, self._capacity = start, capacity
        states = start()
        self._direct = lru_cache(maxsize=3)(states.at) if isinstance(states, Indexed) else None
        self.total = states.count if isinstance(states, Indexed) else None
        self.known = self.total or 0
        self._rewind(states)

    def _rewind(self, states: Iterable[State]) -> None:
        self._source, self._entries, self.size = iter(states), deque[_Entry](), 0
        self._first, self._at = 0, -1
        self._canvas = self._tip = np.empty(0)

    @property
    def _end(self) -> int:
        return self._first + len(self._entries)

    @property
    def can_scout(self) -> bool:
        return self.total is None and self.size < self._capacity // 2

    def scout(self, is_late: Callable[[], bool]) -> None:
        """Look for the end, as long as that costs none of the states kept."""
        while self.can_scout and self._extend() and not is_late():
            pass

    def seek(self, number: int, is_late: Callable[[], bool] = lambda: False) -> Frame:
        """That state; or the last, if there are fewer; or the nearest reached, if it gets late."""
        number = max(0, number if self.total is None else min(number, self.total - 1))
        if self._direct:
            state = self._direct(number)
            return Frame(number, state, self._direct(number - 1).image if number else None)
        if number < self._first:
            self._rewind(self._start())
        while self._end <= number and self._extend():
            self._forget()
            if is_late():
                break
        self._move(min(number, self._end - 1))
        state, change, _ = self._entries[self._at - self._first]
        previous = change.applied(self._canvas.copy(), change.old) if self._at else None
        return Frame(self._at, replace(state, image=self._canvas.copy()), previous)

    def _extend(self) -> bool:
        try:
            state = next(self._source, None)
        except BaseException:  # or the broken generator would pass for a finished one
            self._rewind(self._start())
            raise
        if state is None:
            self.total = self._end
            return False
        image = np.asarray(state.image)
        change, self._tip = _Change.between(self._tip, image), image
        votes, earlier = _votes_of(state), _votes_of(self._entries[-1].state) if self._entries else None
        arrays = (*change, state.points, None if votes is earlier else votes)
        size = _STATE_BYTES + sum(array.nbytes for array in arrays if array is not None)
        self._entries.append(_Entry(replace(state, image=None), change, size))
        self.size, self.known = self.size + size, max(self.known, self._end)
        return True

    def _forget(self) -> None:
        while self.size > self._capacity and len(self._entries) > 1:
            self._move(max(self._at, self._first + 1))
            self.size -= self._entries.popleft().size
            self._first += 1

    def _move(self, number: int) -> None:
        while self._at < number:
            self._at += 1
            change = self._entries[self._at - self._first].change
            self._canvas = change.applied(self._canvas, change.new)
        while self._at > number:
            change = self._entries[self._at - self._first].change
            self._canvas = change.applied(self._canvas, change.old)
            self._at -= 1


def _votes_of(state: State) -> Array | None:
    return state.accumulator.votes if state.accumulator else None
