"""Erosion, dilation and what is built from them, for binary, grey and colour pictures alike.

A is a binary picture, f a grey one, B the element, s its heights (0 if it is flat) and B̂ its reflection.
A colour picture is three grey ones.
"""

from typing import Annotated

import numpy as np

from morpholab.core import notation
from morpholab.core.element import Element
from morpholab.core.images import Array, kind_of
from morpholab.core.messages import note, note_once
from morpholab.core.parameters import AnyElement, Binary, Flag, Image, Template
from morpholab.core.registry import operation
from morpholab.kernels.arithmetic import RangeRule, apply_range_rule, subtract
from morpholab.kernels.plane import Plane
from morpholab.operations.vocabulary import Border, Depth, OutOfRange

Reflect = Annotated[
    bool,
    Flag(
        "Reflect the structuring element",
        help="Some courses define dilation without the reflection.",
        advanced=True,
        doc="If True, reflect the structuring element, as the definition and SciPy do. If False, do not "
        "reflect it, like scikit-image and OpenCV.",
    ),
]


@operation(
    "Erosion",
    family="morphology",
    aliases=("erode", "shrink", "minimum filter", "grey-erosion", "sphere-element", "duality"),
)
def erosion(
    image: Image,
    element: AnyElement = "square:3",
    *,
    depth: Depth = 1,
    border: Border = "default",
    out_of_range: OutOfRange = "keep",
) -> Array:
    """Shrink objects: keep the positions where the structuring element fits inside them.

        A ⊖ B = {p : p + b ∈ A for every b ∈ B}, and (f ⊖ B)(p) = min of f(p + b) − s(b).

    The dual is `dilation`.

    Put the element's origin on a pixel. The pixel is kept only if every cell of the element then lies on an
    object. In a grey picture the pixel takes the darkest value under the element, so bright areas shrink.

    >>> print(ml.grid_text(ml.erosion(ml.grid("0111/0110"), "11@0,0")))
    0110
    0100

    :returns: The eroded picture. With a flat structuring element, it has the dtype of `image`.
    :see: dilation, opening, closing
    """
    eroded = Plane.around(image, element, border, passes=depth).erode(depth).crop()
    return _limit_range(eroded, image, element, out_of_range)


@operation(
    "Dilation",
    family="morphology",
    aliases=("dilate", "grow", "maximum filter", "grey-dilation", "sphere-element", "duality"),
)
def dilation(
    image: Image,
    element: AnyElement = "square:3",
    *,
    depth: Depth = 1,
    border: Border = "default",
    reflect: Reflect = True,
    out_of_range: OutOfRange = "keep",
) -> Array:
    """Grow objects: place a copy of the structuring element on every object pixel.

        A ⊕ B = {a + b : a ∈ A, b ∈ B}, and (f ⊕ B)(p) = max of f(p − b) + s(b).

    The dual is `erosion`: (A ⊕ B)ᶜ = Aᶜ ⊖ B̂.

    Put the reflected element's origin on a pixel. The pixel is set if the reflected element touches an
    object. In a grey picture the pixel takes the brightest value under it, so bright areas grow.

    >>> print(ml.grid_text(ml.dilation(ml.grid("0100/0000"), "11/10@0,0")))
    0110
    0100

    :returns: The dilated picture. With a flat structuring element, it has the dtype of `image`.
    :see: erosion, opening, closing
    """
    if not reflect:
        element = notation.element(element).reflected
    dilated = Plane.around(image, element, border, passes=depth).dilate(depth).crop()
    return _limit_range(dilated, image, element, out_of_range)


@operation(
    "Opening", family="morphology", aliases=("open", "remove specks", "grey-opening", "morphology-laws")
)
def opening(
    image: Image,
    element: AnyElement = "square:3",
    *,
    depth: Depth = 1,
    border: Border = "default",
    out_of_range: OutOfRange = "keep",
) -> Array:
    """Remove the small objects and thin links that the structuring element does not fit inside.

    A ∘ B = (A ⊖ B) ⊕ B. With N iterations, N erosions are followed by N dilations.

    The dual is `closing`.

    The erosion removes what is too small, and the dilation restores the size of the rest. Nothing is added,
    and opening again changes nothing.

    >>> print(ml.grid_text(ml.opening(ml.grid("1101/1100"), "square:2")))
    1100
    1100

    :param depth: The number of iterations, N: erode N times, then dilate N times.
    :returns: The opened picture. With a flat structuring element, it has the dtype of `image`.
    :see: erosion, dilation, closing, opening_by_reconstruction, area_opening
    """
    opened = Plane.around(image, element, border, passes=2 * depth).erode(depth).dilate(depth).crop()
    if _has_heights(element):
        opened = np.minimum(opened, image)  # so that rounding cannot lift it above the picture
    return _limit_range(opened, image, element, out_of_range)


