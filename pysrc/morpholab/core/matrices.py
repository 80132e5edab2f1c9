"""Reading a matrix as people type, paste or save one. docs/formats.md lists the notations."""

import csv
import math
import re
from collections import Counter

import numpy as np

from morpholab.core.images import Array
from morpholab.core.limits import check_text_size
from morpholab.core.messages import MorpholabError, note, quoted
from morpholab.core.text import plain

Rows = list[list[str]]

_WORDS = {"true": 1.0, "false": 0.0, "inf": math.inf, "+inf": math.inf, "-inf": -math.inf}
_WORDS |= dict.fromkeys("#■█", 1.0) | dict.fromkeys(".·□", 0.0)
_WORDS |= dict.fromkeys(("x", "×", "*", "nan", "none", "null"), math.nan)
_UNSIGNED = r"(?:\d{1,300}(?:\.\d{0,300})?|\.\d{1,300})(?:[eE][+-]?\d{1,3})?"
_NUMBER = re.compile(rf"([+-]?{_UNSIGNED})(?:/({_UNSIGNED}))?")
_PICTURE_ROW = re.compile(r"[01xX×*]+|[.#xX·■□█]+")


def parse_matrix(text: str) -> Array:
    """The numbers as floats, with NaN for an undefined cell.

    >>> parse_matrix("A = [1 −2; ۳ 4.5]").tolist()
    [[1.0, -2.0], [3.0, 4.5]]
    """
    check_text_size(len(text))
    text = _without_latex(re.sub(r"(?m)^ *```\w*", "", plain(text)))  # a Markdown fence is no content
    if not (span := _bracketed(text)):
        return _numbers(_table_rows(text))
    before, inside, after = span
    matrix = _numbers(_bracket_rows(inside))
    if re.match(r"\)?(\.?'|\.T\b|\^T)", after):
        matrix = matrix.T
    with np.errstate(all="ignore"):
        return np.asarray(matrix * _factor(before, after))


def check_row_lengths(lengths: list[int]) -> None:
    """Rows are held against the commonest length, so that a short first row is the one to be named."""
    for usual, _ in Counter(lengths).most_common(1):
        for number, length in enumerate(lengths, start=1):
            if length != usual:
                raise MorpholabError(
                    "Row {row} has {found} cells, but row {other} has {wanted}. Make them equal.",
                    row=number,
                    found=length,
                    other=lengths.index(usual) + 1,
                    wanted=usual,
                )


def _value(cell: str) -> float | None:
    if (word := cell.lower().replace("np.", "")) in _WORDS:
        return _WORDS[word]
    if re.fullmatch(r"[+-]?\d{1,3}(,\d{3})+\.\d*|[+-]?\d{1,3}(,\d{3}){2,}", cell):
        cell = cell.replace(",", "")
    elif re.fullmatch(r"[+-]?\d{1,3}(\.\d{3})+,\d*", cell):
        cell = cell.replace(".", "")
    if not (found := _NUMBER.fullmatch(cell.replace(",", "."))):
        return None
    divisor = float(found[2] or 1)
    return float(found[1]) / divisor if divisor else None


