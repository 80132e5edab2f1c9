"""Copying the functions of equivalents.py into an exported script."""

import ast
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from morpholab.core.element import Element
from morpholab.core.registry import Operation


@cache
def _source() -> str:
    path = Path(__file__).with_name("equivalents.py")  # the page has only bytecode, and this file as .txt
    return (path if path.exists() else path.with_suffix(".txt")).read_text("utf-8")


@cache
def _module() -> ast.Module:
    return ast.parse(_source())


@cache
def functions() -> dict[str, ast.FunctionDef]:
    return {node.name: node for node in _module().body if isinstance(node, ast.FunctionDef)}


def names_in(tree: ast.AST) -> set[str]:
    return {node.id for node in ast.walk(tree) if isinstance(node, ast.Name)}


def arguments_for(operation: Operation, params: Mapping[str, Any]) -> dict[str, Any] | None:
    """The arguments for the operation's equivalent, or None if no equivalent supports these parameters."""
    if operation.id not in functions():
        return None
    hints = {one.arg: one.annotation for one in functions()[operation.id].args.args}
    values, defaults = operation.check_params(params), operation.check_params({})
    for name, value in values.items():
        if name not in hints:
            if not np.array_equal(value, defaults[name]):
                return None
        elif not _is_supported(value, hints[name]):
            return None
    return {name: value for name, value in values.items() if name in hints}


def _is_supported(value: object, hint: ast.expr | None) -> bool:
    match hint:
        case ast.Subscript(value=ast.Name("Literal"), slice=choices):
            listed = choices.elts if isinstance(choices, ast.Tuple) else [choices]
            return value in map(ast.literal_eval, listed)
        case ast.Name(alias):
            for node in _module().body:
                if isinstance(node, ast.Assign) and alias in names_in(node.targets[0]):
                    return _is_supported(value, node.value)
    return not isinstance(value, Element) or value.heights is None


def definitions(names: Iterable[str]) -> list[str]:
    """The source of these functions and of all that they call."""
    wanted, waiting = set[str](), list(names)
    while waiting:
        if (name := waiting.pop()) in functions() and name not in wanted:
            wanted.add(name)
            waiting += names_in(functions()[name])
    return [_without_hints(node) for name, node in functions().items() if name in wanted]


def _without_hints(node: ast.FunctionDef) -> str:
    """The body is copied line by line, because `ast.unparse` would lose its comments and layout."""
    arguments = ast.arguments(
        [], [ast.arg(one.arg) for one in node.args.args], None, [], [], None, node.args.defaults
    )
    body = _source().split("\n")[node.body[0].lineno - 1 : node.end_lineno]
    return "\n".join([f"def {node.name}({ast.unparse(arguments)}):", *body])


def array_code(value: Element | np.ndarray[Any, Any], *, is_template: bool = False) -> str:
    """An expression for a mask, or for an element that is padded until its origin is the centre."""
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
    lines = [f"[{', '.join(repr(cell).removesuffix('.0') for cell in row)}]" for row in value.tolist()]
    if sum(map(len, lines)) < 50:
        return f"np.array([{', '.join(lines)}])"
    return "np.array([\n" + "".join(f"    {line},\n" for line in lines) + "])"
