"""Mistakes with a structuring element or a template, and with sets."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from morpholab.core import notation
from morpholab.core.element import Element
from morpholab.core.images import Array
from morpholab.core.messages import Message
from morpholab.operations.morphology import erosion
from morpholab.operations.sets import difference
from morpholab.teaching.exercises.mistakes.way import (
    BORDER,
    CORNERS,
    HALFWAY,
    IN_PLACE,
    LARGER,
    SMALLER,
    Way,
    other_options,
    overwriting,
    run,
    run_as,
    setting,
)
from morpholab.teaching.exercises.task import OperationCall

Pass = Callable[[Array], Array]
_DEFINITIONS: dict[str, Callable[[Array, Pass, Pass], Array]] = {
    "opening": lambda a, erode, dilate: dilate(erode(a)),
    "closing": lambda a, erode, dilate: erode(dilate(a)),
    "boundary": lambda a, erode, _: difference(a, erode(a)),
    "morphological_gradient": lambda a, erode, dilate: difference(dilate(a), erode(a)),
    "white_tophat": lambda a, erode, dilate: difference(a, dilate(erode(a))),
    "black_tophat": lambda a, erode, dilate: difference(erode(dilate(a)), a),
}
_MOST_ORIGINS = 25
_NOT_REFLECTED = Message(
    "You did not reflect the structuring element. For a dilation, rotate it by 180° before you place "
    "it on a pixel."
)
_REFLECTED = Message("You reflected the structuring element. Use it exactly as it is drawn.")
_NEITHER_PASS = Message(
    "You did not reflect the structuring element in either pass. The dilation must reflect it."
)
_MIRRORED = Message("You mirrored the structuring element in one direction. A reflection rotates it by 180°.")
_ORIGIN = Message(
    "Your result is shifted, because you used the wrong cell as the origin. The origin is the cell with "
    "the dot."
)
_OTHER_PASS = Message("You confused erosion and dilation in one of the passes.")
_CUT = Message(
    "You cut an intermediate result off at the border. Keep its pixels outside the picture until the "
    "last step."
)


def ways(call: OperationCall) -> Iterator[Way]:
    if call.op in ("erosion", "dilation", "geodesic_dilation", "geodesic_erosion"):
        for way in _in_one_pass(call):
            yield way
            if way.name == "reflection":  # a student who never reflects, or one who always does
                yield replace(way, form=(call.op, way.form))
    elif call.op in _DEFINITIONS:
        yield from _in_two_passes(call)
    elif call.op == "hit_or_miss":
        yield from _in_a_template(call)
    elif call.op == "difference":
        yield Way("order", "inputs", Message("You subtracted in the wrong order."), compute=_exchanged)
        message = Message(
            "You kept the pixels of both sets. A difference keeps only pixels of the first set."
        )
        yield Way(
            "other",
            "either",
            message,
            compute=lambda one: run(one) | _exchanged(one) if _is_binary(one) else None,
        )
    elif call.op == "translate":
        rows, columns = setting(call, "rows"), setting(call, "columns")
        message = Message(
            "You moved the picture in the wrong direction. Check the order and signs of the shift."
        )
        for form, (down, right) in enumerate(
            [(-rows, -columns), (columns, rows), (-rows, columns), (columns, -rows)]
        ):
            yield Way("axis", form, message, {"rows": down, "columns": right})
    elif call.op == "reflect":
        for flip in other_options(call, "flip"):
            yield Way("reflection", flip, Message("Check the direction of the reflection."), {"flip": flip})
    elif call.op in ("pad", "crop"):  # a formula adds these two when a result reaches beyond the frame
        yield Way("border", "cut", _CUT, compute=lambda one: one.image)


def _is_binary(call: OperationCall) -> bool:
    return bool(call.image.dtype == np.bool_)


def _exchanged(call: OperationCall) -> Array:
    return np.asarray(run(call._replace(image=call.others["other"], others={"other": call.image})))


def _in_one_pass(call: OperationCall) -> Iterator[Way]:
    element = notation.element(setting(call, "element"))
    must_reflect = call.op.endswith("dilation") and setting(call, "reflect") is not False
    message = _NOT_REFLECTED if must_reflect else _REFLECTED
    yield Way("reflection", "both", message, {"element": element.reflected})
    if must_reflect and element.heights is None:
        (rows, columns), (row, column) = element.shape, element.origin
        for form, mirrored in enumerate(
            [
                Element(element.cells[::-1], (rows - 1 - row, column)),
                Element(element.cells[:, ::-1], (row, columns - 1 - column)),
            ]
        ):
            yield Way("mirror", form, _MIRRORED, {"element": mirrored}, is_rare=True)
    yield from _origins("element", element)
    yield from _other_elements(element)
    if not call.op.startswith("geodesic"):
        yield from _borders(call, element.reflected if must_reflect else element)
        yield Way("in place", None, IN_PLACE, compute=overwriting, is_slow=True)


def _origins(name: str, element: Element) -> Iterator[Way]:
    rows, columns = element.shape
    corners = [(0, 0), (0, columns - 1), (rows - 1, 0), (rows - 1, columns - 1)]
    usual = [(0, 0), (rows // 2, columns // 2), ((rows - 1) // 2, (columns - 1) // 2)]
    places = np.ndindex(rows, columns) if rows * columns <= _MOST_ORIGINS else dict.fromkeys(usual + corners)
    for row, column in places:
        if (row, column) != element.origin:
            moved = element.with_origin((row, column))
            yield Way("origin", (row, column), _ORIGIN, {name: moved}, is_rare=(row, column) not in usual)


def _other_elements(element: Element) -> Iterator[Way]:
    if element.heights is not None:
        message = Message("Check the heights. A dilation adds them, and an erosion subtracts them.")
        for factor in (0, -1):
            changed = Element.from_heights(element.heights * factor, element.origin)
            yield Way("other", factor, message, {"element": changed})
    elif element.shape == (3, 3) and element.members.all():
        yield Way(
            "element", None, CORNERS, {"element": notation.element("cross:3").with_origin(element.origin)}
        )
    elif element.members.tolist() == notation.element("cross:3").members.tolist():
        yield Way("element", None, CORNERS, {"element": Element(np.ones((3, 3)), element.origin)})
    elif not element.members.all():
        message = Message("You used every cell of the structuring element. Use only its 1s.")
        yield Way(
            "other",
            "box",
            message,
            {"element": Element(np.ones(element.shape), element.origin)},
            is_rare=True,
        )


def _borders(call: OperationCall, placed: Element) -> Iterator[Way]:
    """`placed` is the structuring element as it lies on the picture."""
    for rule in other_options(call, "border"):
        if rule != "default":
            is_usual = rule in ("background", "object", "ignore")
            yield Way("border", rule, BORDER, {"border": rule}, is_rare=not is_usual)
    (rows, columns), (above, left) = placed.shape, placed.origin
    below, right = rows - 1 - above, columns - 1 - left

    def inside(image: Array) -> tuple[slice, slice]:
        return np.s_[above : max(len(image) - below, 0), left : max(image.shape[1] - right, 0)]

    def framed(is_copied: bool, one: OperationCall) -> Array:
        result = run(one)
        is_inside = np.zeros(result.shape, dtype=np.bool_)
        is_inside[inside(result)] = True
        return np.where(is_inside, result, one.image if is_copied else np.zeros_like(result))

    def larger(margins: tuple[tuple[int, int], ...], one: OperationCall) -> Array:
        return np.asarray(run(one._replace(image=np.pad(one.image, margins))))

    yield Way("border", "copy", BORDER, compute=partial(framed, True), is_rare=True)
    yield Way("border", "blank", BORDER, compute=partial(framed, False), is_rare=True)
    yield Way("border", "smaller", SMALLER, compute=lambda one: run(one)[inside(one.image)], is_rare=True)
    for form, margins in (("larger", ((below, above), (right, left))), ("margin", ((1, 1), (1, 1)))):
        yield Way("border", form, LARGER, compute=partial(larger, margins), is_rare=True)


def _in_two_passes(call: OperationCall) -> Iterator[Way]:
    """The mistakes of an erosion and of a dilation, in one of the two passes or in both."""
    parts = ("erosion",) if call.op == "boundary" else ("erosion", "dilation")
    found = {
        part: {(one.name, one.form): one for one in _in_one_pass(call._replace(op=part))} for part in parts
    }
    is_chained = call.op not in ("boundary", "morphological_gradient")
    is_on_the_plane = is_chained and _is_binary(call) and setting(call, "border") == "default"
    margin = 2 * max(notation.element(setting(call, "element")).shape) * (setting(call, "depth") or 1)
    if is_chained:
        yield Way("border", "cut", _CUT, compute=partial(_by_definition, {}, 0))
    for key, way in (found["erosion"] | found[parts[-1]]).items():
        if way.form in ("smaller", "larger", "margin"):
            continue
        every = {part: found[part][key] for part in parts if key in found[part]}
        choices = [
            every,
            *({part: one} for part, one in every.items() if way.name in ("reflection", "origin")),
        ]
        for chosen in choices:
            form = way.form if chosen is every else (*chosen, way.form)
            message = next(iter(chosen.values())).message
            if way.name == "reflection" and list(chosen) == ["dilation"] and is_chained:
                message = _NEITHER_PASS
            made = replace(way, form=form, message=message, changes={})
            if is_on_the_plane and way.name not in ("border", "in place"):
                yield replace(made, compute=partial(_by_definition, chosen, margin))
                made = replace(made, form=("cut", form), is_rare=True)
            yield replace(made, compute=partial(_by_definition, chosen, 0))
    for part, other in zip(parts, ("dilation", "erosion"), strict=False):
        wrong = Way("other", ("pass", part), _OTHER_PASS, compute=partial(run_as, other))
        yield replace(wrong, compute=partial(_by_definition, {part: wrong}, 0), is_rare=True)
    if is_chained:
        first = "erosion" if call.op in ("opening", "white_tophat") else "dilation"
        yield Way("halfway", None, HALFWAY, compute=partial(run_as, first))
    if call.op in ("boundary", "white_tophat", "black_tophat"):
        inner = {"boundary": "erosion", "white_tophat": "opening", "black_tophat": "closing"}[call.op]
        yield Way(
            "unfinished",
            None,
            Message("The subtraction at the end is missing."),
            compute=partial(run_as, inner),
        )
    if call.op == "boundary":
        message = Message(
            "You painted the pixels just outside the objects. The boundary is the picture minus its erosion."
        )
        yield Way("outer", None, message, compute=lambda one: difference(run_as("dilation", one), one.image))


def _by_definition(wrong: dict[str, Way], margin: int, call: OperationCall) -> Array:
    """Pass by pass, in a frame that is wider by `margin`."""

    def one_pass(op: str, image: Array) -> Array:
        part = call._replace(op=op, image=image)
        return np.asarray(wrong[op].answer(part) if op in wrong else run(part))

    rows, columns = call.image.shape
    passes = partial(one_pass, "erosion"), partial(one_pass, "dilation")
    result = _DEFINITIONS[call.op](np.pad(call.image, margin), *passes)
    return result[margin : margin + rows, margin : margin + columns]


def _in_a_template(call: OperationCall) -> Iterator[Way]:
    template = notation.element(setting(call, "template"))
    message = Message("You did not check the 0s of the template. They must lie on background.")
    yield Way("misses", None, message, compute=lambda one: erosion(one.image, setting(one, "template")))
    message = Message("You rotated the template. Use it exactly as it is drawn.")
    yield Way("reflection", "both", message, {"template": template.reflected})
    message = Message("A cell with x in the template may lie on an object or on background.")
    for value in (0, 1):
        strict = Element(np.nan_to_num(template.cells, nan=value), template.origin)
        yield Way("other", ("either", value), message, {"template": strict}, is_rare=bool(value))
    yield from _origins("template", template)
    yield from _borders(call, template)
