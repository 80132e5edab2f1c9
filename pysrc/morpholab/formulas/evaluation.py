"""Working a formula's tree out, by adding steps to a recipe."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from morpholab.core.element import Element
from morpholab.core.images import is_zero_one
from morpholab.core.messages import Message, MorpholabError, note_once, quoted
from morpholab.core.parameters import CurvesType, Picture
from morpholab.core.registry import Operation
from morpholab.formulas import elements
from morpholab.formulas.calls import bind, default_element, is_skeleton_subset, operation_named
from morpholab.formulas.givens import Given, on_one_frame
from morpholab.formulas.loops import Loops
from morpholab.formulas.names import Argument, Defined, Name, Names, Scope
from morpholab.formulas.needs import Needs, input_role, other_reading
from morpholab.formulas.operands import MORPHOLOGY_SIGNS, SET_SIGNS, Operands
from morpholab.formulas.printing import Printed
from morpholab.formulas.signs import AmbiguousSignError, meaning_of
from morpholab.formulas.steps import Steps, Value
from morpholab.formulas.syntax import FormulaError, Node, Span, pointing_at

_OPERATORS = {"+": "add", "−": "subtract", "/": "divide", **dict.fromkeys(("×", "*", "•", ""), "multiply")}


@dataclass(frozen=True, eq=False)
class Intermediate:
    """One result on the way to a formula's value."""

    step: str
    """The id of the recipe's step that gives it."""
    text: str
    tex: str
    name: str | None
    """The name that the formula gives it, such as X_2."""
    span: Span
    value: Any
    """A picture or a measurement."""


