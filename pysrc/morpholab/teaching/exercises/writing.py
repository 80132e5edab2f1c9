"""Exercises that ask the student to write a function.

The student's code runs in a separate worker, on the task's test cases. Only its results are marked.
"""

from functools import partial
from typing import Any

import numpy as np

from morpholab.core.element import Element
from morpholab.core.images import Array
from morpholab.core.messages import Message
from morpholab.core.registry import OPERATIONS
from morpholab.recipes.code import user_code
from morpholab.teaching.exercises import mistakes
from morpholab.teaching.exercises.mistakes import run
from morpholab.teaching.exercises.task import (
    ELEMENT,
    PICTURE,
    RIGHT,
    FormDetails,
    Mistake,
    OperationCall,
    Panel,
    SeededRandom,
    Task,
    Verdict,
    exercise,
    same,
)

_SIZES = ((1, 1), (1, 2), (2, 1), (1, 3), (2, 2), (2, 3), (3, 3), (3, 4), (4, 5), (5, 6))
_LOOP = """def {name}({arguments}):
    rows, columns = image.shape
    result = np.zeros(image.shape, {dtype})
    for r in range(rows):
        for c in range(columns):
            {body}
    return result
"""
_NEAR = "near = np.pad(image, 1{padding})[r : r + 3, c : c + 3]\n            result[r, c] = "
_SOLUTIONS = {
    "erosion": _NEAR.format(padding="") + "near[element].all()",
    "dilation": _NEAR.format(padding="") + "near[element[::-1, ::-1]].any()",
    "convolution": _NEAR.format(padding="") + "(near * mask[::-1, ::-1]).sum()",
    "median": _NEAR.format(padding=', "edge"') + "sorted(near.ravel())[4]",
}
_OF_MORPHOLOGY = Message(
    "Write this operation with your own loops. The picture and the 3 × 3 structuring element are arrays of "
    "True and False. The origin is the middle cell. Pixels outside the picture are background."
)
_PROMPTS = {
    "erosion": _OF_MORPHOLOGY,
    "dilation": _OF_MORPHOLOGY,
    "convolution": Message(
        "Write a convolution with your own loops. The mask is 3 × 3. Pixels outside the picture are 0."
    ),
    "median": Message(
        "Write the 3 × 3 median with your own loops. Outside the picture, repeat the nearest pixel."
    ),
}


def _case(op: str, rng: SeededRandom, size: tuple[int, int]) -> OperationCall:
    if op == "median":
        return OperationCall(op, rng.matrix(*size))
    if op == "convolution":
        return OperationCall(
            op, rng.matrix(*size), {"mask": rng.matrix(3, 3, 5).astype(np.int32) - 2, "border": "zero"}
        )
    cells = rng.noise(3, 3, 25)
    cells[rng.integer(3), rng.integer(3)] = True
    return OperationCall(op, rng.noise(*size, 75 if op == "erosion" else 30), {"element": Element(cells)})


def _arguments(call: OperationCall) -> list[Array]:
    second = call.params.get("element", call.params.get("mask"))
    first = call.image if call.image.dtype == np.bool_ else call.image.astype(np.int32)
    return [first] if second is None else [first, second.members if isinstance(second, Element) else second]


def _mistakes(call: OperationCall) -> list[Mistake]:
    if call.op == "convolution":
        return [
            mistakes.named(call, "correlation"),
            mistakes.border(call, "replicate", "wrap"),
            mistakes.named(call, "in place"),
        ]
    if call.op == "median":
        return [
            mistakes.named(call, "mean"),
            mistakes.border(call, "zero", "copy", "wrap"),
            mistakes.named(call, "in place"),
        ]
    usual = [one for one in mistakes.of_morphology(call) if one.name != "border"]
    return [*usual, mistakes.border(call, "ignore", "wrap", "replicate")]


def _judge(cases: list[OperationCall], outputs: list[Any]) -> Verdict:
    failures = [
        (case, output) for case, output in zip(cases, outputs, strict=True) if not same(output, run(case))
    ]
    if not failures:
        return RIGHT
    case, output = failures[0]
    panels = [Panel(PICTURE, case.image)]
    panels += [Panel(ELEMENT, value) for name, value in case.params.items() if name == "element"]
    panels += [Panel(Message("Mask"), value) for name, value in case.params.items() if name == "mask"]
    panels.append(Panel(Message("Correct result"), expected := run(case)))
    facts = {"count": len(failures), "total": len(cases)}
    if output is None or np.shape(output) != expected.shape:
        return Verdict(
            False, Message("Return an array of numbers with the same shape as the picture."), panels=panels
        )
    panels.append(
        Panel(Message("Your result"), np.array(output).astype(bool if expected.dtype == bool else float))
    )
    message = Message("Failed test cases: {count} of {total}. This is the smallest one.", **facts)
    # A mistake is named only if it explains every failed case.
    fitting = [
        {one.name: one for one in _mistakes(call) if any(same(got, made) for made in one.answers)}
        for call, got in failures
    ]
    found = next((one for name, one in fitting[0].items() if all(name in other for other in fitting)), None)
    message = Message("{first} {second}", first=message, second=found.message) if found else message
    return Verdict(False, message, found and found.name, np.array(output) != expected, panels, case)


def _task(op: str, rng: SeededRandom) -> Task:
    cases = [_case(op, rng, size) for size in _SIZES for _ in range(3)]
    second = {"convolution": ", mask", "median": ""}.get(op, ", element")
    code = partial(
        _LOOP.format, name=op, arguments=f"image{second}", dtype="bool" if "element" in second else "int"
    )
    details: FormDetails = {
        "start": code(body="result[r, c] = image[r, c]"),
        "name": op,
        "cases": [[one.tolist() for one in _arguments(case)] for case in cases],
    }
    return Task(
        _PROMPTS[op], [], "code", code(body=_SOLUTIONS[op]), judge=partial(_judge, cases), details=details
    )


for _op in _SOLUTIONS:
    exercise(f"write-{_op}", Message(OPERATIONS[_op].title), Message("Write the function"))(
        partial(_task, _op)
    )


def outputs_of(code: str, name: str, cases: list[list[Any]]) -> list[Any]:
    """Run the student's function on each case. A result is rows of numbers, or None if it is not a matrix."""

    def plain(value: Any) -> Any:
        array = np.asarray(value)
        is_usable = array.ndim == 2 and array.size <= 100 and array.dtype.kind in "buif"
        return np.nan_to_num(array.astype(np.float64), nan=-1e9).tolist() if is_usable else None

    with user_code(code) as run_code:
        function = run_code({}).get(name)
        if not callable(function):
            raise NameError(f"name {name!r} is not defined")
        return [plain(function(*map(np.array, case))) for case in cases]
