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

_FILLED = "■█▪◼◾⬛▓▣●•⬤⚫∙★◆♦✓✔#"
_EMPTY = "□▫◻◽⬜░☐○◦◯⚪☆◇·"
_TEX_MARKS = (
    (r"\\(?:bullet|blacksquare)\b", "■"),
    (r"\\(?:circ|square|Box)\b", "□"),
    (r"(?<=[&}\n\\])(\s*)\\cdot(?=\s*(?:&|\\\\|\\end))", r"\1□"),
    (r"(?<=[&}\n\\])(\s*)\\times(?=\s*(?:&|\\\\|\\end))", r"\1x"),
    (r"\\cellcolor(?:\[\w+\])?\{[^{}]{0,30}\}(?=\s*(?:&|\\\\|\\end))", "■"),
    (r"\\cellcolor(?:\[\w+\])?\{[^{}]{0,30}\}", ""),
)
_CELL = rf"-?\d{{1,9}}(?:\.\d{{1,9}})?|[xX×*.{_FILLED}{_EMPTY}]"
_MARKED = re.compile(
    rf"\\(?:underline|underbar|boxed|fbox|mathbf|textbf|boldsymbol|bm|textcircled)\s*\{{\s*({_CELL})\s*\}}"
    rf"|\{{\\bf ({_CELL})\}}|\*\*({_CELL})\*\*|(?<!_)__?({_CELL})__?|<[ub]>({_CELL})</[ub]>|({_CELL})\u0332"
    rf"|\[ ?({_CELL}) ?\]|\( ?({_CELL}) ?\)|<({_CELL})>"
)
_STYLED = str.maketrans({"①": "[1]", "⓪": "[0]", "❶": "[1]", "⓿": "[0]", "ⓧ": "[x]", "𝟏": "[1]", "𝟎": "[0]"})
_FRACTIONS = str.maketrans(
    {"½": "1/2", "⅓": "1/3", "¼": "1/4", "¾": "3/4", "⅕": "1/5", "⅙": "1/6", "⅛": "1/8", "⅑": "1/9", "⁄": "/"}
)
_BOX = str.maketrans(
    dict.fromkeys("│┃║", "|") | dict.fromkeys("─━═┌┐└┘├┤┬┴┼", "-") | dict.fromkeys("✕✗✘╳", "x")
)


def with_plain_marks(text: str) -> str:
    """Bold and circled digits as [1]. This must come before `plain`, which makes every digit the same."""
    if sum(map(text.count, "𝟎𝟏")) > 1:  # all bold, so nothing is marked
        return text
    return text.translate(_STYLED)


def read_grid_text(text: str, course: Course) -> Given:
    text, origin = split_origin(text.translate(_FRACTIONS | _BOX).replace("\ufe0f", ""))
    for pattern, replacement in _TEX_MARKS:
        text = re.sub(pattern, replacement, text)
    marks = list(_MARKED.finditer(text))
    bare = _MARKED.sub(_content, text)
    values = _values(bare) if marks and not _is_bracketed_column(text) else _values(text)
    if 0 < len(marks) < values.size:
        if len(marks) > 1 or origin is not None:
            raise MorpholabError("More than one cell is marked as the origin. Mark only one.")
        origin = _marked_cell(text, marks[0], values)
    has_crosses = re.search(r"[xX×]", re.sub(r"\\[a-z]+(\{[a-z]+\})?", "", bare)) and "*" not in bare
    if has_crosses and np.isnan(values).any() and not np.nan_to_num(values).any():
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
    other = {"0": "1", ".": "#"}.get(
        content, "■" if content in _EMPTY else "□" if content in _FILLED else "0"
    )
    if content in "xX×" and "." in text:
        other = "."
    with collect_notes():
        changed = _values(text[: mark.start()] + other + text[mark.end() :])
    cells = (
        np.argwhere((changed != values) & ~(np.isnan(changed) & np.isnan(values)))
        if changed.shape == values.shape
        else ()
    )
    if len(cells) != 1:
        raise MorpholabError(
            "{mark} does not mark one cell. Mark the origin like this: 0 [1] 1.", mark=quoted(mark[0])
        )
    return int(cells[0][0]), int(cells[0][1])


