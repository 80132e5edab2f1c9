"""The recipe that a formula becomes. Each step is run as soon as it is added.

A set lies on the unbounded plane, and a picture shows only the frame. So each binary value also knows what
lies outside its frame, and the steps that read it take that into account.
"""

import json
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from morpholab.core import notation
from morpholab.core.images import Array
from morpholab.core.limits import MAX_STEPS
from morpholab.core.messages import Message, MorpholabError, collect_notes, note_once
from morpholab.core.registry import OPERATIONS
from morpholab.formulas import elements
from morpholab.formulas.courses import Course
from morpholab.formulas.misprints import misprints_in
from morpholab.recipes.model import INPUT, Recipe, Step
from morpholab.recipes.run import Output, run_steps

_POINTWISE = ("union", "intersection", "difference", "complement")
_WITHIN_THE_BOX = ("opening", "closing", "white_tophat", "black_tophat")
"""Their result stays inside any rectangle that holds the set."""
_SPREADING = ("erosion", "dilation", "hit_or_miss", "boundary", "morphological_gradient", "translate")
_PAIRS = {("dilation", "erosion"): "closing", ("erosion", "dilation"): "opening"}


class TooManyStepsError(MorpholabError):
    def __init__(self) -> None:
        super().__init__(
            "The formula needs more than {limit} steps. Use a smaller picture, or call an operation that "
            "does the whole iteration, such as {example}.",
            limit=MAX_STEPS,
            example="reconstruction(X, A)",
        )


@dataclass(frozen=True, eq=False)
class Value:
    """A given picture, or the result of `op` on `inputs`."""

    id: str
    """Its name in the recipe."""
    output: Output
    op: str = ""
    params: Mapping[str, Any] = field(default_factory=dict)
    inputs: tuple["Value", ...] = ()
    outside: bool = False
    """What a set is far from the frame. For A^c it is True."""
    overhang: int = 0
    """How many pixels beyond the frame the set may differ from `outside`."""

    @property
    def image(self) -> Array:
        return self.output.image

    @property
    def result(self) -> Any:
        """The measurement, or else the picture."""
        return self.image if self.output.value is None else self.output.value

    @property
    def is_binary(self) -> bool:
        return bool(self.image.dtype == np.bool_)

    @property
    def cropped(self) -> "Value":
        return replace(self, overhang=0)

    def differences(self, other: "Value") -> int | None:
        """How many pixels differ, or None if the two cannot be compared pixel by pixel."""
        if self.image.shape != other.image.shape:
            return None
        first, second = self.image, other.image
        if "f" not in (first.dtype.kind, second.dtype.kind):
            return int(np.count_nonzero(first != second))
        return int(np.count_nonzero(~np.isclose(first, second, rtol=1e-12, atol=1e-12, equal_nan=True)))


