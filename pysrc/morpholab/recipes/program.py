"""A recipe's steps as Python statements. A user's text becomes only a literal or a safe variable name."""

import ast
import builtins
import json
import keyword
from contextlib import suppress
from itertools import count
from textwrap import indent
from typing import Any, NamedTuple, get_args

import numpy as np

from morpholab.core.curves import Curves
from morpholab.core.element import Element
from morpholab.core.messages import Message, MorpholabError, note
from morpholab.core.parameters import CurvesType
from morpholab.core.registry import Operation, find_operation
from morpholab.recipes import inlining
from morpholab.recipes.code import PREIMPORTED, modules_used
from morpholab.recipes.model import INPUT, Recipe, Step, attributed_to_step

_RESERVED = {
    *keyword.kwlist,
    *dir(builtins),
    *PREIMPORTED,
    "PIL",
    "sys",
    "io",
    "base64",
    "show",
    "packed",
    "result",
}


class _Variables(NamedTuple):
    """The variables that hold a step's picture and its latest curves."""

    image: str
    curves: str | None = None


class Program:
    def __init__(self, recipe: Recipe, *, is_portable: bool) -> None:
        """A portable program uses scikit-image and SciPy in place of morpholab wherever it can."""
        self.recipe, self.is_portable = recipe, is_portable
        self.statements: list[str] = []
        self.shown: list[str] = []
        """For each statement, an expression that shows its result in a notebook."""
        self.inlined: list[str] = []
        """The functions of equivalents.py that the statements call."""
        self.uses_morpholab = False
        self.value: str | None = None
        self._taken = _RESERVED | (set(inlining.functions()) if is_portable else set())
        self.pictures = {
            name: self._variable("image" if name == INPUT else name)
            for name in (INPUT, *recipe.extra_pictures)
        }
        named = {name: _Variables(variable) for name, variable in self.pictures.items()}
        latest = named[INPUT]
        for index, step in enumerate(recipe.steps):
            inputs = [named.get(name, latest) for name in step.inputs] if step.inputs else [latest]
            made = inputs[0]
            if step.enabled:
                with attributed_to_step(index, step):
                    made = latest = self._add(index + 1, step, inputs)
            if step.id is not None:
                named[step.id] = made
        self.image = latest.image

    def _variable(self, wanted: str) -> str:
        """A valid variable name like `wanted` that is not used yet."""
        words = "".join(one if one.isascii() and one.isalnum() else " " for one in wanted).split()
        stem = "_".join(words)[:40]
        stem = stem if stem.isidentifier() else f"picture{stem}"
        name = next(name for n in count(1) if (name := stem if n == 1 else f"{stem}_{n}") not in self._taken)
        self._taken.add(name)
        return name

    def _add(self, number: int, step: Step, inputs: list[_Variables]) -> _Variables:
        operation, variable = find_operation(step.op), self._variable(step.id or step.op)
        slots = list(operation.inputs.values())
        given = [
            one.curves if isinstance(slot.type, CurvesType) else one.image
            for slot, one in zip(slots, inputs, strict=False)
        ]
        if None in given:
            raise MorpholabError("This needs curves, but got a picture. Add a trace_contours step before it.")
        if step.op == "python":
            self.statements.append(
                self._python_step(operation.check_params(step.params)["code"], variable, inputs[0].image)
            )
        else:
            self.statements.append(self._call(number, operation, step, variable, [str(one) for one in given]))
        self.shown.append(variable if operation.measures else f"show({variable})")
        self.value = variable if operation.measures else None
        if not operation.measures:
            return _Variables(variable)
        return _Variables(inputs[0].image, variable if _returns_curves(operation) else inputs[0].curves)

    def _call(self, number: int, operation: Operation, step: Step, variable: str, given: list[str]) -> str:
        taken = inlining.arguments_for(operation, step.params) if self.is_portable else None
        if taken is not None:
            self.inlined.append(operation.id)
            arguments = [f"{name}={_argument_code(name, value)}" for name, value in taken.items()]
            return f"{variable} = {operation.id}({', '.join([*given, *arguments])})"
        self.uses_morpholab, comment = True, ""
        if self.is_portable:
            note(
                "Step {number} ({title}) has no exact equivalent with these settings, so it calls morpholab.",
                number=number,
                title=Message(operation.title),
            )
            comment = "# scikit-image and SciPy have no exact equivalent of this step.\n"
        arguments = [f"{name}={_literal(value)}" for name, value in step.params.items()]
        return f"{comment}{variable} = ml.{operation.id}({', '.join([*given, *arguments])})"

    def _python_step(self, code: str, variable: str, source: str) -> str:
        function, imports = self._variable("own_step"), ""
        with suppress(SyntaxError, ValueError):
            imports = "".join(f"import {module} as {name}\n" for name, module in modules_used(code).items())
            text = f"def {function}(image):\n{indent(imports + code.rstrip(), '    ')}\n    return image\n"
            compile(text, "", "exec")
            if _constants(text) == _constants(code):  # indenting changes a multi-line string
                return f"{text}\n\n{variable} = {function}({source}.copy())"
        names = f'{function} = {{"image": {source}.copy()}}'
        return f'{names}\nexec({imports + code!r}, {function})\n{variable} = {function}["image"]'


def _returns_curves(operation: Operation) -> bool:
    hint = operation.function.__annotations__["return"]
    return any(Curves in getattr(one, "__mro__", ()) for one in (hint, *get_args(hint)))


def _constants(code: str) -> list[object]:
    return [node.value for node in ast.walk(ast.parse(code)) if isinstance(node, ast.Constant)]


def _argument_code(name: str, value: Any) -> str:
    if isinstance(value, Element | np.ndarray):
        return inlining.array_code(value, is_template=name == "template")
    return _literal(value)


def _literal(value: Any) -> str:
    if isinstance(value, Element):
        value = str(value) if value.heights is None else {"heights": value.cells, "origin": value.origin}
    match value.tolist() if isinstance(value, np.ndarray | np.generic) else value:
        case str() as text:
            return json.dumps(text) if text.isascii() else ascii(text)
        case list() | tuple() as items:
            return f"[{', '.join(map(_literal, items))}]"
        case dict() as items:
            return "{" + ", ".join(f"{_literal(key)}: {_literal(item)}" for key, item in items.items()) + "}"
        case plain:
            return "None" if plain != plain else repr(plain)
