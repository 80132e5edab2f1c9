"""Writes the page's TypeScript types from the requests that the bridge declares: `python3 -m tools.protocol`.

A TypedDict or dataclass becomes an interface, and a `TypeAlias` of the bridge becomes a type. Docstrings
become comments. A name loses the suffix "Json", which in Python sets it apart from the class it describes.
"""

import ast
import inspect
import json
import re
import sys
import textwrap
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import is_dataclass
from itertools import pairwise
from types import ModuleType, NoneType, UnionType
from typing import (
    Annotated,
    Any,
    Literal,
    NotRequired,
    Union,
    get_args,
    get_origin,
    get_type_hints,
    is_typeddict,
)

from tools.environment import WEB, enter_venv, run_script

OUTPUT = WEB / "src/engine/protocol.ts"
_HEADER = "// Generated from pysrc/morpholab/bridge by `python3 -m tools.protocol`. Do not edit."
_WIDTH = 110
_SIMPLE = {str: "string", int: "number", float: "number", bool: "boolean", NoneType: "null"}
_ARRAYS = {"uint8": "Uint8Array", "float64": "Float64Array", "any dtype": "ArrayLike<number | bigint>"}


class UntypedError(TypeError):
    """A request has an argument or a reply whose shape is not declared."""


class Declarations:
    """Translates Python types, and collects a declaration for each named type that it meets."""

    def __init__(self, modules: Sequence[ModuleType] = ()) -> None:
        self._declared: dict[str, tuple[object, list[str]]] = {}
        self._aliases = {
            getattr(module, name): (name, doc)
            for module in modules
            for name, annotation, doc in _annotated_names(ast.parse(inspect.getsource(module)))
            if annotation == "TypeAlias"
        }

    def blocks(self) -> list[str]:
        return ["\n".join(lines) for _, (_, lines) in sorted(self._declared.items())]

    def request(self, function: Callable[..., object]) -> list[str]:
        """The request's entry in the interface `Requests`."""
        hints, name = get_type_hints(function, include_extras=True), function.__name__
        arguments, files = [], []
        for key, parameter in inspect.signature(function).parameters.items():
            hint = hints.get(key, Any)
            if parameter.kind is parameter.KEYWORD_ONLY:
                mark, text = (
                    "?" * (parameter.default is not parameter.empty),
                    self.type(hint, f"{name}({key})"),
                )
                if key != "pictures":  # the page's engine adds this one
                    arguments.append(f"      {key}{mark}: {text};")
            elif hint is bytes and parameter.kind is not parameter.VAR_KEYWORD:
                files.append("..." * (parameter.kind is parameter.VAR_POSITIONAL) + key)
            else:
                raise UntypedError(f"{name}({key}) must be a file (bytes) or a keyword-only argument")
        doc = [inspect.getdoc(function), "Needs `pictures`." * ("pictures" in hints)]
        doc.append(f"Needs `files`: [{', '.join(files)}]." * bool(files))
        return [
            *_comment(" ".join(filter(None, doc)), "  "),
            f"  {name}: {{",
            *(["    args: {", *arguments, "    };"] if arguments else ["    args: Record<string, never>;"]),
            f"    reply: {self.type(hints.get('return', Any), f'the reply of {name}')};",
            "  };",
        ]

    def type(self, hint: Any, where: str) -> str:
        """`where` names the place in an error."""
        if hint in self._aliases:
            name, doc = self._aliases[hint]
            return self._declare(
                name, hint, lambda name: [*_comment(doc), f"export type {name} = {self._expand(hint, name)};"]
            )
        return self._expand(hint, where)

    def _expand(self, hint: Any, where: str) -> str:
        from morpholab.bridge.types import AnyJson, MessageJson
        from morpholab.core.messages import Message

        origin, parts = get_origin(hint), get_args(hint)
        if hint in _SIMPLE:
            return _SIMPLE[hint]
        if hint is bytes:
            return "Uint8Array<ArrayBuffer>"
        if hint == AnyJson:
            return "unknown"
        if hint is Message:
            return self.type(MessageJson, where)
        if origin is Annotated and parts[1] in _ARRAYS:
            return _ARRAYS[parts[1]]
        if origin is Literal:
            return " | ".join(map(json.dumps, parts))
        if origin in (Union, UnionType):  # sorted, because `typing` does not always keep the written order
            members = {self.type(part, where) for part in parts}
            return " | ".join(sorted(members, key=lambda text: (text == "null", text)))
        if (origin in (list, Sequence) and parts) or (origin is tuple and ... in parts):
            item = self.type(parts[0], where)
            is_union = get_origin(parts[0]) in (Union, UnionType, Literal) and " | " in item
            return f"({item})[]" if is_union else f"{item}[]"
        if origin is tuple and parts:
            return f"[{', '.join(self._tuple_item(part, where) for part in parts)}]"
        if origin in (dict, Mapping) and parts and parts[0] is str:
            return f"Record<string, {self.type(parts[1], where)}>"
        if is_typeddict(hint) or (isinstance(hint, type) and is_dataclass(hint)):
            return self._declare(hint.__name__, hint, lambda name: list(self._interface(name, hint)))
        raise UntypedError(f"{where} has the type {hint}. Declare its shape: see bridge/types.py")

    def _tuple_item(self, hint: Any, where: str) -> str:
        if get_origin(hint) is Annotated and get_args(hint)[1] not in _ARRAYS:
            item, label = get_args(hint)
            return f"{label}: {self.type(item, where)}"
        return self.type(hint, where)

    def _declare(self, python_name: str, hint: object, write: Callable[[str], list[str]]) -> str:
        name = python_name.removesuffix("Json")
        if name not in self._declared:
            self._declared[name] = hint, []  # so that a type can refer to itself
            self._declared[name] = hint, write(name)
        elif self._declared[name][0] != hint:
            raise TypeError(f"Two types are named {name}. Rename one.")
        return name

    def _interface(self, name: str, declared: Any) -> Iterator[str]:
        node = ast.parse(textwrap.dedent(inspect.getsource(declared))).body[0]
        assert isinstance(node, ast.ClassDef)
        hints, scope = get_type_hints(declared, include_extras=True), vars(sys.modules[declared.__module__])
        bases = [self.type(scope[base], name) for base in map(ast.unparse, node.bases) if base != "TypedDict"]
        yield from _comment(ast.get_docstring(node))
        yield f"export interface {name}{' extends ' * bool(bases)}{', '.join(bases)} {{"
        for key, _, doc in _annotated_names(node):
            hint = get_args(hints[key])[0] if get_origin(hints[key]) is NotRequired else hints[key]
            mark = "?" * (key in getattr(declared, "__optional_keys__", ()))
            yield from _comment(doc, "  ")
            yield f"  {key}{mark}: {self.type(hint, f'{name}.{key}')};"
        yield "}"


