"""Reading and checking a recipe. docs/recipes.md describes the format."""

import json
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from numbers import Real
from pathlib import PurePath
from typing import Any, TypeAlias

from morpholab.core.images import Polarity
from morpholab.core.limits import MAX_STEPS, MAX_TEXT_BYTES
from morpholab.core.messages import Message, MorpholabError, quoted, suggestion
from morpholab.core.registry import find_operation
from morpholab.core.text import decoded
from morpholab.io.files import PathLike, load

FORMAT = 1
INPUT = "input"
"""The name of the picture that a recipe is run on."""


@dataclass(frozen=True)
class Step:
    op: str
    params: Mapping[str, Any] = field(default_factory=dict)
    id: str | None = None
    inputs: tuple[str, ...] | None = None
    enabled: bool = True

    def to_json(self) -> dict[str, Any]:
        data = {
            "id": self.id,
            "op": self.op,
            "params": dict(self.params) or None,
            "inputs": None if self.inputs is None else list(self.inputs),
            "enabled": None if self.enabled else False,
        }
        return {key: value for key, value in data.items() if value is not None}


@dataclass(frozen=True)
class Recipe:
    steps: tuple[Step, ...]
    objects: Polarity = "light"

    def to_json(self) -> dict[str, Any]:
        return {"format": FORMAT, "objects": self.objects, "steps": [step.to_json() for step in self.steps]}

    @property
    def extra_pictures(self) -> list[str]:
        """The input names that are not the id of a step. The user supplies these pictures."""
        own = {INPUT, *(step.id for step in self.steps)}
        read = (name for step in self.steps if step.enabled for name in step.inputs or ())
        return [name for name in dict.fromkeys(read) if name not in own]


RecipeLike: TypeAlias = Recipe | Mapping[str, Any] | str | bytes | PathLike


@contextmanager
def attributed_to_step(index: int, step: Step | None = None) -> Iterator[None]:
    """Add the step's number and operation to any `MorpholabError` that the block raises."""
    try:
        yield
    except MorpholabError as error:
        error.step = index + 1
        error.operation = step.op if step else None
        raise


def parse(source: RecipeLike) -> Recipe:
    """Read a dict, JSON text or a path, and check its structure. `check` checks the parameters."""
    if isinstance(source, Recipe):
        return source
    data = _load_json(source) if isinstance(source, str | bytes | PurePath) else source
    if not isinstance(data, Mapping) or not isinstance(data.get("steps"), list | tuple):
        raise MorpholabError("This is not a recipe. A recipe looks like this: {example}.", example=_EXAMPLE)
    _check_format(data.get("format"))
    _check_keys(data, ("format", "objects", "steps"))
    if (objects := data.get("objects", "light")) not in ("light", "dark"):
        raise MorpholabError("“objects” must be “light” or “dark”, not {value}.", value=quoted(objects))
    if len(data["steps"]) > MAX_STEPS:
        raise MorpholabError(
            "The recipe has more than {limit} steps, which is the limit. Split it.", limit=MAX_STEPS
        )

    steps: list[Step] = []
    for index, item in enumerate(data["steps"]):
        with attributed_to_step(index):
            step = _parse_step(item)
            if step.id is not None and step.id in (INPUT, *(earlier.id for earlier in steps)):
                raise MorpholabError("The id {id} is already used. Choose another id.", id=quoted(step.id))
        steps.append(step)
    return Recipe(tuple(steps), objects)


def _check_format(version: object) -> None:
    if version is None:
        raise MorpholabError("The recipe must state its format. Add {line}.", line=f'"format": {FORMAT}')
    # In JSON, 1.0 and 1 are the same number.
    if isinstance(version, bool) or not isinstance(version, Real) or version < FORMAT or version % 1 != 0:
        raise MorpholabError(
            "The recipe's format is {found}, which is not a format number. Write {line}.",
            found=quoted(repr(version)),
            line=f'"format": {FORMAT}',
        )
    if version != FORMAT:
        raise MorpholabError(
            "The recipe has format {found}, and this Morpholab reads format {known}. Update Morpholab.",
            found=version,
            known=FORMAT,
        )


def check(recipe: Recipe) -> None:
    """Find every mistake that can be found without a picture."""
    for index, step in enumerate(recipe.steps):
        if step.enabled:
            with attributed_to_step(index, step):
                check_inputs(recipe, index)
                find_operation(step.op).check_params(step.params)


def check_inputs(recipe: Recipe, index: int) -> None:
    step = recipe.steps[index]
    slots = find_operation(step.op).inputs.values()
    needed, given = sum(slot.required for slot in slots), 1 if step.inputs is None else len(step.inputs)
    if not needed <= given <= len(slots):
        raise MorpholabError(
            "This step needs {needed} picture(s) but is given {given}. List them in its “inputs”.",
            needed=needed if given < needed else len(slots),
            given=given,
        )
    for later in recipe.steps[index:]:
        if later.id in (step.inputs or ()):
            raise MorpholabError(
                "The input {name} must come before this step. Move one of the two steps, or choose another "
                "input.",
                name=quoted(later.id),
            )


_EXAMPLE = '{"format": 1, "steps": [{"op": "erosion"}]}'


def _load_json(source: str | bytes | PurePath) -> object:
    if isinstance(source, str):
        source = source.removeprefix("\ufeff")
        if source.strip() and not source.lstrip().startswith(("{", "[")):
            source = PurePath(source)
    text = load(source, MAX_TEXT_BYTES) if isinstance(source, PurePath) else source
    if len(text) > MAX_TEXT_BYTES:
        raise MorpholabError(
            "The recipe is larger than the limit of {limit} MB. Use a smaller one.",
            limit=MAX_TEXT_BYTES // 10**6,
        )
    if isinstance(text, bytes):
        text = decoded(text) or "null"
    try:
        return json.loads(text, parse_constant=lambda _: None)  # NaN is undefined, as null is
    except json.JSONDecodeError as error:
        raise MorpholabError(
            "The recipe is not valid JSON. Correct the error at line {line}, column {column}.",
            line=error.lineno,
            column=error.colno,
        ) from None
    except (ValueError, RecursionError):
        raise MorpholabError(
            "This is not a recipe. A recipe looks like this: {example}.", example=_EXAMPLE
        ) from None


def _parse_step(item: object) -> Step:
    if not isinstance(item, Mapping) or "op" not in item:
        raise MorpholabError(
            "Each step must name its operation, as in {example}.", example='{"op": "erosion"}'
        )
    _check_keys(item, ("id", "op", "params", "inputs", "enabled"))
    name, inputs = item.get("id"), item.get("inputs")
    params, enabled = item.get("params", {}), item.get("enabled", True)
    names = isinstance(inputs, list | tuple) and inputs and all(isinstance(one, str) for one in inputs)
    for key, is_right, wanted in (
        ("id", name is None or (isinstance(name, str) and name), Message("a name")),
        ("params", isinstance(params, Mapping), Message("an object of named parameters")),
        ("inputs", inputs is None or names, Message("a list of names")),
        ("enabled", isinstance(enabled, bool), Message("true or false")),
    ):
        if not is_right:
            raise MorpholabError(
                "{key} must be {wanted}, not {value}.",
                key=quoted(key),
                wanted=wanted,
                value=quoted(item[key]),
            )
    return Step(find_operation(item["op"]).id, params, name, tuple(inputs) if inputs else None, enabled)


def _check_keys(data: Mapping[str, object], known: tuple[str, ...]) -> None:
    for key in data:
        if key not in known:
            raise MorpholabError(
                "A recipe has no key {key} here. {advice}", key=quoted(key), advice=suggestion(key, known)
            )
