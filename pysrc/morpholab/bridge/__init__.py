"""The only entry that the page's worker calls. web/src/engine/protocol.ts is generated from its types.

A request has a name, arguments as JSON, and any files as bytes. The reply is JSON, with its arrays beside it
as flat buffers.
"""

import json
import time
from collections.abc import Callable, Hashable, Sequence
from dataclasses import fields, is_dataclass
from typing import Any, NotRequired, TypeAlias, TypedDict

import numpy as np

from morpholab.bridge import code, files, viewing  # noqa: F401
from morpholab.bridge.problems import Problem, problem_of
from morpholab.bridge.requests import REQUESTS, MissingLibraryError, MissingPictureError
from morpholab.bridge.types import AnyJson
from morpholab.core.images import Array
from morpholab.core.messages import Message, MorpholabError, out_of_memory, watch_progress
from morpholab.recipes.code import using_code_runner

_REPORT_SECONDS = 0.15

_Buffers = dict[Hashable, Array]


class ResultReply(TypedDict):
    result: AnyJson
    """The reply that the request declares."""


class ErrorReply(TypedDict):
    error: Problem
    spent: NotRequired[bool]
    """True if the worker ran out of memory and must be replaced."""


class PictureNeeded(TypedDict):
    missing: str
    """The id of a picture to open before asking again."""


class LibraryNeeded(TypedDict):
    library: str
    """The name of a library to install before asking again."""


class CodeRunNeeded(TypedDict):
    code: code.CodeRun


Reply: TypeAlias = ResultReply | ErrorReply | PictureNeeded | LibraryNeeded | CodeRunNeeded


def all_requests() -> dict[str, Callable[..., object]]:
    """Import the remaining requests. The first result does not have to wait for them."""
    from morpholab.bridge import batch, checks, course, homework, pixels, player, saving  # noqa: F401

    return REQUESTS


def call(
    name: str, arguments: str, contents: Sequence[bytes] = (), report: Callable[[str], object] = str
) -> tuple[str, list[Array]]:
    """`report` is given a slow operation's progress, as a message in JSON."""
    function = REQUESTS.get(name) or all_requests()[name]
    reply: Reply
    try:
        with watch_progress(_throttled(report)), using_code_runner(code.run_in_sandbox):
            reply = {"result": function(*contents, **json.loads(arguments))}
    except MissingLibraryError as missing:
        reply = {"library": missing.name}
    except code.MissingRunError as missing:
        reply = {"code": missing.run}
    except MissingPictureError as missing:
        reply = {"missing": missing.id}
    except MorpholabError as error:
        reply = {"error": problem_of(error)}
    except MemoryError:
        reply = {"error": problem_of(out_of_memory()), "spent": True}
    buffers: _Buffers = {}
    text = json.dumps(_to_json(reply, buffers), allow_nan=False)
    return text, [np.ascontiguousarray(array).reshape(-1).view(np.uint8) for array in buffers.values()]


def _throttled(report: Callable[[str], object]) -> Callable[[Message], None]:
    due = time.monotonic() + _REPORT_SECONDS

    def listen(message: Message) -> None:
        nonlocal due
        if time.monotonic() >= due:
            report(json.dumps(message.to_json()))
            due = time.monotonic() + _REPORT_SECONDS

    return listen


def _to_json(value: Any, buffers: _Buffers) -> Any:
    """`value` as JSON, with each array or file moved to `buffers`. A repeated array is stored once."""
    match value:
        case bytes():
            return _to_json(np.frombuffer(value, dtype=np.uint8), buffers)
        case np.ndarray():
            # By its memory, since a binary picture and its drawing are two views of the same bytes.
            memory = value.__array_interface__["data"][0], value.shape, value.strides, value.itemsize
            buffers[memory] = value
            return {"$buffer": list(buffers).index(memory), "dtype": value.dtype.name}
        case Message():
            return value.to_json()
        case dict():
            return {key: _to_json(item, buffers) for key, item in value.items()}
        case list() | tuple():
            return [_to_json(item, buffers) for item in value]
        case float() if not np.isfinite(value):
            return None
    if is_dataclass(value):
        return {field.name: _to_json(getattr(value, field.name), buffers) for field in fields(value)}
    return value
