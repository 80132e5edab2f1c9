"""Finding and undoing the tilt of a page of text."""

import math
from typing import Annotated, Literal

import numpy as np

from morpholab.core.images import Array
from morpholab.core.messages import MorpholabError, collect_notes, note
from morpholab.core.parameters import Choice, Image, Number
from morpholab.core.registry import operation
from morpholab.kernels.distance import nearest_points
from morpholab.kernels.voting import linear_votes
from morpholab.operations.geometry import rotate
from morpholab.operations.hough import normals
from morpholab.operations.measurement import region_table
from morpholab.operations.tone import threshold, to_grey

Ink = Annotated[
    Literal["rarer", "light", "dark"],
    Choice(
        "The text is",
        {"rarer": "The colour with fewer pixels", "light": "Light", "dark": "Dark"},
        doc="Whether the text is 'light' or 'dark'. 'rarer' takes the one with fewer pixels.",
    ),
]
AngleStep = Annotated[
    float,
    Number(
        "Precision",
        0.01,
        5,
        slider=(0.05, 1),
        unit="°",
        advanced=True,
        doc="The spacing of the angles that are tried, in degrees.",
    ),
]

_MIN_ALIGNMENT = 1.5
"""In text, at least this many more letters share a letter's cell in the best direction than in others."""
_HALFTONE_NEIGHBOURS = 21
"""How many of the nearest objects, itself included, decide whether one lies in a halftone picture."""


@operation("Skew angle", family="hough", aliases=("skew-detection", "tilt", "text lines"))
def skew_angle(image: Image, *, objects: Ink = "rarer", step: AngleStep = 0.1) -> float:
    """Measure the tilt of lines of text in degrees, positive if they descend to the right.

    The midpoints of the letters' bottom edges vote in a Hough transform. The skew is the direction, within
    45° of horizontal, whose votes have the largest sum of squares. Letters are the objects of ½ to 3 times
    the median height. Tiny specks are ignored.

    The dots of a halftone picture do not vote.

    >>> ml.skew_angle(np.tile(ml.grid("10000/10000/10000/00000"), (1, 30)))
    0.0

    :returns: The skew in degrees, from −45 to 45.
    :see: deskew
    """
    boxes = region_table(_ink(image, objects))
    heights, x, y = boxes["bottom"] - boxes["top"] + 1, (boxes["left"] + boxes["right"]) / 2, boxes["bottom"]
    count = int(45 / step + 1e-9)
    skews = np.round(step * np.array(sorted(range(-count, count + 1), key=abs), dtype=np.float64), 9)

    def direction(among: Array) -> float | None:
        """By the size of object whose lines hold most ink: a picture's specks may outnumber the letters."""
        best, most = None, 0.0
        while among.any():
            usual = np.median(heights[among])
            letters = among & (heights >= usual / 2) & (heights <= 3 * usual)
            votes = linear_votes(x[letters], y[letters].astype(np.float64), normals(90 + skews))[0]
            scores = np.array([np.square(row, dtype=np.float64).sum() for row in votes])
            alignment = scores.max() - np.median(scores)
            if alignment >= _MIN_ALIGNMENT * np.count_nonzero(letters) and alignment * usual**2 > most:
                best, most = float(skews[scores.argmax()]), alignment * usual**2
            among = among & (heights > 2 * usual)
        return best

    is_dot = _is_halftone_dot(np.column_stack([boxes["row"], boxes["column"]]))
    if (skew := direction((heights > 2) & ~is_dot)) is not None:
        return skew
    # Chinese and Japanese print stands in a grid too. A halftone screen, though, is usually turned by 45°.
    if is_dot.any() and (skew := direction(heights > 2)) is not None and abs(skew) <= 22.5:
        return skew
    raise MorpholabError(
        "No lines of text were found. Add a threshold step that picks out the letters, or rotate by hand."
    )


def _is_halftone_dot(centres: Array) -> Array:
    """Which objects are the dots of a halftone picture, or lie among them.

    A dot has four neighbours at the same distance. A letter has two, since lines lie further apart.
    """
    if len(centres) <= _HALFTONE_NEIGHBOURS:
        return np.zeros(len(centres), dtype=np.bool_)
    # A tiny shift of each centre breaks the ties, so that every machine finds the same neighbours.
    shifts = np.arange(1, centres.size + 1.0).reshape(-1, 2) ** 2 * math.pi % 1 / 1e4
    distances, neighbours = nearest_points(centres + shifts, _HALFTONE_NEIGHBOURS)
    is_even = distances[:, 4] <= 1.25 * distances[:, 1]
    return np.asarray(is_even[neighbours].mean(axis=1) >= 0.4)


@operation("Deskew", family="hough", aliases=("straighten", "level", "scan"))
def deskew(image: Image, *, objects: Ink = "rarer", step: AngleStep = 0.1) -> Array:
    """Rotate a page so that its lines of text are horizontal.

    The size is kept, and the empty corners are filled with the colour of the paper.

    >>> page = np.tile(ml.grid("10000/10000/10000/00000"), (1, 30))
    >>> bool((ml.deskew(page) == page).all())
    True

    :returns: The rotated picture, of the same size.
    :see: skew_angle
    """
    angle = skew_angle(image, objects=objects, step=step)
    note("Rotated by {angle}° anticlockwise.", angle=f"{angle:g}")
    paper = ~_ink(image, objects)

    def level(channel: Array) -> Array:
        values = np.sort(channel[paper][::16])
        return rotate(channel, angle, expand=False, fill=values[len(values) // 2].item() + 0)

    return level(image) if image.ndim == 2 else np.dstack([level(image[..., k]) for k in range(3)])


def _ink(image: Array, objects: Ink) -> Array:
    with collect_notes():  # the threshold is not the user's own step
        light = image if image.dtype == np.bool_ else threshold(to_grey(image))
    is_dark = objects == "dark" or (objects == "rarer" and np.count_nonzero(light) > light.size / 2)
    return ~light if is_dark else light
