"""The default results of scikit-image, SciPy and OpenCV, and why they differ from a step's result.

No library is loaded. Each is imitated by running our code with that library's conventions, such as its origin
and border rule. The reported cause is the smallest set of conventions that the library would have to change
to agree with the step.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from morpholab.core.element import Element
from morpholab.core.images import Array, white_level
from morpholab.core.messages import Message, progress
from morpholab.core.registry import OPERATIONS, find_operation
from morpholab.kernels.arithmetic import apply_range_rule
from morpholab.kernels.plane import PASSES, Plane, rule_for
from morpholab.operations.edges import sobel
from morpholab.operations.windows import check_defined
from morpholab.teaching.differences import Difference, smallest_subset

Conventions = Mapping[str, Any]

IMITATED = (*PASSES, "sobel")
_USUAL_DTYPES = ("uint8", "uint16", "float32", "float64")


@dataclass(frozen=True)
class Comparison:
    library: str
    code: str
    """Python code that computes `result` from `image` and `B`, the structuring element as uint8."""
    difference: Difference
    """The library's result is on the left, and the step's on the right."""
    causes: Mapping[str, Message]
    """The explanation of each convention that causes the difference, keyed by its name."""


class _Imitation(NamedTuple):
    code: str
    conventions: Conventions


class _Implementations(NamedTuple):
    run: Callable[..., Array]
    """Computes the result. It takes the conventions as keyword arguments."""
    ours: Conventions
    skimage: _Imitation
    scipy: _Imitation
    opencv: _Imitation


def compare_libraries(op: str, image: Array, /, **params: Any) -> list[Comparison]:
    """Compare a step with each library. The list is empty for an operation that is not in `IMITATED`.

    The libraries' Sobel has no direction output and no threshold. With those, the magnitude is compared.
    """
    operation = find_operation(op)
    if op not in IMITATED:
        return []
    image, params = operation.inputs["image"].check(image), operation.check_params(params)
    check_defined(image)
    implementations = _sobel(image, params) if op == "sobel" else _morphology(op, image, params)
    own = implementations.run(**implementations.ours)

    def compared(library: str, heading: str, imitation: _Imitation) -> Comparison:
        progress("Trying {method}", method=library)
        theirs = {**implementations.ours, **imitation.conventions}

        def difference(adopted: tuple[str, ...]) -> Difference:
            result = implementations.run(**theirs | {name: implementations.ours[name] for name in adopted})
            return Difference.between(result, own, image.dtype)

        found = difference(())
        differing = (
            [name for name in theirs if theirs[name] != implementations.ours[name]] if found.count else []
        )
        responsible = smallest_subset(
            differing, lambda adopted: len(adopted) == len(differing) or not difference(adopted).count
        )
        causes = {name: _cause(op, name, theirs[name], implementations.ours[name]) for name in responsible}
        return Comparison(library, f"{heading}\n{imitation.code}", found, causes)

    return [
        compared(
            "scikit-image",
            f"from skimage import {'filters' if op == 'sobel' else 'morphology'}",
            implementations.skimage,
        ),
        compared("SciPy", "from scipy import ndimage", implementations.scipy),
        compared("OpenCV", "import cv2", implementations.opencv),
    ]


def _as_numbers(image: Array) -> str:
    """A Python expression for the picture in a dtype that every library accepts."""
    if image.dtype == np.bool_:
        return "image.astype(np.uint8)"
    return "image" if image.dtype.name in _USUAL_DTYPES else "image.astype(float)"


def _morphology(op: str, image: Array, params: Mapping[str, Any]) -> _Implementations:
    element: Element = params["element"]
    depth, is_binary, has_heights = params["depth"], image.dtype == np.bool_, element.heights is not None
    passes = [name for name in PASSES[op] for _ in range(depth)]

    def run(
        origin: tuple[int, int],
        reflected: tuple[str, ...],
        heights: bool,
        border: Any,
        stages: int,
        out_of_range: Any,
    ) -> Array:
        made = element.with_origin(origin) if heights else Element(element.members, origin)
        pixels, together = image, len(passes) // stages
        for start in range(0, len(passes), together):
            plane = Plane.around(pixels, made, border, together)
            for name in passes[start : start + together]:
                plane = getattr(replace(plane, element=made.reflected if name in reflected else made), name)()
            pixels = plane.crop()
        return apply_range_rule(pixels, image, out_of_range) if heights else pixels

    ours = {
        "origin": element.origin,
        "reflected": () if params.get("reflect", True) else ("dilate",),
        "heights": has_heights,
        "border": rule_for(image, params["border"]),
        "stages": 1,
        "out_of_range": params["out_of_range"],
    }
    rows, columns = element.shape
    usual = {
        "origin": (rows // 2, columns // 2),
        "reflected": (),
        "stages": len(passes),
        "out_of_range": "keep",
    }
    cells = "B[..., None]" if image.ndim == 3 else "B"
    repeats = f", iterations={depth}" if depth > 1 else ""

    footprint = f"[({cells}, {depth})]" if depth > 1 else cells
    skimage = usual | {"heights": False, "border": "reflect", "origin": ((rows - 1) // 2, (columns - 1) // 2)}
    skimage["reflected"] = {"dilation": ("dilate",), "closing": ("dilate", "erode")}.get(op, ())
    scipy = usual | {"border": "background" if is_binary else "reflect"}
    scipy_code = f"result = ndimage.binary_{op}(image, B{repeats})"
    opencv = usual | {"heights": False, "border": "ignore", "reflected": ("dilate",) * (op != "erosion")}
    kind = {"erosion": "ERODE", "dilation": "DILATE", "opening": "OPEN", "closing": "CLOSE"}[op]
    return _Implementations(
        run,
        ours,
        _Imitation(f"result = morphology.{op}(image, {footprint})", skimage),
        _Imitation(scipy_code if is_binary else _scipy_grey_code(op, cells, depth, has_heights), scipy),
        _Imitation(f"result = cv2.morphologyEx({_as_numbers(image)}, cv2.MORPH_{kind}, B{repeats})", opencv),
    )


def _scipy_grey_code(op: str, cells: str, depth: int, has_heights: bool) -> str:
    source = "image.astype(float)" if has_heights else "image"
    element = f"footprint={cells}" + (f", structure={cells.replace('B', 'heights')}" if has_heights else "")
    if depth == 1:
        return f"result = ndimage.grey_{op}({source}, {element})"
    names = {"erode": "erosion", "dilate": "dilation"}
    loops = (
        f"for _ in range({depth}):\n    result = ndimage.grey_{names[name]}(result, {element})"
        for name in PASSES[op]
    )
    return "\n".join([f"result = {source}", *loops])


def _sobel(image: Array, params: Mapping[str, Any]) -> _Implementations:
    output = params["output"] if params["output"] in ("x", "y") else "magnitude"
    source, is_usual = _as_numbers(image), image.dtype.name in ("bool", *_USUAL_DTYPES)

    def run(divisor: float, wraps: str | None, **choices: Any) -> Array:
        if choices["output"] != "magnitude":
            del choices["magnitude"]
        response: Array = sobel(image, **choices)
        if wraps:
            return np.nan_to_num(response).astype(np.int64).astype(wraps)
        return response / divisor

    usual = {"magnitude": "l2", "sign": "rising", "anchor": "centre", "border": "replicate"}
    ours = {name: params[name] for name in usual} | {"output": output, "divisor": 1, "wraps": None}
    axis = {"x": ", axis=1", "y": ", axis=0"}.get(output, "")

    divisor = 4 * (white_level(image.dtype) if is_usual else 1) * (1 if axis else math.sqrt(2))
    skimage = _Imitation(
        f"result = filters.sobel({'image' if is_usual else source}{axis})", usual | {"divisor": divisor}
    )
    wraps = {"bool": "uint8", "uint8": "uint8", "uint16": "uint16"}.get(image.dtype.name)
    scipy = _Imitation(
        f"result = ndimage.sobel({source}{axis})",
        usual | {"output": output if axis else "x", "wraps": wraps, "magnitude": params["magnitude"]},
    )
    gx, gy = (f"cv2.Sobel({source}, cv2.CV_64F, {orders})" for orders in ("1, 0", "0, 1"))
    both = f"gx = {gx}\ngy = {gy}\nresult = np.hypot(gx, gy)"
    opencv = _Imitation(
        {"x": f"result = {gx}", "y": f"result = {gy}"}.get(output, both), usual | {"border": "mirror"}
    )
    return _Implementations(run, ours, skimage, scipy, opencv)


def _cause(op: str, convention: str, theirs: Any, ours: Any) -> Message:
    match convention:
        case "origin":
            return Message(
                "The library puts the origin at cell {theirs} of the structuring element. This step puts it "
                "at {ours}.",
                theirs=theirs,
                ours=ours,
            )
        case "reflected" if "erode" in theirs:
            return Message("The library uses the reflected structuring element for the closing.")
        case "reflected" if theirs:
            return Message("The library does not reflect the structuring element in a dilation.")
        case "reflected":
            return Message("The library reflects the structuring element in a dilation. This step does not.")
        case "heights":
            return Message("The library has only flat structuring elements, so it ignores the heights.")
        case "stages":
            return Message(
                "The library pads the picture again before each pass. This step pads it only once."
            )
        case "divisor":
            return Message("The library divides the result by {divisor}.", divisor=f"{theirs:.6g}")
        case "wraps":
            return Message(
                "The library keeps the picture's type, {dtype}, so values out of range overflow. Convert the "
                "picture to float first.",
                dtype=theirs,
            )
        case "output":
            return Message("The library gives only Gx, not the magnitude.")
    parameter = OPERATIONS[op].params[convention].describe()
    labels = {option["value"]: Message(option["label"]) for option in parameter["options"]}
    return Message(
        "{setting}: the library uses “{theirs}”, and this step uses “{ours}”.",
        setting=Message(parameter["label"]),
        theirs=labels[theirs],
        ours=labels[ours],
    )
