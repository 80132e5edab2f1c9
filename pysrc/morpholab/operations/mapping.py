"""Forward mapping: moving each source pixel to its new position, and filling the holes that remain."""

import math
from collections.abc import Iterator
from itertools import islice
from typing import Annotated, Literal

import numpy as np

from morpholab.core.curves import Curve, Curves
from morpholab.core.images import Array, round_half_up
from morpholab.core.limits import check_picture_size
from morpholab.core.messages import MorpholabError, note
from morpholab.core.parameters import Binary, Choice, Image, MatrixType, Number, PointsType
from morpholab.core.registry import operation
from morpholab.core.strips import by_strips, strips
from morpholab.core.unused import Unused
from morpholab.kernels import holes
from morpholab.kernels.components import containing
from morpholab.kernels.histogram import to_dtype
from morpholab.kernels.neighbourhood import RING
from morpholab.kernels.precision import is_huge, minus, plus, typical_value
from morpholab.kernels.warping import interpolated
from morpholab.operations.geometry import size
from morpholab.operations.vocabulary import Points, hole_seeds, seed_pixels

_MAPS = (
    ("Enlarge by 1.5", "1.5 0/0 1.5"),
    ("Enlarge by 3", "3 0/0 3"),
    ("Rotate by 30°", "0.866 -0.5/0.5 0.866"),
    ("Shear and stretch", "1.3 0/0.4 1.2"),
)
HoleSeeds = Annotated[
    Points,
    PointsType(
        "Seeds",
        help="Objects count as mapped pixels, and background as holes.",
        doc="One pixel in each hole. Object pixels count as mapped, and background pixels as holes.",
    ),
]


@operation(
    "Forward mapping",
    family="geometry",
    aliases=("segment-fill", "triangle-fill", "holes", "enlarge"),
    unused=(
        Unused("sampling", fill="none"),
        Unused("sampling", fill=("segment", "triangle"), result=("mapped", "holes")),
        Unused("sampling", fill=("segment", "triangle"), result="picture", image=("binary", "labels")),
    ),
)
def forward_map(
    image: Image,
    matrix: Annotated[
        str | Array | Points,
        MatrixType("Map", _MAPS, help="The matrix multiplies (row, column). A third column adds a shift."),
    ] = "1.5 0/0 1.5",
    *,
    fill: Annotated[
        Literal["none", "segment", "triangle"],
        Choice(
            "Holes",
            {"none": "Show them", "segment": "Fill along line segments", "triangle": "Fill from triangles"},
        ),
    ] = "none",
    sampling: Annotated[
        Literal["nearest", "bilinear"],
        Choice("Fill from", {"nearest": "Nearest pixel", "bilinear": "Bilinear"}),
    ] = "nearest",
    result: Annotated[
        Literal["picture", "mapped", "holes"],
        Choice(
            "Result", {"picture": "The picture", "mapped": "Where it has values", "holes": "The holes left"}
        ),
    ] = "picture",
    rows: Annotated[int | None, size("Rows", "Empty: just enough.")] = None,
    columns: Annotated[int | None, size("Columns", "Empty: just enough.")] = None,
) -> Array:
    """Move each pixel to its mapped position, and show or fill the holes that no pixel reaches.

    If several pixels reach the same target, the one nearest to its centre is kept. Filling interpolates a
    hole's source position from the mapped pixels around it, and reads the picture there. Remaining holes are
    undefined (NaN), which makes the result float. A 2 × 2 map is shifted to start at row and column 0.

    >>> ml.forward_map(np.uint8([[10, 20]]), "1 0/0 3").tolist()
    [[10.0, nan, nan, 20.0]]

    :param matrix: A 2 × 2 matrix that multiplies each position (row, column). A third column adds a shift.
    :param fill: Leave the holes ('none'), or fill them by interpolation along line segments or in triangles.
    :param sampling: How a filled hole reads the input: at the nearest pixel, or by bilinear interpolation.
    :param result: Return the 'picture', a mask of the 'mapped' pixels, or a mask of the remaining 'holes'.
    :param rows: The height of the result. If None, it is just large enough.
    :param columns: The width of the result. If None, it is just large enough.
    :returns: The mapped picture, or the binary picture that `result` asks for.
    :see: affine_correction, affine_residuals
    """
    full = _map_with_shift(np.asarray(matrix), image)
    sources = _source_positions(image, full, rows, columns)
    if fill == "segment":
        sources = holes.by_segments(sources)
    elif fill == "triangle":
        reach = 2 + math.ceil(4 * np.hypot(*full[:, :2]).max())
        sources = holes.by_triangles(sources, _near_the_picture(image, full, sources.shape), reach)
    is_hole = np.isnan(sources)
    note("Holes left: {count}.", count=np.count_nonzero(is_hole))
    if result != "picture":
        return np.asarray(is_hole if result == "holes" else ~is_hole)
    dtype = np.float64 if is_hole.any() else image.dtype
    if fill != "none" and sampling == "bilinear" and image.dtype not in (np.bool_, np.int32):
        out = np.zeros((*sources.shape, *image.shape[2:]), dtype=dtype)
        out[~is_hole] = _bilinear(image, sources[~is_hole])
    else:
        out = by_strips(lambda places: _nearest(image, np.nan_to_num(places)).astype(dtype), sources)
    if is_hole.any():
        out[is_hole] = np.nan
    return out


