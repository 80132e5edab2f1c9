"""Telling labels from grey levels, in integers whose type does not say which they are."""

import numpy as np

from morpholab.core.graphs import least_connected
from morpholab.core.images import KIND_NAMES, Array, MissingStepError
from morpholab.core.messages import Message

_BAND = 64
"""The rows that are looked at first, to turn a photograph down before its pieces are all counted."""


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
    if not 2 <= (count := int(image.max())) < image.size or _has_more_pieces_than(image, count):
        return False
    areas = np.bincount(image[image != 0].astype(np.intp))[1:]
    if not areas.all() or 2 * np.count_nonzero(areas > 1) <= count:
        return False
    return _pieces(image != 0) > 1


def is_one_piece_each(image: Array) -> bool:
    """Whether the pixels of each value but 0 are connected."""
    if image.size == 0 or image.min() < 0 or image.max() > 2**20:
        return False
    return not _has_more_pieces_than(image, int(np.count_nonzero(np.bincount(image.ravel())[1:])))


def _has_more_pieces_than(image: Array, count: int) -> bool:
    # Only the pieces in a band's first and last rows can be joined outside it.
    band = image[len(image) // 2 :][:_BAND]
    return _pieces(band) - 2 * image.shape[1] > count or _pieces(image) > count


def _pieces(image: Array) -> int:
    """The number of 8-connected patches of one value other than 0."""
    is_start = image != 0
    is_start[:, 1:] &= image[:, 1:] != image[:, :-1]
    runs, links = np.cumsum(is_start, dtype=np.int32).reshape(image.shape) - 1, []
    for upper, lower in (
        (np.s_[:-1], np.s_[1:]),
        (np.s_[:-1, 1:], np.s_[1:, :-1]),
        (np.s_[:-1, :-1], np.s_[1:, 1:]),
    ):
        meets = (image[upper] == image[lower]) & (is_start[upper] | is_start[lower])
        links.append((runs[upper][meets], runs[lower][meets]))
    roots = least_connected(int(runs[-1, -1]) + 1, *np.concatenate(links, axis=1))
    return int(np.count_nonzero(roots == np.arange(len(roots))))
