"""Iterations and unions that one operation computes, for when their rounds do not fit into a recipe."""

from morpholab.core import notation
from morpholab.core.messages import note_once
from morpholab.formulas.steps import Steps, Value

_NEIGHBOURHOODS = {"111/111/111": (8, "chessboard"), "010/111/010": (4, "city-block")}
_MOST_PASSES = 1000


def limit_of(steps: Steps, before: Value, after: Value) -> Value | None:
    """A later state of the iteration whose rule made `after` from `before`, or None for an unknown rule."""
    for moved, other in (after.inputs, after.inputs[::-1]) if len(after.inputs) == 2 else ():
        if [one.id for one in moved.inputs] != [before.id]:
            continue
        if (after.op, moved.op) in (("intersection", "dilation"), ("union", "erosion")):
            return None if _reads(other, before) else _reconstructed(steps, after, moved, other)
        if (
            moved.op == "hit_or_miss"
            and other.id == before.id
            and not (before.outside or "border" in moved.params)
        ):
            template = notation.element(moved.params["template"])
            if after.op == "difference" and after.inputs[0] is other:
                return _noted(steps.apply("thinning", after, templates=[str(template)]))
            # `thickening` drops what does not touch the picture, so a 1 must lie beside the origin.
            if after.op == "union" and (abs(template.offsets).max(axis=1) == 1).any():
                return _noted(steps.apply("thickening", after, templates=[str(template)], cycles=10**6))
    if after.op == "thinning" and after.inputs[0].id == before.id:
        return _noted(steps.apply("thinning", after, templates=after.params["templates"]))
    return None


def _reconstructed(steps: Steps, state: Value, moved: Value, mask: Value) -> Value | None:
    element = notation.element(moved.params.get("element", "square:3"))
    if (
        set(moved.params) - {"element", "reflect", "border"}
        or moved.params.get("border", "ignore") != "ignore"
    ):
        return None
    if not element.members[element.origin] or element.heights is not None:
        return None
    if neighbourhood := _NEIGHBOURHOODS.get(str(element)):
        return _noted(
            steps.apply("reconstruction", state, mask, method=moved.op, connectivity=neighbourhood[0])
        )
    element = element if moved.params.get("reflect", True) else element.reflected
    return _noted(steps.apply(f"geodesic_{moved.op}", state, mask, element=str(element), depth=_MOST_PASSES))


def _reads(value: Value, state: Value) -> bool:
    waiting, seen = [value], set[Value]()
    while waiting:
        seen.add(one := waiting.pop())
        waiting += [part for part in one.inputs if part not in seen]
    return any(one.id == state.id for one in seen)


def union_of(steps: Steps, terms: list[Value]) -> Value | None:
    """The union over all k, if its terms for k = 0, 1 and 2 are those of the skeleton or of its inverse."""
    subset = terms[2]
    if is_inverse := subset.op == "dilation":
        subset = subset.inputs[0]
    if subset.op != "difference" or (eroded := subset.inputs[0]).op != "erosion":
        return None
    picture, element = eroded.inputs[0], eroded.params.get("element")
    if not isinstance(element, str) or element not in _NEIGHBOURHOODS:
        return None
    if not picture.is_binary or picture.outside or picture.overhang:
        return None
    for index, term in enumerate(terms):
        depth = {"element": element} | ({"depth": index} if index > 1 else {})
        if is_inverse and index:
            if (term.op, {**term.params, "reflect": True}) != ("dilation", {**depth, "reflect": True}):
                return None
            term = term.inputs[0]
        if term.op != "difference":
            return None
        eroded, opened = term.inputs
        if (opened.op, opened.params) != ("opening", {"element": element}) or opened.inputs[
            0
        ].id != eroded.id:
            return None
        if index and (eroded.op, eroded.params) != ("erosion", depth):
            return None
        if (eroded.inputs[0] if index else eroded).id != picture.id:
            return None
    metric = _NEIGHBOURHOODS[element][1]
    skeleton = _noted(steps.apply("lantuejoul_skeleton", picture, metric=metric))
    if is_inverse:
        return steps.apply("inverse_skeleton", skeleton, metric=metric)
    return steps.apply("threshold", skeleton, method="manual", level=1)


def _noted(value: Value) -> Value:
    note_once("There are too many rounds to show, so the operation {name} did the rest.", name=value.op)
    return value
