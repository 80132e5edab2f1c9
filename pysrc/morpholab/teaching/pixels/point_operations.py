"""Explain the operations that read only one pixel of each picture."""

import math
from functools import partial
from typing import Any

import numpy as np

from morpholab.core.images import Array, dtype_for, finite_range, full_scale
from morpholab.core.messages import Message
from morpholab.kernels.arithmetic import RangeRule
from morpholab.kernels.histogram import count_levels
from morpholab.kernels.precision import is_one_level
from morpholab.operations.tone import GLOBAL_METHODS, WEIGHTS, middle_level
from morpholab.operations.windows import RoundingRule
from morpholab.teaching.formatting import number, term
from morpholab.teaching.pixels.context import PixelContext, explains
from morpholab.teaching.pixels.explanation import Line


def _show_formula(context: PixelContext, formula: str, value: float, *before: Line) -> float:
    context.add_stage(None, *before, f"{formula} = {number(value)}")
    return value


def clipped(context: PixelContext, value: float, white: float | None, *, rounds: bool = True) -> float:
    white = full_scale(context.picture) if white is None else white
    if value < 0 or value > white:
        context.add_lines(Message("The value is clipped to the range 0 to {white}.", white=number(white)))
    value = float(np.clip(value, 0, white))
    dtype = context.picture.dtype if context.picture.dtype.kind == "f" else np.dtype(np.int64)
    return context.rounded(value, dtype) if rounds else value


def _min_or_max(name: str, context: PixelContext, other: Array) -> Any:
    f, g = context.value, context.value_in(other)
    value = (np.maximum if name == "max" else np.minimum)(f, g)
    return _show_formula(context, f"{name}({number(f)}, {number(g)})", value)


explains("union")(partial(_min_or_max, "max"))
explains("intersection")(partial(_min_or_max, "min"))


@explains("difference")
def _difference(context: PixelContext, other: Array, clip: bool) -> Any:
    formula = f"{number(context.value)} − {term(context.value_in(other))}"
    value = context.value - context.value_in(other)
    if clip or context.is_binary:
        formula, value = f"max({formula}, 0)", np.maximum(value, 0)
    return _show_formula(context, formula, value)


@explains("complement")
def _complement(context: PixelContext, white: float | None) -> Any:
    white = full_scale(context.picture) if white is None or context.is_binary else white
    return _show_formula(context, f"{number(white)} − {term(context.value)}", white - context.value)


def _moved(context: PixelContext, row: int, column: int) -> Any:
    source = row, column
    if not (0 <= row < context.image.shape[0] and 0 <= column < context.image.shape[1]):
        message = Message(
            "The source position, {place}, is outside the picture, so the value is 0.",
            place=context.place(source),
        )
        context.add_stage(None, message)
        return 0
    message = Message("The value comes from the pixel at {place}.", place=context.place(source))
    context.add_stage(None, message, target=source)
    return context.image[source]


@explains("translate")
def _translate(context: PixelContext, rows: int, columns: int) -> Any:
    return _moved(context, context.at[0] - rows, context.at[1] - columns)


@explains("reflect")
def _reflect(context: PixelContext, flip: str) -> Any:
    (row, column), (rows, columns) = context.at, context.image.shape
    return _moved(
        context,
        row if flip == "horizontal" else rows - 1 - row,
        column if flip == "vertical" else columns - 1 - column,
    )


@explains("arithmetic")
def _arithmetic(
    context: PixelContext, other: Array | None, operator: str, constant: float, out_of_range: RangeRule
) -> float:
    f, g = context.value, constant if other is None else context.value_in(other)
    formula, value = {
        "add": ("{} + {}", f + g),
        "subtract": ("{} − {}", f - g),
        "multiply": ("{} · {}", f * g),
        "divide": ("{} / {}", f / g if g else math.nan),
        "absolute_difference": ("|{} − {}|", abs(f - g)),
        "mean": ("({} + {}) / 2", (f + g) / 2),
    }[operator]
    _show_formula(context, formula.format(number(f), term(g)), value)
    return context.limit_range(value, out_of_range, other)


@explains("apply_mask")
def _apply_mask(context: PixelContext, mask: Array, fill: float) -> Any:
    if context.value_in(mask):
        context.add_stage(None, Message("The mask has an object here, so the pixel does not change."))
        return context.image[context.at]
    context.add_stage(
        None,
        Message("The mask has background here, so the pixel is filled with {value}.", value=number(fill)),
    )
    return fill


def _mixed(context: PixelContext, weights: list[float], divisor: float = 1) -> float:
    pairs = list(zip(weights, context.image[context.at].astype(np.float64).tolist(), strict=True))
    formula = " + ".join(f"{term(round(weight / divisor, 4))}·{term(value)}" for weight, value in pairs)
    return _show_formula(context, formula, sum(weight * value for weight, value in pairs if weight) / divisor)


