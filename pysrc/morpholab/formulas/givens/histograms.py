"""A histogram without a picture: counts alone, or a table of levels and counts."""

import math
import re
from fractions import Fraction

import numpy as np

from morpholab.core.cells import value_of
from morpholab.core.images import Array
from morpholab.core.matrices import without_latex
from morpholab.core.messages import MorpholabError, note, quoted
from morpholab.formulas.courses import Course
from morpholab.formulas.givens.given import MAX_HISTOGRAM_PIXELS, Given

_MAX_LEVEL = 65535
_COUNTS = re.compile(
    r"(?i)(?<![^\W\d])(?:[hnp](?:_?[a-z])? ?\( ?[a-z](?:_?[a-z])? ?\)|[nph]_?[kigr]|[hnp]|hist\w*"
    r"|counts?|pixels|freq\w*|prob\w*|tần s\w+|số (?:điểm|lượng|pixel)|xác suất"
    r"|تعداد|فراوانی|احتمال|هیستوگرام)(?![^\W\d]|/)"
)
"""What courses call the counts: h(g), n_k, p_r(r_k) and so on."""
_NAMED_LEVEL = re.compile(r"\b[rg]_?\d{1,5}\b")
"""As in the row r_0 = 0  790."""
_VALUE = r"\d[\d./]{0,30}(?:,\d{1,20}(?![\d ]*[:=→(-]))?%?"
_ENTRY = re.compile(
    rf"(?:[a-z]_?[a-z]? ?\( ?(\d{{1,9}}) ?\) ?=|[nhp]_?(\d{{1,9}}) ?=|(\d{{1,9}}) ?(?::|→|->)) *({_VALUE})"
)


def read_histogram(text: str, course: Course, *, is_expected: bool = False) -> Given | None:
    """The histogram in a text whose labels show that it is one; None if it is something else."""
    text = re.sub(r"_\{(\w{1,9})\}", r"_\1", text)
    entries, rest = _ENTRY.findall(text), _ENTRY.sub("", text)
    if entries and re.fullmatch(r"(?:\s*+\w{1,20} ?=)?[\s,;.{}$]*", rest):
        levels = np.array([float("".join(entry[:3])) for entry in entries])
        return _from_levels(levels, _numbers([entry[3] for entry in entries]), course)
    table = without_latex(text)
    has_words = re.search(r"[^\W\d]|%", table)
    if not (_COUNTS.search(table) or _NAMED_LEVEL.search(table) or (is_expected and has_words)):
        return None
    between_rows = r"\n" if "\n" in table.strip() and "\\" not in text else r"[\n;]|\s/\s|/(?=[^\W\d])"
    lines = [_labelled(line) for line in re.split(between_rows, table)]
    headings = [label for label, cells in lines if label and not cells]
    labels = [label for label, cells in lines if cells]
    rows = [_numbers(cells) for _, cells in lines if cells]
    if len(rows) == 1:
        name = labels[0] or " ".join(headings)
        # h = 1 2 1 is more likely a mask, and P = 0 1 0 a picture.
        is_letter = re.fullmatch(r"\w|[A-Z]_?\w", name) and (name != "h" or len(rows[0]) < 4 or "/" in text)
        is_named = _COUNTS.match(name) and not is_letter and (rows[0] >= 0).all()
        return _from_levels(None, rows[0], course) if is_expected or is_named else None
    if rows and all(labels) and not all(map(_NAMED_LEVEL.fullmatch, labels)):
        return _from_table(labels, rows, course, is_expected)
    if rows and (all(labels) or (headings and len(headings[-1].split()) > 1)):
        _check_lengths(rows if is_expected else [])
        if len(set(map(len, rows))) == 1 and len(rows[0]) <= 4:
            names = ["r", "n"] if all(labels) else headings[-1].split()
            return _from_table(names, list(np.array(rows).T), course, is_expected)
    return None


def _from_table(names: list[str], series: list[Array], course: Course, is_expected: bool) -> Given | None:
    """The levels come first and then the counts, unless the names show otherwise."""
    are_counts = [bool(_COUNTS.match(name)) for name in names]
    if not (is_expected or _COUNTS.search(" ".join(names))):
        return None
    if len(series) < 2:
        raise _uneven()
    _check_lengths(series)
    if len(names) == len(series) and any(are_counts) and not all(are_counts):
        levels, counts = series[are_counts.index(False)], series[are_counts.index(True)]
    else:
        levels, counts = series[:2]
    return _from_levels(levels, counts, course) if is_expected or _are_levels(levels) else None