def _values(text: str) -> Array:
    text = _with_digits(text)
    if rows := _digit_rows(text):
        if any(set(row) - set("01x*") for row in rows):
            note("The rows have no spaces, so each digit was read as one pixel.")
        return parse_matrix("[" + ";".join(" ".join(row) for row in rows) + "]")
    factor = re.match(
        r"\s*(\(\s*\d+ ?/ ?\d+\s*\)\s*[*×x·]?|\d+/\d+ *[*×·])\s*(?=[-\d])(?=.*\n.*\d|.*[/;])", text
    )
    if factor:  # before rows that have no brackets
        note(
            "Every value was multiplied by the factor {factor} above the matrix.",
            factor=factor[1].strip("()*×x· "),
        )
        return np.asarray(
            _values(text[factor.end() :]) * parse_matrix(f"[{factor[1].strip('()*×x· ').replace(' ', '')}]")
        )
    return parse_matrix(_without_corner(text))


def _with_digits(text: str) -> str:
    """1 for a filled mark, 0 for an empty one, and x for any mark of "don't care"."""
    if not re.search(r"[1-9]", re.sub(r"(?m)^[\s|]*\d+[\s|]|^[\s|\d]+$", "", text)):  # numbering apart
        has_marks = re.search(rf"[{_FILLED}xX×]", re.sub(r"\\[a-z]+(\{[a-z]+\})?", "", text))
        if has_marks and "\\" not in text:
            text = re.sub(
                r"(?<![a-zA-Z]{2})(?<![a-wyzA-NP-WYZ])[oO](?![a-np-wyzA-NP-WYZ])", "0", text
            ).replace(".", "0")
            text = re.sub(
                r"(?m)^(?![\s|:+-]*\|[\s|:+-]*$).*$", lambda line: re.sub(r"[-_]", "0", line[0]), text
            )
        if has_marks:
            text = _with_blanks_filled(text)
    if re.search(r"[□▫◻◽⬜○◦◯⚪]", text) and re.search(f"[{_FILLED}]", text):
        note("Filled marks were read as object pixels (1), and empty marks as background (0).")
    is_factor = r"(?! *[\[(\\])"  # as in 1/9 · [ … ]
    text = re.sub(rf"[{_FILLED}](?![A-Z]| *[^\W\dxX]{{2}})", "1", text)
    text = re.sub(rf"[{_EMPTY}]{is_factor}" if "1/" in text else f"[{_EMPTY}]", "0", text)
    text = re.sub(r"(?<![^\s,;&/\[01x])\?|(?<![^\s,;&/\[01x])d(?![^\s,;&/\]01xd])", "x", text)
    if not re.search(r"[2-9]", text):
        text = (
            re.sub(r"(?m)(?<![^\s,;&/\[])-(?![^\s,;&/\]])", "x", text) if re.search(r"\b0\b", text) else text
        )
    return text


def _with_blanks_filled(text: str) -> str:
    """A table in which only the object's cells hold a mark."""
    if "&" in text:
        return re.sub(
            r"(&|\\\\|\\hline|\\begin\{\w+\}(?:\{[lcr| ]+\})?)(\s*)(?=&)|(&)(\s*)(?=\\\\|\\end)",
            r"\g<0> 0 ",
            text,
        )
    if "\t" not in text or re.search(r"\d", text):
        return text
    rows = [line.split("\t") for line in text.strip("\n").split("\n")]
    width = max(map(len, rows))
    if any(len(row) < width or not all(map(str.strip, row)) for row in rows):
        note("Empty cells were read as background (0).")
    return "\n".join(
        " ".join(cell.strip() or "0" for cell in row + [""] * (width - len(row))) for row in rows
    )


def _digit_rows(text: str) -> list[str] | None:
    """Rows such as 123/456, in which each digit is a cell."""
    rows = [row for row in re.split(r"\s*[/\n;]\s*", text.strip()) if row]
    if len(rows) == 1 and re.fullmatch(
        r"0[01x]+( [01x]{2,})+|[01x]{3,}( [01x]{3,})* 0[01x]+( [01x]{3,})*", rows[0]
    ):
        rows = rows[0].split()  # line breaks that became spaces
    if not rows or not all(re.fullmatch(r"[\dxX×*]+", row) for row in rows):
        return None
    is_binary = not re.search(r"[2-9]", text)
    if len(set(map(len, rows))) > 1 and not is_binary and max(map(len, rows)) <= 3:
        return None  # a column of numbers
    return [re.sub("[X×]", "x", row) for row in rows]


def _without_corner(text: str) -> str:
    """A numbered grid with an empty corner, which `parse_matrix` knows, for one with "x\\y" or no corner."""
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