def _corners(image: Array) -> Array:
    return np.array([(r, c) for r in (0, image.shape[0] - 1) for c in (0, image.shape[1] - 1)])


def _map_with_shift(matrix: Array, image: Array) -> Array:
    if matrix.shape not in ((2, 2), (2, 3)) or abs(np.linalg.det(matrix[:, :2])) < 1e-9:
        raise MorpholabError(
            "The map must be 2 rows of 2 or 3 numbers, such as 2 0/0 2. It must not flatten the "
            "picture to a line."
        )
    if matrix.shape == (2, 3):
        return matrix
    return np.column_stack([matrix, -round_half_up((_corners(image) @ matrix.T).min(axis=0) + 1e-9)])


def _source_positions(image: Array, full: Array, rows: int | None, columns: int | None) -> Array:
    """For each target pixel, the source pixel that lands on it, as row + i · column; NaN for a hole."""
    ends = round_half_up((_corners(image) @ full[:, :2].T + full[:, 2]).max(axis=0) + 1e-9)
    shape = rows or max(int(ends[0]) + 1, 1), columns or max(int(ends[1]) + 1, 1)
    check_picture_size(*shape, 1)
    best = np.full(shape, 2**62, dtype=np.int64)
    for part in strips(*image.shape[:2]):
        r, c = np.ogrid[part, : image.shape[1]]
        exact = [(a * r + b * c + shift).ravel() for a, b, shift in full]
        down, right = (round_half_up(one + 1e-9) for one in exact)
        source = np.flatnonzero((down >= 0) & (down < shape[0]) & (right >= 0) & (right < shape[1]))
        target = (down * shape[1] + right).take(source).astype(np.intp)
        miss = np.round((exact[0] - down) ** 2 + (exact[1] - right) ** 2, 9).take(source)
        # The least of these keys is the nearest pixel, and of those the first.
        keys = (miss * 1e9 + 0.5).astype(np.int64) << 32 | source + part.start * image.shape[1]
        np.minimum.at(best.reshape(-1), target, keys)

    def place(keys: Array) -> Array:
        row, column = np.divmod((keys & 0xFFFFFFFF).astype(np.int32), image.shape[1])
        return np.where(keys < 2**62, row + 1j * column, np.nan)

    return by_strips(place, best)


def _near_the_picture(image: Array, full: Array, shape: tuple[int, ...]) -> Array:
    """The targets that a triangle of mapped pixels could hold."""
    back = np.linalg.inv(np.vstack([full, (0, 0, 1)]))[:2]
    r, c = np.ogrid[: shape[0], : shape[1]]
    inside = [
        np.abs(a * r + b * c + shift - (side - 1) / 2) <= (side - 1) / 2 + abs(a) + abs(b)
        for (a, b, shift), side in zip(back, image.shape, strict=False)
    ]
    return np.asarray(inside[0] & inside[1])


def _nearest(image: Array, places: Array) -> Array:
    rows, columns = (np.round([places.real, places.imag], 9) + 0.5).astype(np.intp)
    return np.asarray(image[rows, columns])


