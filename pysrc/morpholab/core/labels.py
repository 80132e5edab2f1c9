"""Telling labels from grey levels, in integers whose type does not say which they are."""

import numpy as np

from morpholab.core.images import KIND_NAMES, Array, MissingStepError
from morpholab.core.messages import Message

_EIGHT = np.ones((3, 3), np.bool_)
_MOST_BOX_AREA = 16
"""The limit on the bounding boxes' total area, in pictures. A photograph's grey levels far exceed it."""


class MaybeLabelsError(MissingStepError):
    """A grey picture was given where objects are needed. Its values may be labels."""

    remedy = "threshold"
    otherwise = Message("If its values are the numbers of objects, add an as_labels step instead.")

    def __init__(self, image: Array) -> None:
        self.may_be_labels = may_be_labels(image)
        super().__init__(
            "This needs a {wanted} picture, but got a {found} one. {advice}",
            wanted=KIND_NAMES["binary"],
            found=KIND_NAMES["grey"],
            advice=Message(
                "{first} {second}",
                first=Message("Add a {operation} step before it.", operation=self.remedy),
                second=self.otherwise,
            ),
        )


def may_be_labels(image: Array) -> bool:
    """Whether it is flat patches of several whole numbers on a background of 0, unlike a photograph."""
    if image.dtype.kind == "f" or image.min() != 0:
        return False
    inside, is_flat = image != 0, image[:, 1:] == image[:, :-1]
    count = np.count_nonzero(inside)
    is_patchy = count <= 0.95 * image.size and 3 * np.count_nonzero(is_flat & inside[:, 1:]) >= count
    return bool(is_patchy and np.count_nonzero(image == image.max()) < count)


def is_plainly_labels(image: Array) -> bool:
    """Whether integers look like the result of a labelling, and are unlikely to be grey levels.

    They run from 0 to n without a gap. Each of 1 to n is one connected piece, and most are more than a pixel.
    The background separates some of them from the others, unlike the levels of a ramp or a hill.

    >>> is_plainly_labels(np.uint8([[1, 1, 2, 2, 0, 3]])), is_plainly_labels(np.uint8([[0, 1, 1, 2, 2, 3]]))
    (True, False)
    """
    if image.ndim != 2 or image.dtype.kind not in "ui" or image.min() != 0:
        return False
    if not 2 <= int(image.max()) < image.size:
        return False
    from scipy import ndimage

    boxes = ndimage.find_objects(image)
    if None in boxes or 2 * sum(image[box].size > 1 for box in boxes) <= len(boxes):
        return False
    return _are_connected(image, boxes) and ndimage.label(image, _EIGHT)[1] > 1


def is_one_piece_each(image: Array) -> bool:
    """Whether the pixels of each value but 0 are connected."""
    from scipy import ndimage

    if image.size == 0 or image.min() < 0 or image.max() > 2**20:
        return False
    return _are_connected(image, ndimage.find_objects(image))


def _are_connected(image: Array, boxes: list[tuple[slice, slice] | None]) -> bool:
    from scipy import ndimage

    parts = {number: image[box] for number, box in enumerate(boxes, start=1) if box}
    return sum(part.size for part in parts.values()) <= _MOST_BOX_AREA * image.size and all(
        ndimage.label(part == number, _EIGHT)[1] == 1 for number, part in parts.items()
    )
