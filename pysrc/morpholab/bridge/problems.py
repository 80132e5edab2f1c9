"""A user's mistake, in the form that the page shows."""

from typing import TypedDict

from morpholab.core.messages import Message, MorpholabError
from morpholab.recipes.run import MissingInputError

_SECOND_PICTURE = "b"
"""Its name in a recipe, which the page never shows."""


class Problem(TypedDict):
    """A user's mistake, and where it is."""

    message: Message
    text: str
    """The place and the message in English, as the Python package reports them."""
    step: int | None
    """Counted from 1."""
    operation: str | None
    parameter: str | None
    mediaType: str | None
    """Set if Python cannot read a file that the browser may be able to decode."""


def problem_of(error: MorpholabError) -> Problem:
    message = error.message
    if isinstance(error, MissingInputError) and error.name == _SECOND_PICTURE:
        message = Message(
            "The second picture is missing. Open one under “Second picture”, or choose another input."
        )
    return {
        "message": message,
        "text": str(error),
        "step": error.step,
        "operation": error.operation,
        "parameter": error.parameter,
        "mediaType": getattr(error, "media_type", None),
    }
