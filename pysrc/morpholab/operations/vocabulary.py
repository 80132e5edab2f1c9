"""The parameters that several families share, and how an operation reads them."""

from collections import deque
from collections.abc import Iterable, Sequence
from typing import Annotated, Literal

import numpy as np

from morpholab.core.images import Array
from morpholab.core.messages import MorpholabError
from morpholab.core.parameters import Choice, Number, PointsType
from morpholab.kernels import components, distance
from morpholab.kernels.arithmetic import RangeRule
from morpholab.kernels.plane import BorderRule

Border = Annotated[
    BorderRule,
    Choice(
        "Outside the frame",
        {
            "default": "Default (binary: background; grey: ignored)",
            "background": "Background (0)",
            "object": "Object (white)",
            "ignore": "Ignored",
            "replicate": "Nearest pixel: aa|abc",
            "reflect": "Reflected: ba|abc",
            "mirror": "Mirrored: cb|abc",
            "wrap": "Wrapped around: bc|abc",
        },
        advanced=True,
        doc="The values outside the picture: 'background' (0), 'object' (white), or none ('ignore'). "
        "'default' is 'background' for a binary picture and 'ignore' for others. For a row abc: "
        "'replicate' gives aa|abc, 'reflect' ba|abc, 'mirror' cb|abc and 'wrap' bc|abc.",
    ),
]
Depth = Annotated[
    int,
    Number(
        "Iterations",
        1,
        1000,
        whole=True,
        slider=(1, 12),
        help="How many times each erosion or dilation is applied.",
        doc="The number of iterations: how many times the operation is applied.",
    ),
]
OutOfRange = Annotated[
    RangeRule,
    Choice(
        "Values out of range",
        {"keep": "Keep them", "clip": "Round and clip", "shift": "Shift the minimum to 0"},
        help="Only non-flat structuring elements and arithmetic can give such values.",
        advanced=True,
        doc="What to do with values outside the range from 0 to white: 'keep' them, round and 'clip' them, "
        "or 'shift' all values up so that none is negative. A flat structuring element gives no such "
        "values.",
    ),
]
Connectivity = Annotated[
    components.Connectivity,
    Choice(
        "Neighbours",
        {4: "4: sides only", 8: "8: corners too"},
        doc="Pixels are neighbours if they share a side (4), or a side or a corner (8).",
    ),
]
_GRID_METRICS = {"chessboard": "Chessboard (square)", "city-block": "City-block (cross)"}
GridMetric = Annotated[
    Literal["chessboard", "city-block"],
    Choice(
        "Metric",
        _GRID_METRICS,
        doc="How distance is measured. A diagonal step counts 1 in 'chessboard' and 2 in 'city-block'.",
    ),
]
Metric = Annotated[
    distance.Metric,
    Choice(
        "Metric",
        _GRID_METRICS | {"euclidean": "Euclidean"},
        doc="How distance is measured. A diagonal step counts 1 in 'chessboard' and 2 in 'city-block'. "
        "'euclidean' is the straight-line distance.",
    ),
]
Cycles = Annotated[
    int | None,
    Number(
        "Stop after",
        0,
        10**6,
        whole=True,
        slider=(0, 30),
        unit="cycles",
        help="Empty: stop when nothing changes.",
        doc="Stop after this number of cycles. If None, repeat until nothing changes.",
    ),
]
Points = Sequence[Sequence[int]] | Array
Seeds = Annotated[Points | None, PointsType("Seeds", help="Without seeds, all are found automatically.")]


def seed_pixels(seeds: Points | None, image: Array) -> tuple[Array, Array]:
    """The seeds' rows and columns, as an index into the picture."""
    points = np.asarray(() if seeds is None else seeds, dtype=np.int32).reshape(-1, 2)
    for row, column in points[((points < 0) | (points >= image.shape[:2])).any(axis=1)][:1]:
        raise MorpholabError(
            "The seed at ({row}, {column}) is outside the picture of {rows} × {columns}. Move or remove it.",
            row=row,
            column=column,
            rows=image.shape[0],
            columns=image.shape[1],
        )
    return points[:, 0], points[:, 1]


def refuse_seeds(starts: tuple[Array, Array], is_wrong: Array, message: str) -> None:
    for row, column in np.transpose(starts)[is_wrong][:1]:
        raise MorpholabError(message, row=row, column=column)


def hole_seeds(seeds: Points | None, image: Array) -> tuple[Array, Array]:
    """As `seed_pixels`, for seeds that must lie on the background."""
    starts = seed_pixels(seeds, image)
    refuse_seeds(
        starts, image[starts], "The seed at ({row}, {column}) lies on an object. Move it into a hole."
    )
    return starts


def last(states: Iterable[Array]) -> Array:
    """The state that an iteration ends in."""
    return deque(states, maxlen=1)[0]


def radius(label: str, help: str = "") -> Number:
    return Number(label, 0, 500, slider=(0, 50), unit="px", help=help)


def disk(radius: float) -> str:
    """As text, whose elements are cached."""
    return f"disk:{radius:f}"
