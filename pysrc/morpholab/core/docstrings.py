"""The numpydoc text that `help()` and editors show for an operation, made from its declaration.

An operation's own docstring has a summary, more prose, examples, and then one line for each of these fields:

    :param size: What a parameter means, unless its type is shared and says so in `doc`.
    :returns: What the result is.
    :see: related, operations
"""

import inspect
import re
from collections.abc import Iterator
from functools import cache

from morpholab.core.registry import OPERATIONS, Operation, Parameter

_FIELD = re.compile(r"^:(param \w+|returns|see): (.*(?:\n +.*)*)", re.MULTILINE)
_LINE = re.compile(r"\S.{0,69}(?= |$)|\S+")


def numpydoc(operation: Operation) -> str:
    source = inspect.getdoc(operation.function) or ""
    fields = {name: " ".join(text.split()) for name, text in _FIELD.findall(source)}
    prose, prompt, examples = _FIELD.sub("", source).partition(">>>")
    parameters = {**operation.inputs, **operation.params}
    related = fields["see"].split(", ") if "see" in fields else []
    imports = ">>> import morpholab as ml\n" + (">>> import numpy as np\n" if "np." in examples else "")
    sections = {
        "Parameters": [line for one in parameters.values() for line in _parameter(one, fields)],
        "Returns": _entry(_result_type(operation), fields.get("returns", "")),
        "See Also": [line for name in related for line in _entry(f"{name} :", OPERATIONS[name].summary)],
        "Examples": [(imports + prompt + examples).rstrip()],
    }
    return prose + "\n\n".join(
        "\n".join([title, "-" * len(title), *lines]) for title, lines in sections.items() if lines
    )


def _entry(heading: str, text: str) -> list[str]:
    # Not by textwrap, which would double the time that this module adds to `import morpholab`.
    return [heading, *(f"    {line}" for line in _LINE.findall(text))]


def _parameter(parameter: Parameter, fields: dict[str, str]) -> Iterator[str]:
    heading = f"{parameter.name} : {parameter.type.accepts()}"
    if parameter.default is None:
        heading += ", optional"
    elif not parameter.required:
        heading += f", default {parameter.default!r}"
    text = fields.get(f"param {parameter.name}", parameter.type.doc)
    if parameter.type.when:
        text += " It applies only with {}={!r}.".format(*parameter.type.when)
    yield from _entry(heading, text)


def _result_type(operation: Operation) -> str:
    hint = operation.function.__annotations__["return"]
    if not operation.measures:
        return "ndarray"
    return hint.__name__ if isinstance(hint, type) else "Curves or ndarray"


@cache
def add_docstrings() -> None:
    """Give each public operation its numpydoc text, and a signature without hints."""
    for operation in OPERATIONS.values():
        public = operation.function.__globals__[operation.id]
        public.__doc__ = numpydoc(operation)
        # The hints would make `help()` print thousands of characters. They stay in `__annotations__`.
        parameters = inspect.signature(operation.function).parameters.values()
        public.__signature__ = inspect.Signature([one.replace(annotation=one.empty) for one in parameters])
