"""The marks that courses put in a grid instead of 0 and 1."""

import re

from morpholab.core.messages import note

FILLED = "■█▪◼◾⬛▓▣●•⬤⚫∙★◆♦✓✔#🟥🟦🟩🟧🟨🟪🟫"
_OUTLINED = "□▫◻◽⬜░☐○◦◯⚪☆◇"
EMPTY = _OUTLINED + "·"

_SIGNS = str.maketrans(
    {"½": "1/2", "⅓": "1/3", "¼": "1/4", "¾": "3/4", "⅕": "1/5", "⅙": "1/6", "⅛": "1/8", "⅑": "1/9", "⁄": "/"}
    | dict.fromkeys("│┃║", "|")
    | dict.fromkeys("─━═┌┐└┘├┤┬┴┼", "-")
    | dict.fromkeys("⎡⎢⎣⎤⎥⎦⎛⎜⎝⎞⎟⎠", " ")  # the pieces of tall brackets
    | dict.fromkeys("✕✗✘╳", "x")
    | {"\ufe0f": ""}  # it follows an emoji
)
_ENDS_CELL = r"(?=\s*(?:&|\\\\|\\end))"
_TEX_MARKS = (
    (r"\\(?:bullet|blacksquare)\b", "■"),
    (rf"\\(?:circ|square|Box)\b|\\cdot{_ENDS_CELL}", "□"),
    (rf"\\times{_ENDS_CELL}", "x"),
    (rf"\\cellcolor(?:\[\w+\])?\{{[^{{}}]{{0,30}}\}}{_ENDS_CELL}", "■"),
    (r"\\cellcolor(?:\[\w+\])?\{[^{}]{0,30}\}", ""),
)
_RULE = re.compile(r"(?=.*(?:[|+]--|--[|+]))[\s|:+=-]*")
"""A line that is drawn between the rows of a table."""
_ALONE = r"(?<![^\s,;&/\[]){}(?![^\s,;&/\]\\])"
"""A sign that fills a cell."""


def with_usual_signs(text: str) -> str:
    """The text with one spelling for fractions, table lines, crosses and TeX's marks."""
    text = text.translate(_SIGNS)
    for pattern, replacement in _TEX_MARKS:
        text = re.sub(pattern, replacement, text)
    return text


def has_crosses(text: str) -> bool:
    return bool(re.search(r"[xX×]", re.sub(r"\\[a-z]+(\{[a-z]+\})?", "", text)))


def marks_as_digits(text: str) -> str:
    """1 for a filled mark, 0 for an empty one, and x for "don't care". A cross stays a cross."""
    text = "\n".join(line for line in text.split("\n") if not _RULE.fullmatch(line[:999]))
    if re.fullmatch(r"[*.\s/]+", text) and "." in text:
        note("* was read as an object pixel (1).")
        text = text.replace("*", "1").replace(".", "0")
    has_filled = any(mark in text for mark in FILLED)
    if has_filled and any(mark in text for mark in _OUTLINED):
        note("Filled marks were read as object pixels (1), and empty marks as background (0).")

    digits = set(re.findall(r"\d", re.sub(r"(?m)^[ \t|]*\d+[ \t|]+(?=[^\d\s])|^[ \t|\d]+$", "", text)))
    if not digits - {"0"} and (has_filled or has_crosses(text)):  # only the object is marked
        text = _with_blanks_filled(text)
        if "\\" not in text and re.fullmatch(rf"[\s\d/|,;\[\].oO_xX×{FILLED}{EMPTY}-]+", text):
            text = re.sub("[.oO_-]", "0", text)
    elif set(re.findall(r"[^\s|]", text)) == {"1"}:
        text = _with_blanks_filled(text)
    if not re.search("[2-9]", text):
        text = re.sub(_ALONE.format("[d-]" if "0" in text else "d"), "x", text).replace("?", "x")
    text = re.sub(rf"[{FILLED}](?! *[^\W\dxX]{{2}})", "1", text)  # before a word, # starts a comment
    return re.sub(f"[{_OUTLINED}]" if re.search("[2-9]", text) else f"[{EMPTY}]", "0", text)


def _with_blanks_filled(text: str) -> str:
    """A table in which the background's cells are left empty."""
    if "&" in text:
        starts_cell = r"&|\\\\|\\hline|\\begin\{\w+\}(?:\{[lcr| ]+\})?"
        return re.sub(rf"(?:{starts_cell})(?=\s*&)|&(?=\s*(?:\\\\|\\end))", r"\g<0> 0 ", text)
    lines = text.strip("\n").split("\n")
    if all(re.fullmatch(r" *\|.*\| *", line) for line in lines):
        rows = [line.strip()[1:-1].split("|") for line in lines]
    else:
        rows = [line.split("\t") for line in lines]
    width = max(map(len, rows))
    rows = [[cell.strip() for cell in row] + [""] * (width - len(row)) for row in rows]
    if width == 1 or all(map(all, rows)) or re.search("[02-9]", text):
        return text
    note("Empty cells were read as background (0).")
    return "\n".join(" ".join(cell or "0" for cell in row) for row in rows)