def _bilinear(image: Array, places: Array) -> Array:
    if image.ndim == 3:
        return np.stack([_bilinear(image[..., k], places) for k in range(3)], 1)
    where = np.round([places.real, places.imag], 9)
    first = np.floor(where)
    near = 1 - (where - first)

    def read(f: Array) -> Array:
        total = np.zeros(len(places))
        for down, right in (0, 0), (0, 1), (1, 0), (1, 1):
            rows, columns = np.add(first, [[down], [right]]).astype(np.intp)
            corner = f[rows.clip(0, len(f) - 1), columns.clip(0, f.shape[1] - 1)]
            total += corner * (1 - near[0] if down else near[0]) * (1 - near[1] if right else near[1])
        return total

    if image.dtype.kind == "f":
        return interpolated(image.astype(np.float64), read, read)
    centre = typical_value(image) if is_huge(image) else np.array(0)
    return to_dtype(plus(centre, read(minus(image, centre)) + 1e-9), image.dtype)


@operation("Scanline fill", family="geometry", aliases=("hole region", "flood fill"))
def scanline_fill(
    image: Binary,
    seeds: HoleSeeds = (),
    *,
    runs: Annotated[
        int | None,
        Number("Stop after", 0, 10**6, whole=True, slider=(0, 100), unit="runs", help="Empty: all."),
    ] = None,
) -> Array:
    """Find the hole around a seed, one horizontal run at a time. A seed on a mapped pixel gives nothing.

    The runs wait on a stack. Each run taken from the stack is marked, and the unmarked runs above and below
    it are added.

    >>> print(ml.grid_text(ml.scanline_fill(ml.grid("1001/1010"), [(0, 1)])))
    0110
    0100

    :param runs: Stop after this number of horizontal runs. If None, find the whole hole.
    :returns: A binary picture, True at the hole pixels that were found.
    :see: hole_contour, fill_holes
    """
    starts = seed_pixels(seeds, image)
    if runs is None:
        return containing(~image, starts, 4)
    region = np.zeros_like(image)
    for row, left, right in islice(scanline_states(image, starts), runs):
        region[row, left:right] = True
    return region


def scanline_states(mapped: Array, starts: tuple[Array, Array]) -> Iterator[tuple[int, int, int]]:
    """Each run as its row, first column and end, in the order of marking."""
    closed = np.pad(mapped, 1, constant_values=True)
    stack = (np.transpose(starts) + 1).tolist()
    while stack:
        row, column = stack.pop()
        if closed[row, column]:
            continue
        left, right = (
            column + 1 - int(closed[row, column::-1].argmax()),
            column + int(closed[row, column:].argmax()),
        )
        closed[row, left:right] = True
        yield row - 1, left - 1, right - 1
        for beside in (row - 1, row + 1):
            free = np.append(~closed[beside, left:right], False)
            stack += [[beside, left + end] for end in np.flatnonzero(free[:-1] & ~free[1:]).tolist()]


@operation("Hole contour", family="geometry", aliases=("border of a hole",))
def hole_contour(image: Binary, seeds: HoleSeeds = ()) -> Curves:
    """Follow the mapped pixels around the hole that a seed lies in.

    The contour starts at the first mapped pixel east of the seed. It ends when the same pair of a mapped
    pixel and a hole pixel occurs again. Everything outside the frame counts as a hole.

    >>> ml.hole_contour(ml.grid("111/101/111"), [(1, 1)])[0].points.tolist()
    [[1, 2], [0, 1], [1, 0], [2, 1]]

    :returns: One closed curve for each seed that has a mapped pixel to its east.
    :see: scanline_fill
    """
    mapped, curves = np.pad(image, 1), Curves()
    for row, column in np.transpose(hole_seeds(seeds, image)).tolist():
        if image[row, column:].any():
            start = row + 1, column + int(image[row, column:].argmax()) + 1
            curves.append(
                Curve(np.array([pixel for pixel, _ in _border_pairs(mapped, start)]) - 1, closed=True)
            )
        else:
            note("No mapped pixel lies east of ({row}, {column}).", row=row, column=column)
    return curves


def _border_pairs(mapped: Array, pixel: tuple[int, int]) -> dict[tuple[tuple[int, int], int], None]:
    """Each mapped pixel with the direction of its hole, in order."""
    pairs: dict[tuple[tuple[int, int], int], None] = {}
    hole = 4
    while (pixel, hole) not in pairs:
        pairs[pixel, hole] = None
        for turn in range(1, 8):
            (down, right), (hole_down, hole_right) = RING[hole - turn], RING[(hole - turn + 1) % 8]
            if mapped[pixel[0] + down, pixel[1] + right]:
                pixel, hole = (
                    (pixel[0] + down, pixel[1] + right),
                    RING.index((hole_down - down, hole_right - right)),
                )
                break
    return pairs
