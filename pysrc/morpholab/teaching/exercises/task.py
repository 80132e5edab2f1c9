"""The parts of an exercise, and the random generator that makes its tasks."""

import random
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, TypedDict, TypeVar

import numpy as np

from morpholab.core.element import Element
from morpholab.core.images import Array
from morpholab.core.messages import Message

T = TypeVar("T")
Form = Literal["paint", "numbers", "text", "choice", "steps", "code"]


class SeededRandom:
    """Random pictures and choices that never change for a given name and seed.

    It uses only `random()`, because Python does not promise to keep the sequences of the other methods.
    """

    def __init__(self, name: str, seed: int) -> None:
        self._random = random.Random(f"{name}:{seed}").random

    def integer(self, limit: int) -> int:
        return int(self._random() * limit)

    def choice(self, items: Sequence[T]) -> T:
        return items[self.integer(len(items))]

    def matrix(self, rows: int, columns: int, limit: int = 10) -> Array:
        return np.array([[self.integer(limit) for _ in range(columns)] for _ in range(rows)], dtype=np.uint8)

    def noise(self, rows: int, columns: int, percent: int) -> Array:
        return self.matrix(rows, columns, 100) < percent

    def rectangles(self, rows: int, columns: int, count: int = 3) -> Array:
        image = np.zeros((rows, columns), dtype=np.bool_)
        for _ in range(count):
            height, width = 2 + self.integer(3), 2 + self.integer(3)
            top, left = self.integer(rows - height + 1), self.integer(columns - width + 1)
            image[top : top + height, left : left + width] = True
        return image

    def asymmetric_element(self) -> Element:
        """A small structuring element that differs from its reflection."""
        text = self.choice(("11/10", "11/01", "10/11", "01/11", "110/011", "111/010", "10/11/10", "11/10/10"))
        members = np.array([[cell == "1" for cell in row] for row in text.split("/")])
        row, column = self.choice(np.argwhere(members).tolist())
        return Element(members, (row, column))


class Panel(NamedTuple):
    title: Message
    values: Array | Element


class Mistake(NamedTuple):
    name: str
    message: Message
    answers: Sequence[Any]
    """The answers that this mistake can lead to."""


@dataclass(frozen=True)
class Verdict:
    is_right: bool
    message: Message
    mistake: str | None = None
    wrong: Array | None = None
    """The cells of the answer that are wrong."""
    panels: Sequence[Panel] = ()
    call: "OperationCall | None" = None
    """The call whose result is explained at the first wrong cell."""


class OperationCall(NamedTuple):
    op: str
    image: Array
    params: Mapping[str, Any] = {}
    others: Mapping[str, Array] = {}


class FormDetails(TypedDict, total=False):
    """What an answer form needs, such as its choices."""

    origin: tuple[int, int]
    operations: list[str]
    elements: list[str]
    most: int
    """The largest number of steps allowed."""
    start: str
    """The code that the student starts from."""
    name: str
    """The name of the function to write."""
    cases: list[list[list[list[bool | float]]]]
    """The function's arguments for each test case. Each argument is a matrix."""


@dataclass(frozen=True)
class Task:
    prompt: Message
    panels: Sequence[Panel]
    form: Form
    solution: Any
    mistakes: Sequence[Mistake] = ()
    call: OperationCall | None = None
    judge: Callable[[Any], Verdict] | None = None
    """Judges the answer of a task that has more than one correct answer."""
    details: FormDetails = field(default_factory=FormDetails)

    def mistake_in(self, answer: Any) -> Mistake | None:
        if isinstance(answer, np.ndarray) and not answer.any():
            return None  # an empty answer does not show which mistake was made
        return next((one for one in self.mistakes if any(same(answer, made) for made in one.answers)), None)


class Exercise(NamedTuple):
    title: Message
    group: Message
    generate: Callable[[SeededRandom], Task | None]
    """Returns None if the random task is unusable; it is then called again."""


EXERCISES: dict[str, Exercise] = {}

PICTURE, ELEMENT, RESULT = Message("Picture"), Message("Structuring element"), Message("Result")
RIGHT = Verdict(True, Message("Correct."))


def exercise(
    id: str, title: Message, group: Message
) -> Callable[[Callable[[SeededRandom], Task | None]], Any]:
    return lambda generate: EXERCISES.setdefault(id, Exercise(title, group, generate))


def same(first: Any, second: Any) -> bool:
    return bool(np.array_equal(first, second))


def is_trivial(answer: Array, inputs: Iterable[Array]) -> bool:
    return bool(answer.min() == answer.max()) or any(same(answer, one) for one in inputs)
