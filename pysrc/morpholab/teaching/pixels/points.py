"""Operations on one pixel of each picture."""

import math
from functools import partial
from typing import Any

import numpy as np

from morpholab.core.images import Array, depth_for, finite_range, full_scale
from morpholab.core.messages import Message
from morpholab.kernels.arithmetic import RangeRule
from morpholab.kernels.histogram import count_levels
from morpholab.kernels.precision import is_one_level
from morpholab.operations.tone import GLOBAL_METHODS, WEIGHTS
from morpholab.teaching.numerals import number, term
from morpholab.teaching.pixels.explanation import Line
from morpholab.teaching.pixels.site import Site, explains


def _worked(site: Site, formula: str, value: float, *before: Line) -> float:
    site.write(None, *before, f"{formula} = {number(value)}")
    return value


def clipped(site: Site, value: float, white: float | None, *, rounds: bool = True) -> float:
    white = full_scale(site.whole) if white is None else white
    if value < 0 or value > white:
        site.add(Message("That is clipped to the range 0 to {white}.", white=number(white)))
    value = float(np.clip(value, 0, white))
    return (
        site.rounded(value, site.whole.dtype if site.whole.dtype.kind == "f" else np.dtype(np.int64))
        if rounds
        else value
    )


def _either(name: str, site: Site, other: Array) -> Any:
    value = (np.maximum if name == "max" else np.minimum)(site.own, site.of(other))
    return _worked(site, f"{name}({number(site.own)}, {number(site.of(other))})", value)


explains("union")(partial(_either, "max"))
explains("intersection")(partial(_either, "min"))


@explains("difference")
def _difference(site: Site, other: Array, clip: bool) -> Any:
    formula, value = f"{number(site.own)} − {term(site.of(other))}", site.own - site.of(other)
    if clip or site.is_binary:
        formula, value = f"max({formula}, 0)", np.maximum(value, 0)
    return _worked(site, formula, value)


@explains("complement")
def _complement(site: Site, white: float | None) -> Any:
    white = full_scale(site.whole) if white is None or site.is_binary else white
    return _worked(site, f"{number(white)} − {term(site.own)}", white - site.own)


def _moved(site: Site, row: int, column: int) -> Any:
    source = row, column
    if not (0 <= row < site.image.shape[0] and 0 <= column < site.image.shape[1]):
        words = Message(
            "It would come from {place}, outside the frame, so it is 0.", place=site.place(source)
        )
        site.write(None, words)
        return 0
    site.write(None, Message("It comes from the pixel at {place}.", place=site.place(source)), target=source)
    return site.image[source]


@explains("translate")
def _translate(site: Site, rows: int, columns: int) -> Any:
    return _moved(site, site.at[0] - rows, site.at[1] - columns)


@explains("reflect")
def _reflect(site: Site, flip: str) -> Any:
    (row, column), (rows, columns) = site.at, site.image.shape
    return _moved(
        site,
        row if flip == "horizontal" else rows - 1 - row,
        column if flip == "vertical" else columns - 1 - column,
    )


@explains("arithmetic")
def _arithmetic(
    site: Site, other: Array | None, operator: str, constant: float, out_of_range: RangeRule
) -> float:
    f, g = site.own, constant if other is None else site.of(other)
    formula, value = {
        "add": ("{} + {}", f + g),
        "subtract": ("{} − {}", f - g),
        "multiply": ("{} · {}", f * g),
        "divide": ("{} / {}", f / g if g else math.nan),
        "absolute_difference": ("|{} − {}|", abs(f - g)),
        "mean": ("({} + {}) / 2", (f + g) / 2),
    }[operator]
    return site.ranged(_worked(site, formula.format(number(f), term(g)), value), out_of_range, other)


@explains("apply_mask")
def _apply_mask(site: Site, mask: Array, fill: float) -> Any:
    if site.of(mask):
        site.write(None, Message("The mask has an object here, so the pixel stays."))
        return site.image[site.at]
    site.write(
        None,
        Message("The mask has background here, so the pixel is filled with {value}.", value=number(fill)),
    )
    return fill


