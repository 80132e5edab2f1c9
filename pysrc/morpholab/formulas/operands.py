"""The parts of a formula that become parameters of steps: structuring elements, templates, masks, shifts."""

import json
import re
from collections.abc import Callable
from itertools import count, takewhile
from typing import Any

import numpy as np

from morpholab.core.element import Element
from morpholab.core.images import Array
from morpholab.core.limits import MAX_ELEMENT_SIDE
from morpholab.core.messages import Message, MorpholabError, note_once, quoted
from morpholab.core.registry import Parameter
from morpholab.formulas import elements
from morpholab.formulas.courses import Course
from morpholab.formulas.givens import Given, read_given
from morpholab.formulas.names import Argument, Defined, Name, Names, Offset, Scope
from morpholab.formulas.needs import other_reading
from morpholab.formulas.syntax import FormulaError, Node

SET_SIGNS = {"∪": "union", "∩": "intersection", "−": "difference"}
MORPHOLOGY_SIGNS = {"⊖": "erosion", "⊕": "dilation", "∘": "opening", "•": "closing"}


class Operands:
    def __init__(self, names: Names, course: Course, computed: Callable[[Node, Scope], Array]) -> None:
        """`computed` works a node out as a picture."""
        self.names, self.course, self.computed = names, course, computed
        self._read: dict[tuple[str, str | None], Given] = {}

    def given(self, name: Name, role: str | None = None) -> Given:
        if (name.key, role) not in self._read:
            index = name.sub if name.sup is None else name.sup
            value = self.names.givens.get(name.key)
            if value is None and isinstance(index, int) and 0 < index <= len(items := self.items(name.label)):
                value = items[index - 1]
            if value is None:
                raise MorpholabError(
                    "{name} is not given. Enter it, or define it on a line of its own.",
                    name=quoted(name.printed.text),
                )
            self._read[name.key, role] = read_given(value, self.course, role=role)
        return self._read[name.key, role]

    def items(self, label: str) -> list[object]:
        """The templates of a given that is a list of them, or their texts joined by spaces."""
        value = self.names.givens.get(label)
        if isinstance(value, str) and re.fullmatch(
            r"\s*([01x]+(/[01x]+)+(@-?\d+,-?\d+)?[\s,;]+)+[01x]+(/\S+)\s*", value
        ):
            return list(re.split(r"[,;]?\s+", value.strip()))
        if isinstance(value, list | tuple) and all(map(_is_grid, value)):
            return list(value)
        return []

    def source(self, node: Node, scope: Scope) -> Argument:
        """The node that a name or a bracket stands for, as far as it can be followed."""
        with self.names.visiting(node):
            if node.kind == "group":
                return self.source(node.parts[0], scope)
            found = self.names.resolve(node, scope) if node.kind == "name" else None
            if isinstance(found, Defined) and not found.definition.counter:
                return self.source(found.definition.sides[-1], found.scope)
            return self.source(*found) if isinstance(found, Argument) else Argument(node, scope)

    def written(self, node: Node, scope: Scope, role: str | None = None) -> Given | None:
        """The given or the literal that the node is, if it is one."""
        node, scope = self.source(node, scope)
        if node.kind == "literal":
            return read_given(node.label, self.course, role=role)
        found = self.names.resolve(node, scope) if node.kind == "name" else None
        if isinstance(found, Name) and (self.names.knows(found.key) or not other_reading(self.names, found)):
            return self.given(found, role)
        return None

    def repeated(self, node: Node, scope: Scope) -> tuple[int, Argument]:
        """k and B, of kB. Without a factor, k is 1."""
        found = self.source(node, scope)
        if found.node.kind != "times":
            return 1, Argument(node, scope)
        factor, base = found.node.parts
        if not 0 <= (times := self.names.whole(factor, found.scope)) < MAX_ELEMENT_SIDE:
            raise FormulaError(
                factor.span,
                Message("The number of times must be from 0 to {limit}.", limit=MAX_ELEMENT_SIDE - 1),
            )
        return times, Argument(base, found.scope)

    def element(self, node: Node, scope: Scope, *, is_template: bool = False) -> Element:
        node, scope = self.source(node, scope)
        with self.names.visiting(node):
            parts = node.parts
            match node.kind:
                case "reflection" | "negative":  # −B = {−b}
                    return self.element(parts[0], scope, is_template=is_template).reflected
                case "translation":
                    base = self.element(parts[0], scope, is_template=is_template)
                    return elements.translated(base, *self.shift(parts[1], scope))
                case "complement":
                    note_once("The complement of a structuring element is the 0s of its own grid.")
                    return elements.misses(self.element(parts[0], scope))
                case "times":
                    times, repeated = self.repeated(node, scope)
                    return elements.multiple(self.element(*repeated), times)
                case "tuple" if is_template and len(parts) == 2:
                    return elements.template_of(self.element(parts[0], scope), self.element(parts[1], scope))
                case "sequence" if len(parts) == 1:
                    return self.element(parts[0], scope, is_template=is_template)
                case "sign" if op := (
                    (SET_SIGNS | MORPHOLOGY_SIGNS).get(node.label)
                    or (node.label == "\\" and self.course.signs["\\"])
                ):
                    return elements.combined(op, self.element(parts[0], scope), self.element(parts[1], scope))
                case "name" if isinstance(found := self.names.resolve(node, scope), Name):
                    return self._named_element(found, node, is_template)
            given = self.written(node, scope) or read_given(self.computed(node, scope), self.course)
            return given.template() if is_template else given.element()

    def _named_element(self, name: Name, node: Node, is_template: bool) -> Element:
        def named(other: Name, *, is_template: bool = False) -> Element:
            return self.element(Node("name", node.span, other.key), {}, is_template=is_template)

        if not self.names.knows(name.key) and not self.items(name.label):
            whole, first, second = (Name(name.label, index) for index in (None, 1, 2))
            if name.key in (first.key, second.key) and name.sup is None and self.names.knows(whole.key):
                note_once("{first} is the 1s of {name}, and {second} is its 0s.", name=name.label,
                          first=first.printed.text, second=second.printed.text)  # fmt: skip
                return (elements.hits if name.sub == 1 else elements.misses)(named(whole, is_template=True))
            if name == whole and is_template and self.names.knows(first.key) and self.names.knows(second.key):
                return elements.template_of(named(first), named(second))
            if (parts := other_reading(self.names, name)) and isinstance(parts[1], Name):
                shift = self.shift(Node("name", node.span, parts[1].key), {})
                return elements.translated(named(parts[0], is_template=is_template), *shift)
        return self.given(name).template() if is_template else self.given(name).element()

    def is_sequence(self, node: Node, scope: Scope) -> bool:
        node, scope = self.source(node, scope)
        return node.kind == "sequence" or (node.is_plain_name and len(self.items(node.label)) > 1)

    def templates(self, node: Node, scope: Scope) -> list[Element]:
        """{B} is B_1, B_2, …, or the list B, or one 3 × 3 template B with its rotations."""
        node, scope = self.source(node, scope)
        parts = node.parts if node.kind == "sequence" else (node,)
        if (
            node.kind == "literal"
            and len(texts := node.label.split()) > 1
            and all("/" in one for one in texts)
        ):
            return [read_given(text, self.course).template() for text in texts]
        if len(parts) == 1 and parts[0].is_plain_name:
            label = self.names.name(parts[0], scope).label
            if items := self.items(label):
                return [read_given(item, self.course).template() for item in items]
            keys = takewhile(self.names.knows, (Name(label, index).key for index in count(1)))
            if numbered := [Node("name", node.span, key) for key in keys if node.kind == "sequence"]:
                return [self.element(one, {}, is_template=True) for one in numbered]
        made = [self.element(part, scope, is_template=True) for part in parts]
        if node.kind == "sequence" and len(made) == 1 and (made[0].shape, made[0].origin) == ((3, 3), (1, 1)):
            note_once("The sequence has one template, so its eight rotations by 45° were used, clockwise.")
            return elements.rotations(made[0])
        return made

    def mask(self, node: Node, scope: Scope) -> Array:
        node, scope = self.source(node, scope)
        with self.names.visiting(node):
            if node.kind in ("reflection", "negative"):
                weights = self.mask(node.parts[0], scope)
                return weights[::-1, ::-1] if node.kind == "reflection" else -weights
            if node.kind == "times" or (node.kind == "sign" and node.label in "*×•/"):
                first, second = (self.names.number(part, scope) for part in node.parts)
                if first is not None and node.label != "/":
                    return first * self.mask(node.parts[1], scope)
                if second:
                    weights = self.mask(node.parts[0], scope)
                    return weights / second if node.label == "/" else weights * second
            return (self.written(node, scope) or read_given(self.computed(node, scope), self.course)).mask()

    def shift(self, node: Node, scope: Scope) -> tuple[int, int]:
        """A translation as (rows, columns)."""
        node, scope = self.source(node, scope)
        with self.names.visiting(node):
            if node.kind == "negative":
                rows, columns = self.shift(node.parts[0], scope)
                return -rows, -columns
            if node.is_plain_name and isinstance(bound := scope.get(node.label), Offset):
                return bound
            if len(pairs := self._pairs(node, scope)) != 1:
                raise MorpholabError("A translation is one pair of whole numbers, such as (0, −1).")
            return pairs[0][0], pairs[0][1]

    def _pairs(self, node: Node, scope: Scope) -> list[list[int]]:
        """Pairs of coordinates, as (row, column)."""
        if node.kind == "tuple" and len(node.parts) == 2:
            given: Given | None = read_given(
                "{{({}, {})}}".format(*(self.names.whole(part, scope) for part in node.parts)), self.course
            )
        else:
            given = self.written(node, scope, "points")
        return given.offsets().tolist() if given and given.kind == "points" else []

    def parameter(self, parameter: Parameter, node: Node, scope: Scope) -> Any:
        """An argument of a call, as a recipe stores it."""
        with self.names.visiting(node):
            text = node.label if node.kind == "literal" else self.names.printed(node, scope).text
            word = re.sub(r"[\s_]", "", text).replace("−", "-") if node.kind == "sign" else text
            if word.lower() in ("none", "null") and parameter.default is None:
                return None
            match parameter.type.control:
                case "element" | "template" as control:
                    return elements.as_parameter(self.element(node, scope, is_template=control == "template"))
                case "templates":
                    return [str(template) for template in self.templates(node, scope)]
                case "matrix":
                    return self.mask(node, scope).tolist()
                case "points":
                    return self._positions(*self.source(node, scope))
                case "flag":
                    return {"true": True, "false": False}.get(word.lower(), word)
            number = self.names.number(node, scope)
            if number is None and node.kind == "name" and parameter.type.control != "choice":
                self.written(node, scope)  # says so if it is not given
            return word if number is None else int(number) if float(number).is_integer() else number

    def _positions(self, node: Node, scope: Scope) -> Any:
        """A list in square brackets is the operation's own (row, column). Other pairs are the course's."""
        if node.kind == "literal" and node.label.startswith("[["):
            try:
                return json.loads(node.label)
            except ValueError:
                return node.label
        if not (pairs := self._pairs(node, scope)):
            raise MorpholabError("This needs points, such as {example}.", example="{(1, 2), (3, 4)}")
        return (np.array(pairs) - self.course.first_index).tolist()


def _is_grid(value: object) -> bool:
    if isinstance(value, list | tuple):
        return bool(value) and isinstance(value[0], list | tuple)
    return isinstance(value, Element | Given) or "/" in str(value)[:200] or getattr(value, "ndim", 0) == 2
