"""Mistakes in operations that repeat a pass or follow neighbours: thinning, filling, distances."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import count, islice

import numpy as np

from morpholab.core import notation
from morpholab.core.images import Array
from morpholab.core.messages import Message
from morpholab.core.registry import OPERATIONS
from morpholab.kernels.neighbourhood import table_of_template
from morpholab.kernels.peeling import Pass, Peeling
from morpholab.operations.morphology import dilation, hit_or_miss
from morpholab.operations.thinning import complemented_templates, passes_of
from morpholab.teaching.exercises.mistakes.way import (
    BORDER,
    HALFWAY,
    IN_PLACE,
    Way,
    other_options,
    run,
    setting,
)
from morpholab.teaching.exercises.task import OperationCall
from morpholab.teaching.iterations import is_iterative, states_of

_BY_RULES = ("zhang_suen", "lu_wang", "guo_hall", "stentiford")
_MOST_STATES, _MOST_PIXELS = 60, 2500
ONCE = Message("That is only the first iteration. Continue until nothing changes.")
TOO_FEW = Message("You stopped too early. More iterations are needed.")
ONLY_SIDES = Message(
    "That is the answer for 4-connectivity. Here, pixels that touch at a corner are also connected."
)
_ALSO_CORNERS = Message(
    "That is the answer for 8-connectivity. Here, pixels that touch only at a corner are not connected."
)
_METRIC = Message(
    "You used the other metric. A diagonal step has length 1 in the chessboard metric, and 2 in "
    "the city-block metric."
)
_ORDER = Message("You applied the passes in another order.")


def ways(call: OperationCall) -> Iterator[Way]:
    for number in other_options(call, "connectivity"):
        yield Way(
            "connectivity", number, ONLY_SIDES if number == 4 else _ALSO_CORNERS, {"connectivity": number}
        )
    for metric in other_options(call, "metric"):
        is_swap = {metric, setting(call, "metric")} == {"chessboard", "city-block"}
        message = (
            _METRIC if is_swap else Message("You used another metric. Check the length of a diagonal step.")
        )
        yield Way("metric", metric, message, {"metric": metric}, is_rare=not is_swap)
    yield from _counts(call)
    if call.op in (*_BY_RULES, "thinning", "thickening"):
        yield from _thinnings(call)
    if call.op in ("distance_map", "lantuejoul_skeleton", "node_points"):
        yield Way("border", "ignore", BORDER, compute=_without_border, is_slow=True)
    if call.op == "distance_map":
        message = Message(
            "Every distance is 1 too small. An object pixel next to the background has distance 1."
        )
        yield Way("other", "from 0", message, compute=lambda one: np.maximum(run(one) - 1.0, 0))
        message = Message("You measured the distance to the objects. Measure the distance to the background.")
        yield Way(
            "other",
            "inverse",
            message,
            compute=lambda one: _without_border(one._replace(image=one.image == 0)),
            is_slow=True,
        )
    if call.op == "reconstruction" and setting(call, "method") == "dilation":
        yield Way("once", None, ONCE, compute=_first_dilation)
    if call.op == "fill_holes":
        message = Message("That is only the filling. Join it with the picture.")
        yield Way("unfinished", None, message, compute=lambda one: run(one) & ~one.image)
    if call.op == "convex_hull":
        message = Message("Check whether the hull may grow beyond the bounding box of the objects.")
        yield Way("border", "limit", message, {"limit": not setting(call, "limit")})
    if call.op == "lantuejoul_skeleton":
        for last in range(1, min(*call.image.shape, _MOST_STATES) // 2 + 1):
            yield Way("early", last, TOO_FEW, compute=partial(_first_subsets, last))
    yield from _states(call)


def _counts(call: OperationCall) -> Iterator[Way]:
    too_many = Message("You did too many iterations. Check how many the question asks for.")
    for name in ("cycles", "depth", *(["length"] if call.op == "pruning" else [])):
        if name not in OPERATIONS[call.op].params:
            continue
        if (asked := setting(call, name)) is None and name == "cycles":
            yield Way("once", name, ONCE, {name: 1})
        for fewer in range(1 if asked else 2, min(asked or 4, 8)):
            yield Way("early", (name, fewer), TOO_FEW, {name: fewer})
        if asked and (asked > 1 or name != "depth"):
            yield Way("other", "one more", too_many, {name: asked + 1}, is_rare=True)
        if asked and name == "cycles":
            yield Way("other", "to the end", too_many, {name: None}, is_rare=True)


def _states(call: OperationCall) -> Iterator[Way]:
    """The student stops at one of the states that the player shows."""
    operation = OPERATIONS[call.op]
    if operation.measures or not is_iterative(operation, call.params):
        return
    if not isinstance(call.image, np.ndarray) or call.image.size > _MOST_PIXELS:
        return

    def pictures(one: OperationCall) -> list[Array | None]:
        states = states_of(operation, *operation.bind([one.image], {**one.others, **one.params}))
        return [state.image for state in islice(states, _MOST_STATES)]

    def state(number: int, one: OperationCall) -> Array | None:
        is_same = one.image is call.image and one.params == call.params
        is_same = is_same and all(one.others[name] is image for name, image in call.others.items())
        found = known if is_same else pictures(one)
        return found[min(number, len(found) - 1)]

    known = pictures(call)
    for number, image in enumerate(known):
        if image is not None and number and not np.array_equal(image, known[number - 1]):  # type: ignore[arg-type]
            yield Way("early", number, TOO_FEW, compute=partial(state, number), is_rare=True)


def _first_dilation(call: OperationCall) -> Array:
    element = "square:3" if setting(call, "connectivity") == 8 else "cross:3"
    return np.asarray(np.minimum(dilation(call.image, element), call.others["mask"]))


def _first_subsets(last: int, call: OperationCall) -> Array:
    skeleton = run(call)
    return np.where(skeleton <= last, skeleton, 0)


def _without_border(call: OperationCall) -> Array:
    """As if the objects went on outside the picture."""
    margin = max(9, sum(call.image.shape) - 2)
    wide = np.pad(call.image, margin, constant_values=True)
    return np.asarray(run(call._replace(image=wide))[margin:-margin, margin:-margin])


def _thinnings(call: OperationCall) -> Iterator[Way]:
    is_thickening = call.op == "thickening"
    if call.op in _BY_RULES:
        passes = passes_of(call.op)
    else:
        templates = [notation.element(one) for one in setting(call, "templates")]
        message = Message("You rotated the template. Use it exactly as it is drawn.")
        yield Way("reflection", "both", message, {"templates": [one.reflected for one in templates]})
        message = Message("Those are the pixels where the template matches. The last step is missing.")
        yield Way("unfinished", None, message, compute=lambda one: hit_or_miss(one.image, templates[0]))
        if any(max(one.reach) > 1 for one in templates):
            return
        passes = [
            Pass(table_of_template(one))
            for one in (complemented_templates(templates) if is_thickening else templates)
        ]

    def peeled(order: Sequence[Pass], one: OperationCall, *, outside: bool = False, margin: int = 0) -> Array:
        rows, columns = one.image.shape
        within = np.zeros((rows, columns), dtype=np.bool_)
        within[margin : rows - margin, margin : columns - margin] = True
        peeling = Peeling(one.image ^ is_thickening, order, outside=outside ^ is_thickening, within=within)
        return np.asarray(peeling.result(setting(one, "cycles")) ^ is_thickening)

    yield Way("in place", None, IN_PLACE, compute=partial(_peeled_in_place, passes), is_slow=True)
    yield Way("border", "object", BORDER, compute=partial(peeled, passes, outside=True))
    yield Way("border", "copy", BORDER, compute=partial(peeled, passes, margin=1))
    if len(passes) == 2:
        yield Way("halfway", None, HALFWAY, compute=partial(peeled, passes[:1]))
    if len(passes) > 1:
        for form, order in enumerate((passes[::-1], [passes[0], *passes[:0:-1]])):
            yield Way("order", form, _ORDER, compute=partial(peeled, order), is_rare=True)
        message = Message(
            "You applied all passes to the same picture. Each pass uses the result of the pass before."
        )
        together = Pass(np.any([one.deletes for one in passes], axis=0))
        yield Way("order", "together", message, compute=partial(peeled, [together]))


def _peeled_in_place(passes: Sequence[Pass], call: OperationCall) -> Array:
    is_thickening, cycles = call.op == "thickening", setting(call, "cycles")
    image = np.pad(call.image, 1) ^ is_thickening
    bits = 1 << np.arange(9).reshape(3, 3)
    for _ in count() if cycles is None else range(cycles):
        before = np.count_nonzero(image)
        for one in passes:
            for row, column in np.argwhere(image[1:-1, 1:-1]).tolist():
                if one.deletes[bits[image[row : row + 3, column : column + 3]].sum()]:
                    image[row + 1, column + 1] = False
        if np.count_nonzero(image) == before:
            break
    return np.asarray(image[1:-1, 1:-1] ^ is_thickening)
