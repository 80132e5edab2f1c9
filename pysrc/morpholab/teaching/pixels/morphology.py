"""Explain the operations that are made of erosions and dilations."""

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
from morpholab.teaching.formatting import listed, number, term
from morpholab.teaching.pixels.context import EXPLAINERS, PixelContext, explains
from morpholab.teaching.pixels.passes import explain_passes

_DIFFERENCE = Message("Difference")


def _basic(
    op: str,
    context: PixelContext,
    element: Element,
    depth: int = 1,
    border: str = "default",
    reflect: bool = True,
    out_of_range: RangeRule = "keep",
) -> Any:
    passes = [name for name in PASSES[op] for _ in range(depth)]
    value = explain_passes(context, element if reflect else element.reflected, passes, border)
    if not reflect:
        message = Message("Reflection is switched off, so the structuring element is used as it is drawn.")
        context.add_lines(message)
    if element.heights is None:
        return value
    if op in ("opening", "closing"):
        value = float((np.minimum if op == "opening" else np.maximum)(value, context.value))
    return context.limit_range(value, out_of_range)


for _op in PASSES:
    explains(_op)(partial(_basic, _op))


def _minus(context: PixelContext, formula: str, first: float, second: float) -> Any:
    if context.is_binary:
        value = bool(first) and not second
        rule = Message("A pixel is in the set difference if it is in the first set and not in the second.")
        context.add_stage(
            _DIFFERENCE, rule, f"{formula.replace('f', 'A')}: {first:.0f} ∧ ¬{second:.0f} = {value:d}"
        )
        return value
    context.add_stage(_DIFFERENCE, f"{formula} = {number(first)} − {term(second)} = {number(first - second)}")
    return first - second


@explains("morphological_gradient")
def _gradient(context: PixelContext, element: Element, border: str = "default") -> Any:
    high, low = (_basic(op, context, element, border=border) for op in ("dilation", "erosion"))
    return _minus(context, "(f ⊕ B) − (f ⊖ B)", high, low)


@explains("white_tophat")
def _white_tophat(context: PixelContext, element: Element, border: str = "default") -> Any:
    return _minus(context, "f − (f ∘ B)", context.value, _basic("opening", context, element, border=border))


@explains("black_tophat")
def _black_tophat(context: PixelContext, element: Element, border: str = "default") -> Any:
    return _minus(context, "(f • B) − f", _basic("closing", context, element, border=border), context.value)


@explains("boundary")
def _boundary(context: PixelContext, element: Element, border: str) -> Any:
    return _minus(context, "f − (f ⊖ B)", context.value, _basic("erosion", context, element, border=border))


@explains("indirect_edges")
def _indirect_edges(context: PixelContext, level: float | None, objects: Polarity) -> Any:
    if level is not None or not context.is_binary:
        EXPLAINERS["threshold"](context, "otsu" if level is None else "manual", level, objects, window=0, k=0)
    split = context.with_image(objects_of(context.image, level, objects), Message("Objects"))
    return _boundary(split, notation.element("cross:3"), "default")


def _laplacian_value(context: PixelContext, high: float, low: float) -> float:
    return float(
        filters.second_difference(np.array([context.image[context.at]]), np.array([high]), np.array([low]))[0]
    )


@explains("morphological_laplacian")
def _laplacian(context: PixelContext, element: Element, border: str) -> float:
    high, low = (float(_basic(op, context, element, border=border)) for op in ("dilation", "erosion"))
    value = _laplacian_value(context, high, low)
    context.add_stage(None, f"{number(high)} + {term(low)} − 2 · {term(context.value)} = {number(value)}")
    return value


@explains("toggle_contrast")
def _toggle(context: PixelContext, element: Element) -> Any:
    high, low = (float(_basic(op, context, element)) for op in ("dilation", "erosion"))
    up, down = high - context.value, context.value - low
    gaps = (
        f"{number(high)} − {term(context.value)} = {number(up)}",
        f"{number(context.value)} − {term(low)} = {number(down)}",
    )
    bend = _laplacian_value(context, high, low)
    value = high if bend < 0 else low if bend > 0 else context.value
    message = Message(
        "The pixel takes the nearer of the two values. If both are equally near, it does not change."
    )
    context.add_stage(None, *gaps, message)
    return value


@explains("morphological_smoothing")
def _smoothing(context: PixelContext, element: Element, border: Any) -> Any:
    context = context if border in ("wrap", "object") else context.cropped(8 * max(element.reach))
    _basic("opening", context, element, border=border)
    opened = context.with_image(
        morphology.opening(context.image, element, border=border), Message("After the opening")
    )
    return _basic("closing", opened, element, border=border)


@explains("alternating_filter")
def _alternating(context: PixelContext, radius: int, shape: str, first: str) -> Any:
    context = context.cropped(2 * radius * (radius + 1))
    before, lines = context.image, list[str]()
    for number_, (opens, element, after) in enumerate(
        filters.alternating_passes(context.image, radius, shape, first), 1
    ):
        if number_ == 2 * radius:
            context.add_stage(Message("Earlier passes"), *lines[-12:])
            op = "opening" if opens else "closing"
            return _basic(
                op, context.with_image(before, Message("Before this pass")), notation.element(element)
            )
        before = after
        lines.append(f"{'∘' if opens else '•'} {element} → {number(after[context.at])}")
    raise AssertionError("there are two passes for each radius")


def _directional(op: str, context: PixelContext, length: int, directions: int) -> Any:
    lines = [notation.element(text) for text in filters.rotated_lines(length, directions)]
    values = [float(_basic(op, replace(context, stages=[]), line)) for line in lines]
    best = int(np.argmax(values) if op == "opening" else np.argmin(values))
    context.add_stage(
        None,
        Message(
            "Each direction gives one value. The result comes from the line at {angle}°:",
            angle=number(180 * best / directions),
        ),
        f"{'max' if op == 'opening' else 'min'}({listed(map(number, values))}) = {number(values[best])}",
    )
    return _basic(op, context, lines[best])


explains("directional_opening")(partial(_directional, "opening"))
explains("directional_closing")(partial(_directional, "closing"))


@explains("colour_morphology")
def _colour(context: PixelContext, element: Element, **choices: Any) -> Any:
    name = ("red", "green", "blue")[context.channel or 0]
    if choices[name] == "none":
        context.add_stage(None, Message("This channel is not changed."))
        return context.value
    return EXPLAINERS[choices[name]](context, choices[f"{name}_element"] or element)


def _geodesic(method: Method, context: PixelContext, mask: Array, element: Element, depth: int) -> Any:
    context = context.cropped(depth * max(element.reach))
    (top, left), (rows, columns) = context.offset, context.image.shape
    part = mask[top : top + rows, left : left + columns]
    part = part[..., context.channel] if part.ndim == 3 else part
    before = last(islice(geodesic_states(context.image, part, element, method), depth))
    name = Message("Marker") if depth == 1 else Message("Before this pass")
    grown = _basic(method, context.with_image(before, name), element, border="ignore")
    limit = context.value_in(mask)
    value = float((np.minimum if method == "dilation" else np.maximum)(grown, limit))
    formula = (
        f"{'min' if method == 'dilation' else 'max'}({number(grown)}, {number(limit)}) = {number(value)}"
    )
    message = Message("The result is limited by the mask, whose value here is {value}.", value=number(limit))
    context.add_stage(Message("Mask"), message, formula)
    return value


explains("geodesic_dilation")(partial(_geodesic, "dilation"))
explains("geodesic_erosion")(partial(_geodesic, "erosion"))
