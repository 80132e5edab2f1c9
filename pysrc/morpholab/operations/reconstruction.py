"""Growing a marker under a mask, and the filters that thereby keep or drop whole shapes."""

from collections.abc import Iterator
from itertools import islice
from typing import Annotated, Literal

import numpy as np

from morpholab.core import notation
from morpholab.core.images import KIND_NAMES, Array, check_alike, kind_of
from morpholab.core.messages import note
from morpholab.core.notation import ElementLike
from morpholab.core.parameters import AnyElement, Choice, Image, Picture
from morpholab.core.registry import operation
from morpholab.kernels import levels
from morpholab.kernels.arithmetic import inverted
from morpholab.kernels.integers import in_one_type
from morpholab.kernels.plane import Plane
from morpholab.kernels.regions import keep_labels
from morpholab.operations.morphology import dilation, erosion
from morpholab.operations.vocabulary import Connectivity, Depth, last

Marker = Annotated[Array, Picture("Marker", start="latest", doc="The picture to start from.")]
Mask = Annotated[
    Array,
    Picture(
        "Mask", start="earlier", doc="The picture that limits the marker. It has the same size and kind."
    ),
]
Method = Literal["dilation", "erosion"]


def geodesic_states(
    marker: Array, mask: Array, element: ElementLike, method: Method = "dilation"
) -> Iterator[Array]:
    """X₀ = marker, and Xₖ = (Xₖ₋₁ ⊕ B) ∩ mask, or its dual, for as long as that changes anything."""
    grow, limit = (dilation, np.minimum) if method == "dilation" else (erosion, np.maximum)
    state = marker.copy()
    while True:
        yield state
        previous, state = state, limit(*in_one_type(grow(state, element, border="ignore"), mask))
        if np.array_equal(state, previous):
            return


@operation("Geodesic dilation", family="reconstruction", aliases=("conditional dilation",))
def geodesic_dilation(
    marker: Marker, mask: Mask, element: AnyElement = "square:3", *, depth: Depth = 1
) -> Array:
    """Dilate a marker, but only inside a mask.

    (marker ⊕ B) ∩ mask, `depth` times.

    >>> print(ml.grid_text(ml.geodesic_dilation(ml.grid("10000"), ml.grid("11011"), depth=4)))
    11000

    :returns: The marker after the dilations.
    :see: geodesic_erosion, reconstruction
    """
    check_alike(marker, mask, ("marker", "mask"))
    return last(islice(geodesic_states(marker, mask, element), depth + 1))


@operation("Geodesic erosion", family="reconstruction", aliases=("conditional erosion",))
def geodesic_erosion(
    marker: Marker, mask: Mask, element: AnyElement = "square:3", *, depth: Depth = 1
) -> Array:
    """Erode a marker, but never below a mask.

    (marker ⊖ B) ∪ mask, `depth` times. Pixels outside the frame are ignored.

    >>> print(ml.grid_text(ml.geodesic_erosion(ml.grid("01111"), ml.grid("00100"), depth=4)))
    00111

    :returns: The marker after the erosions.
    :see: geodesic_dilation, reconstruction
    """
    check_alike(marker, mask, ("marker", "mask"))
    return last(islice(geodesic_states(marker, mask, element, "erosion"), depth + 1))


@operation("Reconstruction", family="reconstruction", aliases=("propagation", "imreconstruct"))
def reconstruction(
    marker: Marker,
    mask: Mask,
    method: Annotated[Method, Choice("By", {"dilation": "Dilation", "erosion": "Erosion"})] = "dilation",
    *,
    connectivity: Connectivity = 8,
) -> Array:
    """Grow a marker inside a mask until it stops. This keeps the parts of the mask that it touches.

    This is geodesic dilation (or erosion), repeated until nothing changes. Any part of the marker outside the
    mask is removed first.

    >>> ml.reconstruction(np.uint8([[0, 4, 0, 0]]), np.uint8([[9, 9, 2, 9]])).tolist()
    [[4, 4, 2, 2]]

    :param method: With 'dilation' the marker grows under the mask. With 'erosion' it shrinks above the mask.
    :returns: The marker when it no longer changes.
    :see: geodesic_dilation, geodesic_erosion
    """
    check_alike(marker, mask, ("marker", "mask"))
    if method == "dilation":
        return levels.reconstruct(marker, mask, connectivity)
    marker, mask = in_one_type(marker, mask)
    return inverted(levels.reconstruct(inverted(marker), inverted(mask), connectivity))


@operation("Opening by reconstruction", family="reconstruction")
def opening_by_reconstruction(
    image: Image, element: AnyElement = "disk:3", *, connectivity: Connectivity = 8
) -> Array:
    """Remove the bright shapes that cannot contain the structuring element, and keep the others unchanged.

    The picture is eroded, and the result is reconstructed under the original.

    In a label picture, each label is one object.

    >>> print(ml.grid_text(ml.opening_by_reconstruction(ml.grid("11101/11001"), "square:2")))
    11100
    11000

    :returns: The picture without its small bright shapes.
    :see: opening, area_opening
    """
    if is_object_by_object(image, element):
        if connectivity != 8:
            note("{name} has no effect on a {kind} picture.", name="connectivity", kind=KIND_NAMES["labels"])
        return keep_labels(image, fitting_labels(image, element))
    return reconstruction(erosion(image, element), image, connectivity=connectivity)


def is_object_by_object(image: Array, element: ElementLike) -> bool:
    return kind_of(image) == "labels" and notation.element(element).heights is None


def fitting_labels(labels: Array, element: ElementLike) -> Array:
    """The label that all the element's cells lie on, with its origin at each pixel; 0 if they differ."""
    element = notation.element(element)
    lowest = Plane.around(labels, element, "ignore", 1).erode().crop()
    highest = Plane.around(labels, element.reflected, "ignore", 1).dilate().crop()
    return np.asarray(labels * ((lowest == labels) & (highest == labels)))


@operation("Closing by reconstruction", family="reconstruction")
def closing_by_reconstruction(
    image: Image, element: AnyElement = "disk:3", *, connectivity: Connectivity = 8
) -> Array:
    """Fill the dark shapes that cannot contain the structuring element, and keep the others unchanged.

    The picture is dilated, and the result is reconstructed by erosion above the original.

    >>> print(ml.grid_text(ml.closing_by_reconstruction(ml.grid("10100001"), "111")))
    11100001

    :returns: The picture with its small dark shapes filled.
    :see: closing, area_closing
    """
    return reconstruction(dilation(image, element), image, "erosion", connectivity=connectivity)
