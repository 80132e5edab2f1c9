"""Geometry of one polygon, whose vertices are complex numbers x + iy: column + i · row."""

import numpy as np

from morpholab.core.images import Array
from morpholab.core.messages import MorpholabError

# Three-point Gauss quadrature on 0..1, which is exact up to the fifth degree.
_NODES = 0.5 + np.sqrt(0.15) * np.array([-1, 0, 1])
_WEIGHTS = np.array([5, 8, 5]) / 18


def as_complex(points: Array) -> Array:
    return np.asarray(points[:, 1] + 1j * points[:, 0])


def as_points(vertices: Array) -> Array:
    return np.stack([vertices.imag, vertices.real], axis=1)


def area(vertices: Array) -> float:
    """Positive if they run clockwise on screen."""
    shifted = vertices - vertices[0]
    return float((shifted[:-1].conj() * shifted[1:]).imag.sum() / 2)


def oriented(points: Array) -> Array:
    """The vertices in the order that makes the area positive."""
    vertices = as_complex(points)
    if abs(signed := area(vertices)) < 1e-9:
        raise MorpholabError("The curve encloses no area. Give three points or more that are not collinear.")
    return vertices if signed > 0 else vertices[::-1]


def moments(vertices: Array) -> Array:
    """M[p, q] = ∬ xᵖ yᵠ over the inside, for p + q ≤ 4; by Green's theorem, ∮ xᵖ⁺¹ yᵠ / (p + 1) dy."""
    edges = np.concatenate([vertices[1:], vertices[:1]]) - vertices
    places = (vertices[:, None] + edges[:, None] * _NODES).ravel()
    xs, ys = np.vander(places.real, 6, increasing=True)[:, 1:], np.vander(places.imag, 5, increasing=True)
    weighted = ys * (edges.imag[:, None] * _WEIGHTS).reshape(-1, 1)
    return np.asarray(np.einsum("np,nq->pq", xs, weighted) / np.arange(1, 6)[:, None])


def centroid(vertices: Array) -> complex:
    shifted = vertices - vertices[0]
    crosses = (shifted[:-1].conj() * shifted[1:]).imag
    return complex(vertices[0] + ((shifted[:-1] + shifted[1:]) * crosses).sum() / (3 * crosses.sum()))


def hull(vertices: Array) -> Array:
    """The convex hull, by Andrew's monotone chain."""
    ordered: list[complex] = np.unique(vertices).tolist()
    corners: list[complex] = []
    for side in (ordered, ordered[::-1]):
        chain: list[complex] = []
        for point in side:
            while len(chain) > 1 and ((chain[-1] - chain[-2]).conjugate() * (point - chain[-2])).imag <= 0:
                chain.pop()
            chain.append(point)
        corners += chain[:-1]
    return np.array(corners or ordered)


def box_along(vertices: Array, direction: complex) -> Array:
    """The corners of the bounding box whose first side has this direction, a number of modulus 1."""
    turned = vertices / direction
    (left, right), (top, bottom) = ((part.min(), part.max()) for part in (turned.real, turned.imag))
    return np.asarray(
        direction * (np.array([left, right, right, left]) + 1j * np.array([top, top, bottom, bottom]))
    )


def smallest_box(vertices: Array) -> Array:
    """The enclosing rectangle of least area; one of its sides lies along the hull."""
    corners = hull(vertices)
    directions = np.exp(1j * np.angle(np.roll(corners, -1) - corners))
    areas = [np.ptp(turned.real) * np.ptp(turned.imag) for turned in corners / directions[:, None]]
    return box_along(corners, directions[np.argmin(np.round(areas, 9))])


def regular(sides: int, radius: complex = 1) -> Array:
    """With a vertex at `radius`."""
    return np.asarray(radius * np.exp(2j * np.pi * np.arange(sides) / sides))


def resampled(vertices: Array, count: int) -> Array:
    """Points at equal distances along the closed outline, from its first vertex."""
    ring = np.concatenate([vertices, vertices[:1]])
    along = np.concatenate([[0], np.cumsum(np.abs(np.diff(ring)))])
    return np.asarray(np.interp(np.arange(count) * along[-1] / count, along, ring))
