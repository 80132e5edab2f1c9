"""Smoothing, sharpening and selecting, built from erosions and dilations."""

from collections.abc import Callable, Iterator
from functools import reduce
from typing import Annotated, Literal

import numpy as np

from morpholab.core.images import Array
from morpholab.core.notation import ElementLike
from morpholab.core.parameters import AnyElement, Choice, Colour, ElementType, Image, Number
from morpholab.core.registry import operation
from morpholab.core.strips import strips
from morpholab.core.unused import GIVEN, Unused
from morpholab.kernels.integers import exact_sum, is_wide
from morpholab.kernels.levels import rounding_of
from morpholab.operations.morphology import (
    black_tophat,
    closing,
    dilation,
    erosion,
    morphological_gradient,
    opening,
    white_tophat,
)
from morpholab.operations.vocabulary import Border, last

LineLength = Annotated[
    int,
    Number(
        "Length",
        1,
        1001,
        whole=True,
        slider=(1, 101),
        unit="px",
        doc="The length of the line-shaped structuring element, in pixels.",
    ),
]
Directions = Annotated[
    int,
    Number(
        "Directions",
        1,
        180,
        whole=True,
        slider=(1, 36),
        doc="The number of line directions, evenly spaced over 180°.",
    ),
]


@operation("Smoothing", family="filters", aliases=("grey-smoothing", "open-close", "denoise"))
def morphological_smoothing(
    image: Image, element: AnyElement = "square:3", *, border: Border = "default"
) -> Array:
    """Remove small bright details, then small dark ones: an opening and a closing.

    >>> ml.morphological_smoothing(np.uint8([[5, 9, 5, 5, 5, 0, 5, 5]]), "111").tolist()
    [[5, 5, 5, 5, 5, 5, 5, 5]]

    :returns: The smoothed picture.
    :see: alternating_filter
    """
    return closing(opening(image, element, border=border), element, border=border)


@operation("Alternating sequential filter", family="filters", aliases=("asf", "denoise"))
def alternating_filter(
    image: Image,
    radius: Annotated[int, Number("Last radius", 1, 500, whole=True, slider=(1, 20), unit="px")] = 3,
    *,
    shape: Annotated[
        Literal["disk", "square", "diamond", "octagon"],
        Choice("Shape", {"disk": "Disk", "square": "Square", "diamond": "Diamond", "octagon": "Octagon"}),
    ] = "disk",
    first: Annotated[
        Literal["opening", "closing"], Choice("First", {"opening": "Opening", "closing": "Closing"})
    ] = "opening",
) -> Array:
    """Open and close with larger and larger structuring elements, to remove fine noise before it merges.

    >>> noisy = ml.grid("111011101/111011100/111011100")
    >>> print(ml.grid_text(ml.alternating_filter(noisy, 1, shape="square")))
    111111100
    111111100
    111111100

    :param radius: The radius of the last structuring element. The radii 1, 2, … are applied in order.
    :param shape: The shape of the structuring elements.
    :param first: The operation that is applied first at each radius.
    :returns: The smoothed picture.
    :see: morphological_smoothing
    """
    return last(after for _, _, after in alternating_passes(image, radius, shape, first))


def alternating_passes(
    image: Array, radius: int, shape: str, first: str
) -> Iterator[tuple[bool, str, Array]]:
    """For each pass: whether it opens, its element, and its picture."""
    for reach in range(1, radius + 1):
        element = f"{shape}:{2 * reach + 1 if shape == 'square' else reach}"
        for apply in (opening, closing) if first == "opening" else (closing, opening):
            image = apply(image, element)
            yield apply is opening, element, image


@operation("Toggle contrast", family="filters", aliases=("sharpen", "kramer-bruckner"))
def toggle_contrast(image: Image, element: AnyElement = "square:3") -> Array:
    """Sharpen edges: each pixel becomes its dilation or its erosion, whichever is nearer.

    If both are equally near, the pixel keeps its value.

    >>> ml.toggle_contrast(np.uint8([[0, 2, 5, 8, 9]]), "111").tolist()
    [[0, 0, 5, 9, 9]]

    :returns: The sharpened picture.
    :see: sharpen
    """
    high, low = dilation(image, element), erosion(image, element)
    toggled = np.empty_like(high)
    for rows in strips(*image.shape[:2]):
        difference = second_difference(image[rows], high[rows], low[rows])
        toggled[rows] = np.where(difference < 0, high[rows], np.where(difference > 0, low[rows], image[rows]))
    return toggled


@operation("Morphological Laplacian", family="filters", aliases=("laplace", "edges"))
def morphological_laplacian(
    image: Image, element: AnyElement = "square:3", *, border: Border = "default"
) -> Array:
    """Show edges as a change of sign: positive on their dark side, negative on their bright side.

        (f ⊕ B) + (f ⊖ B) − 2f.

    >>> ml.morphological_laplacian(np.uint8([[1, 1, 5, 5]]), "111").tolist()
    [[0.0, 4.0, -4.0, 0.0]]

    :returns: The signed Laplacian, as float64.
    :see: morphological_gradient
    """
    high, low = dilation(image, element, border=border), erosion(image, element, border=border)
    laplacian = np.empty(image.shape, dtype=np.float64)
    for rows in strips(*image.shape[:2]):
        laplacian[rows] = second_difference(image[rows], high[rows], low[rows])
    return laplacian


