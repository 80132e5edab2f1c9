"""The frame for an exercise whose pictures are all sets of coordinates.

A set lies on the unbounded plane. So the formula is first worked out on a very wide frame, and the frame that
the user sees is the part of it that the results need.
"""

from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from morpholab.core.images import Array
from morpholab.core.messages import MorpholabError, collect_notes
from morpholab.formulas.courses import Course
from morpholab.formulas.givens.given import Given
from morpholab.formulas.givens.reading import read_given
from morpholab.formulas.givens.sets import MARGIN

if TYPE_CHECKING:
    from morpholab.formulas.solution import Solution

_ROOM = 40
"""How far a result may lie beyond the farthest point."""
_MAX_HALF_SIDE = 400


def with_fitted_frame(
    givens: Mapping[str, object],
    pictures: Collection[str],
    course: Course,
    work_out: Callable[[Mapping[str, object]], "Solution"],
) -> Mapping[str, object]:
    """The givens, with a frame for the sets among `pictures` that holds every result of `work_out`."""

    def framed(first: Array, last: Array) -> Mapping[str, object]:
        (top, left), (rows, columns) = first.tolist(), (last - first + 1).tolist()
        placed = {
            name: replace(one, origin=(-top, -left), frame=(rows, columns)) for name, one in sets.items()
        }
        return {**givens, **placed}

    try:
        with collect_notes():
            sets: dict[str, Given] = {}
            for name in filter(givens.__contains__, pictures):
                sets[name] = read_given(givens[name], course)
                if sets[name].kind != "points" or sets[name].frame:
                    return givens
            half = (
                max((int(np.abs(one.offsets()).max(initial=0)) for one in sets.values()), default=0) + _ROOM
            )
            if not sets or half > _MAX_HALF_SIDE:
                return givens
            trial = work_out(framed(np.full(2, -half), np.full(2, half)))
    except MorpholabError:
        return givens  # the real run says what is wrong
    values = [*trial.pictures.values(), *(result.value for result in trial.results)]
    points = np.concatenate([_finite_points(value, 2 * half + 1) for value in values]) - half
    first, last = points.min(axis=0, initial=0), points.max(axis=0, initial=0) + MARGIN
    if any(step.op == "reflect" for step in trial.recipe.steps):  # it turns a picture about its centre
        last = np.maximum(last, -first)
        first = -last
    return framed(first, last)


def _finite_points(value: object, side: int) -> Array:
    """The points of a set, or of its complement if that is the one that stays clear of the frame."""
    if isinstance(value, np.ndarray) and value.shape == (side, side):
        points = np.argwhere(value != value[0, 0])
        if ((points > 0) & (points < side - 1)).all():
            return points
    return np.empty((0, 2), dtype=np.intp)
