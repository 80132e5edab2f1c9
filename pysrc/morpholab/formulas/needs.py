"""Which givens a formula needs, and as what. This is found without computing anything."""

from typing import Literal, TypeAlias

from morpholab.core.parameters import CurvesType
from morpholab.core.registry import Operation, Parameter
from morpholab.formulas.calls import bind, default_element, operation_named
from morpholab.formulas.courses import Course
from morpholab.formulas.names import Argument, Defined, Name, Names, Offset, Scope
from morpholab.formulas.syntax import MAX_ROUNDS, Node

Role: TypeAlias = Literal["picture", "element", "mask", "template", "points", "histogram", "number"]
_Place: TypeAlias = Role | Literal["sequence"]

_PRIORITY: tuple[Role, ...] = ("template", "element", "mask", "points", "histogram", "picture", "number")
_PARAMETER_ROLES: dict[str, _Place] = {
    **{"element": "element", "template": "template", "templates": "sequence", "matrix": "mask"},
    **{"points": "points", "number": "number", "level": "number"},
}
_RIGHT_ROLES: dict[str | None, Role] = {
    **dict.fromkeys(("⊖", "⊕", "∘", "•", "erosion"), "element"),
    **dict.fromkeys(("⊛", "⊙", "hit_or_miss", "thinning"), "template"),
    **dict.fromkeys(("⊗", "convolution"), "mask"),
}
_FROM_HISTOGRAM = (
    "histogram",
    "predicted_histogram",
    "threshold_criterion",
    "equalise",
    "equalisation_table",
)


def input_role(operation: Operation, slot: Parameter, argument: Node) -> Role:
    if isinstance(slot.type, CurvesType) or operation.id == "hough_slope_intercept":
        return "points"
    is_counts = argument.label in ("h", "p", "n", "hist")
    return "histogram" if operation.id in _FROM_HISTOGRAM and is_counts else "picture"


