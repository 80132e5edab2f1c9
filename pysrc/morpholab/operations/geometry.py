"""Cropping, scaling, rotating and straightening by inverse mapping: each output pixel reads its source."""

from typing import Annotated

import numpy as np

from morpholab.core.images import Array, kind_of
from morpholab.core.limits import MAX_PIXELS
from morpholab.core.messages import MorpholabError, note
from morpholab.core.parameters import Choice, Flag, Image, Level, Number, PointsType
from morpholab.core.registry import operation
from morpholab.core.table import Table
from morpholab.core.unused import GIVEN, Unused
from morpholab.kernels import warping
from morpholab.kernels.histogram import to_dtype
from morpholab.kernels.precision import is_huge, minus, plus, typical_value
from morpholab.kernels.resampling import blur
from morpholab.kernels.warping import rotation_matrix, warp
from morpholab.operations.vocabulary import Points, seed_pixels

Sampling = Annotated[
    warping.Sampling,
    Choice(
        "Sampling",
        {"nearest": "Nearest pixel", "bilinear": "Bilinear", "bicubic": "Cubic spline"},
        help="Binary and label pictures always take the nearest pixel.",
        doc="The interpolation between pixels. Binary and label pictures always use the nearest pixel.",
    ),
]
_ALWAYS_NEAREST = Unused("sampling", sampling="bicubic", image=("binary", "labels"))
Fill = Annotated[
    float, Level("Outside value", advanced=True, doc="The value of pixels that come from outside the input.")
]
Observed = Annotated[
    Points,
    PointsType(
        "Points in the input",
        whole=False,
        on="input",
        doc="At least 3 control points, at their positions in the input.",
    ),
]
Wanted = Annotated[
    Points,
    PointsType(
        "Their correct positions",
        whole=False,
        on="output",
        help="If there are none, 3 or 4 points clicked clockwise from the top left become an upright "
        "rectangle.",
        doc="The correct position of each control point. If there are none, 3 or 4 control points, listed "
        "clockwise from the top left, become the corners of an upright rectangle.",
    ),
]


def size(label: str, help: str) -> Number:
    return Number(label, 1, MAX_PIXELS, whole=True, slider=(1, 2000), unit="px", help=help, advanced=True)


@operation("Crop", family="geometry", aliases=("cut", "region of interest"))
def crop(image: Image, corners: Annotated[Points, PointsType("Corners", on="input")] = ()) -> Array:
    """Keep the rectangle between two opposite corners, including the corners.

    >>> ml.crop(np.uint8([[1, 2, 3], [4, 5, 6]]), [(0, 1), (1, 2)]).tolist()
    [[2, 3], [5, 6]]

    :param corners: Two opposite corners of the box. With fewer than two, nothing is cropped.
    :returns: A copy of the pixels in the box.
    :see: resize, rotate
    """
    rows, columns = seed_pixels(corners, image)
    if len(rows) < 2:
        note("Nothing is cut off until there are two corners.")
        return image.copy()
    return image[rows.min() : rows.max() + 1, columns.min() : columns.max() + 1].copy()


@operation(
    "Resize",
    family="geometry",
    aliases=("scale", "zoom", "enlarge", "shrink"),
    unused=(
        _ALWAYS_NEAREST,
        Unused("scale", rows=GIVEN),
        Unused("scale", rows=None, columns=GIVEN),
        Unused("antialias", sampling="nearest"),
    ),
)
def resize(
    image: Image,
    scale: Annotated[float, Number("Scale", 1e-4, 1e4, slider=(0.1, 4))] = 0.5,
    *,
    sampling: Sampling = "bilinear",
    rows: Annotated[int | None, size("Rows", "Instead of the scale.")] = None,
    columns: Annotated[
        int | None, size("Columns", "Give only rows or only columns to keep the proportions.")
    ] = None,
    antialias: Annotated[bool, Flag("Blur before shrinking", advanced=True)] = True,
) -> Array:
    """Scale the picture. Its outer edges are mapped to the outer edges of the result.

    >>> ml.resize(np.uint8([[0, 100]]), 2)[0].tolist()
    [0, 25, 75, 100]

    :param scale: The factor for the height and the width. It is ignored if `rows` or `columns` is given.
    :param rows: The height of the result. Without `columns`, the aspect ratio is kept.
    :param columns: The width of the result. Without `rows`, the aspect ratio is kept.
    :param antialias: If True, blur a grey or colour picture before shrinking it, to avoid aliasing.
    :returns: The resized picture.
    :see: crop, rotate
    """
    height, width = image.shape[:2]
    scale = rows / height if rows else columns / width if columns else scale
    shape = rows or max(int(height * scale + 0.5), 1), columns or max(int(width * scale + 0.5), 1)
    steps = np.array([height / shape[0], width / shape[1]])
    inverse = np.column_stack([np.diag(steps), (steps - 1) / 2])
    if not antialias and steps.max() <= 1:
        note("Nothing shrinks, so antialias has no effect.")
    if not (antialias and sampling != "nearest" and steps.max() > 1 and kind_of(image) in ("grey", "colour")):
        return warp(image, inverse, shape, sampling, None)
    sigmas, centre = np.maximum((steps - 1) / 2, 0), typical_value(image) if is_huge(image) else None
    ends = minus(np.array([image.min(), image.max()]), np.array(0) if centre is None else centre)

    def shrunk(f: Array) -> Array:
        values = f.astype(np.float64) if centre is None else minus(f, centre)
        blur(values, sigmas)
        small = warp(values, inverse, shape, sampling, None)
        if image.dtype.kind != "f":
            small = np.clip(small, *ends) + 1e-9
        return to_dtype(small if centre is None else plus(centre, small), image.dtype)

    return shrunk(image) if image.ndim == 2 else np.dstack([shrunk(image[..., k]) for k in range(3)])


