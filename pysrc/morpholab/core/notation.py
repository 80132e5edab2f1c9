"""The ways to write an element: a shape's name, a grid as text, an array, or heights."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np

from morpholab.core.element import Element
from morpholab.core.images import Array
from morpholab.core.limits import MAX_ELEMENT_SIDE, check_element_size
from morpholab.core.matrices import parse_matrix, points_error
from morpholab.core.messages import Message, MorpholabError, collect_notes, note, quoted, suggestion
from morpholab.core.shapes import SHAPES, Measure
from morpholab.core.text import plain

ElementLike: TypeAlias = Element | str | Array | Sequence[Sequence[float | None]] | Mapping[str, Any]


def element(value: ElementLike, origin: tuple[int, int] | None = None) -> Element:
    """Make a structuring element from any of its notations.

    Parameters
    ----------
    value : str, array_like, dict or Element
        A shape: 'square:3', 'cross:3', 'rect:1x25', 'disk:6.5', 'diamond:2',
        'octagon:4', 'line:15:45' (length and angle), 'ball:5' or 'sphere'.
        Or a grid such as '010/111/010', or an array of 0 and 1. In a string,
        a final '@row,column' sets the origin. For a non-flat structuring
        element, give a dict such as {"heights": [[1, 2, 1]]}.
    origin : (int, int), optional
        The (row, column) of the origin. It replaces the origin of `value`,
        which is normally the centre.

    Returns
    -------
    Element
        The structuring element.

    Examples
    --------
    >>> import morpholab as ml
    >>> ml.element("cross:3")
    <Element 010/111/010>
    >>> ml.element("11@0,0") == ml.element([[1, 1]], origin=(0, 0))
    True
    """
    if isinstance(value, Element):
        made = value
    elif isinstance(value, str):
        made, notes = _parse_cached(value)
        for message in notes:
            note(message.template, **message.values)
    elif isinstance(value, set | frozenset):
        raise points_error()
    elif isinstance(value, Mapping):
        if "heights" not in value or set(value) - {"heights", "origin"}:
            raise MorpholabError(
                "A non-flat structuring element needs “heights”. The only other key allowed is “origin”."
            )
        made = Element.from_heights(value["heights"], value.get("origin"))
    else:
        made = Element(value)  # type: ignore[arg-type]  # numpy reads None as NaN
    return made if origin is None else made.with_origin(origin)


@lru_cache(maxsize=64)
def _parse_cached(text: str) -> tuple[Element, list[Message]]:
    with collect_notes() as notes:
        return _from_text(text), notes


def _from_text(text: str) -> Element:
    body, origin = split_origin(plain(text).strip())
    is_name = re.match(r"(?i)[a-wyz]{2}|[^:]*:", body) and not re.search(r"[\n\[\\=]", body)
    made = _from_name(body.strip().lower()) if is_name else _from_grid(body)
    return made if origin is None else made.with_origin(origin)


def split_origin(text: str) -> tuple[str, tuple[int, int] | None]:
    """The text before @, and the row and column after it."""
    body, at, origin = text.partition("@")
    if not at:
        return body, None
    if not (place := re.fullmatch(r"\s*(-?\d{1,9})\s*,\s*(-?\d{1,9})\s*", origin)):
        raise MorpholabError(
            "Expected the origin's row and column after @, as in 11@0,0, but got {origin}.",
            origin=quoted(origin),
        )
    return body, (int(place[1]), int(place[2]))


def _from_name(text: str) -> Element:
    name, _, rest = text.partition(":")
    if (shape := SHAPES.get(name.strip())) is None:
        raise MorpholabError(
            "There is no shape {name}. {advice}", name=quoted(name), advice=suggestion(name, SHAPES)
        )
    texts = rest.replace("×", "x").split(shape.separator) if rest else []
    numbers = [_parse_measure(*pair) for pair in zip(texts, shape.measures, strict=False)]
    if len(texts) != len(shape.measures) or None in numbers:
        example = shape.separator.join(str(measure.example) for measure in shape.measures)
        raise MorpholabError(
            "{text} does not give a valid size for this shape. Write it like {example}.",
            text=quoted(text),
            example=f"{name}:{example}".rstrip(":"),
        )
    return shape.build(*numbers)


def _parse_measure(text: str, measure: Measure) -> float | None:
    if not re.fullmatch(r"\s*-?(\d{1,30}\.?\d*|\.\d+)\s*", text):
        return None
    number = float(text)
    if number < measure.minimum or (measure.whole and not number.is_integer()):
        return None
    return int(number) if measure.whole else number


def _from_grid(text: str) -> Element:
    if not text.strip():
        raise MorpholabError(
            "The structuring element is empty. Give a shape such as disk:3, or a grid such as 11/11."
        )
    if len(text) > 12 * MAX_ELEMENT_SIDE**2:  # more than any notation needs for the largest
        check_element_size(len(text), 1)
    if re.fullmatch(r"[\d/\n]+", text):  # digits in rows are cells, so that the error names a stray 2
        text = "\n".join(" ".join(row) for row in re.split(r"[/\n]", text))
    cells = parse_matrix(text)
    check_element_size(*cells.shape)
    for row, column in np.argwhere((cells != 0) & (cells != 1) & ~np.isnan(cells))[:1]:
        raise MorpholabError(
            "Row {row} of the element holds {number}. A cell must be 1, 0 or x (either). For other "
            "numbers, use a structuring element with heights.",
            row=row + 1,
            number=quoted(f"{cells[row, column]:g}"),
        )
    return Element(cells)


def grid(text: str) -> Array:
    """Make a small binary picture from text.

    Parameters
    ----------
    text : str
        Rows of 1 (object) and 0 (background), separated by "/" or new lines.

    Returns
    -------
    ndarray
        The binary picture.

    See Also
    --------
    grid_text : Write a binary picture as text.

    Examples
    --------
    >>> import morpholab as ml
    >>> ml.grid("10/01").tolist()
    [[True, False], [False, True]]
    """
    return _from_grid(text).members.copy()


def grid_text(image: Array) -> str:
    """Write a small binary picture as text.

    Parameters
    ----------
    image : ndarray
        The picture. Every value other than 0 is written as 1.

    Returns
    -------
    str
        One line of 1s and 0s for each row.

    See Also
    --------
    grid : Make a binary picture from text.

    Examples
    --------
    >>> import morpholab as ml
    >>> print(ml.grid_text(ml.grid("10/01")))
    10
    01
    """
    return "\n".join("".join("1" if pixel else "0" for pixel in row) for row in np.asarray(image))
