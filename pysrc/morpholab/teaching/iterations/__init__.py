"""Iterative operations, state by state. Each module tells the states of one kind of algorithm."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from morpholab.core.messages import MorpholabError
from morpholab.core.registry import Operation, find_operation
from morpholab.teaching.iterations import curves, filters, growing, hough, levels, thinning  # noqa: F401
from morpholab.teaching.iterations.state import ITERATIONS, State

__all__ = ["State", "is_iterative", "iterate", "states_of"]


def iterate(operation: str, /, *pictures: Any, **params: Any) -> Iterator[State]:
    """The states that an iterative operation goes through, each computed when it is asked for.

    The arguments are the operation's own: its pictures (or curves) in order, and the rest by name. The last
    state's `image` is its result; for a measurement, the last `value` is.

    >>> for state in iterate("spur", grid("11111"), cycles=2):
    ...     print(grid_text(state.image), state.caption)
    11111 The picture as the step reads it.
    01110 Cycle 1, pass 1. Pixels deleted: 2.
    00100 Cycle 2, pass 1. Pixels deleted: 2.
    00100 Stopped, as asked. Cycles: 2.
    """
    entry = find_operation(operation)
    given, params = entry.bind(pictures, params)
    entry.apply(given, params)  # so that a mistake is raised here, and as the operation words it
    if not is_iterative(entry, params):
        raise MorpholabError(
            "With these parameters {operation} works in one go, so it has no states. Call it directly.",
            operation=entry.id,
        )
    return iter(states_of(entry, given, params))


def is_iterative(entry: Operation, params: Mapping[str, Any]) -> bool:
    return entry.id in ITERATIONS and ITERATIONS[entry.id].applies(entry.check_params(params))


def states_of(entry: Operation, pictures: Mapping[str, Any], params: Mapping[str, Any]) -> Iterable[State]:
    """For arguments that the operation is known to accept."""
    return ITERATIONS[entry.id].states(**entry.check_pictures(pictures), **entry.check_params(params))
