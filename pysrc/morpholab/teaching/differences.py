"""Compare two pictures that should be equal, and find the choices that make them differ."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any, Self, TypeVar

import numpy as np

from morpholab.core.images import Array

T = TypeVar("T")


@dataclass(frozen=True)
class Difference:
    left: Array
    right: Array
    mask: Array
    """True where the two sides disagree."""

    @classmethod
    def between(cls, left: Array, right: Array, source: np.dtype[Any], *, may_be_less: bool = False) -> Self:
        """Compare two pictures that were computed from a picture of dtype `source`.

        Floats may differ by the rounding error of that dtype. With `may_be_less`, test left ≤ right.
        """
        wrong = left > right if may_be_less else left != right
        if "f" in (left.dtype.kind, right.dtype.kind):
            tolerance = 1e-5 if source.kind == "f" and source.itemsize < 8 else 1e-8
            with np.errstate(over="ignore"):
                wrong[wrong] = ~np.isclose(left[wrong], right[wrong], tolerance, tolerance, equal_nan=True)
        return cls(left, right, np.asarray(wrong.any(axis=2)) if wrong.ndim == 3 else wrong)

    @property
    def count(self) -> int:
        return int(np.count_nonzero(self.mask))

    @property
    def nbytes(self) -> int:
        return self.left.nbytes + self.right.nbytes + self.mask.nbytes


def smallest_subset(changes: Sequence[T], is_enough: Callable[[tuple[T, ...]], bool]) -> tuple[T, ...]:
    """The smallest subset of `changes` that `is_enough` accepts, or () if there is none.

    Among subsets of equal size, earlier changes are preferred.
    """
    trials = (chosen for size in range(len(changes)) for chosen in combinations(changes, size + 1))
    return next(filter(is_enough, trials), ())
