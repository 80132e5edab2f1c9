"""Structuring elements as sets of offsets, combined before they are used."""

from typing import Any

import numpy as np

from morpholab.core.element import Element
from morpholab.core.images import Array
from morpholab.core.limits import check_element_size
from morpholab.core.messages import MorpholabError
from morpholab.core.registry import OPERATIONS

ORIGIN = Element([[1]])
_RING = ([0, 0, 0, 1, 2, 2, 2, 1], [0, 1, 2, 2, 2, 1, 0, 0])


def as_parameter(element: Element) -> str | dict[str, Any]:
    """The element as a recipe stores it."""
    if element.heights is None:
        return str(element)
    heights = np.where(element.members, element.heights, None)  # type: ignore[call-overload]
    return {"heights": heights.tolist(), "origin": list(element.origin)}


def combined(op: str, first: Element, second: Element) -> Element:
    """The result of an operation on two elements. Their origins lie on each other, and nothing is cut off."""
    reach = first.reach[0] + second.reach[0], first.reach[1] + second.reach[1]
    is_pointwise = "other" in OPERATIONS[op].inputs
    if is_pointwise:
        reach = max(first.reach[0], second.reach[0]), max(first.reach[1], second.reach[1])
    pictures = {"image": _drawn(first, reach), "other": _drawn(second, reach)}
    cells = OPERATIONS[op].apply(pictures, {} if is_pointwise else {"element": second})
    return _trimmed(cells, reach)


def multiple(element: Element, count: int) -> Element:
    """kB = B ⊕ B ⊕ … ⊕ B."""
    if count == 0:
        return ORIGIN
    reach = count * element.reach[0], count * element.reach[1]
    cells = OPERATIONS["dilation"].apply(
        {"image": _drawn(ORIGIN, reach)}, {"element": element, "depth": count}
    )
    _drawn(element, reach)  # refuses heights
    return _trimmed(cells, reach)


def translated(element: Element, rows: int, columns: int) -> Element:
    return element.with_origin((element.origin[0] - rows, element.origin[1] - columns))


def hits(template: Element) -> Element:
    return Element(template.members, template.origin)


def misses(template: Element) -> Element:
    return Element(template.misses, template.origin)


def template_of(on_object: Element, on_background: Element) -> Element:
    """One template from the pair (S, T)."""
    reach = max(on_object.reach[0], on_background.reach[0]), max(on_object.reach[1], on_background.reach[1])
    ones, zeros = _drawn(on_object, reach), _drawn(on_background, reach)
    if (ones & zeros).any():
        raise MorpholabError(
            "The two structuring elements share a cell, so nothing can match. Check their cells and origins."
        )
    return Element(np.where(ones, 1, np.where(zeros, 0, np.nan)), reach)


def rotations(template: Element) -> list[Element]:
    """A 3 × 3 template and its seven turns by 45°, clockwise."""
    turned = []
    for steps in range(8):
        cells = template.cells.copy()
        cells[_RING] = np.roll(cells[_RING], steps)
        turned.append(Element(cells))
    return turned


def _drawn(element: Element, reach: tuple[int, int]) -> Array:
    """The members, on a frame whose centre is the origin."""
    if element.heights is not None:
        raise MorpholabError(
            "Structuring elements with heights cannot be combined. Apply them one after the other."
        )
    check_element_size(2 * reach[0] + 1, 2 * reach[1] + 1)
    cells = np.zeros((2 * reach[0] + 1, 2 * reach[1] + 1), dtype=np.bool_)
    cells[tuple((element.offsets + reach).T)] = True
    return cells


def _trimmed(cells: Array, origin: tuple[int, int]) -> Element:
    places = np.vstack([np.argwhere(cells), origin])
    (top, left), (bottom, right) = places.min(axis=0), places.max(axis=0)
    return Element(cells[top : bottom + 1, left : right + 1], (origin[0] - top, origin[1] - left))
