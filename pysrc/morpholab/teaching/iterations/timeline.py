"""Random access to the states of an iteration, within a memory limit.

A generator runs only forwards, so the timeline stores the pixels that each state changed. A change can be
applied or undone, so moving one state in either direction is cheap. A thousand thin layers take little more
memory than one picture. Above the limit the oldest changes are dropped, and going back to them runs the
generator again.
"""

from collections import deque
from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from morpholab.core.images import Array
from morpholab.teaching.iterations.state import IndexedStates, State

CAPACITY = 128_000_000
_STATE_BYTES = 2000
"""The estimated size of a state without its arrays."""


class Frame(NamedTuple):
    number: int
    state: State
    previous: Array | None
    """The picture of the previous state."""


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

    def apply(self, image: Array, values: Array) -> Array:
        if self.where is None:
            return values.copy()
        image.put(self.where, values)
        return image


class _Entry(NamedTuple):
    state: State
    """The state without its picture."""
    change: _Change
    size: int


class Timeline:
    """The states of one iteration. `known` counts those found so far; `total` is None until the last.

    A method that takes `time_is_up` stops early when that returns True. Call it again to continue.
    """

    def __init__(self, start: Callable[[], Iterable[State]], capacity: int = CAPACITY) -> None:
        self._start, self._capacity = start, capacity
        states = start()
        self._state_at = lru_cache(maxsize=3)(states.at) if isinstance(states, IndexedStates) else None
        self.total = states.count if isinstance(states, IndexedStates) else None
        self.known = self.total or 0
        self._rewind(states)

    def _rewind(self, states: Iterable[State]) -> None:
        self._source, self._entries, self.size = iter(states), deque[_Entry](), 0
        self._first, self._position = 0, -1
        self._image = self._newest_image = np.empty(0)

    @property
    def _end(self) -> int:
        return self._first + len(self._entries)

    @property
    def can_look_ahead(self) -> bool:
        return self.total is None and self.size < self._capacity // 2

    def look_ahead(self, time_is_up: Callable[[], bool]) -> None:
        """Compute more states to find the total, but only while no stored state has to be dropped."""
        while self.can_look_ahead and self._compute_next() and not time_is_up():
            pass

    def seek(self, number: int, time_is_up: Callable[[], bool] = lambda: False) -> Frame:
        """The state with this number, or the last state if there are fewer.

        If the time is up first, return the nearest state reached.
        """
        number = max(0, number if self.total is None else min(number, self.total - 1))
        if self._state_at:
            state = self._state_at(number)
            return Frame(number, state, self._state_at(number - 1).image if number else None)
        if number < self._first:
            self._rewind(self._start())
        while self._end <= number and self._compute_next():
            self._drop_oldest()
            if time_is_up():
                break
        self._move(min(number, self._end - 1))
        state, change, _ = self._entries[self._position - self._first]
        previous = change.apply(self._image.copy(), change.old) if self._position else None
        return Frame(self._position, replace(state, image=self._image.copy()), previous)

    def _compute_next(self) -> bool:
        try:
            state = next(self._source, None)
        except BaseException:  # restart, because a generator that has raised looks finished
            self._rewind(self._start())
            raise
        if state is None:
            self.total = self._end
            return False
        image = np.asarray(state.image)
        change, self._newest_image = _Change.between(self._newest_image, image), image
        votes, earlier = _votes_of(state), _votes_of(self._entries[-1].state) if self._entries else None
        arrays = (*change, state.points, None if votes is earlier else votes)
        size = _STATE_BYTES + sum(array.nbytes for array in arrays if array is not None)
        self._entries.append(_Entry(replace(state, image=None), change, size))
        self.size, self.known = self.size + size, max(self.known, self._end)
        return True

    def _drop_oldest(self) -> None:
        while self.size > self._capacity and len(self._entries) > 1:
            self._move(max(self._position, self._first + 1))
            self.size -= self._entries.popleft().size
            self._first += 1

    def _move(self, number: int) -> None:
        while self._position < number:
            self._position += 1
            change = self._entries[self._position - self._first].change
            self._image = change.apply(self._image, change.new)
        while self._position > number:
            change = self._entries[self._position - self._first].change
            self._image = change.apply(self._image, change.old)
            self._position -= 1


def _votes_of(state: State) -> Array | None:
    return state.accumulator.votes if state.accumulator else None
