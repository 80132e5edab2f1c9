"""Explain an operation that has no explainer: show its summary, and the pixel's value in each state."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from morpholab.core.images import Array
from morpholab.core.messages import Message
from morpholab.teaching.formatting import number
from morpholab.teaching.iterations.state import ITERATIONS
from morpholab.teaching.pixels.context import Call, PixelContext
from morpholab.teaching.pixels.explanation import Pixel, Stage

_MAX_STATES = 400
_MAX_WORK = 50_000_000
"""The limit on the total number of pixels in the states that are searched."""
_MAX_CHANGES = 8


def history(call: Call, result: Array, pixel: Pixel, stages: list[Stage]) -> list[Any]:
    context = PixelContext(call, result, pixel, stages, name=Message("Result"))
    before = (
        context.picture
        if isinstance(context.picture, np.ndarray) and context.picture.shape == result.shape[:2]
        else None
    )
    shown = [
        one
        for one in (
            before is not None and PixelContext(call, before, pixel, stages),
            result.ndim == 2 and context,
        )
        if one
    ]
    message = Message(call.operation.summary)
    context.add_stage(None, message, grids=tuple(one.square(2, "ignore") for one in shown))
    iteration = ITERATIONS.get(call.operation.id)
    if iteration and iteration.applies(call.params):
        context.add_stage(
            Message("Values during the iteration"), *islice(_changes(call, pixel, result.size), _MAX_CHANGES)
        )
    return list(np.atleast_1d(result[pixel]).tolist())


def _changes(call: Call, pixel: Pixel, size: int) -> Iterator[Message]:
    states = ITERATIONS[call.operation.id].states(**call.pictures, **call.params)
    latest, most = None, min(_MAX_STATES, max(_MAX_WORK // size, 8))
    for index, state in enumerate(states):
        if index == most:
            yield Message("Use the player to see the later states.")
            return
        if state.image is not None:
            value = ", ".join(map(number, np.atleast_1d(state.image[pixel])))
            if value != latest:
                yield Message(
                    "In state {number}, the value is {value}. {caption}",
                    number=index,
                    value=value,
                    caption=state.caption,
                )
            latest = value
