"""Finding the mistakes that best explain an answer.

Each explanation has a cost, which is minus the logarithm of how likely it is. A mistake costs more if it is
rare, or one of many like it. Each cell that it leaves unexplained costs as much as a slip.
"""

import math
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from morpholab.core.images import Array
from morpholab.core.messages import Message
from morpholab.core.registry import OPERATIONS
from morpholab.recipes.model import Step
from morpholab.teaching.checking.answers import Answer, Comparison
from morpholab.teaching.checking.replay import Plan, Replay
from morpholab.teaching.exercises.mistakes import Way, cause_of, run, ways_of
from morpholab.teaching.exercises.mistakes.filters import ROUNDING
from morpholab.teaching.exercises.mistakes.iterations import ONCE, TOO_FEW
from morpholab.teaching.exercises.task import OperationCall

MOST_SLIPS = 2
_USUAL, _RARE = 1.0, 3.0
_CLOSE = 4.0
"""An explanation that costs at most this much more than the best is reported too."""
_COMPARISON = 0.3
"""The work of comparing a result with the answer, in operations."""
_MOST_PAIRED = 6
_MOST_FLIPPED_PIXELS = 400
_MOST_WAY_PIXELS = 4_200_000
_SKIPPED = Message("You left out this step.")
_SWAPPED = Message("You did this step and the next one in the wrong order.")
_CARRIED = Message("One cell of this intermediate result is wrong, and the later steps spread the error.")


class Guess(NamedTuple):
    plan: Plan
    cost: float


class Explanation(NamedTuple):
    ways: tuple[Way, ...]
    steps: tuple[str, ...]
    """The steps at which the mistakes changed something."""
    slips: int
    """The cells of the answer that it does not explain."""
    cost: float
    plan: Plan