@operation("Closing", family="morphology", aliases=("close", "fill gaps", "grey-closing"))
def closing(
    image: Image,
    element: AnyElement = "square:3",
    *,
    depth: Depth = 1,
    border: Border = "default",
    out_of_range: OutOfRange = "keep",
) -> Array:
    """Fill the gaps and holes that the structuring element does not fit into.

    A • B = (A ⊕ B) ⊖ B. With N iterations, N dilations are followed by N erosions.

    The dual is `opening`.

    The dilation bridges the gaps, and the erosion restores the size of the objects. Nothing is removed, and
    closing again changes nothing.

    >>> print(ml.grid_text(ml.closing(ml.grid("1010001"), "11")))
    1110001

    :param depth: The number of iterations, N: dilate N times, then erode N times.
    :returns: The closed picture. With a flat structuring element, it has the dtype of `image`.
    :see: erosion, dilation, opening, closing_by_reconstruction, area_closing
    """
    closed = Plane.around(image, element, border, passes=2 * depth).dilate(depth).erode(depth).crop()
    if _has_heights(element):
        closed = np.maximum(closed, image)  # so that rounding cannot sink it below the picture
    return _limit_range(closed, image, element, out_of_range)


@operation("Morphological gradient", family="morphology", aliases=("edges", "outline", "beucher"))
def morphological_gradient(
    image: Image, element: AnyElement = "square:3", *, border: Border = "default"
) -> Array:
    """Show edges as the dilation minus the erosion.

        g = (f ⊕ B) − (f ⊖ B).

    That is the range of the values under the structuring element: 0 where the picture is flat, and large at
    an edge.

    >>> ml.morphological_gradient(np.uint8([[1, 1, 5, 5]]), "111").tolist()
    [[0, 4, 4, 0]]

    :returns: The dilation minus the erosion. It is binary if the input is binary.
    :see: boundary, morphological_laplacian
    """
    return subtract(dilation(image, element, border=border), erosion(image, element, border=border))


@operation("White top-hat", family="morphology", aliases=("top-hat", "uneven light", "bright details"))
def white_tophat(image: Image, element: AnyElement = "disk:7", *, border: Border = "default") -> Array:
    """Keep the bright details that are smaller than the structuring element.

    f − (f ∘ B): what the opening removes.

    The dual is `black_tophat`.

    The opening is an estimate of the background, so subtracting it corrects uneven lighting. Choose an
    element that is wider than the details.

    >>> ml.white_tophat(np.uint8([[2, 2, 9, 2, 2]]), "111").tolist()
    [[0, 0, 7, 0, 0]]

    :returns: The bright details on a background of 0.
    :see: black_tophat, opening
    """
    return subtract(image, opening(image, element, border=border))


@operation("Black top-hat", family="morphology", aliases=("top-hat", "bottom-hat", "black-hat"))
def black_tophat(image: Image, element: AnyElement = "disk:7", *, border: Border = "default") -> Array:
    """Keep the dark details that are smaller than the structuring element, as bright ones.

    (f • B) − f: what the closing fills.

    The dual is `white_tophat`.

    >>> ml.black_tophat(np.uint8([[9, 9, 2, 9, 9]]), "111").tolist()
    [[0, 0, 7, 0, 0]]

    :returns: The dark details, as bright values on a background of 0.
    :see: white_tophat, closing
    """
    return subtract(closing(image, element, border=border), image)


@operation("Boundary", family="morphology", aliases=("outline", "perimeter", "internal gradient"))
def boundary(image: Image, element: AnyElement = "square:3", *, border: Border = "default") -> Array:
    """Keep the boundary of each object: the picture minus its erosion.

        β(A) = A − (A ⊖ B).

    The 3 × 3 square gives a 4-connected boundary. The cross gives a thinner, 8-connected one.

    >>> print(ml.grid_text(ml.boundary(ml.grid("111/111/111"))))
    111
    101
    111

    :returns: The boundary pixels. For a grey picture, the internal gradient.
    :see: morphological_gradient
    """
    return subtract(image, erosion(image, element, border=border))


@operation("Hit-or-miss", family="morphology", aliases=("template", "pattern", "corners"))
def hit_or_miss(image: Binary, template: Template = "x00/110/x1x", *, border: Border = "default") -> Array:
    """Find a pattern: its 1s must lie on objects and its 0s on background.

    A ⊛ (S, T) = (A ⊖ S) ∩ (Aᶜ ⊖ T), where S is the template's 1s and T its 0s.

    >>> print(ml.grid_text(ml.hit_or_miss(ml.grid("01010"), "1x1")))
    00100

    :returns: A binary picture, True where the template matches.
    :see: thinning, thickening
    """
    template = notation.element(template)
    hits = erosion(image, template, border=border) if template.members.any() else np.ones_like(image)
    if not template.misses.any():
        return hits
    # Aᶜ ⊖ T = (A ⊕ T̂)ᶜ, which lets the border rule apply to A in both halves.
    return subtract(hits, dilation(image, Element(template.misses, template.origin).reflected, border=border))


def _has_heights(element: notation.ElementLike) -> bool:
    return notation.element(element).heights is not None


def _limit_range(result: Array, image: Array, element: notation.ElementLike, rule: RangeRule) -> Array:
    """Apply the range rule, and say what the user may not expect."""
    if kind_of(image) == "labels":
        note_once(
            "Labels are treated as grey levels here. Where objects meet, one can take another's number."
        )
    if _has_heights(element):
        return apply_range_rule(result, image, rule)
    if rule != "keep":
        note("{name} has no effect with a flat structuring element.", name="out_of_range")
    return result