def _mixed(site: Site, weights: list[float], divisor: float = 1) -> float:
    pairs = list(zip(weights, site.image[site.at].astype(np.float64).tolist(), strict=True))
    formula = " + ".join(f"{term(round(weight / divisor, 4))}·{term(value)}" for weight, value in pairs)
    return _worked(site, formula, sum(weight * value for weight, value in pairs if weight) / divisor)


@explains("mix_channels", mixes_channels=True)
def _mix(site: Site, red: float, green: float, blue: float) -> float:
    return _mixed(site, [red, green, blue])


@explains("to_grey", mixes_channels=True)
def _to_grey(site: Site, weights: str) -> float:
    if site.image.ndim == 3:
        return site.rounded(_mixed(site, list(WEIGHTS[weights]), sum(WEIGHTS[weights])))
    if site.is_binary:
        return _worked(site, f"255 · {number(site.own)}", 255 * site.own)
    site.write(None, Message("The picture is grey already, so the pixel stays."))
    return site.own


@explains("threshold")
def _threshold(site: Site, method: str, level: float | None, objects: str, window: int, k: float) -> bool:
    if method == "manual":
        theta = sum(finite_range(site.whole)) / 2 if level is None else level
        site.write(None, Message("Values from {level} up are light.", level=number(theta)))
    elif method in GLOBAL_METHODS:
        levels, counts = count_levels(site.whole)
        if len(levels) < 2 or is_one_level(levels[0], levels[-1]):
            site.write(None, Message("The picture has only one grey level, so there are no objects."))
            return False
        theta = GLOBAL_METHODS[method](levels, counts)
        site.write(None, Message("The threshold is {level}: values above it are light.", level=number(theta)))
    else:
        theta = _local_threshold(site, method, window, k)
    is_light = site.own >= theta if method == "manual" else site.own > theta
    is_object = not math.isnan(site.own + theta) and is_light == (objects == "light")
    shade = Message("light") if is_light else Message("dark")
    if is_object:
        site.add(
            Message("The pixel, {own}, is {shade}, so it is an object: 1.", own=number(site.own), shade=shade)
        )
    else:
        site.add(
            Message(
                "The pixel, {own}, is {shade}, so it is background: 0.", own=number(site.own), shade=shade
            )
        )
    return is_object


