"""The tree that a formula is parsed into, its limits, and the error that points into its text."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Literal, TypeAlias

from morpholab.core.messages import Message, MorpholabError

MAX_LENGTH = 4000
MAX_NESTING = 60
"""How deep operators, brackets and definitions may lie inside each other."""
MAX_ROUNDS = 200
"""Of an iteration or a union over k that is worked out one round at a time."""
INDEX_LETTERS = ("i", "j", "k", "m", "n")

Span: TypeAlias = tuple[int, int]
NodeKind: TypeAlias = Literal[
    "name",  # label: the letters and primes; sub and sup: its scripts
    "number",
    "literal",  # label: a matrix, a shape or a quoted text
    "group",
    "tuple",
    "sequence",  # {B}
    "sign",  # label: the operator between the two parts
    "times",  # 2B
    "negative",
    "complement",
    "reflection",
    "translation",  # the parts are the set and the shift
    "power",
    "absolute",
    "root",
    "call",  # the first part is the name, and the others are the arguments
    "keyword",  # label: the parameter's name
    "big",  # label: ∪ or ∩; sub and sup: the limits
    "chain",  # one line: sides joined by =
]


@dataclass(frozen=True)
class Node:
    kind: NodeKind
    span: Span
    label: str = ""
    parts: tuple["Node", ...] = ()
    sub: "Node | None" = None
    sup: "Node | None" = None

    @property
    def children(self) -> list["Node"]:
        return [one for one in (*self.parts, self.sub, self.sup) if one is not None]

    @property
    def bare(self) -> "Node":
        """The node without the brackets around it."""
        return self.parts[0].bare if self.kind == "group" else self

    @property
    def is_plain_name(self) -> bool:
        return self.kind == "name" and not self.children

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.walk()


class FormulaError(MorpholabError):
    """A mistake in a formula. `span` is its (start, end) in the text as typed, counted in characters."""

    formula = ""

    def __init__(self, span: Span, message: Message) -> None:
        super().__init__(message)
        self.span = span

    def __str__(self) -> str:
        """The message, and below it the line of the formula with the place marked."""
        start, end = self.span
        before = self.formula[:start].rpartition("\n")[2][-60:]
        rest = self.formula[start:].partition("\n")[0][:80]
        marks = "^" * max(1, min(end - start, len(rest)))
        place = f"\n    {before}{rest}\n    {' ' * len(before)}{marks}" if before or rest else ""
        return super().__str__() + place


@contextmanager
def pointing_at(span: Span) -> Iterator[None]:
    """Give a place in the formula to any user's mistake that has none yet."""
    try:
        yield
    except FormulaError:
        raise
    except MorpholabError as error:
        placed = FormulaError(span, error.message)
        placed.operation, placed.parameter = error.operation, error.parameter
        raise placed from error


def too_deep(span: Span) -> FormulaError:
    return FormulaError(
        span,
        Message(
            "The formula is nested more than {limit} levels deep. Split it into simpler formulas.",
            limit=MAX_NESTING,
        ),
    )
