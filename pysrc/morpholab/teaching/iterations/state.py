"""One state of an iteration, and the registry of the operations that have states."""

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
    """Pixels, such as a mask, that are drawn in grey where the state's own picture is empty."""

    pixels: Array
    name: Message


@dataclass(frozen=True, eq=False)
class State:
    """One state of an algorithm. `image`, `caption` and `value` are public; the rest is for the player."""

    image: Array | None
    """None if the algorithm's input is curves and not a picture."""
    caption: Message
    value: Any = None
    """For a measuring operation: the count, table or curves found so far."""
    _: KW_ONLY
    rule: Message | None = None
    template: Element | None = None
    is_new_picture: bool = False
    """True if the picture is unrelated to the previous state's, so no changes are highlighted."""
    scale: Scale | None = None
    """A fixed display scale, for pictures whose automatic scale would change from state to state."""
    backdrop: Backdrop | None = None
    guide: Sequence[Curve] = ()
    """The curve being worked on."""
    focus: Sequence[Curve] = ()
    """The lines that this state tests."""
    points: Array | None = None
    """The pixels that the caption mentions."""
    accumulator: Accumulator | None = None
    trail: Sequence[Curve] = ()
    """The accumulator's cells that have just received a vote."""

    def __repr__(self) -> str:
        return f"<State: {self.caption}>"


@dataclass(frozen=True)
class IndexedStates:
    """States that can be computed by index, in any order."""

    count: int
    at: Callable[[int], State]

    def __iter__(self) -> Iterator[State]:
        return map(self.at, range(self.count))


class Iteration(NamedTuple):
    states: Callable[..., Iterable[State]]
    """Takes the operation's checked arguments by name. It must not change a picture that it has yielded."""
    applies: Callable[[Mapping[str, Any]], bool]


States: TypeAlias = Iterator[State]
F = TypeVar("F", bound=Callable[..., Iterable[State]])

ITERATIONS: dict[str, Iteration] = {}
START = Message("The input of this step.")


def iteration(id: str, *, when: Callable[[Mapping[str, Any]], bool] = lambda _: True) -> Callable[[F], F]:
    """Register the states of an operation. `when` says for which parameters it is iterative."""

    def register(function: F) -> F:
        ITERATIONS[id] = Iteration(function, when)
        return function

    return register


def changed_pixels(before: Array, after: Array) -> Array:
    """The pixels that differ in any channel. Two NaNs count as equal."""
    found = before != after
    if after.dtype.kind == "f":
        found &= ~(np.isnan(before) & np.isnan(after))
    return np.asarray(found if found.ndim == 2 else found.any(axis=2))


def count_changed(before: Array, after: Array) -> int:
    return int(np.count_nonzero(changed_pixels(before, after)))