class Steps:
    def __init__(self, course: Course) -> None:
        self.course = course
        self.pictures: dict[str, Array] = {}
        self.picture_names: dict[str, str] = {}
        self._made: dict[str, tuple[Step, Output]] = {}

    @property
    def recipe(self) -> Recipe:
        return Recipe(tuple(step for step, _ in self._made.values()))

    @property
    def notes(self) -> list[Message]:
        return [note for _, output in self._made.values() for note in output.notes]

    def __len__(self) -> int:
        return len(self._made)

    def cut_back(self, count: int) -> None:
        """Forget all but the first steps."""
        while len(self._made) > count:
            self._made.popitem()

    def picture(self, name: str, image: Array) -> Value:
        """Add a given. The first is the recipe's input."""
        id = name if self.pictures else INPUT
        while id in self.pictures or id.removeprefix("step").isdigit():
            id += "_"
        self.pictures[id], self.picture_names[id] = image, name
        return Value(id, Output(image))

    def apply(self, op: str, *inputs: Value, **params: Any) -> Value:
        """Add an operation, with the course's defaults."""
        calls = self.course.calls(op, params)
        made = [inputs[0]]
        for call in calls:
            read = inputs if len(calls) == 1 else tuple(made[index] for index in call.inputs)
            made.append(self._on_the_plane(call.op, read, call.params))
            for misprint in misprints_in(call.op, [one.image for one in read], call.params):
                note_once(misprint.template, **misprint.values)
        self._check_length()
        return made[-1]

    def end_with(self, value: Value, shown: Collection[str]) -> None:
        """Drop the steps that neither the value nor a `shown` step needs, and put the value's step last."""
        needed, read = {value.id, *shown}, set[str]()
        for key, (step, _) in reversed(list(self._made.items())):
            if step.id in needed | read:
                read.update(step.inputs or ())
            else:
                del self._made[key]
        own = next((key for key, (step, _) in self._made.items() if step.id == value.id), None)
        if own is not None and value.id not in read:
            self._made[own] = self._made.pop(own)
        else:
            again = Step("translate", inputs=(value.id,)) if own is None else self._made[own][0]
            self._made["again"] = replace(again, id="step0"), Output(value.image)
            self._check_length()

    def _check_length(self) -> None:
        if len(self._made) > MAX_STEPS:
            raise TooManyStepsError

    def _add(self, op: str, inputs: tuple[Value, ...], params: Mapping[str, Any]) -> Value:
        """Add and run one step, unless the recipe already has it."""
        ids = tuple(one.id for one in inputs)
        key = json.dumps([op, params, ids], sort_keys=True)
        if key not in self._made:
            step = Step(op, params, f"step{len(self._made) + 1}", ids)
            pictures = {INPUT: inputs[0].output} | {one.id: one.output for one in inputs}
            self._made[key] = step, next(run_steps(Recipe((step,)), pictures)).output
        step, output = self._made[key]
        return Value(step.id or "", output, op, params, inputs)

    def _on_the_plane(self, op: str, inputs: tuple[Value, ...], params: Mapping[str, Any]) -> Value:
        is_set_operation = op in (*_POINTWISE, *_WITHIN_THE_BOX, *_SPREADING)
        has_own_border = params.get("border", "default") != "default"
        if not is_set_operation or has_own_border or not all(one.is_binary for one in inputs):
            return self._add(op, inputs, params)
        count, first = len(self), inputs[0]
        made = self._with_outside(op, inputs, params)
        if op in _POINTWISE:
            return replace(made, overhang=max(one.overhang for one in inputs))
        made = replace(made, overhang=first.overhang + _spread(op, first, params))
        if first.overhang == 0:
            return made
        # Part of the input may lie beyond the frame. Where that changes the result, the recipe must keep it.
        framed = len(self)
        exact = self._padded_and_cropped(made)
        self.cut_back(count if exact.differences(made) else framed)
        if not exact.differences(made):
            return made
        note_once("An intermediate result reaches beyond the frame. It was kept whole, and cut off last.")
        pair, passes = (
            _PAIRS.get((first.op, op)),
            [{"reflect": True, **one} for one in (first.params, params)],
        )
        if pair and passes[0] == passes[1] and passes[0].pop("reflect") and not first.inputs[0].overhang:
            return self._with_outside(pair, first.inputs, passes[0])
        exact = self._padded_and_cropped(made)
        return replace(made, id=exact.id, output=exact.output)

    def _with_outside(self, op: str, inputs: tuple[Value, ...], params: Mapping[str, Any]) -> Value:
        """One step on sets that are constant beyond their frames."""
        stated_op, stated = op, dict(params)
        if inputs[0].outside and op == "translate":  # which would bring in background
            shift = elements.translated(elements.ORIGIN, params.get("rows", 0), params.get("columns", 0))
            stated_op, stated = "dilation", {"element": str(shift)}
        if inputs[0].outside and op not in _POINTWISE:
            stated["border"] = "object"
        made = self._add(stated_op, inputs, stated)
        far = [np.full((1, 1), one.outside) for one in inputs]
        with collect_notes():
            small = stated | {"depth": 1} if "depth" in stated else stated
            outside = OPERATIONS[stated_op].apply(*OPERATIONS[stated_op].bind(far, small))
        return replace(made, op=op, params=params, outside=bool(outside[0, 0]))

    def _padded_and_cropped(self, value: Value) -> Value:
        """The value, computed on a frame that is wide enough for all of its input."""
        margin = value.inputs[0].overhang
        wide: dict[Value, Value] = {}
        waiting = [value]
        while waiting:
            one = waiting.pop()
            if one.overhang == 0:
                padded = self._add("pad", (one,), {"width": margin} | ({"fill": 1} if one.outside else {}))
                wide[one] = replace(padded, outside=one.outside)
            elif missing := [part for part in one.inputs if part not in wide]:
                waiting += [one, *missing]
            else:
                wide[one] = self._with_outside(one.op, tuple(wide[part] for part in one.inputs), one.params)
        rows, columns = value.image.shape
        corners = [[margin, margin], [margin + rows - 1, margin + columns - 1]]
        return self._add("crop", (wide[value],), {"corners": corners})


def _spread(op: str, value: Value, params: Mapping[str, Any]) -> int:
    """How much farther beyond the frame than its input the result of a step may reach."""
    if op in _WITHIN_THE_BOX:
        return 0
    if op == "translate":
        reach = max(abs(params.get("rows", 0)), abs(params.get("columns", 0)))
    else:
        name = "template" if op == "hit_or_miss" else "element"
        element = notation.element(params.get(name, OPERATIONS[op].params[name].default))
        if op == ("dilation" if value.outside else "erosion") and element.members[element.origin]:
            return 0
        reach = max(element.reach) * params.get("depth", 1)
    image, reach = value.image, int(reach)
    rims = (image[:reach], image[-reach:], image[:, :reach], image[:, -reach:])
    is_clear = value.overhang == 0 and all((rim == value.outside).all() for rim in rims)
    return 0 if is_clear else reach
