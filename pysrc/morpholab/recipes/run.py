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
    """What `run` returns.

    Attributes
    ----------
    image : ndarray
        The last picture.
    value : object
        The last step's measurement, such as a count, a `Table` or `Curves`. None if that step made a picture.
    notes : list of str
        Notes for the user, for example that values were clipped.
    """

    image: Array
    value: Any
    notes: list[str]


@dataclass(frozen=True)
class Output:
    """An input picture of a run, or the output of one step. A measuring step keeps its input picture."""

    image: Array
    key: str = ""
    """Equal keys mean equal contents; empty where nothing is cached."""
    value: Any = None
    notes: tuple[Message, ...] = ()
    is_map: bool = False
    curves: Curves | None = None
    """The latest curves. A measuring step keeps these too."""


@dataclass(frozen=True)
class StepResult:
    """A step with its inputs and output. If the step is switched off, its output is its first input."""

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
    """Run a recipe on a picture.

    The whole recipe is checked before the first step runs.

    Parameters
    ----------
    recipe : dict, str, bytes or path
        The recipe as a dict, as JSON text, or as the path of a JSON file.
    image : ndarray
        The picture. In a step's "inputs", its name is "input".
    pictures : dict of str to ndarray, optional
        Extra pictures, by the names that the steps use in their "inputs".
    allow_python : bool, default False
        Allow steps that contain Python code. Use it only for a recipe that you trust.

    Returns
    -------
    Result
        The last picture (`image`), the last step's measurement (`value`) and the `notes`.

    Raises
    ------
    MorpholabError
        If the recipe is invalid or a step fails. Its `step` is the number of that step, from 1.

    See Also
    --------
    export : Write a recipe as a Python script.

    Examples
    --------
    >>> import morpholab as ml
    >>> recipe = {"format": 1, "steps": [{"op": "erosion", "params": {"element": "111"}}]}
    >>> print(ml.grid_text(ml.run(recipe, ml.grid("01110")).image))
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
    """Run the steps one by one, until the first error. With a cache, parameters must be JSON."""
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
        # Free the outputs that no later step reads, so that a long recipe does not keep every picture.
        named = {
            name: one for name, one in named.items() if name in pictures or last_read.get(name, 0) > index
        }
        yield StepResult(step, inputs, output)


def run_to_end(
    recipe: Recipe, pictures: Mapping[str, Output], cache: Cache[Output] | None = None
) -> tuple[Output, list[Message]]:
    """The output of the last step that is switched on, and the notes of all steps."""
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
    """The pictures or curves for the step's operation, by parameter name."""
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
