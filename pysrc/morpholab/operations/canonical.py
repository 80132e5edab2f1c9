"""Comparing shapes whatever their size, slant and stretch, in the affine canonical form."""

from math import comb
from typing import Annotated, Literal, NamedTuple

import numpy as np

from morpholab.core.curves import Curve, Curves, CurvesLike, each_usable
from morpholab.core.images import Array
from morpholab.core.messages import Message
from morpholab.core.parameters import AnyCurves, Choice
from morpholab.core.registry import operation
from morpholab.kernels.polygons import centroid, moments, oriented, regular
from morpholab.operations.shapes import CIRCLE_POINTS, align_template, polygon

# Their size does not matter: a template is scaled to the area of what it is laid over.
_BASES = {
    Message("triangle"): regular(3),
    Message("parallelogram"): regular(4),
    Message("ellipse"): regular(CIRCLE_POINTS),
}


class _Form(NamedTuple):
    outline: Array
    matrix: Array
    centre: complex

    def fit(self, base: Array) -> tuple[Array, float]:
        """The base shape laid over the canonical outline and mapped back, and the error there."""
        aligned, error = align_template(base, self.outline)
        return self.centre + _mapped(np.linalg.inv(self.matrix), aligned), error


@operation(
    "Affine canonical form", family="shapes", aliases=("normalise", "fit triangle", "fit parallelogram")
)
def affine_canonical_form(
    curves: AnyCurves,
    result: Annotated[
        Literal["triangle", "parallelogram", "ellipse", "form"],
        Choice(
            "Result",
            {
                "triangle": "The fitted triangle",
                "parallelogram": "The fitted parallelogram",
                "ellipse": "The fitted ellipse",
                "form": "The canonical form, centred on (0, 0)",
            },
        ),
    ] = "parallelogram",
) -> Curves:
    """Remove each polygon's stretch and shear, fit a base shape, and map the fitted shape back.

    In the canonical form m10 = m01 = m13 = m31 = 0 and m20 = m02 = 1, so every triangle is equilateral, every
    parallelogram a square and every ellipse a circle. The error is measured in that form.

    >>> round(ml.affine_canonical_form([(0, 0), (0, 9), (2, 12), (2, 3)])[0].measures["error"], 9)
    0.0

    :param result: The shape to fit, or 'form' for the canonical outline itself, centred on (0, 0).
    :returns: One polygon for each curve. A fitted shape has the measure "error".
    :see: recognise_shapes, fit_template
    """
    if result == "form":
        return Curves(polygon(form.outline) for form in _forms(curves))
    fits = (form.fit(_BASES[Message(result)]) for form in _forms(curves))
    return Curves(polygon(outline, error=error) for outline, error in fits)


@operation("Recognise shapes", family="shapes", aliases=("classify", "triangle", "ellipse"))
def recognise_shapes(curves: AnyCurves) -> Curves:
    """Classify each curve as a triangle, parallelogram or ellipse, by the best fit in canonical form.

    >>> ml.recognise_shapes([(0, 0), (1, 9), (7, 2)])[0].measures["shape"]
    'triangle'

    :returns: The fitted shape for each curve, with the measures "shape" and "error".
    :see: affine_canonical_form, fit_template
    """
    found = Curves()
    for form in _forms(curves):
        fits = {name: form.fit(base) for name, base in _BASES.items()}
        name = min(fits, key=lambda name: fits[name][1])
        found.append(polygon(fits[name][0], shape=name, error=fits[name][1]))
    return found


def _mapped(matrix: Array, vertices: Array) -> Array:
    x, y = matrix @ np.stack([vertices.real, vertices.imag])
    return np.asarray(x + 1j * y)


def _whitened(curve: Curve) -> _Form:
    vertices = oriented(curve.points)
    centre = centroid(vertices)
    mu = moments(vertices - centre)
    spreads, axes = np.linalg.eigh(np.array([[mu[2, 0], mu[1, 1]], [mu[1, 1], mu[0, 2]]]) / mu[0, 0])
    return _Form(vertices - centre, axes / np.sqrt(np.abs(spreads)) @ axes.T, centre)


def _forms(curves: CurvesLike) -> list[_Form]:
    whitened = list(each_usable(curves, _whitened).values())
    fourth = [np.fliplr(moments(_mapped(form.matrix, form.outline))).diagonal() for form in whitened]
    forms = []
    for (outline, whitening, centre), shear in zip(whitened, _shears(np.array(fourth).T), strict=True):
        m = moments(_mapped(shear @ whitening, outline))
        m20, m02 = abs(m[2, 0]), abs(m[0, 2])
        matrix = np.diag([(m02 / m20**3) ** (1 / 8), (m20 / m02**3) ** (1 / 8)]) @ shear @ whitening
        forms.append(_Form(_mapped(matrix, outline), matrix, centre))
    return forms


def _shears(fourth: Array) -> Array:
    """For all shapes at once, the product of the shears that bring m13 and m31 to 0.

    `fourth[p]` holds m_p,4−p. A shear changes these by the binomial theorem, so no outline is looked at
    again.
    """
    m, matrices = list(fourth), np.tile(np.eye(2), (fourth.shape[1], 1, 1))
    for turn in range(2000):
        if turn % 2 == 0 and (np.abs(m[1]) + np.abs(m[3])).max() < 1e-11:
            break
        slant = -m[1] / m[0]  # x += slant · y; on odd turns x and y have changed places
        matrices[:, turn % 2] += slant[:, None] * matrices[:, 1 - turn % 2]
        powers = [slant**k for k in range(5)]
        m = [sum(comb(p, k) * powers[k] * m[p - k] for k in range(p + 1)) for p in reversed(range(5))]
    return matrices
