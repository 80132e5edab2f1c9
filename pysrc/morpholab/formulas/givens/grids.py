"""Grids as courses print them. The marks are turned into digits here, and `parse_matrix` does the rest."""

import re
from dataclasses import replace

import numpy as np

from morpholab.core.images import Array
from morpholab.core.matrices import parse_matrix
from morpholab.core.messages import MorpholabError, collect_notes, note, quoted
from morpholab.core.notation import split_origin
from morpholab.formulas.courses import Course
from morpholab.formulas.givens.given import Given, grid_given
from morpholab.formulas.givens.marks import EMPTY, FILLED, has_crosses, marks_as_digits, with_usual_signs

_CELL = rf"-?\d{{1,9}}(?:\.\d{{1,9}})?|[xX×*.{FILLED}{EMPTY}]"
_MARKED = re.compile(
    rf"\\(?:underline|underbar|boxed|fbox|mathbf|textbf|boldsymbol|bm|textcircled)\s*\{{\s*({_CELL})\s*\}}"
    rf"|\{{\\bf ({_CELL})\}}|\*\*({_CELL})\*\*|(?<!_)__?(\d)__?|<[ub]>({_CELL})</[ub]>|({_CELL})\u0332"
    rf"|\[ ?({_CELL}) ?\]|\( ?({_CELL}) ?\)|<({_CELL})>"
)
_STYLED = str.maketrans({"①": "[1]", "⓪": "[0]", "❶": "[1]", "⓿": "[0]", "ⓧ": "[x]", "𝟏": "[1]", "𝟎": "[0]"})
_WORD_MATRIX = re.compile(r"■\(([^()■]*&[^()■]*)\)")
"""A matrix that was copied from Word's equation editor: ■(1&2@3&4)."""
_FACTOR = re.compile(
    r"\s*(?P<open>\( ?)?(?P<top>\d{1,9}) ?/ ?(?P<bottom>[1-9]\d{0,8})"
    r"(?(open) ?\) *[*×x·]?| *(?:[*×·]|x(?= *[\[(])|(?=\n *-?\d+[ ,\t]+-?\d)))\s*(?=[-\d\[(])"
)
"""Before the rows: (1/9), 1/9 ×, or 1/9 on a line of its own."""


def with_bracketed_origin(text: str) -> str:
    """Bold and circled digits as [1]. This must come before `plain`, which makes every digit the same."""
    if sum(map(text.count, "𝟎𝟏")) > 1:  # all bold, so nothing is marked
        return text
    return text.translate(_STYLED)


def read_grid_text(text: str, course: Course) -> Given:
    text = _WORD_MATRIX.sub(lambda found: found[1].replace("&", " ").replace("@", "; "), text)
    text, origin = split_origin(with_usual_signs(text))
    marks = list(_MARKED.finditer(text))
    bare = _MARKED.sub(_content, text)
    values = _values(bare) if marks and not _is_bracketed_column(text) else _values(text)
    if 0 < len(marks) < values.size:
        if len(marks) > 1 or origin is not None:
            raise MorpholabError("More than one cell is marked as the origin. Mark only one.")
        origin = _marked_cell(text, marks[0], values)
    if has_crosses(bare) and "*" not in bare and np.isnan(values).any() and not np.nan_to_num(values).any():
        return replace(grid_given(np.isnan(values) * 1.0, course, origin), has_crosses=True)
    return grid_given(values, course, origin)


def _content(mark: re.Match[str]) -> str:
    return mark[mark.lastindex or 0]


def _is_bracketed_column(text: str) -> bool:
    """As in [[1], [2]] or [5], where the brackets hold rows and mark nothing."""
    return bool(re.search(r"\[\s*\[[^\s,\]]+\]\s*[,\]\n]", text)) or bool(
        re.fullmatch(r"\s*\[[^\s,\]]+\]\s*", text)
    )


def _marked_cell(text: str, mark: re.Match[str], values: Array) -> tuple[int, int]:
    """The marked cell is the one that changes when the marked value does."""
    content = _content(mark)
    other = {"0": "1", ".": "#"}.get(content, "■" if content in EMPTY else "□" if content in FILLED else "0")
    if content in "xX×" and "." in text:
        other = "."
    with collect_notes():
        changed = _values(text[: mark.start()] + other + text[mark.end() :])
    cells = (
        np.argwhere((changed != values) & ~(np.isnan(changed) & np.isnan(values)))
        if changed.shape == values.shape
        else np.empty((0, 2))
    )
    if len(cells) != 1:
        raise MorpholabError(
            "{mark} does not mark one cell. Mark the origin like this: 0 [1] 1.", mark=quoted(mark[0])
        )
    return int(cells[0][0]), int(cells[0][1])


def _values(text: str) -> Array:
    text = marks_as_digits(text)
    if rows := _digit_rows(text):
        if any(set(row) - set("01x*") for row in rows):
            note("The rows have no spaces, so each digit was read as one pixel.")
        return parse_matrix("[" + ";".join(" ".join(row) for row in rows) + "]")
    if factor := _FACTOR.match(text):
        fraction = f"{factor['top']}/{factor['bottom']}"
        note("Every value was multiplied by the factor {factor}.", factor=fraction)
        return np.asarray(_values(text[factor.end() :]) * parse_matrix(f"[{fraction}]"))
    return parse_matrix(_without_numbering(text))


def _digit_rows(text: str) -> list[str] | None:
    """Rows such as 123/456, in which each digit is a cell."""
    lines = re.split(r"\n" if "\n" in text.strip() else "[/;]", text)
    rows = [row for line in lines if (row := line.strip(" \t\n/;"))]
    if len(rows) == 1 and re.fullmatch(r"[01x]{2,}(?: [01x]{2,})+", rows[0]) and re.search(r"\b0", rows[0]):
        rows = rows[0].split()  # line breaks that became spaces
    if not rows or not all(re.fullmatch(r"[\dxX×*]+", row) for row in rows):
        return None
    is_binary = not re.search(r"[2-9]", text)
    if len(set(map(len, rows))) > 1 and not is_binary and max(map(len, rows)) <= 3:
        return None  # a column of numbers
    return [re.sub("[X×]", "x", row) for row in rows]


def _without_numbering(text: str) -> str:
    """Drop the numbers of the rows and columns. The corner is empty or holds a label such as x/y."""
    lines = [line for line in text.split("\n") if re.search(r"\w", line)]
    rows = [re.findall(r"[^\s|,;:]+", line) for line in lines]
    if len(rows) < 3 or "[" in text or "&" in text:
        return text
    heading = rows[0][1:] if len(rows[0]) == len(rows[1]) and re.search(r"[^\d.-]", rows[0][0]) else rows[0]
    if len(heading) != len(rows[1]) - 1 or not (
        _counts_up(heading) and _counts_up([row[0] for row in rows[1:] if row])
    ):
        return text
    note("The numbers of the rows and columns were left out.")
    return "[" + ";".join(" ".join(row[1:]) for row in rows[1:]) + "]"


def _counts_up(cells: list[str]) -> bool:
    return cells[:1] in (["0"], ["1"]) and cells == [str(int(cells[0]) + step) for step in range(len(cells))]
