"""The only entry that the page's worker calls. web/src/engine/protocol.ts is the other side.

A request is a method's name, its arguments as JSON, and any files as bytes. The reply is JSON, with its
arrays beside it as flat buffers.
"""

import json
import time
from collections.abc import Callable, Hashable, Sequence
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

from morpholab.bridge import code, files, viewing  # noqa: F401
from morpholab.bridge.requests import METHODS, MissingLibraryError, MissingPictureError
from morpholab.core.images import Array
from morpholab.core.messages import Message, MorpholabError, out_of_memory, watch_progress
from morpholab.recipes.code import using_code_runner
from morpholab.recipes.run import MissingInputError

_REPORT_SECONDS = 0.15
_SECOND = "b"
"""The name of the second picture in a recipe, which the page never shows."""

_Buffers = dict[Hashable, Array]


def call(
    method: str, arguments: str, contents: Sequence[bytes] = (), report: Callable[[str], object] = str
) -> tuple[str, list[Array]]:
    """`report` is given a slow operation's progress, as a message in JSON."""
    if method not in METHODS:  # the first result need not wait for these
        from morpholab.bridge import batch, checks, course, pixels, player, saving  # noqa: F401
    reply: dict[str, object]
    try:
        with watch_progress(_now_and_then(report)), using_code_runner(code.run_elsewhere):
            reply = {"result": METHODS[method](*contents, **json.loads(arguments))}
    except MissingLibraryError as missing:
        reply = {"library": missing.name}
    except code.MissingRunError as missing:
        reply = {"code": vars(missing)}
    except MissingPictureError as missing:
        reply = {"missing": missing.id}
    except MorpholabError as error:
        reply = {"error": error}
    except MemoryError:
        reply = {"error": out_of_memory(), "spent": True}
    buffers: _Buffers = {}
    text = json.dumps(_plain(reply, buffers), allow_nan=False)
    return text, [np.ascontiguousarray(array).reshape(-1).view(np.uint8) for array in buffers.values()]


def _now_and_then(report: Callable[[str], object]) -> Callable[[Message], None]:
    due = time.monotonic() + _REPORT_SECONDS

    def listen(message: Message) -> None:
        nonlocal due
        if time.monotonic() >= due:
            report(json.dumps(message.to_json()))
            due = time.monotonic() + _REPORT_SECONDS

    return listen


def _plain(value: Any, buffers: _Buffers) -> Any:
    """`value` as JSON, with each array or file left in `buffers`, once however often it occurs."""
    match value:
        case bytes():
            return _plain(np.frombuffer(value, dtype=np.uint8), buffers)
        case np.ndarray():
            # By its memory, since a binary picture and its drawing are two views of the same bytes.
            memory = value.__array_interface__["data"][0], value.shape, value.strides, value.itemsize
            buffers[memory] = value
            return {"$buffer": list(buffers).index(memory), "dtype": value.dtype.name}
        case Message():
            return value.to_json()
        case MorpholabError(message=message, step=step, operation=operation, parameter=parameter):
            if isinstance(value, MissingInputError) and value.name == _SECOND:
                message = Message(
                    "The second picture is missing. Open one under “Second picture”, or choose another input."
                )
            place = {"step": step, "operation": operation, "parameter": parameter}
            foreign = {"mediaType": getattr(value, "media_type", None)}
            return {"message": message.to_json(), "text": str(value), **place, **foreign}
        case dict():
            return {key: _plain(item, buffers) for key, item in value.items()}
        case list() | tuple():
            return [_plain(item, buffers) for item in value]
        case float() if not np.isfinite(value):
            return None
    if is_dataclass(value):
        return {field.name: _plain(getattr(value, field.name), buffers) for field in fields(value)}
    return value
