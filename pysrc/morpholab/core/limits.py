"""Size limits, which are checked before any memory is allocated."""

from morpholab.core.messages import MorpholabError

MAX_PIXELS = 64_000_000
MAX_PICTURE_BYTES = 256_000_000
MAX_ELEMENT_SIDE = 1001
MAX_STEPS = 200
MAX_TEXT_BYTES = 16_000_000
MAX_EDITED_SIDE = 32
"""The longest side of a picture that the page can edit cell by cell."""


def check_picture_size(rows: int, columns: int, bytes_per_pixel: int) -> None:
    if rows * columns > MAX_PIXELS:
        raise MorpholabError(
            "A picture of {rows} × {columns} pixels exceeds the limit of {limit} megapixels. "
            "Crop or shrink it first.",
            rows=rows,
            columns=columns,
            limit=MAX_PIXELS // 10**6,
        )
    if rows * columns * bytes_per_pixel > MAX_PICTURE_BYTES:
        raise MorpholabError(
            "A picture of {rows} × {columns} pixels at this bit depth exceeds the limit of {limit} MB. "
            "Crop or shrink it first.",
            rows=rows,
            columns=columns,
            limit=MAX_PICTURE_BYTES // 10**6,
        )


def check_padded_size(rows: int, columns: int) -> None:
    if rows * columns > MAX_PIXELS:
        raise MorpholabError(
            "With its padding this step needs {rows} × {columns} pixels, but the limit is {limit} "
            "megapixels. Use a smaller structuring element, a smaller picture or fewer iterations.",
            rows=rows,
            columns=columns,
            limit=MAX_PIXELS // 10**6,
        )


def check_element_size(rows: float, columns: float) -> None:
    if max(rows, columns) > MAX_ELEMENT_SIDE:
        raise MorpholabError(
            "The structuring element, with its origin, exceeds the limit of {limit} × {limit} cells. "
            "Use a smaller one.",
            limit=MAX_ELEMENT_SIDE,
        )


def check_text_size(size: int) -> None:
    if size > MAX_TEXT_BYTES:
        raise MorpholabError(
            "The matrix exceeds the limit of {limit} MB of text. Save it as .npy or as a picture.",
            limit=MAX_TEXT_BYTES // 10**6,
        )
