"""What each name in a formula refers to: a line, a state of an iteration, an argument or a given."""

import math
import operator
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from numbers import Real
from typing import NamedTuple, TypeAlias

from morpholab.core.messages import Message, note_once, quoted
from morpholab.core.registry import OPERATIONS
from morpholab.formulas.printing import Printed, printed, printed_word, with_scripts
from morpholab.formulas.syntax import INDEX_LETTERS, MAX_NESTING, FormulaError, Node, pointing_at, too_deep

Script: TypeAlias = int | str | None
Scope: TypeAlias = Mapping[str, "int | Offset | Argument"]
"""The values of k and its kin, and the arguments of the function that is being worked out."""

_MAX_VISITS = 100_000
_ARITHMETIC: dict[str, Callable[[float, float], float]] = {
    **{"+": operator.add, "−": operator.sub, "/": operator.truediv},
    **dict.fromkeys("*×•", operator.mul),
}


class Offset(NamedTuple):
    """The b of ⋃_{b∈B}."""

    rows: int
    columns: int

    def __str__(self) -> str:
        return f"({self.rows}, {self.columns})"


class Argument(NamedTuple):
    node: Node
    scope: Scope


class Name(NamedTuple):
    """A name whose scripts have been worked out."""

    label: str
    sub: Script = None
    sup: Script = None

    @property
    def key(self) -> str:
        """As `spellings.plain_name` writes it, so that B_1 and B^1 are one name."""
        letters = self.label.rstrip("'")
        scripts = "^".join(str(one) for one in (self.sub, self.sup) if one is not None)
        return letters + scripts + self.label[len(letters) :]

    @property
    def printed(self) -> Printed:
        sub, sup = (None if one is None else Printed(str(one), str(one)) for one in (self.sub, self.sup))
        return with_scripts(printed_word(self.label), sub, sup)


@dataclass(frozen=True, eq=False)
class Definition:
    line: Node
    head: Node
    """The name on the left side."""
    parameters: tuple[str, ...] | None
    """None unless it is a function."""
    variables: Mapping[str, tuple[str, int]]
    """For "sub" or "sup", the index letter there and what is added to it."""

    @property
    def sides(self) -> tuple[Node, ...]:
        return self.line.parts[1:]

    @property
    def is_plain(self) -> bool:
        """Whether it defines one name, and not a function or a family such as X_k."""
        return self.parameters is None and not self.variables

    @cached_property
    def earlier_states(self) -> list[Node]:
        names = (node for side in self.sides for node in side.walk() if node.kind == "name")
        return [node for node in names if node.label == self.head.label and node.children]

    @cached_property
    def counter(self) -> str | None:
        """If this is an iteration, the script that counts its rounds."""
        if self.parameters is not None:
            return None
        for place, (letter, offset) in self.variables.items():
            for node in self.earlier_states:
                if (other := _variable(getattr(node, place))) and other[0] == letter and other[1] < offset:
                    return place
        return None

    @property
    def has_one_rule(self) -> bool:
        """Whether each state depends on the one before it and on nothing else that changes."""
        letter, offset = self.variables[self.counter or ""]
        uses = sum(node.label == letter for side in self.sides for node in side.walk() if node.kind == "name")
        scripts = [_variable(getattr(node, self.counter or "")) for node in self.earlier_states]
        return scripts == [(letter, offset - 1)] * uses


class Defined(NamedTuple):
    """A name that a line defines. The limit of an iteration has no value for its counter."""

    name: Name
    definition: Definition
    scope: Scope

    @property
    def is_limit(self) -> bool:
        return bool(self.definition.counter) and getattr(self.name, self.definition.counter or "") is None

    def state(self, index: int) -> Name:
        place = self.definition.counter
        return self.name._replace(sub=index) if place == "sub" else self.name._replace(sup=index)


def _variable(script: Node | None) -> tuple[str, int] | None:
    """("k", −1) for k − 1."""
    match script:
        case Node("name", _, letter, (), None, None) if letter in INDEX_LETTERS:
            return letter, 0
        case Node("sign", _, "+" | "−" as sign, (first, Node("number", _, digits))) if digits.isdigit():
            found = _variable(first)
            return found and (found[0], found[1] + int(digits) * (1 if sign == "+" else -1))
    return None


