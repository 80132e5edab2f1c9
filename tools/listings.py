"""The package's source, cut into definitions that are coloured and linked to one another."""

import ast
import keyword
import re
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any, NamedTuple

from tools.environment import ROOT

_SOURCES = ROOT / "pysrc"
_FOLLOWED = ("morpholab.operations", "morpholab.kernels")
"""Where the image mathematics is."""
_TOKEN = re.compile(
    r"""(?P<comment>#.*)|(?P<string>"{3}[\s\S]*?"{3}|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*')"""
    r"|(?<![\w.])(?P<name>[A-Za-z_]\w*)\b(?!=)"
)


class _Module(NamedTuple):
    lines: list[str]
    definitions: dict[str, ast.stmt]
    names: dict[str, str]
    """The full name of what each global name stands for."""


def listings(names: Iterable[str]) -> dict[str, dict[str, Any]]:
    """These definitions and all that they use, by their full names.

    A listing's `pieces` are its text in order: plain, or as [kind, text], or as ["link", text, full name].
    """
    found: dict[str, dict[str, Any]] = {}
    waiting = list(names)
    while waiting:
        if (name := waiting.pop()) not in found:
            found[name] = _listing(name)
            waiting += [piece[2] for piece in found[name]["pieces"] if piece[:1] == ["link"]]
    return found


def _file(module: str) -> str:
    return module.replace(".", "/") + ".py"


@cache
def _module(name: str) -> _Module:
    text = (_SOURCES / _file(name)).read_text("utf-8")
    definitions: dict[str, ast.stmt] = {}
    names: dict[str, str] = {}
    for node in ast.parse(text).body:
        match node:
            case (
                ast.FunctionDef(name=own)
                | ast.ClassDef(name=own)
                | ast.Assign(targets=[ast.Name(id=own)])
                | ast.AnnAssign(target=ast.Name(id=own))
            ):
                definitions[own], names[own] = node, f"{name}.{own}"
            case ast.ImportFrom(module=str(source)) if source.startswith(_FOLLOWED):
                names |= {alias.asname or alias.name: f"{source}.{alias.name}" for alias in node.names}
    return _Module(text.split("\n"), definitions, names)


def _is_defined(name: str) -> bool:
    module, _, own = name.rpartition(".")
    return (_SOURCES / _file(module)).is_file() and own in _module(module).definitions


def _listing(name: str) -> dict[str, Any]:
    place, _, own = name.rpartition(".")
    module = _module(place)
    node = module.definitions[own]
    first = min(part.lineno for part in (node, *getattr(node, "decorator_list", ())))
    local = {own} | {
        part.arg if isinstance(part, ast.arg) else part.id
        for part in ast.walk(node)
        if isinstance(part, ast.arg) or (isinstance(part, ast.Name) and isinstance(part.ctx, ast.Store))
    }
    visible = {word: target for word, target in module.names.items() if word not in local}
    text = "\n".join(module.lines[first - 1 : node.end_lineno])
    return {"file": _file(place), "line": first, "pieces": [one for one in _pieces(text, visible) if one]}


def _pieces(text: str, names: dict[str, str]) -> Iterator[str | list[str]]:
    done = 0
    for token in _TOKEN.finditer(text):
        word = token[0]
        if token.lastgroup != "name":
            piece = [str(token.lastgroup), word]
        elif keyword.iskeyword(word):
            piece = ["keyword", word]
        elif word not in names:
            continue
        elif _is_defined(names[word]):
            piece = ["link", word, names[word]]
        elif (member := re.match(r"\.\w+", text[token.end() :])) and _is_defined(names[word] + member[0]):
            piece = ["link", word + member[0], names[word] + member[0]]
        else:
            continue
        yield text[done : token.start()]
        yield piece
        done = token.start() + len(piece[1])
    yield text[done:]
