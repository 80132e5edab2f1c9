"""An opened file: the number of its frames, and a function that decodes one."""

from collections.abc import Callable
from dataclasses import dataclass

from morpholab.core.images import Array
from morpholab.core.messages import MorpholabError

MAX_FRAMES = 100_000


@dataclass(frozen=True)
class Frames:
    count: int
    decode: Callable[[int], Array]
    """Takes a frame's number. Call it in increasing order: an animation's frame needs the one before."""


def check_frame_count(count: int) -> None:
    if count > MAX_FRAMES:
        raise MorpholabError(
            "The file has more than {limit} frames, which is the limit. Split it into shorter files.",
            limit=MAX_FRAMES,
        )


def expect(condition: object, what: str) -> None:
    """Raise an error if the file is damaged. `what` appears only in the traceback."""
    if not condition:
        raise ValueError(f"expected {what}")
