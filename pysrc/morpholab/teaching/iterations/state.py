"""One state of an iteration, and the table of the operations that have states."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, NamedTuple, TypeAlias, TypeVar

import numpy as np

from morpholab.core.accumulator import Accumulator
from morpholab.core.curves import Curve
from morpholab.core.element import Element
from morpholab.core.images import Array
from morpholab.core.messages import Message
from morpholab.io.display import Scale


class Backdrop(NamedTuple):
    """Pixels that are shown in grey wherever the state has nothing, such as a mask."""

    pixels: Array
    name: Message


@dataclass(frozen=True, eq=False)
class State:
    """What an algorithm has reached. `image`, `caption` and `value` are public; the player draws the rest."""

    image: Array | None
    """None where the algorithm reads only curves."""
    caption: Message
    value: Any = None
    """A measuring operation's count, table or curves so far."""
    _: KW_ONLY
    rule: Message | None = None
    template: Element | None = None
    is_new_picture: bool = False
    """Whether the picture is a new one, and so has no changes from the state before."""
    scale: Scale | None = None
    """Where the picture's own would change from state to state."""
    backdrop: Backdrop | None = None
    guide: Sequence[Curve] = ()
    """The curve being worked on."""
    focus: Sequence[Curve] = ()
    """The lines that this state tests."""
    points: Array | None = None
    """The places that the caption speaks of."""
    accumulator: Accumulator | None = None
    trail: Sequence[Curve] = ()
    """The accumulator's cells that have just had a vote."""

    def __repr__(self) -> str:
        return f"<State: {self.caption}>"


@dataclass(frozen=True)
class IndexedStates:
    """States of which any can be had without those before it."""

    count: int
    at: Callable[[int], State]

    def __iter__(self) -> Iterator[State]:
        return map(self.at, range(self.count))


class Iteration(NamedTuple):
    states: Callable[..., Iterable[State]]
    """Takes the operation's checked arguments by name. A generator never changes a picture that it gave."""
    applies: Callable[[Mapping[str, Any]], bool]


States: TypeAlias = Iterator[State]
F = TypeVar("F", bound=Callable[..., Iterable[State]])

ITERATIONS: dict[str, Iteration] = {}
START = Message("The picture as the step reads it.")


def iteration(id: str, *, when: Callable[[Mapping[str, Any]], bool] = lambda _: True) -> Callable[[F], F]:
    """Register the states of the operation with that id. `when` sees its parameters."""

    def register(function: F) -> F:
        ITERATIONS[id] = Iteration(function, when)
        return function

    return register


def changed_pixels(before: Array, after: Array) -> Array:
    """The pixels that differ, in any channel. Undefined equals undefined."""
    found = before != after
    if after.dtype.kind == "f":
        found &= ~(np.isnan(before) & np.isnan(after))
    return np.asarray(found if found.ndim == 2 else found.any(axis=2))


def count_changed(before: Array, after: Array) -> int:
    return int(np.count_nonzero(changed_pixels(before, after)))
