"""What an exercise is made of, and the chance that it is drawn from."""

import random
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, TypeVar

import numpy as np

from morpholab.core.element import Element
from morpholab.core.images import Array
from morpholab.core.messages import Message

T = TypeVar("T")
Form = Literal["paint", "numbers", "text", "choice", "steps", "code"]


class Dice:
    """Uses `random()` alone, the one part of the module whose sequence Python promises to keep."""

    def __init__(self, name: str, seed: int) -> None:
        self._random = random.Random(f"{name}:{seed}").random

    def below(self, limit: int) -> int:
        return int(self._random() * limit)

    def among(self, items: Sequence[T]) -> T:
        return items[self.below(len(items))]

    def numbers(self, rows: int, columns: int, limit: int = 10) -> Array:
        return np.array([[self.below(limit) for _ in range(columns)] for _ in range(rows)], dtype=np.uint8)

    def specks(self, rows: int, columns: int, percent: int) -> Array:
        return self.numbers(rows, columns, 100) < percent

    def blocks(self, rows: int, columns: int, count: int = 3) -> Array:
        image = np.zeros((rows, columns), dtype=np.bool_)
        for _ in range(count):
            height, width = 2 + self.below(3), 2 + self.below(3)
            top, left = self.below(rows - height + 1), self.below(columns - width + 1)
            image[top : top + height, left : left + width] = True
        return image

    def lopsided(self) -> Element:
        """A small element that differs from its reflection."""
        text = self.among(("11/10", "11/01", "10/11", "01/11", "110/011", "111/010", "10/11/10", "11/10/10"))
        members = np.array([[cell == "1" for cell in row] for row in text.split("/")])
        row, column = self.among(np.argwhere(members).tolist())
        return Element(members, (row, column))


class Sheet(NamedTuple):
    title: Message
    values: Array | Element


class Mistake(NamedTuple):
    name: str
    words: Message
    answers: Sequence[Any]
    """What a student who makes it would give."""


@dataclass(frozen=True)
class Verdict:
    is_right: bool
    words: Message
    mistake: str | None = None
    wrong: Array | None = None
    """The cells of the answer that are wrong."""
    sheets: Sequence[Sheet] = ()
    shown: "Step | None" = None
    """The step that explains the first wrong cell."""


class Step(NamedTuple):
    op: str
    image: Array
    params: Mapping[str, Any] = {}
    others: Mapping[str, Array] = {}


@dataclass(frozen=True)
class Task:
    prompt: Message
    sheets: Sequence[Sheet]
    form: Form
    solution: Any
    mistakes: Sequence[Mistake] = ()
    step: Step | None = None
    judge: Callable[[Any], Verdict] | None = None
    """For a task with more than one right answer."""
    details: Mapping[str, Any] = field(default_factory=dict)
    """What the form needs, such as the choices."""

    def mistake_in(self, answer: Any) -> Mistake | None:
        if isinstance(answer, np.ndarray) and not answer.any():
            return None  # a blank says nothing of how it came about
        return next((one for one in self.mistakes if any(same(answer, made) for made in one.answers)), None)


class Kind(NamedTuple):
    title: Message
    group: Message
    draw: Callable[[Dice], Task | None]
    """None for a draw that is of no use."""


KINDS: dict[str, Kind] = {}

PICTURE, ELEMENT, RESULT = Message("Picture"), Message("Element"), Message("Result")
RIGHT = Verdict(True, Message("Right."))


def exercise(id: str, title: Message, group: Message) -> Callable[[Callable[[Dice], Task | None]], Any]:
    return lambda draw: KINDS.setdefault(id, Kind(title, group, draw))


def same(first: Any, second: Any) -> bool:
    return bool(np.array_equal(first, second))


def is_trivial(answer: Array, inputs: Iterable[Array]) -> bool:
    return bool(answer.min() == answer.max()) or any(same(answer, one) for one in inputs)
