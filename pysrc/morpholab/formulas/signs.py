"""The three signs whose meaning depends on the course: ⊗, \\ and *."""

from morpholab.core.messages import Message, note_once
from morpholab.formulas.names import Name, Scope
from morpholab.formulas.operands import Operands
from morpholab.formulas.steps import Value
from morpholab.formulas.syntax import FormulaError, Node

_MEANINGS = {
    "erosion": Message("erosion"),
    "difference": Message("set difference"),
    "hit_or_miss": Message("the hit-or-miss transform"),
    "thinning": Message("thinning"),
    "convolution": Message("convolution"),
    "product": Message("the product, pixel by pixel"),
}


class AmbiguousSignError(FormulaError):
    pass


def meaning_of(node: Node, scope: Scope, left: Value, operands: Operands) -> str:
    """The course's meaning. If there is none, the only one that fits the operands."""
    sign, course = node.label, operands.course
    right = operands.source(node.parts[1], scope)
    if sign == "⊗" and right.node.kind == "tuple":
        return "hit_or_miss"
    if course.id != "morpholab" and (course.signs[sign] or sign == "*"):
        return course.signs[sign] or "product"
    if (meaning := _from_operands(sign, left, *right, operands)) is None:
        raise AmbiguousSignError(
            node.span,
            Message(
                "In different courses, ⊗ means thinning, the hit-or-miss transform or convolution. Choose "
                "your course, or write {thinning}, {hit_or_miss} or {convolution}.",
                thinning="A − (A ⊛ B)",
                hit_or_miss="A ⊛ B",
                convolution="convolution(A, B)",
            )
            if sign == "⊗"
            else Message(
                "In different courses, * means the hit-or-miss transform, a product or convolution. Choose "
                "your course, or write {hit_or_miss}, {product} or {convolution}.",
                hit_or_miss="A ⊛ B",
                product="A × B",
                convolution="convolution(A, B)",
            ),
        )
    note_once(
        "{sign} was read as {meaning}, because that fits its operands. Choose your course to be sure.",
        sign=sign,
        meaning=_MEANINGS[meaning],
    )
    return meaning


def _from_operands(sign: str, left: Value, right: Node, scope: Scope, operands: Operands) -> str | None:
    if operands.is_sequence(right, scope) or (right.kind == "times" and right.parts[1].kind == "sequence"):
        return "thinning" if sign == "⊗" else None
    if right.kind == "tuple":
        return "hit_or_miss" if sign == "*" else "erosion"
    # A right operand that is worked out, such as B ⊕ B', is of the kind of its first name.
    first = right
    while first.parts and first.kind != "call":
        first, scope = operands.source(first.parts[first.kind == "times"], scope)
    found = operands.names.resolve(first, scope) if first.kind == "name" else None
    if isinstance(found, Name) and sign == "*" and operands.names.knows(f"{found.key}2"):
        return "hit_or_miss"
    given = operands.written(first, scope)
    is_picture = given is None or (given.values.shape == left.image.shape and given.origin is None)
    is_binary = left.is_binary and (given is None or given.kind != "numbers")
    if sign == "\\":
        return "difference" if is_picture else "erosion"
    if sign == "⊗":
        return None if is_binary else "convolution"
    has_blanks = given is not None and given.kind == "binary" and given.values.dtype.kind == "f"
    if is_picture and not has_blanks:
        return "product"
    return "hit_or_miss" if is_binary else None
