"""Sets of coordinates: reading them, and drawing them on a frame."""

import re
from collections.abc import Iterable, Mapping
from itertools import zip_longest

import numpy as np

from morpholab.core.element import Element
from morpholab.core.limits import check_picture_size
from morpholab.core.messages import MorpholabError, note_once, quoted
from morpholab.formulas.courses import Course
from morpholab.formulas.givens.given import Given

_NUMBER = r"[+-]? ?(?:\d{1,20}(?:\.\d{1,20})?|\.\d{1,20})(?:[eE][+-]?\d{1,2})?"
_PAIR = re.compile(rf"(?:\b[A-Za-z]_?\d{{0,3}} ?=? ?)?\(\s*({_NUMBER})\s*[,;]\s*({_NUMBER})\s*\)")
_FRAME = re.compile(r"(?:\bin )?\b([1-9]\d{0,5}) ?[x×] ?([1-9]\d{0,5})\b:?")
_BETWEEN = re.compile(r"[\s,;.{}\[\]]+|\b(?:and|và|و)\b")
MARGIN = 2
"""Free rows and columns after the last point, at least."""


def read_set(text: str, course: Course) -> Given | None:
    """The pairs in a text such as {(0, 0), (0, −1)}; None if it is something else."""
    text = re.sub(r"\\(?:left|right|q?quad|[,;! ])|\\(?=[{}()\[\]])|\$", "", text).replace("\\times", "×")
    if re.match(r"\s*\{\s*\[", text):  # {[0, 0], [0, 1]}
        text = text.replace("[", "(").replace("]", ")")
    text = _table_as_pairs(text)
    pairs, rest = _PAIR.findall(text), _PAIR.sub(" ", text)
    frame = _FRAME.search(rest)
    others = _BETWEEN.sub(" ", _FRAME.sub(" ", rest, count=1)).split()
    if (
        not pairs
        and not re.match(r"\s*\{\s*\(", text)
        and not (others in (["∅"], ["\\emptyset"]) or (not others and re.search(r"\{\s*\}", text)))
    ):
        return None
    if others and others not in (["∅"], ["\\emptyset"]):
        if len(pairs) < 2 and not text.lstrip().startswith("{"):
            return None
        raise MorpholabError(
            "{text} is not a pair of coordinates. Write each point like (2, 3).",
            text=quoted(" ".join(others)),
        )
    values = np.array([[float(number.replace(" ", "")) for number in pair] for pair in pairs]).reshape(-1, 2)
    return Given("points", values, course, frame=(int(frame[1]), int(frame[2])) if frame else None)


def _table_as_pairs(text: str) -> str:
    """Points in a table with the headings x and y, along its top or its left side."""
    lines = [line for line in text.lower().split("\n") if re.search(r"\w", line) and "```" not in line]
    rows = [re.findall(r"[^\s,;|:=\"']+", line) for line in lines]
    top = next((number for number, row in enumerate(rows) if sorted(row) == ["x", "y"]), None)
    if top is None and not (len(rows) == 2 and sorted(row[0] for row in rows if row) == ["x", "y"]):
        return text
    table = rows[top:] if top is not None else [list(column) for column in zip_longest(*rows, fillvalue="?")]
    order = 1 if table[0][0] == "x" else -1
    return "{" + ", ".join(f"({', '.join(point[::order])})" for point in table[1:]) + "}"


def on_one_frame(pictures: Mapping[str, Given], elements: Iterable[Element] = ()) -> dict[str, Given]:
    """The pictures of one exercise, with every set of coordinates drawn on the same frame.

    The frame is the stated one, or that of a picture that is a grid. Otherwise it holds the point (0, 0),
    every set, and what the `elements` add to them. List an element as often as it is applied.
    """
    sets = {
        name: one.offsets() - one.course.first_index for name, one in pictures.items() if one.kind == "points"
    }
    if not sets:
        return dict(pictures)
    every = np.concatenate(list(sets.values()))
    grids = [one for one in pictures.values() if one.kind in ("binary", "numbers")]
    framed = [one for one in pictures.values() if one.frame] or grids
    if framed:
        shape = np.array(framed[0].frame or framed[0].values.shape[:2])
        first = -np.array(framed[0].origin or (0, 0))
    else:
        before, after = _growth(elements)
        first = np.minimum((every - before).min(axis=0, initial=0), 0)
        shape = every.max(axis=0, initial=0) + np.maximum(after, MARGIN) - first + 1
    if not framed or (framed[0].frame and framed[0].origin):  # the user did not choose it
        start = first + pictures[next(iter(sets))].course.first_index
        note_once(
            "The set was drawn on rows {top} to {bottom} and columns {left} to {right}. Results are cut to "
            "this frame. To choose its size, write “in 8×8” after the set.",
            top=start[0],
            bottom=start[0] + shape[0] - 1,
            left=start[1],
            right=start[1] + shape[1] - 1,
        )
    check_picture_size(int(shape[0]), int(shape[1]), 1)
    drawn = dict(pictures)
    for name, points in sets.items():
        cells = points - first
        for pair in pictures[name].values[((cells < 0) | (cells >= shape)).any(axis=1)][:1]:
            raise MorpholabError(
                "The point {point} is outside the picture of {rows} × {columns}. Correct one of them.",
                point="({:g}, {:g})".format(*pair),
                rows=shape[0],
                columns=shape[1],
            )
        values = np.zeros(shape, dtype=np.bool_)
        values[tuple(cells.T)] = True
        origin = (-int(first[0]), -int(first[1])) if first.any() else None
        drawn[name] = Given("binary", values, pictures[name].course, origin)
    return drawn


def _growth(elements: Iterable[Element]) -> tuple[np.ndarray, np.ndarray]:
    """How many rows and columns a set can gain before its first point and after its last."""
    before, after = np.zeros(2, dtype=np.int64), np.zeros(2, dtype=np.int64)
    for element in elements:
        offsets = element.offsets
        if not element.members[element.origin]:  # then an erosion moves the set too, the other way
            offsets = np.concatenate([offsets, -offsets])
        before -= offsets.min(axis=0, initial=0)
        after += np.abs(offsets).max(axis=0, initial=0)
    return before, after
