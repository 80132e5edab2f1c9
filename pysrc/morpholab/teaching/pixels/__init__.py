"""Explain the value of one pixel. Each module computes one kind of operation from its definition."""

from collections.abc import Mapping
from numbers import Integral
from typing import Any

import numpy as np

from morpholab.core.images import Array, check_same_size
from morpholab.core.messages import Message, MorpholabError, collect_notes, quoted
from morpholab.core.registry import Operation, find_operation
from morpholab.teaching.formatting import number, place
from morpholab.teaching.pixels import (  # noqa: F401
    distances,
    morphology,
    neighbour_rules,
    point_operations,
    rank_filters,
    skeletons,
    thinning,
    weighted_sums,
)
from morpholab.teaching.pixels.context import EXPLAINERS, MIXING_CHANNELS, Call, PixelContext
from morpholab.teaching.pixels.explanation import Explanation, Pixel, Stage
from morpholab.teaching.pixels.history import history

__all__ = ["Explanation", "explain", "explanation_of"]


def explain(operation: str, image: Any, pixel: Pixel, /, *pictures: Any, **params: Any) -> Explanation:
    """Compute one pixel of an operation's result, and explain each stage.

    Parameters
    ----------
    operation : str
        The name of the operation, such as 'erosion'.
    image : array_like
        The operation's first picture.
    pixel : (int, int)
        The (row, column) of the pixel in the result.
    *pictures : array_like
        The operation's other pictures, if it takes more than one.
    **params
        The operation's parameters.

    Returns
    -------
    Explanation
        Its `value` is the pixel's value. Print it to read the stages.

    See Also
    --------
    iterate : The states of an iterative operation.

    Examples
    --------
    >>> import numpy as np
    >>> import morpholab as ml
    >>> why = ml.explain("erosion", np.uint8([[5, 2, 7, 9]]), (0, 2), element="111")
    >>> why.value
    2
    >>> print(why)
    The pixel at (0, 2) becomes 2.
    <BLANKLINE>
    Erosion at (0, 2)
      Picture:
        2 7 9
      The result is the smallest value under the structuring element, found at (0, 1).
      min(2, 7, 9) = 2
    """
    entry = find_operation(operation)
    try:
        return explanation_of(entry, *entry.bind((image, *pictures), params), pixel)
    except MorpholabError as error:
        error.operation = entry.id
        raise


def explanation_of(
    entry: Operation,
    pictures: Mapping[str, Any],
    params: Mapping[str, Any],
    pixel: Pixel,
    result: Array | None = None,
) -> Explanation:
    """Explain a pixel. For an operation without an explainer, pass `result` to avoid running it again."""
    call = Call(entry, entry.check_pictures(pictures), entry.check_params(params))
    if entry.measures:
        heading = Message("This step measures the picture. It does not change any pixel.")
        return Explanation(heading, None, False, (Stage(Message(entry.title), (Message(entry.summary),)),))
    stages: list[Stage] = []
    with collect_notes(), np.errstate(all="ignore"):  # the step itself reports these notes
        if entry.id in EXPLAINERS:
            pixel, values = _work_out(call, pixel, stages)
        else:
            result = call.result() if result is None else result
            pixel = _checked_pixel(pixel, result.shape)
            values = history(call, result, pixel, stages)
    numbers = [one if isinstance(one, bool) or not float(one).is_integer() else int(one) for one in values]
    heading = Message(
        "The pixel at {place} becomes {value}.", place=place(pixel), value=", ".join(map(number, numbers))
    )
    value = numbers[0] if len(numbers) == 1 else tuple(numbers)
    return Explanation(heading, value, entry.id in EXPLAINERS, tuple(stages))


def _work_out(call: Call, pixel: Pixel, stages: list[Stage]) -> tuple[Pixel, list[Any]]:
    (first, image), *others = call.pictures.items()
    pixel = _checked_pixel(pixel, image.shape)
    given = [one for one in call.pictures.values() if one is not None]
    for other in given:
        check_same_size(image, other)
    # Run the operation on a small corner, so that it raises its own errors for bad input.
    corners = {name: one if one is None else one[:2, :2] for name, one in [(first, image), *others]}
    is_binary = Call(call.operation, corners, call.params).result().dtype == np.bool_
    explainer, arguments = EXPLAINERS[call.operation.id], {**dict(others), **call.params}
    if call.operation.id in MIXING_CHANNELS or all(one.ndim == 2 for one in given):
        contexts = [PixelContext(call, image, pixel, stages)]
    else:
        contexts = [
            PixelContext(call, image[..., k] if image.ndim == 3 else image, pixel, stages, k)
            for k in range(3)
        ]
    return pixel, [(bool if is_binary else float)(explainer(context, **arguments)) for context in contexts]


def _checked_pixel(pixel: object, shape: tuple[int, ...]) -> Pixel:
    match pixel.tolist() if isinstance(pixel, np.ndarray) else pixel:
        case (Integral() as row, Integral() as column) if (
            0 <= int(row) < shape[0] and 0 <= int(column) < shape[1]
        ):
            return int(row), int(column)
    raise MorpholabError(
        "There is no pixel {pixel}. Give a row from 0 to {rows} and a column from 0 to {columns}.",
        pixel=quoted(pixel),
        rows=shape[0] - 1,
        columns=shape[1] - 1,
    )
