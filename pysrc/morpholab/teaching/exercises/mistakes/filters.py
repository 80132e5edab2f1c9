"""Mistakes with a mask or a window: convolution, gradients, Laplacians, means and medians."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from morpholab.core.images import Array
from morpholab.core.messages import Message
from morpholab.core.registry import OPERATIONS
from morpholab.operations.windows import round_by, window
from morpholab.teaching.exercises.mistakes.way import (
    BORDER,
    IN_PLACE,
    LARGER,
    SMALLER,
    Way,
    other_options,
    overwriting,
    run,
    setting,
)
from morpholab.teaching.exercises.task import OperationCall

_SIGNED = ("convolution", "sobel", "prewitt", "roberts", "forward_difference", "laplacian", "arithmetic")
ROUNDED_DOWN = Message("You rounded down. Round to the nearest whole number, and round a half up.")
ROUNDING = Message("Check how you rounded. Round only at the end, and use the rule of your course.")
_RANGE = Message("Check what the question says about values below 0 or above white.")
_SIGN = Message("Every sign is reversed. Use the mask as it is written, without rotating it.")


def ways(call: OperationCall) -> Iterator[Way]:
    if "undefined" in [setting(call, "border"), *other_options(call, "border")]:
        yield from _borders(call)
        yield Way("in place", None, IN_PLACE, compute=overwriting, is_slow=True)
    for anchor in other_options(call, "anchor"):
        message = Message(
            "Your result is shifted. Check which cell of the mask lies on the pixel that you compute."
        )
        yield Way("origin", anchor, message, {"anchor": anchor})
    for shape in other_options(call, "shape") if setting(call, "size") else ():
        message = Message("Check whether the corner cells belong to the window.")
        yield Way("element", None, message, {"shape": shape})
    yield from _roundings(call)
    yield from _masks(call)
    yield from _gradients(call)
    if call.op in _SIGNED:
        yield Way("range", "absolute", _RANGE, compute=lambda one: np.abs(run(one) * 1.0))
        yield Way("range", "clip", _RANGE, compute=lambda one: np.clip(run(one) * 1.0, 0, 255))
    for rule in other_options(call, "out_of_range"):
        yield Way("range", ("rule", rule), _RANGE, {"out_of_range": rule}, is_rare=True)
    if setting(call, "clip") is not None:
        yield Way("range", "switch", _RANGE, {"clip": not setting(call, "clip")})
    if call.op in ("mean", "median"):
        yield from _windows(call)


def defined_block(image: Array) -> Array:
    """Without the rows and columns in which every pixel is undefined."""
    is_defined = ~np.isnan(image)
    return image[np.ix_(is_defined.any(axis=1), is_defined.any(axis=0))]


def _borders(call: OperationCall) -> Iterator[Way]:
    rules = other_options(call, "border")
    for rule in rules:
        yield Way("border", rule, BORDER, {"border": rule}, is_rare=rule in ("reflect", "mirror", "wrap"))

    def framed(is_copied: bool, one: OperationCall) -> Array:
        result = run(one, border="undefined")
        return np.where(np.isnan(result), one.image if is_copied else 0, result)

    def larger(one: OperationCall) -> Array:
        """Every position at which the mask touches the picture."""
        inner = defined_block(run(one, border="undefined"))
        margins = [(whole - part,) * 2 for whole, part in zip(one.image.shape, inner.shape, strict=True)]
        return defined_block(run(one._replace(image=np.pad(one.image, margins)), border="undefined"))

    if "copy" not in [*rules, setting(call, "border")]:
        yield Way("border", "copy", BORDER, compute=partial(framed, True))
    yield Way("border", "blank", BORDER, compute=partial(framed, False))
    yield Way("border", "smaller", SMALLER, compute=lambda one: defined_block(run(one, border="undefined")))
    yield Way("border", "larger", LARGER, compute=larger, is_rare=True)


def _roundings(call: OperationCall) -> Iterator[Way]:
    for rule in other_options(call, "rounding"):
        is_down = rule == "down" and setting(call, "rounding") == "half-up"
        yield Way(
            "truncated" if is_down else "rounding",
            rule,
            ROUNDED_DOWN if is_down else ROUNDING,
            {"rounding": rule},
        )
    if setting(call, "rounded"):
        message = Message("You did not round. Here the result has whole numbers.")
        yield Way("rounding", "none", message, {"rounded": False})
        yield Way(
            "rounding", "up", ROUNDING, {"rounded": False}, lambda one: np.ceil(run(one) - 1e-9), is_rare=True
        )


def _masks(call: OperationCall) -> Iterator[Way]:
    if (turn := setting(call, "turn")) is not None:
        if turn:
            message = Message("That is the correlation. A convolution first rotates the mask by 180°.")
        else:
            message = Message("You rotated the mask by 180°. Here it is used as it is written.")
        yield Way("correlation", None, message, {"turn": not turn})
    if call.op == "convolution":
        mask = np.asarray(OPERATIONS[call.op].params["mask"].check(setting(call, "mask")))
        message = Message(
            "You mirrored the mask, or exchanged its rows and columns. Check how it lies on the picture."
        )
        for form, changed in enumerate((mask[::-1], mask[:, ::-1], mask.T)):
            yield Way("mirrored mask", form, message, {"mask": changed}, is_rare=True)
        message = Message("Check whether the sum must be divided, and by which number.")
        yield Way("other", "divisor", message, {"normalise": not setting(call, "normalise")}, is_rare=True)
        if 0 < (smallest := np.abs(mask[mask != 0]).min(initial=1)) < 1:
            yield Way("other", "factor", message, {"mask": mask / smallest})
    if call.op in ("laplacian", "sharpen"):
        for name in other_options(call, "mask"):
            if name[0] == setting(call, "mask")[0]:
                yield Way(
                    "element", name, Message("Check whether the mask uses 4 or 8 neighbours."), {"mask": name}
                )
            else:
                yield Way(
                    "other",
                    name,
                    Message("You used another Laplacian mask. Check its signs."),
                    {"mask": name},
                )


def _gradients(call: OperationCall) -> Iterator[Way]:
    output = setting(call, "output")
    for sign in other_options(call, "sign"):
        message = (
            _SIGN if sign == "falling" else Message("Every sign is reversed. Rotate the mask by 180° first.")
        )
        yield Way("sign", None, message, {"sign": sign})
    if output in ("x", "y"):
        if (call.op, output, setting(call, "sign")) == ("sobel", "x", "rising"):
            message = Message("That is Gy. Gx is the right side minus the left side.")
        else:
            message = Message("You exchanged Gx and Gy.")
        yield Way("axis", None, message, {"output": "y" if output == "x" else "x"})
    if output == "magnitude" and setting(call, "magnitude"):
        for rule in other_options(call, "magnitude"):
            message = Message("You combined Gx and Gy by another formula. Check which one your course uses.")
            yield Way("other", rule, message, {"magnitude": rule})
        for axis in ("x", "y") if setting(call, "sign") else ():
            message = Message("That is only one component of the gradient. Combine Gx and Gy.")
            yield Way("unfinished", axis, message, compute=partial(_component, axis))
            yield Way(
                "unfinished", (axis, "absolute"), message, compute=partial(_component, axis, is_absolute=True)
            )


def _component(axis: str, call: OperationCall, *, is_absolute: bool = False) -> Array:
    params = {name: value for name, value in call.params.items() if name not in ("magnitude", "threshold")}
    result: Array = run(call._replace(params=params), output=axis)
    return np.abs(result) if is_absolute else result


def _windows(call: OperationCall) -> Iterator[Way]:
    """Windows that have too few pixels."""
    size = setting(call, "size")
    if size % 2 == 0 or size == 1 or call.image.dtype.kind == "f" or min(call.image.shape) < 2:
        return

    def reduced(reduce: Callable[..., Array], has_centre: bool, one: OperationCall) -> Array:
        cells, values = window(size, setting(one, "shape")).copy(), one.image.astype(np.float64)
        cells[size // 2, size // 2] = has_centre
        if has_centre:
            padded = np.pad(values, size // 2, constant_values=np.nan)
        else:
            padded = np.pad(values, size // 2, "constant" if setting(one, "border") == "zero" else "edge")
        result = reduce(sliding_window_view(padded, cells.shape)[..., cells], axis=-1)
        return round_by(setting(one, "rounding"), result) if setting(one, "rounded") else result

    middles = [partial(np.nanquantile, q=0.5, method=one) for one in ("linear", "lower", "higher")]
    for number, reduce in enumerate([np.nanmean] if call.op == "mean" else middles):
        compute = partial(reduced, reduce)  # type: ignore[arg-type]
        yield Way("border", ("inside", number), BORDER, compute=partial(compute, True), is_slow=True)
        message = Message("You left out the centre pixel. It belongs to the window too.")
        yield Way(
            "other", ("centre", number), message, compute=partial(compute, False), is_rare=True, is_slow=True
        )