@operation("Rotate", family="geometry", aliases=("turn",), unused=(_ALWAYS_NEAREST,))
def rotate(
    image: Image,
    angle: Annotated[float, Number("Angle", -360, 360, slider=(-180, 180), unit="°")] = 15,
    *,
    expand: Annotated[bool, Flag("Enlarge the frame to fit")] = True,
    sampling: Sampling = "bilinear",
    fill: Fill = 0,
) -> Array:
    """Rotate the picture anticlockwise about its centre.

    >>> ml.rotate(np.uint8([[1, 2, 3]]), 90).tolist()
    [[3], [2], [1]]

    :param angle: The angle in degrees. Positive is anticlockwise.
    :param expand: If True, the result is large enough for the whole picture. If False, the size is kept.
    :returns: The rotated picture.
    :see: crop, resize
    """
    old = np.array(image.shape[:2])
    new = np.ceil(np.abs(rotation_matrix(angle)) @ old - 1e-9) if expand else old
    back = rotation_matrix(-angle)
    inverse = np.column_stack([back, (old - 1) / 2 - back @ (new - 1) / 2])
    return warp(image, inverse, (int(new[0]), int(new[1])), sampling, fill)


@operation(
    "Affine correction",
    family="geometry",
    aliases=("control points", "registration", "rectify"),
    unused=(_ALWAYS_NEAREST,),
)
def affine_correction(
    image: Image,
    observed: Observed = (),
    wanted: Wanted = (),
    *,
    sampling: Sampling = "bilinear",
    fill: Fill = 0,
) -> Array:
    """Straighten a distorted picture with the affine map that best fits the control points.

    The map f minimises Σ ‖f(Pᵢ) − Pᵢ′‖², and each output pixel is read at f⁻¹ of its position.

    >>> observed, wanted = [(0, 1), (0, 2), (1, 1)], [(0, 0), (0, 1), (1, 0)]
    >>> ml.affine_correction(np.uint8([[1, 2, 3]]), observed, wanted).tolist()
    [[2, 3, 0]]

    :returns: The corrected picture, of the same size.
    :see: affine_residuals, forward_map
    """
    matrix, _, misses = _fit_affine(observed, wanted)
    note(
        "Residuals in pixels: {residuals}.",
        residuals=", ".join(f"{miss:.2f}" for miss in np.hypot(*misses.T)),
    )
    inverse = np.round(np.linalg.inv(np.vstack([matrix, (0, 0, 1)]))[:2], 11)
    return warp(image, inverse, (image.shape[0], image.shape[1]), sampling, fill)


@operation("Control point residuals", family="geometry", aliases=("affine-correction", "least squares"))
def affine_residuals(image: Image, observed: Observed = (), wanted: Wanted = ()) -> Table:
    """List the error of the best affine map at each control point, and report the map's coefficients.

    >>> points = [(0, 0), (0, 4), (4, 4), (4, 0)]
    >>> ml.affine_residuals(ml.grid("0"), points, [(0, 0), (0, 4), (4, 4), (8, 0)])["residual"].tolist()
    [1.0, 1.0, 1.0, 1.0]

    :param image: The picture on which the page shows the points. Its values are not used.
    :returns: One row for each point: the "row" and "column" that it is mapped to, and its "residual".
    :see: affine_correction, forward_map
    """
    matrix, places, misses = _fit_affine(observed, wanted)
    (b2, a2, c2), (b1, a1, c1) = ([f"{value + 0.0:.6g}" for value in row] for row in np.round(matrix, 9))
    note(
        "x′ = {a1}·x + {b1}·y + {c1} and y′ = {a2}·x + {b2}·y + {c2}.",
        a1=a1,
        b1=b1,
        c1=c1,
        a2=a2,
        b2=b2,
        c2=c2,
    )
    return Table.of(
        ("point", "Point", np.arange(1, len(places) + 1)),
        ("row", "Mapped row", places[:, 0]),
        ("column", "Mapped column", places[:, 1]),
        ("residual", "Residual", np.hypot(*misses.T)),
    )


def _fit_affine(observed: Points, wanted: Points) -> tuple[Array, Array, Array]:
    """The 2 × 3 matrix on (row, column, 1), where it sends the points, and by how much it misses."""
    here, there = (np.asarray(points, dtype=np.float64).reshape(-1, 2) for points in (observed, wanted))
    if len(here) < 3:
        raise MorpholabError(
            "This needs at least 3 control points, and has {count}. Add more.", count=len(here)
        )
    if len(there) == 0 and len(here) <= 4:
        width, height = np.hypot(*np.diff(here[:3], axis=0).T)
        corners = np.array([(0, 0), (0, width), (height, width), (height, 0)])[: len(here)]
        there = corners + (here - corners).mean(axis=0)
    if len(there) != len(here):
        raise MorpholabError(
            "There are {here} control points and {there} correct positions. Give each point one position.",
            here=len(here),
            there=len(there),
        )
    design = np.column_stack([here, np.ones(len(here))])
    matrix = np.linalg.lstsq(design, there)[0].T
    if np.linalg.matrix_rank(here - here.mean(axis=0), 1e-9) < 2 or abs(np.linalg.det(matrix[:, :2])) < 1e-9:
        raise MorpholabError(
            "The control points, or their correct positions, are collinear. Move one off the line."
        )
    places = np.round(design @ matrix.T, 9)
    return matrix, places, places - there