def _local_threshold(site: Site, method: str, size: int, k: float) -> float:
    seen = site.window(np.ones((size, size), dtype=np.bool_), ((size - 1) // 2,) * 2, "mirror")
    m, half = float(seen.values.mean()), full_scale(site.whole) / 2
    with np.errstate(invalid="ignore"):
        s = float((seen.values - site.own).std())
    if method == "niblack":
        formula, theta = f"{number(m)} − {term(k)} · {number(s)}", m - k * s
    else:
        formula = f"{number(m)} · (1 + {term(k)} · ({number(s)} / {number(half)} − 1))"
        theta = m * (1 + k * (s / half - 1))
    words = Message(
        "The window has the mean {mean} and the standard deviation {spread}.",
        mean=number(m),
        spread=number(s),
    )
    site.write(None, words, f"θ = {formula} = {number(theta)}", grids=(seen,))
    return (
        site.own if abs(theta - site.own) <= 1e-14 * (abs(m) + s) else theta
    )  # rounding must not break a tie


@explains("brightness")
def _brightness(site: Site, amount: float, clip: bool, white: float | None) -> float:
    value = _worked(site, f"{number(site.own)} + {term(amount)}", site.own + amount)
    return clipped(site, value, white) if clip else value


@explains("gamma")
def _gamma(site: Site, exponent: float) -> float:
    white = full_scale(site.whole)
    formula = f"{number(white)} · ({number(site.own)} / {number(white)})^{number(exponent)}"
    return site.rounded(_worked(site, formula, float(white * np.power(site.own / white, exponent))))


@explains("grey_transform")
def _grey_transform(site: Site, table: Array) -> float:
    old, new = table if len(table) == 2 else (np.arange(table.size), table.ravel())
    level = float(np.clip(site.own, old[0], old[-1]))
    n = min(int(np.searchsorted(old, level)), len(old) - 1)
    if old[n] == level or len(old) == 1:
        value = _worked(site, f"f({number(level)})", float(new[n]))
    else:
        (a, b), (fa, fb) = old[n - 1 : n + 1], new[n - 1 : n + 1]
        words = Message(
            "The level lies between the table's {first} and {second}.", first=number(a), second=number(b)
        )
        formula = f"{number(fa)} + {term(fb - fa)} / {number(b - a)} · {number(level - a)}"
        value = _worked(site, formula, float((fb - fa) / (b - a) * (level - a) + fa), words)
    return site.rounded(value, depth_for(site.whole.dtype, new.min(), new.max()))


@explains("bunching")
def _bunching(site: Site, size: int) -> float:
    return _worked(site, f"⌊{number(site.own)} / {size}⌋ · {size}", float(np.floor(site.own / size) * size))


@explains("reduce_levels")
def _reduce_levels(site: Site, levels: int, spread: bool, white: float | None) -> float:
    top = white or full_scale(site.whole)
    span = top if site.image.dtype.kind == "f" else top + 1
    group = float(np.clip(np.floor(site.own * levels / span), 0, levels - 1))
    words = Message("The groups are numbered from 0 to {last}.", last=levels - 1)
    _worked(site, f"⌊{number(site.own)} · {levels} / {number(span)}⌋", group, words)
    if not spread:
        return group
    site.add(f"{number(group)} · {number(top)} / {levels - 1} = {number(group * top / (levels - 1))}")
    return site.rounded(group * top / (levels - 1), depth_for(site.whole.dtype, 0, top))


@explains("equalise")
def _equalise(site: Site, formula: str, levels: int | None) -> float:
    defined, white = site.whole[np.isfinite(site.whole)], full_scale(site.whole)
    t, darkest, n = (int(np.count_nonzero(defined <= level)) for level in (site.own, defined.min(), np.inf))
    count = levels or (int(white) + 1 if 1 < white < 2**31 else 256)
    words = Message(
        "{count} of the {total} values are at most {own}.", count=t, total=n, own=number(site.own)
    )
    if math.isnan(site.own):
        return _worked(site, "f", math.nan)
    if formula == "textbook":
        value = _worked(site, f"max({t} · {count} / {n} − 1, 0)", max(t * count / n - 1, 0), words)
        return site.rounded(value, np.dtype(np.int64))
    if is_one_level(defined.min(), defined.max()):
        site.write(None, Message("The picture has only one grey level, so there is nothing to spread."))
        return site.own if levels is None else float(np.clip(site.own, 0, levels - 1))
    is_whole = site.image.dtype.kind != "f" or levels is not None
    top = count - 1 if is_whole else white
    lowest = Message("{count} have the darkest level.", count=darkest)
    value = (t - darkest) * top / (n - darkest)
    _worked(site, f"({t} − {darkest}) / ({n} − {darkest}) · {number(top)}", value, words, lowest)
    return site.rounded(value, np.dtype(np.int64)) if is_whole else value


@explains("salt_and_pepper")
def _salt_and_pepper(site: Site, density: float, seed: int) -> Any:
    luck = np.random.default_rng(seed).random(site.image.shape)[site.at]
    words = Message(
        "The pixel draws {luck}. Below {half} it turns black, below {density} white, and otherwise it stays.",
        luck=number(luck),
        half=number(density / 2),
        density=number(density),
    )
    site.write(None, words)
    return 0 if luck < density / 2 else full_scale(site.whole) if luck < density else site.own


def _drawn(site: Site, seed: int) -> tuple[float, Message]:
    z = site.of(np.random.default_rng(seed).standard_normal(site.whole.shape))
    return z, Message("The pixel draws {luck} from the standard normal distribution.", luck=number(z))


@explains("additive_noise")
def _additive(site: Site, sigma: float | None, seed: int) -> float:
    (z, words), sigma = _drawn(site, seed), 0.04 * full_scale(site.whole) if sigma is None else sigma
    return site.rounded(
        _worked(site, f"{number(site.own)} + {number(sigma)} · {term(z)}", site.own + sigma * z, words)
    )


@explains("multiplicative_noise")
def _multiplicative(site: Site, sigma: float, seed: int) -> float:
    z, words = _drawn(site, seed)
    formula = f"{number(site.own)} · (1 + {number(sigma)} · {term(z)})"
    return site.rounded(_worked(site, formula, site.own * (1 + sigma * z), words))