class Search:
    def __init__(self, replay: Replay, answer: Answer, right: Comparison | None) -> None:
        self.replay, self.answer, self.right = replay, answer, right
        self.slip_cost = math.log(answer.cells.size + 1) + (0.5 if answer.is_binary else 2)
        self.tried: list[Explanation] = []

    def explanations(self) -> list[Explanation]:
        """The likeliest first. Empty if slips alone are likelier."""
        guesses = sorted(self._guesses(), key=lambda one: (_is_slow(one.plan), one.cost))
        self._try(one for one in guesses if not _is_slow(one.plan))
        self._try(one for one in guesses if _is_slow(one.plan))
        is_complete = self.replay.is_complete
        if not self.is_mere_slip and not any(one.slips == 0 for one in self.tried):
            singles = sorted(self.tried, key=lambda one: (one.slips, one.cost))
            self._try(self._carried_slips())
            self._try(self._pairs(singles, guesses))
        self.replay.is_complete = is_complete
        found = sorted(
            (one for one in self.tried if self.is_convincing(one.slips, one.cost)), key=lambda one: one.cost
        )
        return [one for one in found if one.slips <= found[0].slips and one.cost <= found[0].cost + _CLOSE]

    @property
    def is_mere_slip(self) -> bool:
        return self.right is not None and self.right.count <= MOST_SLIPS < self.answer.cells.size

    def is_convincing(self, slips: int, cost: float) -> bool:
        cells = self.answer.cells.size
        if cells <= MOST_SLIPS + 1:  # a number, or a line
            return slips == 0 and cost < 2 * _RARE
        if self.right is None:
            return slips <= min(MOST_SLIPS, cells // 4)
        wrong = self.right.count
        is_better = slips == 0 or (slips + 2 <= wrong and not self.is_mere_slip and self.answer.cells.any())
        return bool(is_better and slips <= max(MOST_SLIPS, wrong // 5) and cost < wrong * self.slip_cost)

    def _try(self, guesses: Iterable[Guess]) -> None:
        replay = self.replay
        for plan, cost in guesses:
            if not replay.can_afford(_COMPARISON):
                return
            outputs = replay.outputs(plan)
            if outputs is None or outputs[replay.target] is replay.right[replay.target]:
                continue
            if (compared := self.answer.compared(*replay.result(outputs))) is None:
                continue
            steps = tuple(id for id in replay.steps if id in plan and outputs[id] is not replay.right[id])
            ways = {way.name: way for id in reversed(steps) for way in plan[id]}
            if steps:
                total = cost + compared.count * self.slip_cost
                self.tried.append(Explanation(tuple(ways.values()), steps, compared.count, total, plan))

    def _guesses(self) -> Iterator[Guess]:
        """Each mistake at one step, and at all steps that are alike."""
        replay = self.replay
        places: dict[Hashable, dict[str, tuple[Way, float]]] = {}
        for id, step in replay.steps.items():
            if replay.pixels > _MOST_WAY_PIXELS:
                replay.is_complete = False
                return
            ways = [*ways_of(replay.call(step, replay.right)), *self._in_the_formula(id, step)]
            distinct = {(way.name, way.is_rare, repr(way.changes), way.compute) for way in ways}
            sizes = Counter(one[:2] for one in distinct)
            for way in ways:
                cost = (_RARE if way.is_rare else _USUAL) + math.log(sizes[way.name, way.is_rare])
                habit = (
                    way.form if way.form == "dual" else (way.name, way.form)
                )  # it has a name for each operation
                places.setdefault(habit, {})[id] = way, cost
        for found in places.values():
            groups: dict[Hashable, list[str]] = {}
            for id in found:
                step = replay.steps[id]
                for key in ("all", step.op, repr(step.params.get("element")), (step.op, repr(step.params))):
                    groups.setdefault(key, []).append(id)
            scopes: dict[tuple[str, ...], float] = {(id,): math.log(len(found)) for id in found}
            scopes |= {tuple(ids): 0.0 if len(ids) == len(found) else 0.5 for ids in groups.values()}
            for ids, extra in scopes.items():
                yield Guess({id: (found[id][0],) for id in ids}, min(found[id][1] for id in ids) + extra)
        yield from self._swaps()

    def _in_the_formula(self, id: str, step: Step) -> Iterator[Way]:
        """The mistakes that are about a step's place in the formula, whatever its operation is."""
        replay, inputs = self.replay, step.inputs or ()
        output = replay.right[id]
        if output.value is not None or step.op in ("pad", "crop"):
            return
        for number, state in enumerate(replay.limits.get(id, [])[:-2]):
            stop = partial(_constant, replay.right[state].image)
            yield Way("early", ("state", number), TOO_FEW if number else ONCE, compute=stop)
        for number, name in enumerate(inputs):
            is_unfinished = id == replay.target and name in replay.steps
            yield Way(
                "unfinished" if is_unfinished else "skipped",
                ("input", number),
                _SKIPPED,
                compute=partial(_input, number),
                is_rare=not is_unfinished,
            )
        for number, partial_union in enumerate(self._partial_unions(step)):
            yield Way("early", (id, number), TOO_FEW, compute=partial(_constant, partial_union))
        if output.image.dtype.kind == "f" and (np.nan_to_num(output.image, posinf=0, neginf=0) % 1).any():
            places = int(self.answer.decimals.max()) if id == replay.target else 0
            for rule in (np.floor, np.trunc, np.ceil, _half_up):
                rounded = partial(_rounded, rule, 10.0**places)
                yield Way("rounding", rule.__name__, ROUNDING, compute=rounded, is_rare=rule is np.ceil)

    def _partial_unions(self, step: Step | None) -> Iterator[Array]:
        """A union over k without its last term, without its last two, and so on."""
        while step and step.op == "union":
            earlier = (step.inputs or ())[0]
            if earlier in self.replay.steps:
                yield self.replay.right[earlier].image
            step = self.replay.steps.get(earlier)

    def _swaps(self) -> Iterator[Guess]:
        """Two steps in a row, in the other order."""
        steps = self.replay.steps
        for id, second in steps.items():
            first = steps.get((second.inputs or ())[0])
            if first and first.op != second.op and _can_move(first) and _can_move(second):
                plan: Plan = {
                    place: (Way("order", None, _SWAPPED, compute=partial(_run_step, other)),)
                    for place, other in ((first.id or "", second), (id, first))
                }
                yield Guess(plan, _USUAL)

    def _carried_slips(self) -> Iterator[Guess]:
        """One wrong cell in an intermediate set."""
        replay = self.replay
        ids = [id for id in replay.steps if id != replay.target and replay.right[id].image.dtype == np.bool_]
        ids = [id for id in ids if replay.right[id].value is None and replay.steps[id].op != "pad"]
        if len(ids) * replay.pixels <= _MOST_FLIPPED_PIXELS and self.answer.cells.size > MOST_SLIPS + 1:
            for id in ids:
                for place in np.ndindex(replay.right[id].image.shape):
                    image = replay.right[id].image.copy()
                    image[place] ^= True
                    way = Way("slip", place, _CARRIED, compute=partial(_constant, image))
                    yield Guess({id: (way,)}, self.slip_cost + _RARE)

    def _pairs(self, singles: list[Explanation], guesses: list[Guess]) -> Iterator[Guess]:
        """Two usual mistakes together, such as a correlation with the wrong border."""
        usual = [one for one in guesses if one.cost < _RARE and not _is_slow(one.plan)]
        costs = {id(one.plan): one.cost for one in usual}
        firsts = [one for one in singles if id(one.plan) in costs][:_MOST_PAIRED]
        for first in firsts:
            for second in usual:
                if cause_of(first.ways[0]) == cause_of(next(iter(second.plan.values()))[0]):
                    continue
                plan = {
                    step: (*first.plan.get(step, ()), *second.plan.get(step, ()))
                    for step in {**first.plan, **second.plan}
                }
                plan = {
                    step: tuple(sorted(ways, key=lambda way: way.compute is not run))
                    for step, ways in plan.items()
                }
                if all(_can_combine(*ways) for ways in plan.values() if len(ways) == 2):
                    yield Guess(plan, costs[id(first.plan)] + second.cost + _RARE)


def _can_move(step: Step) -> bool:
    return len(step.inputs or ()) == 1 and not OPERATIONS[step.op].measures and step.op not in ("pad", "crop")


def _can_combine(first: Way, second: Way) -> bool:
    return first.compute is run and not first.changes.keys() & second.changes.keys()


def _is_slow(plan: Plan) -> bool:
    return any(way.is_slow for ways in plan.values() for way in ways)


def _constant(image: Array, _: OperationCall) -> Array:
    return image


def _input(number: int, call: OperationCall) -> Array | None:
    picture = [call.image, *call.others.values()][number]
    return picture if isinstance(picture, np.ndarray) else None


def _run_step(step: Step, call: OperationCall) -> Array:
    return np.asarray(run(OperationCall(step.op, call.image, step.params)))


def _half_up(values: Array) -> Array:
    return np.floor(values + 0.5)


def _rounded(rule: Callable[[Array], Array], scale: float, call: OperationCall) -> Array:
    return np.asarray(rule(np.round(run(call) * scale, 9)) / scale)