class Needs:
    """`given` and `defined` hold each name's roles, with a given once for each time that it is used."""

    def __init__(self, names: Names, course: Course) -> None:
        self.names, self.course = names, course
        self.given: dict[str, list[_Place]] = {}
        self.defined: dict[str, set[_Place]] = {}
        self._places: dict[str, int] = {}
        self._calling: list[Node] = []
        self._waiting: list[tuple[Defined, _Place]] = []
        for line in reversed(names.lines):
            self._line(line)
            while self._waiting:
                self._definition(*self._waiting.pop())

    def roles(self) -> dict[str, Role]:
        """One role for each given, in the order in which the formula names them."""
        given = dict(self.given)
        for key, places in self.given.items():
            if "template" in places or "sequence" in places:
                parts = [f"{key}{index}" for index in range(1, 65) if f"{key}{index}" in given]
                is_whole = key in self.names.givens or (
                    "template" in places and not any(map(self.names.knows, parts))
                )
                for dropped in parts if is_whole else [key] * bool(parts or self.names.knows(f"{key}1")):
                    if dropped not in self.names.givens:
                        given.pop(dropped, None)
        return {
            key: next((role for role in _PRIORITY if role in given[key]), "template")
            for key in sorted(given, key=self._places.__getitem__)
        }

    def _line(self, line: Node) -> None:
        definition = self.names.definition_in(line)
        if definition is None:
            for side in line.parts:
                self._visit(side, {}, "picture")
        elif line is self.names.lines[-1]:
            if not definition.counter:
                for letter, _ in definition.variables.values():
                    self._name(Name(letter), "number", definition.head)
            self._visit(line.parts[0], {one: 1 for one, _ in definition.variables.values()}, "picture")
        elif definition.is_plain and self.names.name(definition.head, {}).key not in self.defined:
            self._visit(definition.head, {}, "picture")

    def _definition(self, found: Defined, role: _Place) -> None:
        scope, definition = dict(found.scope), found.definition
        if definition.counter:
            start = self.names.start(definition)
            letter, offset = definition.variables[definition.counter]
            scope[letter] = start + 1 - offset
        for side in definition.sides:
            self._visit(side, scope, role)

    def _name(self, found: Defined | Name, role: _Place, node: Node) -> None:
        if isinstance(found, Name):
            if not self.names.knows(found.key) and (parts := other_reading(self.names, found)):
                self._name(self.names.look_up(parts[0]), role, node)
                if isinstance(parts[1], Name):
                    self._name(self.names.look_up(parts[1]), "points", node)
            else:
                self.given.setdefault(found.key, []).append(role)
                self._places[found.key] = min(node.span[0], self._places.get(found.key, node.span[0]))
        elif role not in self.defined.setdefault(found.name.key, set()):
            self.defined[found.name.key].add(role)
            self._waiting.append((found, role))

    def _visit(self, node: Node, scope: Scope, role: _Place) -> None:
        with self.names.visiting(node):
            match node.kind:
                case "name":
                    found = self.names.resolve(node, scope)
                    if isinstance(found, Argument):
                        self._visit(*found, role)
                    elif isinstance(found, Defined | Name):
                        self._name(found, role, node)
                case "sign" | "times" | "translation" | "power":
                    for part, place in zip(node.parts, self._operand_roles(node, role), strict=True):
                        self._visit(part, scope, place)
                case "call":
                    self._call(node, scope)
                case "big":
                    self._big(node, scope, role)
                case _:
                    if node.kind == "tuple":
                        role = {"template": "element", "points": "number"}.get(role, role)  # type: ignore[assignment]
                    elif node.kind == "sequence" and len(node.parts) == 1 and role == "template":
                        role = "sequence"
                    elif node.kind == "sequence" and role == "sequence":
                        role = "template"
                    for part in node.parts:
                        self._visit(part, scope, role)

    def _operand_roles(self, node: Node, role: _Place) -> tuple[_Place, _Place]:
        if node.kind != "sign":
            roles: dict[str, tuple[_Place, _Place]] = {"times": ("number", role), "power": (role, "number")}
            return roles.get(node.kind, (role, "points"))
        meaning = self.course.signs.get(node.label) or node.label
        if meaning in ("⊗", "convolution") and node.parts[1].kind in ("tuple", "sequence"):
            return role, "template"
        if node.label in "\\*" and self.course.id == "morpholab" and role == "picture":
            return role, "element" if node.label == "\\" and node.parts[1].kind == "times" else role
        return role, _RIGHT_ROLES.get(meaning, role)

    def _call(self, node: Node, scope: Scope) -> None:
        head, *arguments = node.parts
        if function := self.names.function(head, scope):
            if function.definition.line not in self._calling:
                self._calling.append(function.definition.line)
                given = zip(function.definition.parameters or (), arguments, strict=False)
                inner = {**function.scope, **{name: Argument(one, scope) for name, one in given}}
                for side in function.definition.sides:
                    self._visit(side, inner, "picture")
                self._calling.pop()
            return
        operation = operation_named(head)
        bound = bind(operation, node)
        if element := default_element(self.names, node, bound):
            bound["element"] = element
        for name, argument in bound.items():
            if name in operation.inputs:
                self._visit(argument, scope, input_role(operation, operation.inputs[name], argument))
            elif argument.label.lower() not in ("none", "null") and (
                role := _PARAMETER_ROLES.get(operation.params[name].type.control)
            ):
                self._visit(argument, scope, role)

    def _big(self, node: Node, scope: Scope, role: _Place) -> None:
        letter, sign, start = limits_of(node)
        if sign == "∈" and start is not None:
            self._visit(start, scope, "element")
            return self._visit(node.parts[0], {**scope, letter: Offset(0, 0)}, role)
        first, last = (None if one is None else self.names.number(one, scope) for one in (start, node.sup))
        first = int(first or 0)
        for index in range(first, min(first if last is None else int(last), first + MAX_ROUNDS) + 1):
            self._visit(node.parts[0], {**scope, letter: index}, role)
        return None


def limits_of(big: Node) -> tuple[str, str, Node | None]:
    """The index letter, "=" or "∈", and what follows that, from the subscript of a union."""
    below = big.sub or big
    if below.kind == "sign" and below.label in "=∈":
        return below.parts[0].label, below.label, below.parts[1]
    return below.label, "=", None


def other_reading(names: Names, name: Name) -> tuple[Name, Name | int] | None:
    """For a name that nothing has: B_x or Bx as B moved by x, and G_x^2 as a power."""
    if name.sup == 2 and name.sub is not None and not isinstance(name.sub, int):
        return name._replace(sup=None), 2
    if name.sup == 2 and name.sub is None and len(name.label) > 1:
        return Name(name.label), 2
    base, shift = (name.label, name.sub) if name.sub is not None else (name.label[:-1], name.label[-1])
    if name.sup is None and isinstance(shift, str) and names.knows(shift) and (name.sub or names.knows(base)):
        return Name(base), Name(shift)
    return None
