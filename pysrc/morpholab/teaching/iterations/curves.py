"""The states of contour tracing and of curve simplification, one curve after another."""

import bisect
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate, islice
from typing import Any

import numpy as np

from morpholab.core.curves import Curve, Curves, CurvesLike, as_curves
from morpholab.core.images import Array
from morpholab.core.messages import Message
from morpholab.kernels.neighbourhood import RING
from morpholab.kernels.polylines import deviations, to_segment
from morpholab.operations import simplification
from morpholab.operations.contours import trace_contours
from morpholab.operations.mapping import hole_contour
from morpholab.teaching.formatting import number, place
from morpholab.teaching.iterations.state import IndexedStates, State, iteration

CurveStates = Callable[[int], State]
"""Gives the states of one curve by index. A state's value is the part of the curve found so far."""

_SEARCH_RULE = Message(
    "The neighbours are checked clockwise. Direction 0 is east, 2 is north, 4 is west and 6 is south."
)


def _curve_by_curve(
    image: Array | None,
    results: Sequence[Curve],
    counts: Sequence[int],
    states_of_curve: Callable[[int], CurveStates],
) -> IndexedStates:
    """An initial state, then `counts[i]` states for curve i. Each state includes the finished curves."""
    firsts, cached_states = list(accumulate(counts, initial=1)), lru_cache(maxsize=2)(states_of_curve)

    def at(index: int) -> State:
        if not index:
            return State(image, Message("Curves to follow: {count}.", count=len(results)), Curves())
        which = bisect.bisect_right(firsts, index) - 1
        state = cached_states(which)(index - firsts[which])
        return replace(state, image=image, value=Curves([*results[:which], state.value]))

    return IndexedStates(firsts[-1], at)


def _tracing(image: Array, contours: Curves, *, shows_search: bool) -> IndexedStates:
    def states_of_curve(which: int) -> CurveStates:
        contour = contours[which]
        points, size = contour.points, len(contour.points)
        codes = contour.chain_code if shows_search and size > 1 else []

        def at(position: int) -> State:
            here = points[position % size]
            values = {"curve": which + 1, "step": position, "place": place(here)}
            so_far = replace(contour, points=points[: position + 1], closed=position == size)
            if position == 0:
                caption = Message("Contour {curve} starts at {place}.", **values)
            elif position == size:
                caption = Message("Contour {curve} returns to {place} and is now closed.", **values)
            elif codes:
                caption = Message(
                    "Contour {curve}, step {step}: the next object pixel is in direction {code}, at {place}.",
                    code=codes[position - 1],
                    **values,
                )
            else:
                caption = Message("Contour {curve}, step {step}: move to {place}.", **values)
            focus = _checked_neighbours(contour, codes, position - 1) if codes and position else []
            return State(
                None, caption, so_far, rule=_SEARCH_RULE if codes else None, focus=focus, points=here[None]
            )

        return at

    return _curve_by_curve(
        image, contours, [len(contour.points) + 1 for contour in contours], states_of_curve
    )


def _checked_neighbours(contour: Curve, codes: list[int], index: int) -> list[Curve]:
    """A line from a contour point to each background neighbour that is checked before the next point."""
    at_start = 0 if contour.measures["side"] == "inner" else 4
    known = (codes[index - 1] + 3) // 2 * 2 if index else at_start
    point = contour.points[index]
    misses = range(known - 1, known - (known - codes[index]) % 8, -1)
    return [Curve(np.array([point, point + RING[direction % 8]])) for direction in misses]


@iteration("trace_contours")
def _trace_contours(image: Array, **params: Any) -> IndexedStates:
    return _tracing(image, trace_contours(image, **params), shows_search=params["through"] == "object")


@iteration("hole_contour")
def _hole_contour(image: Array, seeds: Array) -> IndexedStates:
    return _tracing(image, hole_contour(image, seeds), shows_search=False)


class _Simplification:
    """A curve that is being simplified. A closed curve is cut open where the operations cut it."""

    def __init__(self, curve: Curve, closed: bool, which: int) -> None:
        self.curve, self.closed, self.number = curve, closed or curve.closed, which + 1
        self.line, self.order = simplification.cut_open(curve, closed)
        self.points, self.last = curve.points[self.order], len(self.order) - 1

    def state(self, caption: Message, kept: Array, **fields: Any) -> State:
        guide = [replace(self.curve, closed=self.closed)]
        return State(None, caption, Curve(self.points[kept]), guide=guide, **fields)

    def finished(self, inner: Array) -> State:
        kept = inner.copy()
        kept[[0, -1]] = True
        error = float(deviations(self.line, kept).max())
        points = self.curve.points[np.unique(self.order[kept])]
        caption = Message(
            "Curve {curve} is done. Points kept: {count}. Greatest error: {error} px.",
            curve=self.number,
            count=len(points),
            error=number(error),
        )
        simple = Curve(points, self.closed, {**self.curve.measures, "error": error})
        return replace(self.state(caption, kept), value=simple)


