"""Pictures as text: typed matrices, CSV, and the notations to paste elsewhere."""

from typing import Literal

import numpy as np

from morpholab.core.images import Array, is_zero_one
from morpholab.core.limits import MAX_TEXT_BYTES, check_text_size
from morpholab.core.matrices import parse_matrix
from morpholab.core.messages import MorpholabError
from morpholab.core.text import decoded

Notation = Literal["text", "numpy", "matlab", "latex"]
MAX_COPIED_PIXELS = 10_000

_NOT_FINITE = {
    "text": ("*", "inf"),
    "numpy": ("np.nan", "np.inf"),
    "matlab": ("NaN", "Inf"),
    "latex": (r"\ast", r"\infty"),
    "csv": ("nan", "inf"),
}


def read_text(data: bytes) -> Array | None:
    """The matrix in a text file, in the smallest dtype that holds its values. None if it is not text."""
    if decoded(data[:4096]) is None:
        return None
    check_text_size(len(data))
    if (text := decoded(data)) is None:
        return None
    return narrowest(parse_matrix(text))


def narrowest(matrix: Array) -> Array:
    """Floats as a binary, 8-bit or 16-bit picture, if one of those holds them."""
    if is_zero_one(matrix):
        return matrix.astype(np.bool_)
    if (matrix == np.clip(np.floor(matrix), 0, 65535)).all():
        return matrix.astype(np.uint8 if matrix.max() <= 255 else np.uint16)
    return np.ascontiguousarray(matrix)


def csv_bytes(image: Array) -> bytes:
    """A line for each row. The size limit for reading matrices applies, so the file can be read back."""
    if image.ndim == 3:
        raise MorpholabError("CSV stores only one number for each pixel. Add a to_grey step, or use .npy.")
    end = ",\r\n" if image.shape[1] == 1 else "\r\n"  # or a column of 10 and 11 would read as a grid
    fits = 2 * image.size <= MAX_TEXT_BYTES
    text = "".join(",".join(row) + end for row in format_values(image, "csv")) if fits else ""
    if not fits or len(text) > MAX_TEXT_BYTES:
        raise MorpholabError(
            "The CSV file would be larger than the limit of {limit} MB. Use .npy or TIFF.",
            limit=MAX_TEXT_BYTES // 10**6,
        )
    return text.encode()


def as_text(image: Array, notation: Notation) -> str:
    """A small picture to paste into a spreadsheet, a program or a report.

    >>> print(as_text(np.uint8([[1, 20], [3, 4]]), "matlab"))
    [ 1 20;
      3  4]
    """
    if image.ndim == 3 or image.size > MAX_COPIED_PIXELS:
        raise MorpholabError(
            "Only a grey or binary picture of up to {limit} pixels can be copied as text. Download this "
            "picture instead.",
            limit=MAX_COPIED_PIXELS,
        )
    rows = format_values(image, notation)
    if notation == "text":
        return "\n".join("\t".join(row) for row in rows)
    width = max(len(cell) for row in rows for cell in row)
    between = {"numpy": ", ", "matlab": " ", "latex": " & "}[notation]
    lines = [between.join(cell.rjust(width) for cell in row) for row in rows]
    if notation == "numpy":
        dtype = "bool" if image.dtype == np.bool_ else f"np.{image.dtype.name}"
        return "np.array([\n" + "".join(f"    [{line}],\n" for line in lines) + f"], dtype={dtype})"
    if notation == "matlab":
        return "[" + ";\n ".join(lines) + "]"
    body = " \\\\\n".join(f"  {line}" for line in lines)
    if image.shape[1] <= 10:  # amsmath's default limit on columns
        return f"\\begin{{bmatrix}}\n{body}\n\\end{{bmatrix}}"
    return f"\\left[\\begin{{array}}{{{'r' * image.shape[1]}}}\n{body}\n\\end{{array}}\\right]"


def format_values(image: Array, notation: str) -> list[list[str]]:
    """Each value as the shortest text that reads back exactly."""
    undefined, infinite = _NOT_FINITE[notation]
    levels, places = np.unique(
        image.view(np.uint8) if image.dtype == np.bool_ else image, return_inverse=True
    )
    texts = [
        str(level + 0).removesuffix(".0").replace("nan", undefined).replace("inf", infinite)
        for level in levels
    ]
    rows: list[list[str]] = np.array(texts, dtype=object)[places.reshape(image.shape)].tolist()
    return rows
