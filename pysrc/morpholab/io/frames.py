"""An opened file: how many pictures it holds, and the way to each."""

from collections.abc import Callable
from dataclasses import dataclass

from morpholab.core.images import Array
from morpholab.core.messages import MorpholabError

MAX_FRAMES = 100_000


@dataclass(frozen=True)
class Frames:
    count: int
    decode: Callable[[int], Array]
    """Takes a frame's number. Numbers never go down, since an animation's frame builds on the one before."""


def check_frame_count(count: int) -> None:
    if count > MAX_FRAMES:
        raise MorpholabError(
            "The file is past the limit of {limit} frames. Split it into shorter ones.", limit=MAX_FRAMES
        )


def expect(condition: object, what: str) -> None:
    """Stop at a damaged file. `what` is for whoever reads the traceback."""
    if not condition:
        raise ValueError(f"expected {what}")