@iteration("douglas_peucker")
def _douglas_peucker(
    points: CurvesLike, tolerance: float, closed: bool, vertices: int | None
) -> IndexedStates:
    curves = as_curves(points, closed=closed)
    results = as_curves(simplification.douglas_peucker(curves, tolerance, closed, vertices=vertices))
    counts = [max(len(result.points) - (1 if result.closed else 2), 0) for result in results]
    if vertices:
        rule = Message(
            "The segment with the greatest error is split, until there are {count} vertices.", count=vertices
        )
    else:
        rule = Message(
            "A segment is split if a point is more than {tolerance} px from it.", tolerance=number(tolerance)
        )

    def states_of_curve(which: int) -> CurveStates:
        work = _Simplification(curves[which], closed, which)
        splits = _splits(work, counts[which])
        if not vertices:  # recursion order: a segment, then its first half, then its second half
            splits.sort(key=lambda split: (split[0], -split[2]))

        def at(position: int) -> State:
            kept = np.zeros(work.last + 1, dtype=np.bool_)
            kept[[0, work.last, *(middle for _, middle, _ in splits[:position])]] = True
            if position > len(splits):
                return work.finished(kept)
            if not position:
                caption = Message(
                    "Curve {curve} starts as one segment between its end points.", curve=work.number
                )
                return work.state(caption, kept, rule=rule, points=work.points[kept])
            start, middle, end = splits[position - 1]
            caption = Message(
                "{place} is kept. It is the farthest point, {distance} px from the segment between {start} "
                "and {end}.",
                place=place(work.points[middle]),
                start=place(work.points[start]),
                end=place(work.points[end]),
                distance=number(to_segment(*work.line[[middle, start, end], None])[0]),
            )
            focus = [Curve(work.points[[start, end]])]
            return work.state(caption, kept, rule=rule, focus=focus, points=work.points[[middle]])

        return at

    return _curve_by_curve(None, results, [count + 2 for count in counts], states_of_curve)


def _splits(work: _Simplification, count: int) -> list[tuple[int, int, int]]:
    """(start, added point, end) for each segment that is split, in order of decreasing error."""
    kept, splits = [0, work.last], []
    for middle in islice(simplification.worst_first(work.line, 0, work.last), count):
        after = bisect.bisect(kept, middle)
        splits.append((kept[after - 1], middle, kept[after]))
        kept.insert(after, middle)
    return splits


def _point_by_point(
    curves: Curves,
    results: Curves,
    closed: bool,
    method: simplification.Method,
    measured: Callable[[complex, complex], Message],
    rule: Message,
) -> IndexedStates:
    def states_of_curve(which: int) -> CurveStates:
        work = _Simplification(curves[which], closed, which)
        inner = method(work.line, np.array([0]), np.array([work.last]))

        def at(position: int) -> State:
            if position >= work.last:
                return work.finished(inner)
            kept = np.append(0, np.flatnonzero(inner[: position + 1]))
            values, here = {"place": place(work.points[position])}, work.points[[position]]
            if not position:
                caption = Message("Curve {curve}: {place} is the first anchor.", curve=work.number, **values)
                return work.state(caption, kept, rule=rule, points=here)
            anchor = kept[kept < position][-1]
            measure = measured(*(work.line[[anchor, position + 1]] - work.line[position]).tolist())
            if inner[position]:
                caption = Message("{place} is kept, as the new anchor. {measure}", measure=measure, **values)
            else:
                caption = Message("{place} is dropped. {measure}", measure=measure, **values)
            focus = [Curve(work.points[[anchor, position, position + 1]], closed=True)]
            return work.state(caption, kept, rule=rule, focus=focus, points=here)

        return at

    counts = [len(curve.points) + (closed or curve.closed) for curve in curves]
    return _curve_by_curve(None, results, counts, states_of_curve)


@iteration("band_width")
def _band_width(points: CurvesLike, tolerance: float, closed: bool) -> IndexedStates:
    def measured(back: complex, ahead: complex) -> Message:
        return Message(
            "Its distance is {distance} px.", distance=number(simplification.distance_between(back, ahead))
        )

    curves = as_curves(points, closed=closed)
    results = as_curves(simplification.band_width(curves, tolerance, closed))
    rule = Message(
        "A point is dropped if it is within {tolerance} px of the segment from the anchor to the next point.",
        tolerance=number(tolerance),
    )
    return _point_by_point(curves, results, closed, simplification.band_walk(tolerance), measured, rule)


@iteration("angles")
def _angles(points: CurvesLike, angle: float, closed: bool) -> IndexedStates:
    def measured(back: complex, ahead: complex) -> Message:
        return Message("Its angle is {angle}°.", angle=number(simplification.angle_between(back, ahead)))

    curves = as_curves(points, closed=closed)
    results = as_curves(simplification.angles(curves, angle, closed))
    rule = Message(
        "A point is dropped if the angle at that point, between the anchor and the next point, is {angle}° "
        "or more.",
        angle=number(angle),
    )
    return _point_by_point(curves, results, closed, simplification.angle_walk(angle), measured, rule)
