"""One way to get one operation wrong, and the tools that all families of mistakes share."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from morpholab.core.images import Array
from morpholab.core.messages import Message
from morpholab.core.registry import OPERATIONS
from morpholab.teaching.exercises.task import OperationCall

BORDER = Message(
    "Only pixels near the border are wrong. Check what the question says about pixels outside the picture."
)
SMALLER = Message(
    "You left out the pixels near the border. The result has the same size as the picture. Check what the "
    "question says about pixels outside the picture."
)
LARGER = Message("You added pixels outside the picture. The result has the same size as the picture.")
IN_PLACE = Message(
    "You used new values to compute later pixels. Always read from the original picture, and write to a "
    "new one."
)
HALFWAY = Message("That is only the first half. The second pass is missing.")
CORNERS = Message("Check whether the corner cells belong to the structuring element.")


def run(call: OperationCall, **changes: Any) -> Any:
    operation = OPERATIONS[call.op]
    return operation.apply(*operation.bind([call.image], {**call.others, **call.params, **changes}))


@dataclass(frozen=True, eq=False)
class Way:
    """The student uses the parameters in `changes`, and then calculates as `compute` does."""

    name: str
    form: Hashable
    """Tells the ways of one mistake apart. A student who repeats a mistake repeats its form too."""
    message: Message
    changes: Mapping[str, Any] = field(default_factory=dict)
    compute: Callable[[OperationCall], Any] = run
    is_rare: bool = False
    """A rare mistake needs more evidence before it is named."""
    is_slow: bool = False
    """Whether it visits the pixels one by one."""

    def changed(self, call: OperationCall) -> OperationCall:
        return call._replace(params={**call.params, **self.changes})

    def answer(self, call: OperationCall) -> Any:
        return self.compute(self.changed(call))


def setting(call: OperationCall, name: str) -> Any:
    """A parameter's value, or its default. None if the operation has no such parameter."""
    parameter = OPERATIONS[call.op].params.get(name)
    return None if parameter is None else call.params.get(name, parameter.default)


def other_options(call: OperationCall, name: str) -> list[Any]:
    """The choices for a parameter, without the right one."""
    parameter = OPERATIONS[call.op].params.get(name)
    options = getattr(parameter.type, "options", ()) if parameter else ()
    return [option for option in options if option != setting(call, name)]


def run_as(op: str, call: OperationCall) -> Any:
    """Run another operation, with those of the call's parameters that it has too."""
    params = {name: value for name, value in call.params.items() if name in OPERATIONS[op].params}
    return run(call._replace(op=op, params=params))


def overwriting(call: OperationCall) -> Array:
    """The student overwrites the input, so later pixels are computed from new values."""
    result = run(call)
    image: Array = call.image.astype(result.dtype)
    for place in np.ndindex(image.shape):
        if image[place] != result[place] and not np.isnan(result[place]):
            image[place] = result[place]
            result = run(call._replace(image=image))
    return np.where(np.isnan(result), np.nan, image) if result.dtype.kind == "f" else image
