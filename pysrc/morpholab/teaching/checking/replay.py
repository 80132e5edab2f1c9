"""Running a formula's recipe again, with mistakes at some of its steps."""

from collections.abc import Callable, Hashable, Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from morpholab.core.curves import Curves
from morpholab.core.images import Array
from morpholab.core.messages import MorpholabError
from morpholab.core.registry import OPERATIONS
from morpholab.formulas import Intermediate, Solution
from morpholab.formulas.syntax import Span
from morpholab.recipes.model import Step
from morpholab.recipes.run import Output, arguments_of
from morpholab.teaching.exercises.mistakes import Way, run
from morpholab.teaching.exercises.task import OperationCall

Plan = Mapping[str, tuple[Way, ...]]
"""The mistakes that are made, by step. Of several at one step, all but the last only change parameters."""

_MOST_WORK = 2500
"""In operations on a small picture. Work is counted and not timed, so every device gives the same report."""
_PIXELS_PER_OPERATION = 15_000
_MOST_REMEMBERED_PIXELS = 10_000
_MOST_EXTRA_ROUNDS = 60


class Replay:
    def __init__(self, solution: Solution, target: str) -> None:
        needed = {target}
        for step in reversed(solution.recipe.steps):
            needed.update(step.inputs or () if step.id in needed else ())
        self.steps = {step.id: step for step in solution.recipe.steps if step.id and step.id in needed}
        self.target = target
        self.pixels = max(picture.size for picture in solution.pictures.values())
        self.limits = {last: states for last, states in _iterations(solution).items() if last in needed}
        """For the step that ends an iteration: the steps of all its states."""
        self.right = {name: Output(picture) for name, picture in solution.pictures.items()}
        self.work_left = float(_MOST_WORK)
        self.is_complete = True
        """False once something was left out to save work."""
        self._known: dict[Hashable, Output | None] = {}
        for id, step in self.steps.items():
            call = self.call(step, self.right)
            self.right[id] = self._output(step, self.right, run(call))

    def can_afford(self, operations: float) -> bool:
        """Take this much from the work that is left, if there is enough."""
        cost = operations * (1 + self.pixels / _PIXELS_PER_OPERATION)
        if cost > self.work_left:
            self.is_complete = False
            return False
        self.work_left -= cost
        return True

    def call(self, step: Step, outputs: Mapping[str, Output]) -> OperationCall:
        first, *others = arguments_of(step, tuple(outputs[name] for name in step.inputs or ())).items()
        return OperationCall(step.op, first[1], step.params, dict(others))  # type: ignore[arg-type]

    def outputs(self, plan: Plan) -> dict[str, Output] | None:
        """Every step's output. None if a step cannot be computed after these mistakes."""
        outputs = dict(self.right)
        for id, step in self.steps.items():
            if id in plan or any(outputs[name] is not self.right[name] for name in step.inputs or ()):
                if not self._compute(id, plan, outputs):
                    return None
                if id in self.limits and not self._finish_iteration(id, plan, outputs):
                    return None
                if _are_equal(outputs[id], self.right[id]):
                    outputs[id] = self.right[id]
        return outputs

    def result(self, outputs: Mapping[str, Output]) -> tuple[Any, Array]:
        """The target's result, and its first input."""
        output, source = outputs[self.target], (self.steps[self.target].inputs or ())[0]
        return output.image if output.value is None else output.value, outputs[source].image

    def _finish_iteration(self, last: str, plan: Plan, outputs: dict[str, Output]) -> bool:
        """After a mistake, an iteration may need more rounds than the recipe has. Repeat its last round."""
        if any(way.name == "early" for way in plan.get(last, ())):
            return True
        before = self.limits[last][-2]
        round, kept = [before], outputs[before]
        for id, step in self.steps.items():
            if last not in round and set(step.inputs or ()) & set(round):
                round.append(id)
        for _ in range(_MOST_EXTRA_ROUNDS):
            if _are_equal(outputs[last], outputs[before]):
                outputs[before] = kept
                return True
            outputs[before] = outputs[last]
            if not all(self._compute(id, plan, outputs) for id in round[1:]):
                break
        return False

    def _compute(self, id: str, plan: Plan, outputs: dict[str, Output]) -> bool:
        step, ways = self.steps[id], plan.get(id, ())
        inputs = [outputs[name] for name in step.inputs or ()]
        key = None
        if self.pixels <= _MOST_REMEMBERED_PIXELS and all(one.curves is None for one in inputs):
            pictures = [(one.image.shape, one.image.dtype, one.image.tobytes()) for one in inputs]
            key = (step.op, repr(step.params), *ways, *pictures)
        if key in self._known:
            output = self._known[key]
        else:
            output = self._attempt(step, ways, outputs)
            if key is not None:
                self._known[key] = output
        if output is not None:
            outputs[id] = output
        return output is not None

    def _attempt(self, step: Step, ways: tuple[Way, ...], outputs: Mapping[str, Output]) -> Output | None:
        compute: Callable[[OperationCall], Any] = ways[-1].compute if ways else run
        is_slow = any(way.is_slow for way in ways)
        if not self.can_afford(max(self.pixels / 2, 1) if is_slow else 1 if compute is run else 2):
            return None
        try:
            call = self.call(step, outputs)
            for way in ways:
                call = way.changed(call)
            made = compute(call)
        except MorpholabError:  # such as pictures of two sizes
            return None
        if made is None or (isinstance(made, np.ndarray) and not made.size):
            return None
        return self._output(step, outputs, made)

    @staticmethod
    def _output(step: Step, outputs: Mapping[str, Output], made: Any) -> Output:
        if not OPERATIONS[step.op].measures:
            return Output(made)
        first = outputs[(step.inputs or ())[0]]
        curves = made if isinstance(made, Curves) else None if isinstance(made, np.ndarray) else first.curves
        return Output(first.image, value=made, curves=curves)


def _are_equal(first: Output, second: Output) -> bool:
    if first is second:
        return True
    if first.value is not None or first.image.dtype != second.image.dtype:
        return False
    return np.array_equal(first.image, second.image, equal_nan=first.image.dtype.kind == "f")


def _iterations(solution: Solution) -> dict[str, list[str]]:
    """An iteration's states share the span of its rule. Its limit is a second name for its last state."""
    states: dict[Span, list[Intermediate]] = {}
    found: dict[str, list[str]] = {}
    for result, following in pairwise(one for one in solution.results if one.name is not None):
        states.setdefault(result.span, []).append(result)
        if following.step == result.step:
            ended = states.pop(result.span)
            if len(ended) > 1 and np.array_equal(ended[-2].value, result.value):
                found[result.step] = [one.step for one in ended]
    return found