class Evaluation:
    def __init__(self, names: Names, needs: Needs, steps: Steps, *, takes_shortcuts: bool) -> None:
        self.names, self.needs, self.steps = names, needs, steps
        self.operands = Operands(names, steps.course, lambda node, scope: self.picture(node, scope).image)
        self.loops = Loops(self, takes_shortcuts=takes_shortcuts)
        self.results: list[Intermediate] = []
        self.holds: bool | None = None
        """Whether all sides of all equations were equal. None if there were none to compare."""
        self.erosions: list[Value] = []
        """Each A ⊖ kB so far. A union over k ends when that is empty."""
        self._values: dict[object, Value | None] = {}
        self._framed: dict[str, Given] = {}

    @property
    def origin(self) -> tuple[int, int] | None:
        origins = [given.origin for given in self._framed.values() if given.origin not in (None, (0, 0))]
        return origins[0] if origins else None

    def run(self) -> Value:
        *earlier, last = self.names.lines
        for line in earlier:
            if (definition := self.names.definition_in(line)) is None:
                self.chain(line.parts, {})
            elif definition.is_plain:
                roles = self.needs.defined.get(self.names.name(definition.head, {}).key, ())
                if "picture" in roles and self.names.number(definition.head, {}) is None:
                    self.value(definition.head, {})
        if (definition := self.names.definition_in(last)) is None:
            return self.chain(last.parts, {})
        if definition.counter:
            return self.loops.last_line(definition)
        with pointing_at(definition.head.span):
            for letter, _ in definition.variables.values():
                self.names.whole(Node("name", definition.head.span, letter), {})
        return self.value(last.parts[0], {})

    def record(self, value: Value, shown: Printed, span: Span, name: str | None = None) -> Value:
        is_known = any((one.step, one.text) == (value.id, shown.text) for one in self.results)
        if value.op and not is_known:
            self.results.append(Intermediate(value.id, *shown, name, span, value.result))
        return value

    def chain(self, sides: tuple[Node, ...], scope: Scope) -> Value:
        """Work out each side of an equation, and compare it with the side before."""
        before: tuple[Node, Value] | None = None
        for side in sides:
            try:
                value = self.value(self._without_misprint(side, sides[0]), scope)
            except AmbiguousSignError as error:
                if side is not sides[0] or len(sides) == 1 or error.span != side.span:
                    raise
                note_once("The left side was read as a definition of {sign}.", sign=side.label)
                continue
            if before is not None:
                self._compare(
                    before[1], value, *(self.names.printed(one, scope).text for one in (before[0], side))
                )
            before = side, value
        return value

    def _without_misprint(self, side: Node, first: Node) -> Node:
        """The slides print the duality as (A ⊖ B)^c = A^c ⊕ B^c."""
        has_complements = side.label == "⊕" and {one.kind for one in side.parts} == {"complement"}
        if has_complements and first.kind == "complement" and first.parts[0].bare.label in ("⊖", "\\"):
            note_once("In the duality, B^c is a misprint for the reflection of B. The reflection was used.")
            return replace(side, parts=(side.parts[0], replace(side.parts[1], kind="reflection")))
        return side

    def _compare(self, first: Value, second: Value, left: str, right: str) -> None:
        is_measured = first.output.value is not None or second.output.value is not None
        count = None if is_measured else first.differences(second)
        if count is None and not is_measured:
            note_once(
                "{left} and {right} have different frames, so they were not compared. To compare them, "
                "enter the givens as sets of coordinates.",
                left=left,
                right=right,
            )
            return
        is_equal = repr(first.result) == repr(second.result) if is_measured else count == 0
        self.holds = is_equal and self.holds is not False
        if is_equal:
            note_once("{left} and {right} are equal for these givens.", left=left, right=right)
        elif count is None:
            note_once("{left} and {right} are not equal.", left=left, right=right)
        else:
            note_once("{left} and {right} are not equal. Pixels that differ: {count}.",
                      left=left, right=right, count=count)  # fmt: skip

    def picture(self, node: Node, scope: Scope) -> Value:
        value = self.value(node, scope)
        if value.output.value is not None:
            raise FormulaError(
                node.span,
                Message("This is a measurement, but a picture is needed here. Put it on the last line."),
            )
        return value

    def value(self, node: Node, scope: Scope) -> Value:
        with self.names.visiting(node):
            if self.names.number(node, scope) is not None:
                raise MorpholabError(
                    "{text} is a number, but a picture is needed here. Use the name of a picture.",
                    text=quoted(self.names.printed(node, scope).text),
                )
            if node.kind == "name":
                return self._named(node, scope)
            if node.kind in ("group", "sequence") and len(node.parts) == 1:
                return self.value(node.parts[0], scope)
            value = self._computed(node, scope)
            return self.record(value, self.names.printed(node, scope), node.span)

    def _computed(self, node: Node, scope: Scope) -> Value:
        apply, parts = self.steps.apply, node.parts
        match node.kind:
            case "literal" if given := self.operands.written(node, scope):
                return self._given(f"picture{node.span[0]}", given)
            case "sign" | "times" if node.label not in ("=", "∈"):
                return self._binary(node, scope)
            case "complement":
                return apply("complement", self.picture(parts[0], scope))
            case "reflection":
                note_once(
                    "A picture is reflected about its centre, and a structuring element about its origin."
                )
                picture = self.picture(parts[0], scope)
                return replace(apply("reflect", picture), outside=picture.outside)
            case "translation":
                return self._translated(self.picture(parts[0], scope), parts[1], scope)
            case "negative":
                return apply("arithmetic", self.picture(parts[0], scope), operator="multiply", constant=-1)
            case "absolute":
                return apply("arithmetic", self.picture(parts[0], scope), operator="absolute_difference")
            case "power" if self.names.number(parts[1], scope) == 2:
                return self._squared(self.picture(parts[0], scope))
            case "power" | "root":
                return self._length(node, scope)
            case "call":
                return self._call(node, scope)
            case "big":
                return self.loops.union(node, scope)
        raise MorpholabError("A picture is needed here. Write its name, or an expression such as A ⊖ B.")

    def _translated(self, picture: Value, shift: Node, scope: Scope) -> Value:
        rows, columns = self.operands.shift(shift, scope)
        return self.steps.apply("translate", picture, rows=rows, columns=columns)

    def _squared(self, picture: Value) -> Value:
        return self.steps.apply("arithmetic", picture, picture, operator="multiply")

    def _length(self, node: Node, scope: Scope) -> Value:
        """√(Gx² + Gy²), the one root that an operation computes."""
        if node.kind == "root" or self.names.number(node.parts[1], scope) == 0.5:
            total = self.picture(node.parts[0], scope)
            squares = [one for one in total.inputs if one.params == {"operator": "multiply"}]
            roots = [one.inputs[0] for one in squares if one.inputs[0].id == one.inputs[1].id]
            if total.params == {"operator": "add"} and len(roots) == 2:
                return self.steps.apply("gradient_magnitude", *roots, magnitude="l2")
        raise MorpholabError(
            "A formula can only compute {square} and {length}. For other powers and roots, use {other}.",
            square="(f)^2",
            length="√(Gx^2 + Gy^2)",
            other="gamma(f, exponent)",
        )

    def _named(self, node: Node, scope: Scope) -> Value:
        found = self.names.resolve(node, scope)
        if isinstance(found, Argument):
            return self.value(*found)
        if not isinstance(found, Defined | Name):
            raise MorpholabError("A picture is needed here. Write its name, or an expression such as A ⊖ B.")
        return self.named(found, node.span)

    def named(self, found: Defined | Name, span: Span) -> Value:
        if isinstance(found, Defined):
            return self.loops.state(found) if found.definition.counter else self._defined(found)
        if self.names.knows(found.key):
            return self._given(found.key, self._given_picture(found))
        reading = other_reading(self.names, found)
        if reading is None and found.sup == 2 and self.names.knows(found.label):
            reading = Name(found.label), 2
        if reading is None:
            return self._given(found.key, self.operands.given(found))
        base = self.named(self.names.look_up(reading[0]), span)
        if isinstance(reading[1], Name):
            return self.record(
                self._translated(base, Node("name", span, reading[1].key), {}), found.printed, span
            )
        return self.record(self._squared(base), found.printed, span)

    def _defined(self, found: Defined) -> Value:
        key, head = found.name.key, found.definition.head
        if key not in self._values:
            self._values[key] = None
            value = self._values[key] = self.chain(found.definition.sides, found.scope)
            self.give_name(value, found.name, head.span)
        if (known := self._values[key]) is None:
            raise MorpholabError(
                "{name} is defined by itself. Use a new name, or write an iteration: {example}.",
                name=quoted(found.name.printed.text),
                example="X_k = X_{k−1} ⊕ B",
            )
        return known

    def give_name(self, value: Value, name: Name, span: Span, *, as_text: bool = False) -> None:
        if self.results and (last := self.results[-1]).step == value.id and last.name is None:
            text, tex = name.printed if as_text else (last.text, last.tex)
            self.results[-1] = replace(last, name=name.printed.text, text=text, tex=tex)
        else:
            self.record(value, name.printed, span, name.printed.text)

    def _given_picture(self, name: Name) -> Given:
        """A given picture. Sets of coordinates are all drawn on one frame."""
        given = self.operands.given(name)
        if given.kind == "binary" and given.values.dtype != np.bool_ and not np.isnan(given.values).any():
            others = [key for key, roles in self.needs.given.items() if "picture" in roles]
            arrays = [one for one in map(self.names.givens.get, others) if isinstance(one, np.ndarray)]
            if all(map(is_zero_one, arrays)):
                note_once("{name} holds only 0 and 1, so it was read as a binary picture.", name=name.key)
                return replace(given, values=given.values.astype(np.bool_))
        if given.kind == "points" and not self._framed:
            uses = [(Name(key), role) for key, roles in self.needs.given.items() for role in roles]
            uses = [(one, role) for one, role in uses if one.key in self.names.givens]
            self._framed = on_one_frame(
                {
                    one.key: self.operands.given(one)
                    for one, role in [(name, "picture"), *uses]
                    if role == "picture"
                },
                [self.operands.given(one).element() for one, role in uses if role == "element"],
            )
        return self._framed.get(name.key, given)

    def _given(self, name: str, given: Given, form: str = "picture") -> Value:
        if (value := self._values.get((name, form))) is None:
            value = self._values[name, form] = self.steps.picture(name, getattr(given, form)())
        return value

    def _as_grey(self, value: Value) -> Value:
        """Beside grey values, a given of 0s and 1s is grey too."""
        if value.op or not value.is_binary:
            return value
        name = self.steps.picture_names[value.id]
        note_once("The 0s and 1s of {name} were read as grey levels.", name=name)
        return self._given(name, Given("binary", value.image, self.steps.course), "grey")

    def _binary(self, node: Node, scope: Scope) -> Value:
        sign, (left, right) = node.label, node.parts
        numbers = [self.names.number(part, scope) for part in node.parts]
        if sign in _OPERATORS and numbers != [None, None]:
            return self._with_number(node, scope, *numbers)
        if node.kind == "times":
            self.names.whole(left, scope)
        picture = self.picture(left, scope)
        op = meaning_of(node, scope, picture, self.operands) if sign in "⊗\\*" else sign
        op = (SET_SIGNS | MORPHOLOGY_SIGNS | {"⊛": "hit_or_miss", "⊙": "thickening"}).get(op, op)
        match op:
            case "erosion" | "dilation" | "opening" | "closing":
                times, element = self.operands.repeated(right, scope)
                cells = self.operands.element(*element)
                made = self._morphology(
                    op, picture if cells.heights is None else self._as_grey(picture), cells, times
                )
                if op == "erosion" and element.node is not right:
                    self.erosions.append(made)
                return made
            case "hit_or_miss":
                template = self.operands.element(right, scope, is_template=True)
                return self.steps.apply(op, picture, template=elements.as_parameter(template))
            case "thinning" | "thickening":
                return self._by_templates(op, picture, right, scope)
            case "convolution":
                return self.steps.apply(op, picture, mask=self.operands.mask(right, scope).tolist())
        other = self.picture(right, scope)
        if picture.is_binary != other.is_binary:
            picture, other = self._as_grey(picture), self._as_grey(other)
        if op in SET_SIGNS.values() and (op != "difference" or picture.is_binary == other.is_binary):
            return self.steps.apply(op, picture, other)
        return self.steps.apply("arithmetic", picture, other, operator=_OPERATORS.get(sign, "subtract"))

    def _with_number(self, node: Node, scope: Scope, first: float | None, second: float | None) -> Value:
        operator = _OPERATORS[node.label]
        picture = self.picture(node.parts[second is None], scope)
        if first is None or operator in ("add", "multiply"):
            constant = second if first is None else first
            return self.steps.apply("arithmetic", picture, operator=operator, constant=constant)
        if operator == "divide":
            raise MorpholabError("A number cannot be divided by a picture. Use two pictures, as in f / g.")
        if not picture.is_binary:
            return self.steps.apply("complement", picture, white=first)
        negative = self.steps.apply("arithmetic", picture, operator="multiply", constant=-1)
        return self.steps.apply("arithmetic", negative, operator="add", constant=first)

    def _morphology(self, op: str, picture: Value, element: Element, times: int = 1) -> Value:
        depth = {"depth": times} if times > 1 else {}
        if times == 0:
            return picture
        return self.steps.apply(op, picture, element=elements.as_parameter(element), **depth)

    def _by_templates(self, op: str, picture: Value, node: Node, scope: Scope) -> Value:
        """A ⊗ B = A − (A ⊛ B) and A ⊙ B = A ∪ (A ⊛ B). A ⊗ {B} goes on until nothing changes."""
        times, operand = self.operands.repeated(node, scope)
        templates = [str(template) for template in self.operands.templates(*operand)]
        if op == "thinning" and operand.node is node and self.operands.is_sequence(node, scope):
            return self.steps.apply(op, picture, templates=templates)
        if op == "thinning" and not (picture.outside or picture.overhang):
            return self.steps.apply(op, picture, templates=templates, cycles=times)
        for template in templates * times:
            matches = self.steps.apply("hit_or_miss", picture, template=template)
            picture = self.steps.apply("difference" if op == "thinning" else "union", picture, matches)
        return picture

    def _call(self, node: Node, scope: Scope) -> Value:
        head, *arguments = node.parts
        if function := self.names.function(head, scope):
            parameters = function.definition.parameters or ()
            if len(arguments) != len(parameters):
                raise MorpholabError(
                    "The number of arguments is wrong. They are: {names}.", names=", ".join(parameters)
                )
            given = {name: Argument(one, scope) for name, one in zip(parameters, arguments, strict=True)}
            return self.chain(function.definition.sides, {**function.scope, **given})
        operation = operation_named(head)
        bound = bind(operation, node)
        if element := default_element(self.names, node, bound):
            bound["element"] = element
        if head.label in ("min", "max") and set(bound) == {"image", "other"}:
            for picture, other in (("image", "other"), ("other", "image")):
                if (level := self.names.number(bound[other], scope)) is not None:
                    return self._clipped(operation.id, self.picture(bound[picture], scope), level)
        inputs = []
        for name, slot in operation.inputs.items():
            if name in bound:
                inputs.append(self._input(operation, name, bound[name], scope))
            elif slot.required:
                raise MorpholabError("The picture {name} is missing. Supply it.", name=quoted(name))
        if is_skeleton_subset(head) and head.sub:
            return self._skeleton_subset(
                inputs[0], replace(node, kind="times", parts=(head.sub, bound["element"])), scope
            )
        params = {
            name: self.operands.parameter(operation.params[name], argument, scope)
            for name, argument in bound.items()
            if name in operation.params
        }
        if operation.id in ("equalise", "equalisation_table") and "levels" not in params:
            role = input_role(operation, operation.inputs["image"], bound["image"])
            if (written := self.operands.written(bound["image"], scope, role)) and written.level_count:
                params["levels"] = written.level_count
        return self.steps.apply(operation.id, *inputs, **params)

    def _clipped(self, op: str, picture: Value, level: float) -> Value:
        """min(f, 255) or max(f, 0). Both operations need a second picture, of the same number type."""
        apply = self.steps.apply
        constant = apply("arithmetic", apply("arithmetic", picture, operator="multiply"), constant=level)
        return apply(
            op, picture if picture.image.dtype == np.float64 else apply("arithmetic", picture), constant
        )

    def _skeleton_subset(self, picture: Value, multiple: Node, scope: Scope) -> Value:
        times, operand = self.operands.repeated(multiple, scope)
        element = self.operands.element(*operand)
        self.erosions.append(eroded := self._morphology("erosion", picture, element, times))
        return self.steps.apply("difference", eroded, self._morphology("opening", eroded, element))

    def _input(self, operation: Operation, name: str, node: Node, scope: Scope) -> Value:
        """A picture argument. A given takes the form that the operation needs."""
        slot = operation.inputs[name]
        role = input_role(operation, slot, node)
        source = self.operands.source(node, scope)
        is_named = source.node.kind == "name" and isinstance(self.names.resolve(*source), Name)
        label = self.names.name(*source).key if is_named else f"picture{source.node.span[0]}"
        with pointing_at(node.span):
            given = (
                self.operands.written(node, scope, role) if self.names.number(node, scope) is None else None
            )
            if given and given.kind == "points" and isinstance(slot.type, CurvesType):
                points = given.values[:, ::-1] if given.course.column_first else given.values
                frame = self.steps.picture(label, np.zeros((1, 1), dtype=np.bool_))
                return self.steps.apply("draw_curve", frame, points=points.tolist())
            if given and given.kind == "points" and operation.id.startswith("hough"):
                return self._given(label, given, "points")
            if given and given.kind == "histogram":
                return self._given(label, given)
            if (
                given
                and given.kind == "binary"
                and isinstance(slot.type, Picture)
                and slot.type.kinds[:1] == ("grey",)
            ):
                return self._given(label, given, "grey")
        return self.value(node, scope) if isinstance(slot.type, CurvesType) else self.picture(node, scope)
