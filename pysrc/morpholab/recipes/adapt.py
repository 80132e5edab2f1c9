"""Adding the conversion steps that a recipe needs for a given picture. The user sees each one."""

from collections.abc import Callable
from dataclasses import replace
from itertools import count
from typing import TypeVar

from morpholab.core.images import MissingStepError
from morpholab.core.labels import MaybeLabelsError
from morpholab.core.messages import Message
from morpholab.core.registry import find_operation
from morpholab.recipes.model import Recipe, Step

T = TypeVar("T")


def run_with_conversions(recipe: Recipe, attempt: Callable[[Recipe], T]) -> tuple[Recipe, T, list[Message]]:
    """Call `attempt`. Whenever a step gets the wrong kind of picture, add a conversion and try again.

    Returns the recipe that worked, what `attempt` returned for it, and a note for each step added.
    """
    notes: list[Message] = []
    while True:
        try:
            return recipe, attempt(recipe), notes
        except MissingStepError as error:
            recipe = _with_conversion(recipe, error)
            notes.append(
                Message(
                    "Added a {added} step, because {operation} needs another kind of picture.",
                    added=Message(find_operation(error.remedy).title),
                    operation=Message(find_operation(error.operation).title),
                )
            )
            if isinstance(error, MaybeLabelsError) and error.may_be_labels:
                notes.append(error.otherwise)


def _with_conversion(recipe: Recipe, error: MissingStepError) -> Recipe:
    assert error.step is not None
    index = error.step - 1
    step = recipe.steps[index]
    taken = {name for one in recipe.steps for name in (one.id, *(one.inputs or ()))}
    name = next(name for n in count(1) if (name := f"{error.remedy}{n}") not in taken)
    params = error.remedy_params or ({"objects": recipe.objects} if error.remedy == "threshold" else {})
    conversion = Step(error.remedy, params, name)
    if step.inputs:
        slot = list(find_operation(step.op).inputs).index(error.parameter or "")
        conversion = replace(conversion, inputs=(step.inputs[slot],))
        step = replace(step, inputs=(*step.inputs[:slot], name, *step.inputs[slot + 1 :]))
    return replace(recipe, steps=(*recipe.steps[:index], conversion, step, *recipe.steps[index + 1 :]))
