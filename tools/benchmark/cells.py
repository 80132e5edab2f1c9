"""How figures are written in the tables."""

from collections.abc import Iterator, Sequence
from statistics import geometric_mean
from typing import TypeAlias

Rows: TypeAlias = Iterator[tuple[str, ...]]


def figure(value: float) -> str:
    """Two or three digits, and no exponent."""
    return f"{value:.{0 if value >= 20 else 1 if value >= 2 else 2}f}"


def mean(ratios: Sequence[float]) -> str:
    return f"**{figure(geometric_mean(ratios))}**"
