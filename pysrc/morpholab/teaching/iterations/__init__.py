"""Iterative operations, state by state. Each module yields the states of one kind of algorithm."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from morpholab.core.messages import MorpholabError
from morpholab.core.registry import Operation, find_operation
from morpholab.teaching.iterations import curves, filters, growing, hough, levels, thinning  # noqa: F401
from morpholab.teaching.iterations.state import ITERATIONS, State

__all__ = ["State", "is_iterative", "iterate", "states_of"]


def iterate(operation: str, /, *pictures: Any, **params: Any) -> Iterator[State]:
    """Run an iterative operation one state at a time.

    Parameters
    ----------
    operation : str
        The name of the operation, such as 'zhang_suen'.
    *pictures : array_like or Curves
        The operation's pictures or curves, in order.
    **params
        The operation's parameters.

    Returns
    -------
    iterator of State
        Each state is computed only when it is needed. The `image` of the last
        state is the result. For a measurement, its `value` is the result.

    See Also
    --------
    explain : How one pixel of a result is computed.

    Examples
    --------
    >>> import morpholab as ml
    >>> for state in ml.iterate("spur", ml.grid("11111"), cycles=2):
    ...     print(ml.grid_text(state.image), state.caption)
    11111 The input of this step.
    01110 Cycle 1, pass 1. Pixels deleted: 2.
    00100 Cycle 2, pass 1. Pixels deleted: 2.
    00100 Stopped at the limit that you set. Cycles: 2.
    """
    entry = find_operation(operation)
    given, params = entry.bind(pictures, params)
    entry.apply(given, params)  # so that bad arguments raise the operation's own error now
    if not is_iterative(entry, params):
        raise MorpholabError(
            "With these parameters {operation} is not iterative, so it has no states. Call it directly.",
            operation=entry.id,
        )
    return iter(states_of(entry, given, params))


def is_iterative(entry: Operation, params: Mapping[str, Any]) -> bool:
    return entry.id in ITERATIONS and ITERATIONS[entry.id].applies(entry.check_params(params))


def states_of(entry: Operation, pictures: Mapping[str, Any], params: Mapping[str, Any]) -> Iterable[State]:
    """The states of an operation. The caller has already checked that it accepts these arguments."""
    return ITERATIONS[entry.id].states(**entry.check_pictures(pictures), **entry.check_params(params))