@explains("mix_channels", mixes_channels=True)
def _mix(context: PixelContext, red: float, green: float, blue: float) -> float:
    return _mixed(context, [red, green, blue])


@explains("to_grey", mixes_channels=True)
def _to_grey(context: PixelContext, weights: str) -> float:
    if context.image.ndim == 3:
        return context.rounded(_mixed(context, list(WEIGHTS[weights]), sum(WEIGHTS[weights])))
    if context.is_binary:
        return _show_formula(context, f"255 · {number(context.value)}", 255 * context.value)
    context.add_stage(None, Message("The picture is already grey, so the pixel does not change."))
    return context.value


@explains("threshold")
def _threshold(
    context: PixelContext, method: str, level: float | None, objects: str, window: int, k: float
) -> bool:
    if method == "manual":
        theta = sum(finite_range(context.picture)) / 2 if level is None else level
        context.add_stage(None, Message("Values of {level} or more are light.", level=number(theta)))
    elif method in GLOBAL_METHODS:
        levels, counts = count_levels(context.picture)
        if len(levels) < 2 or is_one_level(levels[0], levels[-1]):
            context.add_stage(None, Message("The picture has only one grey level, so there are no objects."))
            return False
        theta = GLOBAL_METHODS[method](levels, counts)
        message = Message("The threshold is {level}: values above it are light.", level=number(theta))
        context.add_stage(None, message)
    else:
        theta = _local_threshold(context, method, window, k)
    is_light = context.value >= theta if method == "manual" else context.value > theta
    is_object = not math.isnan(context.value + theta) and is_light == (objects == "light")
    values = {"own": number(context.value), "shade": Message("light") if is_light else Message("dark")}
    if is_object:
        message = Message("The pixel's value, {own}, is {shade}, so it is an object pixel: 1.", **values)
    else:
        message = Message("The pixel's value, {own}, is {shade}, so it is background: 0.", **values)
    context.add_lines(message)
    return is_object


@explains("threshold_min_max")
def _threshold_min_max(
    context: PixelContext, level: float | None, minimum: float, maximum: float | None
) -> float:
    theta = middle_level(context.picture) if level is None else level
    rule = Message("Values of {level} or more become Max, and all others become Min.", level=number(theta))
    if context.value >= theta:
        value = full_scale(context.picture) if maximum is None else maximum
        return _show_formula(context, f"{number(context.value)} ≥ {number(theta)}  ⇒  Max", value, rule)
    sign = "≱" if math.isnan(context.value) else "<"
    return _show_formula(context, f"{number(context.value)} {sign} {number(theta)}  ⇒  Min", minimum, rule)


