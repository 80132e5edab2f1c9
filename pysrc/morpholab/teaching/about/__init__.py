"""The content of the About tab for each operation: formulas, description, dual and papers."""

import inspect
import tomllib
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from morpholab.core.registry import Operation, find_operation

_SKIPPED = (" ", "The dual is", "Reference:")
"""How a docstring's formula (indented), dual and citation begin. An entry has those three as data."""


@dataclass(frozen=True)
class Formula:
    tex: str
    when: tuple[str, str] | None = None
    """The formula applies only when this parameter has this value (spelt as in JSON, without quotes)."""


@dataclass(frozen=True)
class Paper:
    authors: str
    title: str
    venue: str
    year: int


@dataclass(frozen=True)
class Entry:
    paragraphs: list[str]
    """The paragraphs of the docstring. Code is written in backticks."""
    formulas: list[Formula]
    dual: str | None
    papers: list[Paper]


def about(op: str) -> Entry:
    operation = find_operation(op)
    facts = _table("formulas").get(operation.id, {})
    choices = _table("formulas").get(facts.get("like"), {}).get("when", {}) | facts.get("when", {})
    formulas = [Formula(tex) for tex in facts.get("formulas", ())] + [
        Formula(tex, (name, value))
        for name, values in choices.items()
        if name in operation.params
        for value, lines in values.items()
        for tex in lines
    ]
    papers = [Paper(**_table("papers")[key]) for key in facts.get("papers", ())]
    return Entry(_paragraphs(operation), formulas, facts.get("dual"), papers)


@cache
def _table(name: str) -> dict[str, Any]:
    return tomllib.loads((files(__name__) / f"{name}.toml").read_text("utf-8"))


def _paragraphs(operation: Operation) -> list[str]:
    """The docstring's paragraphs before its examples, without the formula, dual and citation."""
    blocks = (inspect.getdoc(operation.function) or "").partition(">>>")[0].split("\n\n")
    return [" ".join(block.split()) for block in blocks if block and not block.startswith(_SKIPPED)]
