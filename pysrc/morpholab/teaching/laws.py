"""Check the laws of morphology on one picture, with the parameters of one step.

If a law fails, the step is run again with other choices. The smallest set of choices that restores the law is
reported as the cause.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from morpholab.core.element import Element
from morpholab.core.images import Array, kind_of
from morpholab.core.messages import Message, collect_notes, progress
from morpholab.core.registry import OPERATIONS, find_operation
from morpholab.kernels.plane import rule_for, white_for
from morpholab.operations.morphology import dilation
from morpholab.operations.sets import complement
from morpholab.operations.windows import check_defined
from morpholab.teaching.differences import Difference, smallest_subset


@dataclass(frozen=True)
class Cause:
    text: Message
    params: Mapping[str, Any] = field(default_factory=dict)
    """The parameters with which the law holds. Empty if no parameter can remove the cause."""


@dataclass(frozen=True)
class LawResult:
    id: str
    title: Message
    meaning: Message
    statement: str
    is_law: bool
    """False for a property that this operation does not have in general."""
    difference: Difference
    """The difference between the two sides of the statement."""
    causes: tuple[Cause, ...]


class _OperationLaws(NamedTuple):
    laws: str
    """The ids of the laws that hold. After "|" come those that a student might wrongly expect."""
    dual: str | None = None
    grows: bool = False
    sign: str | None = None


def _pair(shrinking: str, growing: str, laws: str, signs: str = "") -> dict[str, _OperationLaws]:
    return {
        shrinking: _OperationLaws(laws, growing, False, signs[:1] or None),
        growing: _OperationLaws(laws, shrinking, True, signs[1:] or None),
    }


_FILTER = "duality idempotence ordering increasingness"
_THINNINGS = (
    "thinning",
    "zhang_suen",
    "lu_wang",
    "guo_hall",
    "sequential_thinning",
    "naccache_shinghal",
    "zhang_wang",
    "hilditch",
    "rosenfeld",
)
OPERATION_LAWS = {
    **_pair(
        "erosion", "dilation", "duality framed ordering increasingness distribution chain | idempotence", "⊖⊕"
    ),
    **_pair(
        "opening",
        "closing",
        "duality framed idempotence ordering increasingness absorption | distribution",
        "∘•",
    ),
    **_pair("white_tophat", "black_tophat", "residues | increasingness"),
    **_pair("area_opening", "area_closing", _FILTER),
    **_pair("directional_opening", "directional_closing", _FILTER),
    **_pair("opening_by_reconstruction", "closing_by_reconstruction", _FILTER),
    **dict.fromkeys(_THINNINGS, _OperationLaws("idempotence ordering | increasingness")),
    "morphological_smoothing": _OperationLaws("idempotence increasingness"),
    "alternating_filter": _OperationLaws("increasingness | idempotence"),
    "global_erosion": _OperationLaws("ordering increasingness distribution | idempotence"),
    "median": _OperationLaws("duality increasingness | idempotence", "median"),
    "rank_filter": _OperationLaws("increasingness | idempotence"),
    "clear_border": _OperationLaws("idempotence ordering | increasingness"),
}

_OBJECT_BY_OBJECT = ("area_opening", "area_closing", "opening_by_reconstruction")
_OPPOSITE_BORDERS = {"background": "object", "object": "background"}


@dataclass(frozen=True)
class _LawCheck:
    """One step on one picture. Each law is a method that returns its statement and the difference."""

    op: str
    image: Array
    params: Mapping[str, Any]

    def run(self, image: Array, op: str | None = None, **changes: Any) -> Array:
        operation = OPERATIONS[op or self.op]
        params = {
            name: value for name, value in {**self.params, **changes}.items() if name in operation.params
        }
        result: Array = operation.apply({"image": image}, params)
        return result

    @cached_property
    def result(self) -> Array:
        return self.run(self.image)

    @cached_property
    def other(self) -> Array:
        return np.roll(self.image, (1, 1), axis=(0, 1))

    @property
    def properties(self) -> _OperationLaws:
        return OPERATION_LAWS[self.op]

    @property
    def is_binary(self) -> bool:
        return bool(self.image.dtype == np.bool_)

    @property
    def border(self) -> str | None:
        rule = self.params.get("border")
        return None if rule is None else rule_for(self.image, rule)

    def notation(self, operand: str, element: str = "B", op: str | None = None) -> str:
        """The formula for the step applied to `operand`, in brackets. `_statement` removes the outer pair."""
        if sign := OPERATION_LAWS[op or self.op].sign:
            return f"({operand} {sign} {element})"
        return f"ψ{'' if op in (None, self.op) else '*'}({_without_brackets(operand)})"

    def negative(self, image: Array) -> Array:
        return complement(image, white=None if self.is_binary else white_for(self.image))

    def equal(self, left: Array, right: Array) -> Difference:
        return Difference.between(left, right, self.image.dtype)

    def at_most(self, left: Array, right: Array) -> Difference:
        return Difference.between(left, right, self.image.dtype, may_be_less=True)

    def dual(self, border: str | None) -> tuple[str, Array]:
        changes: dict[str, Any] = {"border": border}
        if "element" in self.params:
            changes["element"] = self.params["element"].reflected
        negative = self.run(self.negative(self.image), self.properties.dual, **changes)
        return self.notation("fᶜ", "B̂", self.properties.dual), negative

    def duality(self, border: str | None = None) -> tuple[str, Difference]:
        text, dual = self.dual(border or _OPPOSITE_BORDERS.get(self.border or "", self.border))
        return f"{self.notation('f')}ᶜ = {_without_brackets(text)}", self.equal(
            self.negative(self.result), dual
        )

    def duality_in_frame(self) -> tuple[str, Difference]:
        return self.duality(self.border)

    def tophat_duality(self) -> tuple[str, Difference]:
        text, dual = self.dual(_OPPOSITE_BORDERS.get(self.border or "", self.border))
        return f"ψ(f) = {text}", self.equal(self.result, dual)

    def idempotence(self) -> tuple[str, Difference]:
        once = self.notation("f")
        return _statement(self.notation(once), "=", once), self.equal(self.run(self.result), self.result)

    def ordering(self) -> tuple[str, Difference]:
        if self.properties.grows:
            return _statement("f", "≤", self.notation("f")), self.at_most(self.image, self.result)
        return _statement(self.notation("f"), "≤", "f"), self.at_most(self.result, self.image)

    def increasingness(self) -> tuple[str, Difference]:
        less = self.run(np.minimum(self.image, self.other))
        return _statement(self.notation("(f ∧ f′)"), "≤", self.notation("f")), self.at_most(less, self.result)

    def distribution(self) -> tuple[str, Difference]:
        sign, combine = ("∨", np.maximum) if self.properties.grows else ("∧", np.minimum)
        left = _without_brackets(self.notation(f"(f {sign} f′)"))
        text = f"{left} = {self.notation('f')} {sign} {self.notation('f′')}"
        whole = self.run(combine(self.image, self.other))
        return text, self.equal(whole, combine(self.result, self.run(self.other)))

    def chain(self, second: str = "C") -> tuple[str, Difference]:
        larger = _dilated_by_square(self.params["element"])
        text = _statement(self.notation(self.notation("f"), second), "=", self.notation("f", "(B ⊕ C)"))
        in_turn = self.run(self.result, element="square:3" if second == "C" else larger)
        return text, self.equal(in_turn, self.run(self.image, element=larger))

    def absorption(self) -> tuple[str, Difference]:
        return self.chain("(B ⊕ C)")


class _Law(NamedTuple):
    title: Message
    meaning: Message
    check: Callable[[_LawCheck], tuple[str, Difference]]


_LAWS = {
    "duality": _Law(
        Message("Duality"),
        Message("Applying this operation to the objects is the same as applying its dual to the background."),
        _LawCheck.duality,
    ),
    "framed": _Law(
        Message("Duality inside the picture"),
        Message("The same law, but only the pixels inside the picture are complemented, as in a recipe."),
        _LawCheck.duality_in_frame,
    ),
    "residues": _Law(
        Message("Duality"),
        Message("The other top-hat finds the same details in the negative."),
        _LawCheck.tophat_duality,
    ),
    "idempotence": _Law(
        Message("Idempotence"),
        Message("Applying the operation a second time changes nothing."),
        _LawCheck.idempotence,
    ),
    "ordering": _Law(
        Message("Ordering"),
        Message("The result is never above the input, or never below it."),
        _LawCheck.ordering,
    ),
    "increasingness": _Law(
        Message("Increasingness"),
        Message("Removing object pixels, or lowering grey values, never increases the result."),
        _LawCheck.increasingness,
    ),
    "distribution": _Law(
        Message("Distribution"),
        Message("Combining two pictures before the operation or after it gives the same result."),
        _LawCheck.distribution,
    ),
    "chain": _Law(
        Message("Chain rule"),
        Message(
            "Using two structuring elements, one after the other, is the same as using one larger element."
        ),
        _LawCheck.chain,
    ),
    "absorption": _Law(
        Message("Absorption"),
        Message(
            "Using a small structuring element and then a larger one is the same as using only the larger "
            "one."
        ),
        _LawCheck.absorption,
    ),
}


def check_laws(op: str, image: Array, /, **params: Any) -> list[LawResult]:
    """Check the laws of an operation on a picture. The list is empty if the operation has no laws."""
    operation = find_operation(op)
    if op not in OPERATION_LAWS:
        return []
    case = _LawCheck(op, operation.inputs["image"].check(image), operation.check_params(params))
    check_defined(case.image)
    laws, _, others = (part.split() for part in case.properties.laws.partition("|"))
    if kind_of(case.image) == "labels" and op == "closing_by_reconstruction":
        laws.remove("duality")
    if "framed" in laws and case.border not in _OPPOSITE_BORDERS:
        laws.remove("framed")  # it would repeat the duality check
    if kind_of(case.image) == "labels" and op in _OBJECT_BY_OBJECT:
        laws = ["idempotence"]  # the other laws compare values, and labels have no order
    with collect_notes():  # discard the notes of these extra runs
        return [_check_law(case, name, is_law=name in laws) for name in laws + others]


def _check_law(case: _LawCheck, name: str, *, is_law: bool) -> LawResult:
    title, meaning, check = _LAWS[name]
    progress("Checking: {law}", law=title)
    statement, difference = check(case)

    def restores_law(causes: tuple[Cause, ...]) -> bool:
        declared = OPERATIONS[case.op].params
        params = {key: declared[key].check(value) for cause in causes for key, value in cause.params.items()}
        image = case.image * np.uint8(255) if _AS_GREY in causes else case.image
        return not check(replace(case, image=image, params={**case.params, **params}))[1].count

    causes = (
        smallest_subset(list(_possible_causes(case)), restores_law) if is_law and difference.count else ()
    )
    if case.is_binary:
        statement = statement.translate(str.maketrans("f≤∧∨", "A⊆∩∪"))
    return LawResult(name, title, meaning, statement, is_law, difference, causes)


_AS_GREY = Cause(
    Message("Pixels outside the picture count as background, both for the picture and for its complement.")
)
_PARAMETER_CAUSES = (
    Cause(
        Message("The structuring element is not symmetric, and reflection is switched off."),
        {"reflect": True},
    ),
    Cause(Message("Values out of range are changed."), {"out_of_range": "keep"}),
    Cause(Message("The operation is stopped before it has finished."), {"cycles": None}),
    Cause(Message("The tolerance leaves some pixels unchanged."), {"tolerance": 0}),
)


def _possible_causes(case: _LawCheck) -> Iterator[Cause]:
    """The choices that can break a law, the most specific first."""
    params = case.params
    for cause in _PARAMETER_CAUSES:
        if any(params.get(name, value) != value for name, value in cause.params.items()):
            yield cause
    if params.get("size", 1) % 2 == 0:
        text = Message("A window of even size has no middle value.")
        yield Cause(text, {"size": params["size"] + 1})
    if element := params.get("element"):
        if not element.members[element.origin]:
            nearest = min(element.offsets.tolist(), key=np.linalg.norm)
            element = element.with_origin((element.origin[0] + nearest[0], element.origin[1] + nearest[1]))
            yield Cause(
                Message("The origin is not part of the structuring element."),
                {"element": _as_parameter(element)},
            )
        if element.heights is not None:
            flat = Element(element.members, element.origin)
            yield Cause(Message("The structuring element is not flat."), {"element": _as_parameter(flat)})
    if case.border is None:
        if case.is_binary and "grey" in OPERATIONS[case.op].inputs["image"].describe()["kinds"]:
            yield _AS_GREY
        return
    rules = {one["value"]: one["label"] for one in OPERATIONS[case.op].params["border"].describe()["options"]}
    # A picture that wraps around has no border, so "wrap" removes every failure that the border causes.
    for rule in ("ignore", "wrap"):
        if rule in rules and rule != case.border:
            text = Message(
                "The border rule is “{rule}”. The law holds with “{other}”.",
                rule=Message(rules[case.border]),
                other=Message(rules[rule]),
            )
            yield Cause(text, {"border": rule})


def _as_parameter(element: Element) -> object:
    """The structuring element in the form that a recipe stores."""
    if element.heights is None:
        return str(element).replace("x", "0")
    heights = [[None if np.isnan(height) else height for height in row] for row in element.heights.tolist()]
    return {"heights": heights, "origin": list(element.origin)}


def _dilated_by_square(element: Element) -> Element:
    """B ⊕ C, where C is the 3 × 3 square."""
    heights = np.where(element.members, 0.0 if element.heights is None else element.heights, -np.inf)
    grown = dilation(np.pad(heights, 1, constant_values=-np.inf), "square:3")
    row, column = element.origin
    return Element.from_heights(np.where(np.isinf(grown), np.nan, grown), (row + 1, column + 1))


def _without_brackets(term: str) -> str:
    return term[1:-1] if term.startswith("(") else term


def _statement(left: str, relation: str, right: str) -> str:
    return f"{_without_brackets(left)} {relation} {_without_brackets(right)}"
