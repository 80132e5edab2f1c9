"""The operations that are made of erosions and dilations."""

from dataclasses import replace
from functools import partial
from itertools import islice
from typing import Any

import numpy as np

from morpholab.core import notation
from morpholab.core.element import Element
from morpholab.core.images import Array, Polarity
from morpholab.core.messages import Message
from morpholab.kernels.arithmetic import RangeRule
from morpholab.kernels.plane import PASSES
from morpholab.operations import filters, morphology
from morpholab.operations.contours import objects_of
from morpholab.operations.reconstruction import Method, geodesic_states
from morpholab.operations.vocabulary import last
from morpholab.teaching.numerals import listed, number, term
from morpholab.teaching.pixels.passes import in_turn
from morpholab.teaching.pixels.site import EXPLAINERS, Site, explains

_DIFFERENCE = Message("Difference")


def _basic(
    op: str,
    site: Site,
    element: Element,
    depth: int = 1,
    border: str = "default",
    reflect: bool = True,
    out_of_range: RangeRule = "keep",
) -> Any:
    passes = [name for name in PASSES[op] for _ in range(depth)]
    value = in_turn(site, element if reflect else element.reflected, passes, border)
    if not reflect:
        site.add(Message("Reflection is switched off, so the element is laid down as it is drawn."))
    if element.heights is None:
        return value
    if op in ("opening", "closing"):
        value = float((np.minimum if op == "opening" else np.maximum)(value, site.own))
    return site.ranged(value, out_of_range)


for _op in PASSES:
    explains(_op)(partial(_basic, _op))


def _minus(site: Site, formula: str, first: float, second: float) -> Any:
    if site.is_binary:
        value = bool(first) and not second
        rule = Message("A pixel stays in a difference of sets if it is in the first and not in the second.")
        site.write(_DIFFERENCE, rule, f"{formula.replace('f', 'A')}: {first:.0f} ∧ ¬{second:.0f} = {value:d}")
        return value
    site.write(_DIFFERENCE, f"{formula} = {number(first)} − {term(second)} = {number(first - second)}")
    return first - second


@explains("morphological_gradient")
def _gradient(site: Site, element: Element, border: str = "default") -> Any:
    high, low = (_basic(op, site, element, border=border) for op in ("dilation", "erosion"))
    return _minus(site, "(f ⊕ B) − (f ⊖ B)", high, low)


@explains("white_tophat")
def _white_tophat(site: Site, element: Element, border: str = "default") -> Any:
    return _minus(site, "f − (f ∘ B)", site.own, _basic("opening", site, element, border=border))


@explains("black_tophat")
def _black_tophat(site: Site, element: Element, border: str = "default") -> Any:
    return _minus(site, "(f • B) − f", _basic("closing", site, element, border=border), site.own)


@explains("boundary")
def _boundary(site: Site, element: Element, border: str) -> Any:
    return _minus(site, "f − (f ⊖ B)", site.own, _basic("erosion", site, element, border=border))


@explains("indirect_edges")
def _indirect_edges(site: Site, level: float | None, objects: Polarity) -> Any:
    if level is not None or not site.is_binary:
        EXPLAINERS["threshold"](site, "otsu" if level is None else "manual", level, objects, window=0, k=0)
    split = site.on(objects_of(site.image, level, objects), Message("Objects"))
    return _boundary(split, notation.element("cross:3"), "default")


def _bend(site: Site, high: float, low: float) -> float:
    return float(filters.bend(np.array([site.image[site.at]]), np.array([high]), np.array([low]))[0])


@explains("morphological_laplacian")
def _laplacian(site: Site, element: Element, border: str) -> float:
    high, low = (float(_basic(op, site, element, border=border)) for op in ("dilation", "erosion"))
    value = _bend(site, high, low)
    site.write(None, f"{number(high)} + {term(low)} − 2 · {term(site.own)} = {number(value)}")
    return value


@explains("toggle_contrast")
def _toggle(site: Site, element: Element) -> Any:
    high, low = (float(_basic(op, site, element)) for op in ("dilation", "erosion"))
    up, down = high - site.own, site.own - low
    gaps = (
        f"{number(high)} − {term(site.own)} = {number(up)}",
        f"{number(site.own)} − {term(low)} = {number(down)}",
    )
    bend = _bend(site, high, low)
    value = high if bend < 0 else low if bend > 0 else site.own
    site.write(None, *gaps, Message("The nearer of the two is taken; on a tie the pixel stays."))
    return value


@explains("morphological_smoothing")
def _smoothing(site: Site, element: Element, border: Any) -> Any:
    site = site if border in ("wrap", "object") else site.near(8 * max(element.reach))
    _basic("opening", site, element, border=border)
    opened = site.on(morphology.opening(site.image, element, border=border), Message("After the opening"))
    return _basic("closing", opened, element, border=border)


@explains("alternating_filter")
def _alternating(site: Site, radius: int, shape: str, first: str) -> Any:
    site = site.near(2 * radius * (radius + 1))
    before, lines = site.image, list[str]()
    for number_, (opens, element, after) in enumerate(
        filters.alternating_passes(site.image, radius, shape, first), 1
    ):
        if number_ == 2 * radius:
            site.write(Message("Earlier passes"), *lines[-12:])
            op = "opening" if opens else "closing"
            return _basic(op, site.on(before, Message("Before this pass")), notation.element(element))
        before = after
        lines.append(f"{'∘' if opens else '•'} {element} → {number(after[site.at])}")
    raise AssertionError("there are two passes for each radius")


def _directional(op: str, site: Site, length: int, directions: int) -> Any:
    lines = [notation.element(text) for text in filters.turned_lines(length, directions)]
    values = [float(_basic(op, replace(site, stages=[]), line)) for line in lines]
    best = int(np.argmax(values) if op == "opening" else np.argmin(values))
    site.write(
        None,
        Message(
            "Each direction gives one value. The line at {angle}° decides:",
            angle=number(180 * best / directions),
        ),
        f"{'max' if op == 'opening' else 'min'}({listed(map(number, values))}) = {number(values[best])}",
    )
    return _basic(op, site, lines[best])


explains("directional_opening")(partial(_directional, "opening"))
explains("directional_closing")(partial(_directional, "closing"))


@explains("colour_morphology")
def _colour(site: Site, element: Element, **choices: Any) -> Any:
    name = ("red", "green", "blue")[site.channel or 0]
    if choices[name] == "none":
        site.write(None, Message("This channel is left as it is."))
        return site.own
    return EXPLAINERS[choices[name]](site, choices[f"{name}_element"] or element)


def _geodesic(method: Method, site: Site, mask: Array, element: Element, depth: int) -> Any:
    site = site.near(depth * max(element.reach))
    (top, left), (rows, columns) = site.offset, site.image.shape
    part = mask[top : top + rows, left : left + columns]
    part = part[..., site.channel] if part.ndim == 3 else part
    before = last(islice(geodesic_states(site.image, part, element, method), depth))
    name = Message("Marker") if depth == 1 else Message("Before this pass")
    grown, limit = _basic(method, site.on(before, name), element, border="ignore"), site.of(mask)
    value = float((np.minimum if method == "dilation" else np.maximum)(grown, limit))
    formula = (
        f"{'min' if method == 'dilation' else 'max'}({number(grown)}, {number(limit)}) = {number(value)}"
    )
    site.write(
        Message("Mask"), Message("The mask's pixel, {value}, is the limit.", value=number(limit)), formula
    )
    return value


explains("geodesic_dilation")(partial(_geodesic, "dilation"))
explains("geodesic_erosion")(partial(_geodesic, "erosion"))
