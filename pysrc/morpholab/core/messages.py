"""What the package says to its user: errors, notes and progress.

A message keeps its English template and its values apart, so that the page can look the template up in
another language.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from difflib import get_close_matches
from typing import Any, Self


class Message(str):
    """English text that remembers its template.

    >>> Message("{count} objects", count=3)
    '3 objects'
    """

    template: str
    values: dict[str, object]

    def __new__(cls, template: str, /, **values: object) -> Self:
        message = super().__new__(cls, template.format(**values))
        message.template, message.values = template, values
        return message

    def __getnewargs_ex__(self) -> tuple[tuple[str], dict[str, object]]:
        return (self.template,), self.values

    def to_json(self) -> dict[str, Any]:
        values = {k: v.to_json() if isinstance(v, Message) else str(v) for k, v in self.values.items()}
        return {"template": self.template, "values": values}

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        values = {k: v if isinstance(v, str) else cls.from_json(v) for k, v in data["values"].items()}
        # It comes from a worker that runs anyone's code, so its template must not reach into the values.
        is_plain = set(re.findall(r"\{([^{}]*)\}", data["template"])) <= set(filter(str.isidentifier, values))
        return cls(data["template"], **values) if is_plain else cls("{text}", text=data["template"])


class MorpholabError(Exception):
    """A user's mistake. The text names the cause and the remedy; the attributes say where it is."""

    step: int | None = None
    """The step's number in its recipe, from 1."""
    operation: str | None = None
    parameter: str | None = None

    def __init__(self, template: str, /, **values: object) -> None:
        self.message = template if isinstance(template, Message) else Message(template, **values)
        super().__init__(self.message)

    def __reduce__(self) -> tuple[Any, ...]:
        """Pickle without calling `__init__`, which would format the finished message again."""
        return Exception.__new__, (type(self), *self.args), vars(self)

    def __str__(self) -> str:
        step = f"step {self.step}" if self.step else None
        place = ", ".join(name for name in (step, self.operation, self.parameter) if name)
        return f"{place}: {self.message}" if place else str(self.message)


def out_of_memory() -> MorpholabError:
    return MorpholabError("There is not enough memory for this. Use a smaller picture.")


def quoted(value: object) -> str:
    """A user's value, shortened to fit in a message."""
    text = str(value)
    return f"“{text if len(text) <= 40 else text[:39] + '…'}”"


def suggestion(wrong: object, known: Iterable[str]) -> Message:
    """The remedy for a misspelt name."""
    names = list(known)
    if close := get_close_matches(str(wrong)[:100], names, n=1):
        return Message("Did you mean {name}?", name=quoted(close[0]))
    if not names:
        return Message("Leave it out.")
    return Message("Use one of: {names}.", names=", ".join(names[:12]) + (", …" if names[12:] else ""))


_notes: ContextVar[list[Message] | None] = ContextVar("notes", default=None)


def note(template: str, /, **values: object) -> None:
    """Add a note for the current collector, if there is one: a recipe's run, the command line or the page."""
    if (notes := _notes.get()) is not None:
        notes.append(Message(template, **values))


def note_once(template: str, /, **values: object) -> None:
    """Add a note, unless the same note was already added."""
    if Message(template, **values) not in (_notes.get() or ()):
        note(template, **values)


@contextmanager
def collect_notes() -> Iterator[list[Message]]:
    """Collect the notes that functions leave inside a `with` block.

    A note reports something that is not an error, such as a conversion or a
    computed threshold. Outside such a block, notes are not shown.

    Yields
    ------
    list of str
        The notes so far, in order.

    Examples
    --------
    >>> import morpholab as ml
    >>> with ml.collect_notes() as notes:
    ...     labels = ml.label(ml.grid("101"))
    >>> notes
    ['Objects: 2.']
    """
    notes: list[Message] = []
    token = _notes.set(notes)
    try:
        yield notes
    finally:
        _notes.reset(token)


_listener: ContextVar[Callable[[Message], object] | None] = ContextVar("progress", default=None)


def progress(template: str, /, **values: object) -> None:
    """Say how far a slow operation has come, if anyone is listening."""
    if (listener := _listener.get()) is not None:
        listener(Message(template, **values))


@contextmanager
def watch_progress(listener: Callable[[Message], object]) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)