def _annotated_names(parent: ast.Module | ast.ClassDef) -> Iterator[tuple[str, str, str | None]]:
    """Each `name: annotation`, with the docstring below it."""
    for node, below in pairwise([*parent.body, None]):
        if isinstance(node, ast.AnnAssign):
            is_doc = isinstance(below, ast.Expr) and isinstance(below.value, ast.Constant)
            doc = ast.literal_eval(below.value) if is_doc and isinstance(below, ast.Expr) else None
            yield ast.unparse(node.target), ast.unparse(node.annotation), doc


def _comment(text: str | None, indent: str = "") -> list[str]:
    if not (text := " ".join(re.sub(r"\bNone\b", "null", text or "").split())):
        return []
    if len(line := f"{indent}/** {text} */") <= _WIDTH:
        return [line]
    lines = textwrap.wrap(text, _WIDTH - len(indent) - 3)
    return [f"{indent}/**", *(f"{indent} * {line}" for line in lines), f"{indent} */"]


def typescript() -> str:
    from morpholab import bridge

    requests = sorted(bridge.all_requests().values(), key=lambda one: one.__module__)
    modules = [module for name, module in sorted(sys.modules.items()) if name.startswith("morpholab.bridge")]
    declarations = Declarations(modules)
    entries = [line for request in requests for line in declarations.request(request)]
    declarations.type(bridge.Reply, "Reply")
    table = ["/** What the page can ask of Python. */", "export interface Requests {", *entries, "}"]
    return "\n\n".join([_HEADER, "\n".join(table), *declarations.blocks()]) + "\n"


def main() -> int:
    enter_venv("build")
    OUTPUT.write_text(typescript(), "utf-8", newline="\n")
    return 0


if __name__ == "__main__":
    run_script(main)