def second_difference(image: Array, high: Array, low: Array) -> Array:
    """high + low − 2 · image; exactly 0 where it is within the rounding of a float picture."""
    if is_wide(high):
        return exact_sum((1, high), (1, low), (-2, image))
    with np.errstate(invalid="ignore"):  # ∞ − ∞, where the element left the frame altogether
        difference: Array = np.add(high, low, dtype=np.float64)
        difference -= np.multiply(image, 2, dtype=np.float64)
    if image.dtype.kind == "f":
        difference[
            np.abs(difference)
            < rounding_of(image.dtype) * np.add(np.abs(high), np.abs(low), dtype=np.float64)
        ] = 0
    return difference


@operation("Directional opening", family="filters", aliases=("lines", "vessels", "fibres", "scratches"))
def directional_opening(image: Image, length: LineLength = 15, directions: Directions = 12) -> Array:
    """Keep bright lines, however thin, and remove bright spots: the maximum of openings by lines.

    >>> print(ml.grid_text(ml.directional_opening(ml.grid("10011/01000/00100"), 3, 4)))
    10000
    01000
    00100

    :returns: The picture without the bright details that no line fits inside.
    :see: directional_closing
    """
    return reduce(np.maximum, (opening(image, line) for line in rotated_lines(length, directions)))


@operation("Directional closing", family="filters", aliases=("lines", "vessels", "cracks"))
def directional_closing(image: Image, length: LineLength = 15, directions: Directions = 12) -> Array:
    """Keep dark lines, however thin, and fill dark spots: the minimum of closings by lines.

    >>> ml.directional_closing(np.uint8([[9, 9, 9], [9, 0, 9], [9, 9, 9]]), 3, 4)[1].tolist()
    [9, 9, 9]

    :returns: The picture without the dark details that no line fits inside.
    :see: directional_opening
    """
    return reduce(np.minimum, (closing(image, line) for line in rotated_lines(length, directions)))


def rotated_lines(length: int, directions: int) -> list[str]:
    return [f"line:{length}:{180 * turn / directions:f}" for turn in range(directions)]


ChannelOperation = Literal[
    "none",
    "erosion",
    "dilation",
    "opening",
    "closing",
    "morphological_gradient",
    "white_tophat",
    "black_tophat",
]
_PER_CHANNEL: dict[str, tuple[str, Callable[[Array, ElementLike], Array]]] = {
    "none": ("Unchanged", lambda channel, _: channel),
    "erosion": ("Erosion", erosion),
    "dilation": ("Dilation", dilation),
    "opening": ("Opening", opening),
    "closing": ("Closing", closing),
    "morphological_gradient": ("Morphological gradient", morphological_gradient),
    "white_tophat": ("White top-hat", white_tophat),
    "black_tophat": ("Black top-hat", black_tophat),
}
_LABELS = {name: label for name, (label, _) in _PER_CHANNEL.items()}


@operation(
    "Colour morphology",
    family="filters",
    aliases=("color", "per channel", "rgb"),
    unused=(
        Unused("red_element", red="none"),
        Unused("green_element", green="none"),
        Unused("blue_element", blue="none"),
        Unused("element", red_element=GIVEN, green_element=GIVEN, blue_element=GIVEN),
    ),
)
def colour_morphology(
    image: Colour,
    *,
    red: Annotated[ChannelOperation, Choice("Red", _LABELS)] = "closing",
    green: Annotated[ChannelOperation, Choice("Green", _LABELS)] = "opening",
    blue: Annotated[ChannelOperation, Choice("Blue", _LABELS)] = "closing",
    element: AnyElement = "disk:4",
    red_element: Annotated[
        ElementLike | None, ElementType("Structuring element for red", advanced=True)
    ] = None,
    green_element: Annotated[
        ElementLike | None, ElementType("Structuring element for green", advanced=True)
    ] = None,
    blue_element: Annotated[
        ElementLike | None, ElementType("Structuring element for blue", advanced=True)
    ] = None,
) -> Array:
    """Apply a separate operation, and optionally a separate structuring element, to each colour channel.

    The result can have colours that are not in the input.

    >>> pixels = np.uint8([[[9, 9, 9], [0, 0, 0]]])
    >>> ml.colour_morphology(pixels, red="dilation", green="erosion", blue="none").tolist()
    [[[9, 0, 9], [9, 0, 0]]]

    :param red: The operation for the red channel.
    :param green: The operation for the green channel.
    :param blue: The operation for the blue channel.
    :param red_element: The structuring element for the red channel. If None, `element` is used.
    :param green_element: The structuring element for the green channel. If None, `element` is used.
    :param blue_element: The structuring element for the blue channel. If None, `element` is used.
    :returns: The colour picture made of the three results.
    """
    plans = ((red, red_element), (green, green_element), (blue, blue_element))
    return np.dstack(
        [
            _PER_CHANNEL[name][1](image[..., k], element if own is None else own)
            for k, (name, own) in enumerate(plans)
        ]
    )
