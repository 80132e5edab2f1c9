"""Reading a matrix as people type, paste or save one. docs/formats.md lists the notations."""

import re

import numpy as np

from morpholab.core.cells import Rows, check_row_lengths, numbers_of, value_of
from morpholab.core.images import Array
from morpholab.core.limits import check_text_size
from morpholab.core.messages import MorpholabError, note
from morpholab.core.sheets import sheet_rows
from morpholab.core.text import plain

__all__ = ["check_row_lengths", "parse_matrix", "points_error", "without_latex"]

_PAIR = r"\(\s*[+-]?[\d.]+\s*[,;]\s*[+-]?[\d.]+\s*\)"


def parse_matrix(text: str) -> Array:
    """The numbers as floats, with NaN for an undefined cell.

    >>> parse_matrix("A = [1 −2; ۳ 4.5]").tolist()
    [[1.0, -2.0], [3.0, 4.5]]
    """
    check_text_size(len(text))
    text = re.sub(r"(?m)^ *```\w*", "", plain(text))  # remove a Markdown code fence
    if re.search(r"\[,1\]", text):  # R prints a heading [,1] [,2] and the rows' names [1,] [2,]
        return _side_by_side(re.sub(r"\[\d+,\]", "", text), r"(?m)^(?: *\[,\d+\])+")
    _check_not_points(text)
    text = without_latex(text)
    if not (span := _bracketed(text)):
        return _parse_without_brackets(text)
    before, inside, after = span
    matrix = numbers_of(_bracket_rows(inside))
    if matrix.shape[1] == 2 and re.search(rf"{_PAIR}[\s,;]*+{_PAIR}", text):
        note(
            "Each pair in round brackets was read as a row of two pixels, not as the coordinates of a point."
        )
    if re.match(r"\)?(\.?'|\.T\b|\^T)", after):
        matrix = matrix.T
    with np.errstate(all="ignore"):
        return np.asarray(matrix * _factor(before, after))


def _check_not_points(text: str) -> None:
    """A set of points does not say whether its pairs are (row, column) or (x, y), nor where y points."""
    text = re.sub(r"\\(left|right|[,;! ])|[\\$]", "", text)
    in_braces = re.search(rf"\{{\s*{_PAIR}(?:[\s,;]*+{_PAIR})*+[\s,]*+\}}[\s.;]*+$", text)
    if in_braces or re.fullmatch(rf"\s*(\w{{1,40}} *= *)?{_PAIR}(?:[ ,;]*+{_PAIR})++\s*", text):
        raise points_error()


def points_error() -> MorpholabError:
    return MorpholabError(
        "This is a set of coordinates, not a matrix. Write it as a grid, with 1 at each point and 0 "
        "elsewhere, such as 010/111."
    )


def _parse_without_brackets(text: str) -> Array:
    """Rows without brackets. MATLAB prints a common factor above them, and a wide matrix in parts."""
    text = re.sub(r"(?m)^ *\w{1,40}(\([\w, ]{0,20}\))? *=(?![;,\t]$)", "", text)
    factor = re.search(r"(?m)^[ \t]*(1\.0+e[+-]\d{1,3}|\d{1,30}/[1-9]\d{0,30}) *[*×] *$", text)
    if factor and re.search(r"(?m)^[-. \t]*+\d[-\d. \t]*+$", text[: factor.start()]):
        factor = None  # it is in the middle, so it is a row with an undefined cell
    body = text.replace(factor[0], "", 1) if factor else text
    matrix = _side_by_side(body, r"(?m)^ *Columns? \d+(?: (?:through|and) \d+)?:? *$")
    if not factor:
        return matrix
    if "/" in factor[1] and matrix.shape[1] == 2:  # it fits as a row
        return numbers_of(sheet_rows(text))
    note("Every value was multiplied by the factor {factor} above the matrix.", factor=factor[1])
    with np.errstate(all="ignore"):
        scaled = matrix * (value_of(factor[1]) or 0)
    # Through text, so that 1.001 × 1000 is 1001 exactly.
    return scaled if "/" in factor[1] else np.char.mod("%.15g", scaled).astype(np.float64)


def _side_by_side(text: str, heading: str) -> Array:
    """A matrix that may be printed a few columns at a time, each part under such a heading."""
    before, *parts = re.split(heading, text)
    if not parts:
        return numbers_of(sheet_rows(text))
    blocks = [numbers_of(sheet_rows(part)) for part in (before + parts[0], *parts[1:])]
    if len({len(block) for block in blocks}) > 1:
        raise MorpholabError("The parts of the matrix have different numbers of rows. Copy the whole matrix.")
    return np.hstack(blocks)


def without_latex(text: str) -> str:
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
            raise MorpholabError("A bracket is not closed. Copy the whole matrix, including its last “]”.")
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
        raise MorpholabError("A bracket is not closed. Copy the whole matrix, including its last “]”.")
    if depth.max() > 2:
        raise MorpholabError(
            "The brackets are nested more than twice. Give only one channel, as rows of numbers."
        )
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
    first = value_of("-1" if ahead[1] == "-" else ahead[1]) if ahead else 1
    second = value_of(behind[2]) if behind else 1
    if first is None or not second:
        raise MorpholabError("The factor beside the matrix is not a valid number. Correct it or remove it.")
    return first / second if behind and behind[1] == "/" else first * second