def _numbers(rows: Rows) -> Array:
    if not any(rows):
        raise MorpholabError("There are no numbers here. Give rows of numbers, such as 1 2 1/2 4 2.")
    values = {cell: _value(cell) for cell in {cell for row in rows for cell in row}}
    wrong = {cell for cell, value in values.items() if value is None}
    for number, row in enumerate(rows if wrong else (), start=1):
        if not wrong.isdisjoint(row):
            _refuse_cell(number, *next((at, cell) for at, cell in enumerate(row, start=1) if cell in wrong))
    check_row_lengths([len(row) for row in rows])
    with_commas = sorted(cell for cell in values if "," in cell)
    if with_commas and all(re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", cell) for cell in with_commas):
        raise MorpholabError(
            "{cell} may have a decimal comma or a thousands mark. Use a decimal point, or no mark.",
            cell=quoted(with_commas[0]),
        )
    return np.array([[values[cell] for cell in row] for row in rows], dtype=np.float64)


def _refuse_cell(row: int, column: int, cell: str) -> None:
    if cell == "...":
        raise MorpholabError("Row {row} is cut short by “...”. Print the whole matrix, or save it.", row=row)
    if not cell:
        raise MorpholabError(
            "Row {row} has nothing in cell {column}. Fill it in; * is undefined.", row=row, column=column
        )
    raise MorpholabError(
        "Row {row} holds {cell} in cell {column}, which is no number. Correct it.",
        row=row,
        column=column,
        cell=quoted(cell),
    )


def _without_latex(text: str) -> str:
    """A LaTeX matrix in MATLAB's notation."""
    if "\\begin" not in text and not ("&" in text and "\\\\" in text):
        return text
    is_bare = "\\begin" not in text
    for pattern, replacement in (
        (r"\\\\(\[[^\]\n]{0,12}\])?|\\cr\b", ";"),
        (r"\\(left|right)[\[\](){}|.]|\\[\[\]()]|\$|\\hline|\\[,;! ]|%.*", " "),
        (r"\\begin\{(\w?matrix\*?|smallmatrix|(array|tabular)\}\s*\{[lcr| *\d]{0,999})\}", "["),
        (r"\\end\{(\w?matrix\*?|smallmatrix|array|tabular)\}", "]"),
        (r"\\(begin|end)\{\w{1,20}\*?\}", " "),
        (r"\\[dt]?frac\s*\{([^{}]{1,30})\}\s*\{([^{}]{1,30})\}", r"\1/\2"),
        (r"\{,\}", "."),
        (r"\\(cdot|times|ast)\b", "*"),
        (r"\\infty", "inf"),
        (r"\\[cvdl]?dots", "..."),
        (r"\\(math[a-z]{2}|text[a-z]{0,2}|boxed|underline)\b|[{}]", ""),
        (r"\s+", " "),
        (r"- ", "-"),
        ("&", ","),
    ):
        text = re.sub(pattern, replacement, text)
    return f"[{text}]" if is_bare else text


def _bracketed(text: str) -> tuple[str, str, str] | None:
    """What comes before the brackets, in them and after them, unless they only belong to a title."""
    for opening, closing in ("[]", "{}", "()"):
        start, end = text.find(opening), text.rfind(closing) + 1
        if start >= 0 and end <= start and opening == "[":
            raise MorpholabError("A bracket is not closed. Copy the whole matrix, to its last “]”.")
        # Where a title has brackets too, the matrix begins at the first that a row of cells follows.
        if 0 <= start < end and (
            row := re.compile(r"[\[{(][\s\[{(]*[^\s,;\]})=]+[\s,;]").search(text, start)
        ):
            start = (
                row.start() if "\n" in text[start : row.start()] and text[row.start()] == opening else start
            )
        before, inside, after = text[:start], text[start:end], text[end:]
        outside = len(re.findall(r"(?<![\w.])\d+(?!\w)", f"{before.rpartition('=')[2]} {after}"))
        if 0 <= start < end and len(re.findall(r"\w+|[.#*]", inside[:100_000])) > outside:
            return before, inside.translate(str.maketrans("{}()", "[][]")), after
    return None


def _bracket_rows(text: str) -> Rows:
    """Python's and NumPy's rows are the innermost brackets; MATLAB's end at a semicolon or with the line."""
    text = re.sub(r"%.*|# *[^\W\d_]{2}.*", "", text)
    depth = np.cumsum([1 if mark == "[" else -1 for mark in re.findall(r"[\[\]]", text)] or [0])
    if depth[-1] or depth.min() < 0:
        raise MorpholabError("A bracket is not closed. Copy the whole matrix, to its last “]”.")
    if depth.max() > 2:
        raise MorpholabError("The brackets are nested more than twice. Give one channel: rows of numbers.")
    if len(depth) > 2:
        rows = re.split(r"[\[\]]", text)
    else:
        rows = re.split(r"[;\n]", re.sub(r"\.\.\. *\n", " ", text.strip("[] \n")))
    return [cells for row in rows if (cells := re.findall(r"[^\s,;'\"]+", row))]


def _factor(before: str, after: str) -> float:
    """The number that the matrix is multiplied by, as in 1/9 * [...] or [...] / 9."""
    ahead = re.search(
        r"(?:^|[=\n])[ (]*(-?[\d./]+|-)[ )]*\.?[*×·]? *(?:[a-z.]+\()?$", before[-80:].replace(" / ", "/")
    )
    behind = re.match(r"(?:[^\n*/]{0,40}\)|\.?'|\.T|\^T)? *\.?([*/]) *\(?(-?[\d./]+)", after)
    first = _value("-1" if ahead[1] == "-" else ahead[1]) if ahead else 1
    second = _value(behind[2]) if behind else 1
    if first is None or not second:
        raise MorpholabError("The factor beside the matrix is no usable number. Correct it, or leave it out.")
    return first / second if behind and behind[1] == "/" else first * second


def _table_rows(text: str) -> Rows:
    text = re.sub(r"(?m)^ *\w{1,40}(\([\w, ]{0,20}\))? *=(?![;,\t]$)", "", text)
    lines = [line for line in text.split("\n") if not re.fullmatch(r"[\s,;|\"=+:_-]*", line)]
    first = next((at for at, line in enumerate(lines) if not _is_caption(line)), 0)
    last = next((at for at in range(len(lines), first, -1) if not _is_caption(lines[at - 1])), len(lines))
    for line in (*lines[:first], *lines[last:])[:3]:
        if not line.startswith("sep="):  # a spreadsheet's own hint
            note("The line {line} is no row of numbers and was left out.", line=quoted(line.strip(" \t,;")))
    lines = lines[first:last]
    if len(lines) == 1:
        lines = _rows_of_line(lines[0])
    lines = [line.strip(" ") for line in lines]
    if all(_PICTURE_ROW.fullmatch(line.strip()) for line in lines):
        return [list(line.strip()) for line in lines]
    return _trimmed(_cells(lines))


def _is_caption(line: str) -> bool:
    """A title, a heading or a footnote; not a row with a slip in it, which has to be pointed out."""
    tokens = re.findall(r"[^\s,;|\"/]+", line[:1000])
    words = [token for token in tokens if _value(token) is None and not _PICTURE_ROW.fullmatch(token)]
    if not any(re.search(r"[^\W\d_]", word) for word in words) or re.fullmatch(r"\s*[01]{2}\S*\s*", line):
        return False
    if words[0] != tokens[0] and len(tokens) - len(words) > 1:  # numbers, with a gap such as n/a
        return False
    return 2 * len(words) >= len(tokens) or (words[0] == tokens[0] and (len(words[0]) > 2 or ":" in words[0]))


def _rows_of_line(line: str) -> list[str]:
    """On one line, rows are parted by semicolons or slashes, unless those part cells or make fractions."""
    if ";" in line:
        has_rows = any(re.search(r"\S[\s,]+\S", part) for part in line.split(";"))
        return [part for part in line.split(";") if part.strip()] if has_rows else [line]
    cells = line.replace(",", " ").split()
    return [line] if len(cells) > 1 and all(cell.count("/") == 1 for cell in cells) else line.split("/")


def _cells(lines: list[str]) -> Rows:
    sample = [line.strip().rstrip(";") for line in lines[:200]]
    separator = next((mark for mark in "\t;|" if any(mark in line for line in sample)), ",")
    if separator == "\t" and any(re.search(r"[\d.],? +[\d-]|,\t", line) for line in sample):
        separator = ","  # the tabs only line the columns up
    is_spaced = any(re.search(r"[^\s,\"]\s+[^\s,\"]", line) for line in sample)
    if separator == "," and (is_spaced or not any("," in line for line in sample)):
        # Spaces part the cells, so a single comma between digits is a decimal one.
        has_decimals = not any(re.search(r",(\s|$)|,\S*,", line) for line in sample)
        pattern = r"[^\s;\"]+" if has_decimals else r"[^\s,;\"]+"
        return [re.findall(pattern, line) for line in lines]
    try:
        rows = csv.reader((line.rstrip(";") for line in lines), delimiter=separator, skipinitialspace=True)
        return [[cell.strip().removeprefix("'") for cell in row] for row in rows]
    except csv.Error:
        raise MorpholabError("A quotation mark is not closed. Take it out.") from None


def _trimmed(rows: Rows) -> Rows:
    """Without the empty columns round a spreadsheet's block, or the numbering that pandas writes."""
    for row in rows:
        while row and not row[-1]:
            row.pop()
    indent = min((next(at for at, cell in enumerate(row) if cell) for row in rows if row), default=0)
    rows = [row[indent:] for row in rows if row]
    if len(rows) > 1 and not rows[0][0]:
        across, down = rows[0][1:], [row[0] for row in rows[1:]]
        if any(
            all(line == [str(n + at) for at in range(len(line))] for line in (across, down)) for n in (0, 1)
        ):
            note("The numbers of the rows and columns were left out.")
            return [row[1:] for row in rows[1:]]
    return rows
