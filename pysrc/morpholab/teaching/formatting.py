"""Format numbers as a student would write them."""

from collections.abc import Iterable

_MAX_LISTED = 49


def number(value: float) -> str:
    """
    >>> number(-2.0), number(1 / 3), number(0.00001234), number(float("nan"))
    ('−2', '0.333', '1.23e−05', '*')
    """
    value = float(value)
    text = f"{value:.3g}" if 1e-9 < abs(value) < 0.1 else f"{round(value, 3) + 0:.10g}"
    return text.replace("-", "−").replace("inf", "∞").replace("nan", "*")


def term(value: float) -> str:
    """A number that follows an operator. A negative one is put in brackets."""
    return f"({number(value)})" if value < 0 else number(value)


def listed(texts: Iterable[str], between: str = ", ") -> str:
    items = list(texts)
    return between.join(items if len(items) <= _MAX_LISTED else [*items[:6], "…", *items[-3:]])


def place(pixel: Iterable[float]) -> str:
    return f"({', '.join(map(number, pixel))})"
