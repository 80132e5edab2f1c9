"""Explain weighted sums: convolution, derivatives and averages."""

import math
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from morpholab.core.images import Array, finite_range, full_scale
from morpholab.core.messages import Message
from morpholab.kernels.arithmetic import RangeRule
from morpholab.kernels.frame import Anchor, Reach
from morpholab.kernels.linear import gaussian_weights, is_noise
from morpholab.operations.edges import compass_mask
from morpholab.operations.laplacians import MASKS, noise_floor
from morpholab.operations.windows import RoundingRule, window
from morpholab.teaching.formatting import listed, number, term
from morpholab.teaching.pixels.context import PixelContext, border_message, explains, plain_grid
from morpholab.teaching.pixels.explanation import DECISIVE, Grid
from morpholab.teaching.pixels.point_operations import clipped

_ROTATED = Message("A convolution first rotates the mask by 180°.")


def window_under(context: PixelContext, cells: Array, border: str, anchor: Anchor = "centre") -> Grid:
    above, _, left, _ = Reach.of(cells.shape, anchor)
    return context.window(cells != 0, (above, left), border)


def _sum(
    context: PixelContext, mask: Array, border: str, anchor: Anchor = "centre", name: str = "Σ"
) -> float:
    seen, used = window_under(context, mask, border, anchor), mask != 0
    if (value := context.border_value(seen, border)) is not None:
        return value
    products = np.where(used, seen.values * mask, 0) + 0
    total = float(np.cumsum(products)[-1])  # add in raster order, as a student would
    total = 0.0 if is_noise(total, products[used]) else total
    pairs = list(zip(mask[used].tolist(), seen.values[used].tolist(), strict=True))
    pairs = pairs if len(pairs) <= 60 else pairs[:57] + pairs[-3:]
    terms = listed((term(v) if (mask[used] == 1).all() else f"{term(w)}·{term(v)}" for w, v in pairs), " + ")
    grids = [seen]
    if not (mask[used] == 1).all():
        grids.append(plain_grid(Message("Mask as applied"), mask, seen.origin))
        grids.append(plain_grid(Message("Products"), products, seen.origin, used))
    title = Message("Weighted sum") if name == "Σ" else Message("Weighted sum {name}", name=name)
    context.add_stage(
        title, border_message(seen, border), f"{name} = {terms or 0} = {number(total)}", grids=tuple(grids)
    )
    return total


def _divided(context: PixelContext, total: float, divisor: float) -> float:
    context.add_lines(f"{number(total)} / {term(divisor)} = {number(total / divisor)}")
    return total / divisor


@explains("convolution")
def _convolution(
    context: PixelContext,
    mask: Array,
    turn: bool,
    normalise: bool,
    anchor: Anchor,
    border: str,
    out_of_range: RangeRule,
) -> float:
    applied_mask = mask[::-1, ::-1] if turn else mask
    if (value := context.border_value(window_under(context, mask, border, anchor), border)) is None:
        value = _sum(context, applied_mask, border, anchor)
        if (applied_mask != mask).any():
            context.stages[-1] = replace(context.stages[-1], lines=(_ROTATED, *context.stages[-1].lines))
        value = _divided(context, value, mask.sum()) if normalise else value
    return context.limit_range(value, out_of_range)


def _above(context: PixelContext, value: float, threshold: float | None) -> Any:
    if threshold is None:
        return value
    numbers = {"value": number(value), "level": number(threshold)}
    if value > threshold:
        message = Message("{value} is above the threshold {level}, so this is an edge: 1.", **numbers)
        context.add_lines(message)
    else:
        message = Message("{value} is not above the threshold {level}, so this is not an edge: 0.", **numbers)
        context.add_lines(message)
    return bool(value > threshold)


def _combined(
    context: PixelContext, gx: float, gy: float, output: str, magnitude: str, threshold: float | None
) -> Any:
    x, y = term(gx), term(gy)
    if output == "direction":
        angle = math.degrees(math.atan2(0 - gy, gx)) if gx or gy else math.nan
        rule = Message(
            "Row numbers increase downwards, so the sign of Gy is reversed. If Gx and Gy are both 0, the "
            "direction is undefined."
        )
        context.add_stage(
            Message("Direction in degrees"), rule, f"atan2({number(-gy)}, {number(gx)}) = {number(angle)}"
        )
        return angle
    formula, value = {
        "l2": (f"√(Gx² + Gy²) = √({x}² + {y}²)", math.sqrt(gx * gx + gy * gy)),
        "l1": (f"|Gx| + |Gy| = |{number(gx)}| + |{number(gy)}|", abs(gx) + abs(gy)),
        "abs-sum": (f"|Gx + Gy| = |{x} + {y}|", abs(gx + gy)),
        "sum": (f"Gx + Gy = {x} + {y}", gx + gy),
    }[magnitude]
    context.add_stage(Message("Magnitude"), f"{formula} = {number(value)}")
    return _above(context, value, threshold)


