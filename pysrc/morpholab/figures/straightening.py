"""Undoing the tilt of a scan and the perspective of a photograph."""

import numpy as np
import PIL.Image

from morpholab.core.images import Array
from morpholab.figures.lines import Edges

_STEEPEST = 8
"""The largest tilt, in degrees."""
_MOST_POINTS = 3000


def mapped(matrix: Array, points: Array) -> Array:
    """Points (x, y) under a projective map."""
    x, y, w = matrix[:, :2] @ points.T + matrix[:, 2:]
    return np.array([x / w, y / w]).T


def straightening(lines: Edges) -> Array:
    """The projective map under which the lines' projections on the two axes have the sharpest peaks."""
    size = np.array(lines.horizontal.shape[::-1])
    reach = size.max() / 2
    random = np.random.default_rng(0)

    def sample(side: Array) -> Array:
        points = np.argwhere(side)
        points = points[random.integers(len(points), size=_MOST_POINTS)] if len(points) else points
        # A random place inside its pixel keeps the pixel grid itself from looking straightest.
        return np.asarray(points + random.random(points.shape))

    on_rows, on_columns = sample(lines.horizontal)[:, ::-1] - size / 2, sample(lines.vertical) - size / 2

    def matrix(shifts: Array) -> Array:
        """Each of the four numbers moves the far end of a line by about that many pixels."""
        a, b, c, d = shifts / reach
        return np.array([[1, -b, 0], [-a, 1, 0], [c / reach, d / reach, 1]])

    def sharpness(shifts: Array) -> float:
        total = 0.0
        for points, axis in (on_rows, 1), (on_columns, 0):
            places = mapped(matrix(shifts), points)[:, axis] + 4 * reach
            total += np.square(np.bincount(places.clip(0).astype(np.intp)), dtype=np.float64).sum()
        return total

    def climb(shifts: Array, directions: Array, steps: tuple[float, ...]) -> Array:
        for step in steps:
            for direction in directions:
                shifts = max((shifts + k * step * direction for k in (0, -1, 1, -2, 2)), key=sharpness)
        return shifts

    level, turn = np.zeros(4), np.array([1.0, -1, 0, 0])
    tilts = reach * np.tan(np.radians(np.linspace(-_STEEPEST, _STEEPEST, 49)))
    turned = climb(max((tilt * turn for tilt in tilts), key=sharpness), turn[None], (1, 0.3))
    slanted = climb(turned, np.eye(4), (reach / 50, reach / 100, 2, 1, 0.5))
    # The simpler map wins unless the other is clearly better.
    best = max((1.04, level), (1.02, turned), (1, slanted), key=lambda pair: pair[0] * sharpness(pair[1]))[1]
    centring = np.array([[1, 0, -size[0] / 2], [0, 1, -size[1] / 2], [0, 0, 1]])
    return np.asarray(matrix(best) @ centring)


def straightened(picture: Array, lines: Edges) -> tuple[Array, Array]:
    """The picture with its lines level and upright, and the map from its (x, y) back to the given one's."""
    forward = straightening(lines)
    rows, columns = picture.shape[:2]
    corners = mapped(forward, np.array([[0, 0], [columns, 0], [columns, rows], [0, rows]]))
    low, size = corners.min(axis=0), np.ptp(corners, axis=0).round().astype(np.intp)
    back = np.linalg.inv(forward) @ np.array([[1, 0, low[0]], [0, 1, low[1]], [0, 0, 1]])
    if np.allclose(back, np.eye(3)):
        return picture, back
    # The picture is continued beyond its frame, or the frame would become a line.
    rim = int(size.max()) // 6
    wide = np.pad(picture, ((rim, rim), (rim, rim), (0, 0)), mode="edge")
    source = np.array([[1, 0, rim], [0, 1, rim], [0, 0, 1]]) @ back
    result = PIL.Image.fromarray(wide).transform(
        (int(size[0]), int(size[1])),
        PIL.Image.Transform.PERSPECTIVE,
        (source / source[2, 2]).ravel()[:8].tolist(),
        PIL.Image.Resampling.BILINEAR,
    )
    return np.asarray(result), back
