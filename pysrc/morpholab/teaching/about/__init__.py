"""The content of the About tab for each operation: formulas, description, dual and papers."""

import inspect
import re
import tomllib
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from morpholab.core.registry import Operation, find_operation

# Sentences that would repeat what an entry holds in a better form.
_CITATION = re.compile(r"(?:^|(?<=[^A-Z]\. ))(?:After )?[A-Z]\. [A-Z].* \d{4}\.$")
_DUAL = re.compile(r"The dual (?:is|of) `\w+`(?:\.$|: \()")
_WORD = re.compile(r"\b(?!(?:and|for|every|grey|min|max|with|white|rows|columns)\b)[A-Za-z][a-z]{2,}\b")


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
    """The docstring's prose, without its examples, citations and bare formulas."""
    paragraphs = []
    for block in (inspect.getdoc(operation.function) or "").partition(">>>")[0].split("\n\n"):
        sentences = re.split(r"(?<=\.)(?<!\b[A-Z]\.) ", _CITATION.sub("", " ".join(block.split())))
        paragraphs.append(" ".join(one for one in sentences if _WORD.search(one) and not _DUAL.match(one)))
    return [paragraph for paragraph in paragraphs if paragraph]