def _derivative(
    masks: tuple[Array, Array],
    context: PixelContext,
    output: str,
    sign: str,
    border: str,
    anchor: Anchor = "centre",
    **rest: Any,
) -> Any:
    def component(index: int) -> float:
        return _sum(
            context, masks[index] * (1 if sign == "rising" else -1), border, anchor, ("Gx", "Gy")[index]
        )

    if output in ("x", "y"):
        return component("xy".index(output))
    gx, gy = component(0), component(1)
    if output == "direction" and context.call.operation.id == "roberts":
        message = Message(
            "These derivatives are diagonal. The horizontal and vertical ones are Gx − Gy and Gx + Gy."
        )
        context.add_lines(message)
        terms = window_under(context, np.ones((2, 2)), border).values
        gx, gy = (0.0 if is_noise(one, terms) else one for one in (gx - gy, gx + gy))
    return _combined(context, gx, gy, output, **rest)


for _op, _across in ("sobel", [1, 2, 1]), ("prewitt", [1, 1, 1]):
    explains(_op)(partial(_derivative, (np.outer(_across, [-1, 0, 1]), np.outer([-1, 0, 1], _across))))
explains("roberts")(partial(_derivative, (np.array([[-1, 0], [0, 1]]), np.array([[0, -1], [1, 0]]))))


@explains("forward_difference")
def _forward(context: PixelContext, dx: int, dy: int, **rest: Any) -> Any:
    across, down = (np.array([[-1, *[0] * (step - 1), 1]]) / step for step in (dx, dy))
    return _derivative((across, down.T), context, anchor="top-left", **rest)


@explains("gradient_magnitude")
def _from_components(context: PixelContext, gy: Array, **rest: Any) -> Any:
    return _combined(context, context.value, context.value_in(gy), **rest)


@explains("kirsch")
def _kirsch(
    context: PixelContext, output: str, absolute: bool, border: str, anchor: Anchor, **choices: Any
) -> Any:
    facings = [(n if choices["order"] == "east" else 3 - n) + 4 * choices["turn"] for n in range(8)]
    masks = [compass_mask(facing) for facing in facings]
    if output == "single":
        return _kirsch_result(
            context, _sum(context, masks[(choices["number"] or 1) - 1], border, anchor), choices
        )
    signed = np.array([_sum(replace(context, stages=[]), mask, border, anchor) for mask in masks])
    responses = np.abs(signed) if absolute else signed
    terms = 5 * window_under(context, masks[0], border, anchor).values[masks[0] != 0]
    strongest = float(responses.max())
    ties = [one == strongest or is_noise(strongest - one, terms) for one in responses.tolist()]
    best = int(np.argmax(ties))
    _sum(context, masks[best], border, anchor)
    message = Message("Of the eight masks, number {number} gives the strongest response.", number=best + 1)
    context.add_stage(None, message, f"max({listed(map(number, responses))}) = {number(strongest)}")
    if output == "direction":
        context.add_lines(f"45° · ({best + 1} − 1) = {45 * best}°")
        return math.nan if math.isnan(strongest) else 45 * best
    return _kirsch_result(context, strongest, choices)


def _kirsch_result(context: PixelContext, response: float, choices: dict[str, Any]) -> Any:
    if choices["threshold"] is None:
        return context.limit_range(response, choices["out_of_range"])
    return _above(context, response, choices["threshold"])


@explains("laplacian")
def _laplacian(context: PixelContext, mask: str, anchor: Anchor, border: str) -> float:
    return _sum(context, np.array(MASKS[mask]), border, anchor)


@explains("sharpen")
def _sharpen(
    context: PixelContext, mask: str, amount: float, clip: bool, white: float | None, border: str
) -> float:
    weights = np.array(MASKS[mask]) * (amount * np.sign(MASKS[mask][1][1]))
    weights[1, 1] += 1
    value = _sum(context, weights, border)
    return clipped(context, value, white, rounds=border != "undefined") if clip else value


def _gaussian_mask(sigma: float) -> Array:
    return np.outer(gaussian_weights(sigma), gaussian_weights(sigma))


