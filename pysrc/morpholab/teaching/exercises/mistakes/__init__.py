"""The table of common mistakes. The exercises and `check_answer` both take their diagnoses from it."""

from collections.abc import Hashable, Iterator
from functools import partial

import numpy as np

from morpholab.core.messages import Message
from morpholab.core.registry import OPERATIONS
from morpholab.teaching.exercises.mistakes import filters, iterations, measures, morphology
from morpholab.teaching.exercises.mistakes.way import Way, run, run_as
from morpholab.teaching.exercises.task import Mistake, OperationCall, same

__all__ = ["DUALS", "Way", "border", "cause_of", "named", "of_morphology", "run", "ways_of"]

DUALS = {"erosion": "dilation", "dilation": "erosion", "opening": "closing", "closing": "opening"}
_CONFUSED = (
    ("erosion", "dilation", "opening", "closing"),
    ("white_tophat", "black_tophat"),
    ("boundary", "morphological_gradient"),
    ("union", "intersection", "difference"),
    ("geodesic_dilation", "geodesic_erosion"),
    ("sobel", "prewitt", "roberts", "forward_difference"),
    ("median", "mean", "low_pass", "pseudo_median"),
    ("zhang_suen", "lu_wang", "guo_hall"),
    ("count_objects", "euler_number"),
)
"""Operations that students take for each other. The first two of a group are confused most often."""
_CAUSES = {
    "reflection": ("mirror",),
    "origin": ("start",),
    "operation": (*OPERATIONS, "other", "order", "skipped", "outer", "misses", "darkest", "light"),
    "stopped early": ("halfway", "once", "early", "unfinished"),
    "correlation": ("sign", "mirrored mask"),
    "rounding": ("truncated",),
    "connectivity": ("metric", "element"),
    "direction": ("axis", "numbering"),
}
"""For each cause that `check_answer` reports, the other mistakes that belong to it."""


def cause_of(way: Way) -> str:
    return next((cause for cause, names in _CAUSES.items() if way.name in names), way.name)


def ways_of(call: OperationCall) -> Iterator[Way]:
    """Every known way to get this call wrong. Some of them may give the right answer."""
    if not isinstance(call.image, np.ndarray) or call.image.ndim == 2:
        for family in (morphology, filters, iterations, measures):
            yield from family.ways(call)
    for group in (group for group in _CONFUSED if call.op in group):
        for op in (op for op in group if op != call.op):
            message = Message(
                "That is the result of “{done}”, not of “{asked}”.",
                done=Message(OPERATIONS[op].title),
                asked=Message(OPERATIONS[call.op].title),
            )
            is_usual = {op, call.op} == set(group[:2]) or DUALS.get(op) == call.op
            form = "dual" if DUALS.get(op) == call.op else None
            yield Way(op, form, message, compute=partial(run_as, op), is_rare=not is_usual)


def named(call: OperationCall, name: str, *forms: Hashable) -> Mistake:
    """One mistake with its answers, for an exercise: in the given forms, or else in all."""
    found = {way.form: way for way in ways_of(call) if way.name == name}
    ways = [found[form] for form in forms or found]
    return Mistake(name, ways[0].message, [way.answer(call) for way in ways])


def border(call: OperationCall, *rules: str) -> Mistake:
    """Without the rules that give the right answer."""
    mistake, right = named(call, "border", *rules), run(call)
    return mistake._replace(answers=[one for one in mistake.answers if not same(one, right)])


def of_morphology(call: OperationCall) -> list[Mistake]:
    """The common mistakes in an erosion or a dilation."""
    is_binary = call.image.dtype == np.bool_
    found = [named(call, DUALS[call.op]), named(call, "reflection", "both"), named(call, "origin")]
    if call.op == "erosion":
        found.append(border(call, "ignore" if is_binary else "background"))
    overwritten = named(call, "in place")  # often the right answer or an empty picture, and then of no use
    return (
        [*found, overwritten]
        if overwritten.answers[0].any() and not same(overwritten.answers[0], run(call))
        else found
    )
