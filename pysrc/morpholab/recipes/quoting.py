"""The functions of equivalents.py as text, and whether one of them covers a step."""

import ast
import re
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from morpholab.core.element import Element
from morpholab.core.registry import Operation


@cache
def _source() -> str:
    path = Path(__file__).with_name("equivalents.py")  # the page has it as .txt, since it has no sources
    return (path if path.exists() else path.with_suffix(".txt")).read_text("utf-8")


@cache
def _module() -> ast.Module:
    return ast.parse(_source())


@cache
def functions() -> dict[str, ast.FunctionDef]:
    return {node.name: node for node in _module().body if isinstance(node, ast.FunctionDef)}


def arguments_for(operation: Operation, params: Mapping[str, Any]) -> dict[str, Any] | None:
    """What the equivalent takes of a step's parameters; None if there is none that covers them."""
    if operation.id not in functions():
        return None
    hints = {one.arg: ast.unparse(one.annotation or one) for one in functions()[operation.id].args.args}
    values, usual = operation.check_params(params), operation.check_params({})
    for name, value in values.items():
        if name not in hints:
            if not np.array_equal(value, usual[name]):
                return None
        elif (isinstance(value, Element) and value.heights is not None) or not _is_among(value, hints[name]):
            return None
    return {name: value for name, value in values.items() if name in hints}


def _is_among(value: object, hint: str) -> bool:
    aliases = {
        ast.unparse(node.targets[0]): node.value for node in _module().body if isinstance(node, ast.Assign)
    }
    hint = ast.unparse(aliases[hint]) if hint in aliases else hint
    return not hint.startswith("Literal") or value in ast.literal_eval(hint.removeprefix("Literal"))


def definitions(names: Iterable[str]) -> list[str]:
    """These functions and all that they call, without their type hints."""
    wanted, waiting = set[str](), list(names)
    while waiting:
        if (name := waiting.pop()) in functions() and name not in wanted:
            wanted.add(name)
            waiting += [node.id for node in ast.walk(functions()[name]) if isinstance(node, ast.Name)]
    return [_plain(node) for name, node in functions().items() if name in wanted]


def _plain(node: ast.FunctionDef) -> str:
    defaults = [None] * (len(node.args.args) - len(node.args.defaults)) + list(node.args.defaults)
    names = (
        one.arg + (f"={ast.unparse(usual)}" if usual else "")
        for one, usual in zip(node.args.args, defaults, strict=True)
    )
    body = _source().split("\n")[node.body[0].lineno - 1 : node.end_lineno]
    return "\n".join([f"def {node.name}({', '.join(names)}):", *body])


def array_code(value: Element | np.ndarray[Any, Any], *, is_template: bool = False) -> str:
    if isinstance(value, Element):
        (rows, columns), (above, left) = value.reach, value.origin
        cells = np.full((2 * rows + 1, 2 * columns + 1), -1 if is_template else 0)
        given = np.nan_to_num(value.cells, nan=-1) if is_template else value.members
        cells[rows - above :, columns - left :][: value.shape[0], : value.shape[1]] = given
        down, across = np.abs(np.indices(cells.shape) - np.array([[[rows]], [[columns]]]))
        if not is_template and cells.all():
            return f"np.ones({cells.shape}, bool)"
        for name, shape in ("diamond", down + across <= rows), ("disk", down**2 + across**2 <= rows**2):
            if not is_template and rows == columns and np.array_equal(cells, shape):
                return f"skimage.morphology.{name}({rows})"
        value = cells
    lines = [re.sub(r"\.0\b", "", str(row)) for row in value.tolist()]
    if sum(map(len, lines)) < 50:
        return f"np.array([{', '.join(lines)}])"
    return "np.array([\n" + "".join(f"    {line},\n" for line in lines) + "])"