@explains("laplacian_of_gaussian")
def _log(context: PixelContext, sigma: float, border: str) -> float:
    gaussian = _gaussian_mask(sigma)
    squares = (np.arange(len(gaussian)) - len(gaussian) // 2) ** 2
    mask = gaussian * (squares[:, None] + squares - 2 * sigma**2) / sigma**4
    return _sum(context, mask - mask.mean(), border)


@explains("difference_of_gaussians")
def _dog(context: PixelContext, sigma1: float, sigma2: float | None, border: str) -> float:
    first = _sum(context, _gaussian_mask(sigma1), border, name="G₁")
    second = _sum(context, _gaussian_mask(sigma2 or 1.6 * sigma1), border, name="G₂")
    value = 0.0 if math.isclose(first, second, rel_tol=1e-14) and math.isfinite(first) else first - second
    context.add_stage(Message("Difference"), f"G₁ − G₂ = {number(first)} − {term(second)} = {number(value)}")
    return value


@explains("zero_crossings")
def _zero_crossings(context: PixelContext, threshold: float) -> bool:
    seen = context.window(window(3, "cross"), (1, 1), "ignore")
    floor = noise_floor(context.picture)
    values = np.where(seen.outside, np.nan, np.where(np.abs(seen.values) < floor, 0, seen.values))  # type: ignore[arg-type]
    own = values[1, 1]
    message = Message(
        "This is not an edge. An edge needs a 4-neighbour that has the opposite sign, differs by more "
        "than the threshold, and is farther from 0."
    )
    found = False
    for side, opposite in ((0, 1), (2, 1)), ((2, 1), (0, 1)), ((1, 0), (1, 2)), ((1, 2), (1, 0)):
        mine, other = (values[opposite] if own == 0 else own), values[side]
        if (
            np.sign(mine) * np.sign(other) < 0
            and abs(mine - other) > threshold
            and (own == 0 or (mine + other <= floor) == (mine > 0))
        ):
            seen.roles[side], found = DECISIVE, True
            message = Message(
                "The sign changes from {first} to {second}, and this pixel is nearest to 0, so it is an "
                "edge.",
                first=number(mine),
                second=number(other),
            )
    context.add_stage(None, message, grids=(seen,))
    return found


def _average(
    context: PixelContext,
    mask: Array,
    rounded: bool,
    border: str,
    tolerance: float = 0,
    rounding: RoundingRule = "half-up",
) -> float:
    if (value := context.border_value(window_under(context, mask, border), border)) is not None:
        return value
    value = _sum(context, mask, border)
    if not math.isclose(mask.sum(), 1):
        value = _divided(context, value, mask.sum())
    return context.apply_tolerance(tolerance, context.rounded(value, rounding=rounding) if rounded else value)


@explains("mean")
def _mean(context: PixelContext, size: int, shape: str, **rest: Any) -> float:
    return _average(context, window(size, shape).astype(np.float64), **rest)


@explains("gaussian")
def _gaussian(context: PixelContext, sigma: float, **rest: Any) -> float:
    return _average(context, _gaussian_mask(sigma), **rest)


_BINOMIAL = np.outer([1, 2, 1], [1, 2, 1])
explains("low_pass")(partial(_average, mask=_BINOMIAL))


@explains("outlier")
def _outlier(
    context: PixelContext,
    size: int,
    delta: float | None,
    shape: str,
    rounded: bool,
    border: str,
    rounding: RoundingRule,
) -> float:
    mask = window(size, shape).astype(np.float64)
    mask[(size - 1) // 2, (size - 1) // 2] = 0
    if (value := context.border_value(window_under(context, mask, border), border)) is not None:
        return value
    value = _average(
        context, mask, False, border, full_scale(context.picture) / 5 if delta is None else delta
    )
    return context.rounded(value, rounding=rounding) if rounded else value


@explains("homomorphic")
def _homomorphic(context: PixelContext, filter: str, size: int, rounded: bool) -> float:
    context = context.cropped(max(size, 3))
    logarithms = context.with_image(
        np.log1p(context.image.astype(np.float64)), Message("Logarithms, ln(1 + f)")
    )
    mean = _average(logarithms, np.ones((size, size)) if filter == "mean" else _BINOMIAL, False, "replicate")
    context.add_lines(f"exp({number(mean)}) − 1 = {number(np.expm1(mean))}")
    return context.rounded(float(np.expm1(mean))) if rounded else float(np.expm1(mean))


@explains("increase_levels")
def _more_levels(context: PixelContext, levels: int | None, old_levels: int | None) -> float:
    old = (finite_range(context.picture)[1] or 1) if old_levels is None else old_levels - 1
    new = full_scale(context.picture) if levels is None else levels - 1
    total = _sum(context, np.ones((3, 3)), "replicate")
    value = total * new / 9 / old
    context.add_lines(f"{number(total)} / 9 · {number(new)} / {number(old)} = {number(value)}")
    return (
        context.rounded(value, np.dtype(np.int64)) if levels or context.picture.dtype.kind != "f" else value
    )
