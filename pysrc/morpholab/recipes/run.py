"""Running a recipe."""

import hashlib
import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from morpholab.core.arrays import as_picture
from morpholab.core.curves import Curves
from morpholab.core.images import Array, MissingStepError
from morpholab.core.messages import Message, MorpholabError, collect_notes, quoted
from morpholab.core.parameters import CurvesType
from morpholab.core.registry import Parameter, find_operation
from morpholab.recipes.cache import Cache
from morpholab.recipes.code import not_allowed_error, run_in_process, using_code_runner
from morpholab.recipes.model import (
    INPUT,
    Recipe,
    RecipeLike,
    Step,
    attributed_to_step,
    check,
    check_inputs,
    parse,
)


class MissingInputError(MorpholabError):
    def __init__(self, name: str) -> None:
        self.name = name
        super().__init__(
            "There is no picture or earlier step called {name}. Supply that picture, or choose another.",
            name=quoted(name),
        )


@dataclass(frozen=True)
class Result:
    """What a run gives."""

    image: Array
    """The last picture."""
    value: Any
    """The last step's measurement, such as a count, a table or curves; None if it made a picture."""
    notes: list[str]
    """Remarks for the user."""


@dataclass(frozen=True)
class Output:
    """A picture given to a run, or what one step made. A measuring step hands its input picture on."""

    image: Array
    key: str = ""
    """Equal keys mean equal contents; empty where nothing is cached."""
    value: Any = None
    notes: tuple[Message, ...] = ()
    is_map: bool = False
    curves: Curves | None = None
    """The latest curves, which a measuring step hands on too."""


@dataclass(frozen=True)
class StepResult:
    """One step of a run. If it is switched off, its output is its first input."""

    step: Step
    inputs: tuple[Output, ...]
    output: Output


def run(
    recipe: RecipeLike,
    image: Array,
    *,
    pictures: Mapping[str, Array] | None = None,
    allow_python: bool = False,
) -> Result:
    """Run a recipe (a dict, JSON text or a path) on a picture.

    `pictures` holds any further ones that steps name in their inputs. The recipe is checked whole first.
    A step with Python code of its own is refused without `allow_python`.

    >>> recipe = {"format": 1, "steps": [{"op": "erosion", "params": {"element": "111"}}]}
    >>> print(grid_text(run(recipe, grid("01110")).image))
    00100
    """
    recipe = parse(recipe)
    check(recipe)
    check_code(recipe, is_allowed=allow_python)
    given = {name: Output(as_picture(one)) for name, one in {**(pictures or {}), INPUT: image}.items()}
    for index, step in enumerate(recipe.steps):
        if step.enabled:
            with attributed_to_step(index, step):
                _check_inputs_exist(step, {*given, *(earlier.id for earlier in recipe.steps)})

    with using_code_runner(run_in_process if allow_python else None):
        last, notes = run_to_end(recipe, given)
    is_given = any(last.image is one.image for one in given.values())
    return Result(last.image.copy() if is_given else last.image, last.value, list(notes))


def check_code(recipe: Recipe, *, is_allowed: bool) -> None:
    for index, step in enumerate(recipe.steps):
        if step.enabled and step.op == "python" and not is_allowed:
            with attributed_to_step(index, step):
                raise not_allowed_error()


def run_steps(
    recipe: Recipe, pictures: Mapping[str, Output], cache: Cache[Output] | None = None
) -> Iterator[StepResult]:
    """Run the steps one by one, up to the first mistake. With a cache, parameters must be JSON."""
    named, latest = dict(pictures), pictures[INPUT]
    last_read = {name: index for index, step in enumerate(recipe.steps) for name in step.inputs or ()}
    for index, step in enumerate(recipe.steps):
        if step.enabled:
            with attributed_to_step(index, step):
                check_inputs(recipe, index)
                _check_inputs_exist(step, set(named))
                inputs = tuple(named[name] for name in step.inputs) if step.inputs else (latest,)
                output = latest = _compute_cached(step, inputs, cache)
        else:
            inputs = (named.get(step.inputs[0], latest) if step.inputs else latest,)
            output = inputs[0]
        if step.id is not None:
            named[step.id] = output
        # Let go of what no later step reads: a long recipe must not hold every picture.
        named = {
            name: one for name, one in named.items() if name in pictures or last_read.get(name, 0) > index
        }
        yield StepResult(step, inputs, output)


def run_to_end(
    recipe: Recipe, pictures: Mapping[str, Output], cache: Cache[Output] | None = None
) -> tuple[Output, list[Message]]:
    """What the last step that is switched on made, and the notes of all."""
    last, notes = pictures[INPUT], list[Message]()
    for step_result in run_steps(recipe, pictures, cache):
        if step_result.step.enabled:
            last = step_result.output
            notes += last.notes
    return last, notes


def _check_inputs_exist(step: Step, known: set[str | None]) -> None:
    for name in step.inputs or ():
        if name not in known:
            raise MissingInputError(name)


def _compute_cached(step: Step, inputs: tuple[Output, ...], cache: Cache[Output] | None) -> Output:
    if cache is None:
        return _compute(step, inputs)
    identity = json.dumps([step.op, step.params, [one.key for one in inputs]], sort_keys=True)
    key = hashlib.sha256(identity.encode()).hexdigest()[:24]
    if (output := cache.get(key)) is None:
        output = replace(_compute(step, inputs), key=key)
        cache.put(key, output, output.image.nbytes + getattr(output.value, "nbytes", 0))
    return output


def _compute(step: Step, inputs: tuple[Output, ...]) -> Output:
    operation = find_operation(step.op)
    with collect_notes() as notes:
        made = operation.apply(arguments_of(step, inputs), step.params)
    if operation.measures:
        curves = made if isinstance(made, Curves) else inputs[0].curves
        return replace(inputs[0], value=made, curves=curves, notes=tuple(notes))
    return Output(made, notes=tuple(notes), is_map=operation.is_map)


def arguments_of(step: Step, inputs: tuple[Output, ...]) -> dict[str, Array | Curves]:
    """What the step's operation is given, by the names of its inputs."""
    slots = find_operation(step.op).inputs.values()
    return {slot.name: _argument_for(slot, one) for slot, one in zip(slots, inputs, strict=False)}


def _argument_for(slot: Parameter, given: Output) -> Array | Curves:
    if not isinstance(slot.type, CurvesType):
        return given.image
    if given.curves is None:
        error = MissingStepError("This needs curves, but got a picture. Add a trace_contours step before it.")
        error.remedy, error.parameter = "trace_contours", slot.name
        raise error
    return given.curves
