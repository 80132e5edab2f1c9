"""The package's source, cut into definitions that are coloured and linked to one another."""

import ast
import io
import keyword
import tokenize
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import accumulate
from typing import Any, NamedTuple

from tools.environment import ROOT

_SOURCES = ROOT / "pysrc"
_FOLLOWED = ("morpholab.operations", "morpholab.kernels")
"""Links lead only into these packages, which hold the image mathematics."""
_KINDS = {"COMMENT": "comment"} | dict.fromkeys(
    ("STRING", "FSTRING_START", "FSTRING_MIDDLE", "FSTRING_END"), "string"
)
"""The tokens that are coloured. From Python 3.12, an f-string is several tokens."""


class _Module(NamedTuple):
    lines: list[str]
    definitions: dict[str, ast.stmt]
    names: dict[str, str]
    """Each global name, with the full name of its definition."""


def listings(names: Iterable[str]) -> dict[str, dict[str, Any]]:
    """The listings of these definitions and of everything that they use, keyed by full name.

    A listing's `pieces` are its text, in order. Each is a string, [kind, text] or ["link", text, full name].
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
    """Cut `text` at its comments, strings, keywords and links."""
    line_starts = list(accumulate((len(line) + 1 for line in text.split("\n")), initial=0))
    tokens, done = list(tokenize.generate_tokens(io.StringIO(text).readline)), 0
    for index, token in enumerate(tokens):
        start, end = (line_starts[line - 1] + column for line, column in (token.start, token.end))
        if (
            kind := "keyword"
            if keyword.iskeyword(token.string)
            else _KINDS.get(tokenize.tok_name[token.type])
        ):
            piece = [kind, text[start:end]]
        elif not (piece := _link(tokens, index, names)):
            continue
        yield from (text[done:start], piece)
        done = start + len(piece[1])
    yield text[done:]


def _link(tokens: list[tokenize.TokenInfo], index: int, names: dict[str, str]) -> list[str]:
    """The link for `name` or `module.name` at this token; empty if it is not one of our definitions."""
    if (name := tokens[index].string) not in names:
        return []
    before, _, after, member = (tokens[index + offset].string for offset in (-1, 0, 1, 2))
    if before == "." or (after == "=" and before in ("(", ",", "\n")):  # an attribute, or a keyword argument
        return []
    suffixes = ["", f".{member}"] if after == "." else [""]
    return next(
        (["link", name + one, names[name] + one] for one in suffixes if _is_defined(names[name] + one)), []
    )