class Names:
    def __init__(self, lines: list[Node], givens: Mapping[str, object]) -> None:
        self.lines, self.givens = lines, givens
        self.definitions: list[Definition] = []
        self._plain: dict[str, Definition] = {}
        self._numbers: dict[str, float | None] = {}
        self._depth = self._visits = 0
        for line in lines:
            self._define(line)
        self.definitions.sort(key=lambda one: len(one.variables))

    def _define(self, line: Node) -> None:
        first, parameters = line.parts[0], None
        head = first.parts[0] if first.kind == "call" else first
        if len(line.parts) == 1 or head.kind != "name":
            return
        if first.kind == "call":
            if head.label in OPERATIONS or not all(one.is_plain_name for one in first.parts[1:]):
                return
            parameters = tuple(one.label for one in first.parts[1:])
        key = self.name(head, {}).key
        read = {
            self.name(node, {}).key for side in line.parts[1:] for node in side.walk() if node.kind == "name"
        }
        variables = {place: found for place in ("sub", "sup") if (found := _variable(getattr(head, place)))}
        definition = Definition(line, head, parameters, variables)
        if any(self.name(node, {}).key in self.givens for node in definition.earlier_states):
            definition = Definition(line, head, parameters, {})  # X_{k-1} is given, so this is one round
        if definition.is_plain:
            if key in self._plain:
                raise FormulaError(
                    head.span, Message("{name} is already defined. Use another name.", name=quoted(key))
                )
            if line is self.lines[-1] and (key in read or key in self.givens):
                return  # an identity, such as A = A ∘ B
            if key in self.givens:
                note_once("The formula defines {name}, so the given {name} is not used.", name=key)
            self._plain[key] = definition
        self.definitions.append(definition)

    def definition_in(self, line: Node) -> Definition | None:
        return next((one for one in self.definitions if one.line is line), None)

    def knows(self, key: str) -> bool:
        return key in self.givens or key in self._plain

    @contextmanager
    def visiting(self, node: Node) -> Iterator[None]:
        """Keep a walk through the definitions within the limits, and give its errors a place."""
        self._visits += 1
        if self._visits > _MAX_VISITS:
            raise FormulaError(
                node.span, Message("The formula repeats its parts too often. Split it into simpler formulas.")
            )
        if self._depth > 2 * MAX_NESTING:
            raise too_deep(node.span)
        self._depth += 1
        try:
            with pointing_at(node.span):
                yield
        finally:
            self._depth -= 1

    def name(self, node: Node, scope: Scope) -> Name:
        label = node.label
        bound = scope.get(label)
        while isinstance(bound, Argument) and bound.node.is_plain_name:
            label, bound = bound.node.label, bound.scope.get(bound.node.label)
        return Name(label, self._script(node.sub, scope), self._script(node.sup, scope))

    def _script(self, node: Node | None, scope: Scope) -> Script:
        if node is None:
            return None
        is_index = all(one.label in (*INDEX_LETTERS, *scope) for one in node.walk() if one.kind == "name")
        if is_index and (number := self.number(node, scope)) is not None and float(number).is_integer():
            return int(number)
        return self.printed(node, scope).text.replace(" ", "").replace("−", "-")

    def resolve(self, node: Node, scope: Scope) -> "Argument | Defined | Name | int | Offset":
        """What a name node refers to. A `Name` is one that must be given."""
        if node.is_plain_name and node.label in scope:
            return scope[node.label]
        return self.look_up(self.name(node, scope))

    def look_up(self, name: Name) -> Defined | Name:
        if name.key in self._plain:
            return Defined(name, self._plain[name.key], {})
        for definition in self.definitions:
            if definition.parameters is None and (found := self._matched(definition, name)):
                if found.is_limit:
                    return name if name.key in self.givens else found
                if definition.counter and getattr(name, definition.counter) <= self.start(definition):
                    return self._first_state(found)
                return found
        if name.label == "D" and isinstance(name.sup, int) and name.key not in self.givens:
            for definition in self.definitions:  # the convex hull's D^i, which the slides define in words
                if definition.counter == "sub" and "sup" in definition.variables:
                    note_once("{name} was read as the last state of the iteration.", name="D^i")
                    return self.look_up(Name(definition.head.label, None, name.sup))
        return name

    def _first_state(self, state: Defined) -> Defined | Name:
        """X_0^i may be given as X_0, and A_0 as A. The convex hull starts from the set it unites with."""
        name = state.name
        for other in (name, name._replace(sup=None), Name(name.label)):
            if self.knows(other.key):
                return Defined(other, self._plain[other.key], {}) if other.key in self._plain else other
        if (hull := hull_parts(state.definition)) is not None:
            note_once(
                "{first} is not given, so the iteration starts from {name}.", first="X_0", name=hull[2].label
            )
            return self.look_up(Name(hull[2].label))
        return name if name.sub is None else name._replace(sup=None)

    def function(self, head: Node, scope: Scope) -> Defined | None:
        name = self.name(head, scope)
        found = (self._matched(one, name) for one in self.definitions if one.parameters is not None)
        return next(filter(None, found), None)

    def _matched(self, definition: Definition, name: Name) -> Defined | None:
        if definition.head.label != name.label:
            return None
        scope = {}
        for place in ("sub", "sup"):
            script = getattr(name, place)
            if place not in definition.variables:
                if script != self._script(getattr(definition.head, place), {}):
                    return None
            elif isinstance(script, int):
                letter, offset = definition.variables[place]
                scope[letter] = script - offset
            elif place == definition.counter and script in (None, "conv", "∞", *INDEX_LETTERS):
                name = name._replace(sub=None) if place == "sub" else name._replace(sup=None)
            else:
                return None
        return Defined(name, definition, scope)

    def start(self, iteration: Definition) -> int:
        """The number of the last state that is stated, and not computed by the rule."""
        label, place = iteration.head.label, iteration.counter or ""
        heads = [one.head for one in self.definitions if one.head.label == label and one.parameters is None]
        stated = {self._script(getattr(head, place), {}) for head in heads}
        stated |= {index for index in (0, 1) if Name(label, index).key in self.givens}
        index = 1 if 1 in stated and 0 not in stated else 0
        while index + 1 in stated:
            index += 1
        return index

    def number(self, node: Node, scope: Scope) -> float | None:
        """The node's value if it is a plain number, and otherwise None."""
        with self.visiting(node):
            try:
                number = self._number(node, scope)
                if number is None or (math.isfinite(number) and abs(number) < 1e100):
                    return number
            except (ArithmeticError, ValueError):
                pass
            raise FormulaError(node.span, Message("This number is undefined or too large. Correct it."))

    def _number(self, node: Node, scope: Scope) -> float | None:
        if node.kind == "number":
            return int(node.label) if node.label.isdigit() else float(node.label)
        if node.kind == "name":
            return self._named_number(node, scope)
        functions: dict[str, Callable[..., float]] = {
            "group": operator.pos,
            "negative": operator.neg,
            "absolute": abs,
            "root": math.sqrt,
            "times": operator.mul,
            "power": math.pow,
        }
        if not (function := _ARITHMETIC.get(node.label) if node.kind == "sign" else functions.get(node.kind)):
            return None
        numbers = []
        for part in reversed(node.parts):  # the right part is the short one
            if (number := self.number(part, scope)) is None:
                return None
            numbers.append(number)
        return function(*reversed(numbers))

    def _named_number(self, node: Node, scope: Scope) -> float | None:
        found = self.resolve(node, scope)
        if isinstance(found, Argument):
            return self.number(*found)
        if isinstance(found, Name):
            given = self.givens.get(found.key)
            return float(given) if isinstance(given, Real) and not isinstance(given, bool) else None
        if isinstance(found, Defined):
            if found.name.key not in self._numbers:
                self._numbers[found.name.key] = None
                if not found.definition.counter:
                    self._numbers[found.name.key] = self.number(found.definition.sides[-1], found.scope)
            return self._numbers[found.name.key]
        return found if isinstance(found, int) else None

    def whole(self, node: Node, scope: Scope) -> int:
        number = self.number(node, scope)
        if number is None or not float(number).is_integer():
            raise FormulaError(
                node.span,
                Message(
                    "{text} must be a whole number here. Write one, or give it a value.",
                    text=quoted(self.printed(node, scope).text),
                ),
            )
        return int(number)

    def printed(self, node: Node, scope: Scope) -> Printed:
        """The node with the present indices and arguments put in."""

        def substitute(part: Node) -> Printed | None:
            bound = scope.get(part.label) if part.is_plain_name else None
            if isinstance(bound, Argument):
                with self.visiting(part):
                    shown = self.printed(*bound)
                return Printed(*(f"({one})" for one in shown)) if bound.node.kind == "sign" else shown
            if (found := _variable(part)) and isinstance(index := scope.get(found[0]), int):
                return Printed(*[str(index + found[1])] * 2)
            return None if bound is None else Printed(str(bound), str(bound))

        return printed(node, substitute)


def hull_parts(iteration: Definition) -> tuple[Node, Node, Node] | None:
    """X_{k−1}, B and A, if the rule is the convex hull's X_k = (X_{k−1} ⊛ B) ∪ A."""
    rule = iteration.sides[-1].bare
    if rule.kind == "sign" and rule.label == "∪" and rule.parts[1].is_plain_name:
        match = rule.parts[0].bare
        if match.kind == "sign" and match.label in "⊛*" and match.parts[0] in iteration.earlier_states:
            return match.parts[0], match.parts[1], rule.parts[1]
    return None