def _uneven() -> MorpholabError:
    return MorpholabError("The histogram needs one count for each level. Add the missing numbers.")


def _check_lengths(series: list[Array]) -> None:
    if len(set(map(len, series))) > 1:
        raise _uneven()


def _labelled(line: str) -> tuple[str, list[str]]:
    """The words of a line, and its numbers. In "r_0 = 0", the label is r_0."""
    line = re.sub(r"(?<=\d) %", "%", line)
    has_decimal_commas = re.search(r"(?<![\d,])0,\d+[\s|;]", line + " ") and not re.search(r",\S*,", line)
    cells = re.findall(r"[^\s;|=:\[\]\"]+" if has_decimal_commas else r"[^\s,;|=:\[\]\"]+", line)
    is_number = [
        bool(re.match(r"[+-]?\.?\d", cell)) and value_of(cell.removesuffix("%")) is not None for cell in cells
    ]
    words = [cell for cell, numeric in zip(cells, is_number, strict=True) if not numeric and cell.strip("-")]
    numbers = [cell for cell, numeric in zip(cells, is_number, strict=True) if numeric]
    if numbers and words and cells.index(words[-1]) > cells.index(numbers[0]):
        if len(numbers) > len(words) - 1 > 0 and _COUNTS.search(words[0]):
            raise MorpholabError("{cell} is not a number. Correct it.", cell=quoted(words[-1]))
        return " ".join(cells), []  # a title with a number in it
    return " ".join(words), numbers


def _numbers(cells: list[str]) -> Array:
    values = [value_of(cell.rstrip(".%")) for cell in cells]
    scale = [100 if cell.endswith("%") else 1 for cell in cells]
    return np.divide([math.nan if value is None else value for value in values], scale, dtype=np.float64)


def _are_levels(numbers: Array) -> bool:
    is_whole = bool(((numbers == np.floor(numbers)) & (numbers >= 0) & (numbers <= _MAX_LEVEL)).all())
    return is_whole and bool((np.diff(numbers) > 0).all())


def histogram_of(matrix: Array, course: Course) -> Given:
    """Numbers without labels, in a place that needs a histogram."""
    if matrix.ndim == 2 and 1 in matrix.shape:
        return _from_levels(None, matrix.ravel(), course)
    tables = [
        table for table in (matrix, matrix.T) if table.ndim == 2 and len(table) == 2 and _are_levels(table[0])
    ]
    if len(tables) != 1:
        raise MorpholabError(
            "Write a histogram as one row of counts, or with its levels: h(1) = 4, h(2) = 2, h(3) = 1."
        )
    note("The first row or column was read as the grey levels, and the second as their counts.")
    return _from_levels(tables[0][0], tables[0][1], course)


def _from_levels(levels: Array | None, counts: Array, course: Course) -> Given:
    if not (np.isfinite(counts).all() and (counts >= 0).all() and 0 < counts.sum() < 1e15):
        raise MorpholabError(
            "The counts of a histogram are numbers of 0 or more, and not all 0. Correct them."
        )
    # Some books scale the levels to 0, 1/7, 2/7 … 1.
    if levels is None or np.allclose(levels, np.linspace(0, 1, len(levels)), atol=0.006):
        levels = np.arange(len(counts))
        note("The counts were read as those of the grey levels 0 to {last}.", last=len(counts) - 1)
    if not _are_levels(np.sort(levels)):
        raise MorpholabError(
            "The levels of a histogram are whole numbers from 0 to 65535. List each level once."
        )
    first = int(levels.min())
    values = np.zeros(int(levels.max()) - first + 1, dtype=np.int64)
    values[levels.astype(np.intp) - first] = _counts_of(counts) if (counts % 1).any() else counts
    return Given("histogram", values, course, first_level=first)


def _counts_of(probabilities: Array) -> Array:
    """The smallest whole numbers in the same proportions."""
    if abs(probabilities.sum() - 1) > 0.03:
        raise MorpholabError(
            "The probabilities add up to {total}, not to 1. Correct them, or give whole counts.",
            total=f"{probabilities.sum():.6g}",
        )
    fractions = [Fraction(share).limit_denominator(MAX_HISTOGRAM_PIXELS) for share in probabilities.tolist()]
    scale = math.lcm(*(fraction.denominator for fraction in fractions))
    counts: Array = np.rint(probabilities * (scale if scale <= MAX_HISTOGRAM_PIXELS // 2 else 10**6))
    note("The probabilities were read as the counts of {count} pixels.", count=int(counts.sum()))
    return counts