def _local_threshold(context: PixelContext, method: str, size: int, k: float) -> float:
    seen = context.window(np.ones((size, size), dtype=np.bool_), ((size - 1) // 2,) * 2, "mirror")
    m, half = float(seen.values.mean()), full_scale(context.picture) / 2
    with np.errstate(invalid="ignore"):
        s = float((seen.values - context.value).std())
    if method == "niblack":
        formula, theta = f"{number(m)} − {term(k)} · {number(s)}", m - k * s
    else:
        formula = f"{number(m)} · (1 + {term(k)} · ({number(s)} / {number(half)} − 1))"
        theta = m * (1 + k * (s / half - 1))
    message = Message(
        "In the window, the mean is {mean} and the standard deviation is {spread}.",
        mean=number(m),
        spread=number(s),
    )
    context.add_stage(None, message, f"θ = {formula} = {number(theta)}", grids=(seen,))
    is_tie = abs(theta - context.value) <= 1e-14 * (abs(m) + s)  # a rounding error must not decide a tie
    return context.value if is_tie else theta


@explains("brightness")
def _brightness(context: PixelContext, amount: float, clip: bool, white: float | None) -> float:
    value = _show_formula(context, f"{number(context.value)} + {term(amount)}", context.value + amount)
    return clipped(context, value, white) if clip else value


@explains("gamma")
def _gamma(context: PixelContext, exponent: float) -> float:
    white = full_scale(context.picture)
    formula = f"{number(white)} · ({number(context.value)} / {number(white)})^{number(exponent)}"
    value = float(white * np.power(context.value / white, exponent))
    return context.rounded(_show_formula(context, formula, value))


@explains("grey_transform")
def _grey_transform(context: PixelContext, table: Array) -> float:
    old, new = table if len(table) == 2 else (np.arange(table.size), table.ravel())
    level = float(np.clip(context.value, old[0], old[-1]))
    n = min(int(np.searchsorted(old, level)), len(old) - 1)
    if old[n] == level or len(old) == 1:
        value = _show_formula(context, f"f({number(level)})", float(new[n]))
    else:
        (a, b), (fa, fb) = old[n - 1 : n + 1], new[n - 1 : n + 1]
        message = Message(
            "The level lies between the table entries {first} and {second}.",
            first=number(a),
            second=number(b),
        )
        formula = f"{number(fa)} + {term(fb - fa)} / {number(b - a)} · {number(level - a)}"
        value = _show_formula(context, formula, float((fb - fa) / (b - a) * (level - a) + fa), message)
    return context.rounded(value, dtype_for(context.picture.dtype, new.min(), new.max()))


@explains("bunching")
def _bunching(context: PixelContext, size: int) -> float:
    value = float(np.floor(context.value / size) * size)
    return _show_formula(context, f"⌊{number(context.value)} / {size}⌋ · {size}", value)


@explains("reduce_levels")
def _reduce_levels(context: PixelContext, levels: int, spread: bool, white: float | None) -> float:
    top = white or full_scale(context.picture)
    span = top if context.image.dtype.kind == "f" else top + 1
    group = float(np.clip(np.floor(context.value * levels / span), 0, levels - 1))
    message = Message("The groups are numbered from 0 to {last}.", last=levels - 1)
    _show_formula(context, f"⌊{number(context.value)} · {levels} / {number(span)}⌋", group, message)
    if not spread:
        return group
    value = group * top / (levels - 1)
    context.add_lines(f"{number(group)} · {number(top)} / {levels - 1} = {number(value)}")
    return context.rounded(value, dtype_for(context.picture.dtype, 0, top))


@explains("equalise")
def _equalise(context: PixelContext, formula: str, levels: int | None, rounding: RoundingRule) -> float:
    defined, white = context.picture[np.isfinite(context.picture)], full_scale(context.picture)
    t, darkest, n = (
        int(np.count_nonzero(defined <= level)) for level in (context.value, defined.min(), np.inf)
    )
    count = levels or (int(white) + 1 if 1 < white < 2**31 else 256)
    message = Message(
        "{count} of the {total} values are at most {own}.", count=t, total=n, own=number(context.value)
    )
    if math.isnan(context.value):
        return _show_formula(context, "f", math.nan)
    if formula == "textbook":
        value = _show_formula(context, f"max({t} · {count} / {n} − 1, 0)", max(t * count / n - 1, 0), message)
        if rounding == "half-even" and value % 1 == 0.5:  # the book rounds before it subtracts 1
            rounding = "half-up" if value % 2 == 0.5 else "down"
        return context.rounded(value, np.dtype(np.int64), rounding)
    if formula == "fraction":
        return _show_formula(context, f"{t} / {n}", t / n, message)
    if formula == "usual" and is_one_level(defined.min(), defined.max()):
        context.add_stage(None, Message("The picture has only one grey level, so it cannot be equalised."))
        return context.value if levels is None else float(np.clip(context.value, 0, levels - 1))
    is_whole = context.image.dtype.kind != "f" or levels is not None
    top = count - 1 if is_whole else white
    if formula == "gonzalez-woods":
        value = _show_formula(context, f"{t} / {n} · {number(top)}", t * top / n, message)
    else:
        lowest = Message("Values at the darkest level: {count}.", count=darkest)
        share = f"({t} − {darkest}) / ({n} − {darkest})"
        value = (t - darkest) * top / (n - darkest)
        _show_formula(context, f"{share} · {number(top)}", value, message, lowest)
    return context.rounded(value, np.dtype(np.int64), rounding) if is_whole else value


@explains("salt_and_pepper")
def _salt_and_pepper(context: PixelContext, density: float, seed: int) -> Any:
    sample = np.random.default_rng(seed).random(context.image.shape)[context.at]
    message = Message(
        "The random number for this pixel is {sample}. Below {half}, the pixel becomes black. From there to "
        "{density}, it becomes white. Otherwise it does not change.",
        sample=number(sample),
        half=number(density / 2),
        density=number(density),
    )
    context.add_stage(None, message)
    return 0 if sample < density / 2 else full_scale(context.picture) if sample < density else context.value


def _normal_sample(context: PixelContext, seed: int) -> tuple[float, Message]:
    z = context.value_in(np.random.default_rng(seed).standard_normal(context.picture.shape))
    return z, Message(
        "The random number for this pixel, from the standard normal distribution, is {sample}.",
        sample=number(z),
    )


@explains("additive_noise")
def _additive(context: PixelContext, sigma: float | None, seed: int) -> float:
    z, message = _normal_sample(context, seed)
    sigma = 0.04 * full_scale(context.picture) if sigma is None else sigma
    formula = f"{number(context.value)} + {number(sigma)} · {term(z)}"
    return context.rounded(_show_formula(context, formula, context.value + sigma * z, message))


@explains("multiplicative_noise")
def _multiplicative(context: PixelContext, sigma: float, seed: int) -> float:
    z, message = _normal_sample(context, seed)
    formula = f"{number(context.value)} · (1 + {number(sigma)} · {term(z)})"
    return context.rounded(_show_formula(context, formula, context.value * (1 + sigma * z), message))
