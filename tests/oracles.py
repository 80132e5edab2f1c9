"""Slow and obvious definitions, which share no code with the package."""

from functools import cache

import numpy as np


def cells_of(element):
    """{(row offset, column offset): height}"""
    (rows, columns), (row, column) = element.shape, element.origin
    return {
        (r - row, c - column): 0 if element.heights is None else float(element.heights[r, c])
        for r in range(rows)
        for c in range(columns)
        if element.members[r, c]
    }


def white(dtype):
    return {"uint8": 255, "uint16": 65535}.get(dtype.name, 1)


def _folded(index, size, border):
    if border == "replicate":
        return min(max(index, 0), size - 1)
    if border == "wrap" or size == 1:
        return index % size
    while not 0 <= index < size:
        if border == "reflect":
            index = -index - 1 if index < 0 else 2 * size - 1 - index
        else:
            index = -index if index < 0 else 2 * size - 2 - index
    return index


def morphology(image, element, passes, border="default"):
    """Apply passes such as "ed" (erode, then dilate), one pixel at a time, on the unbounded plane."""
    if image.ndim == 3:
        return np.dstack([morphology(image[..., k], element, passes, border) for k in range(3)])
    if border == "default":
        border = "background" if image.dtype == bool else "ignore"
    height, width = image.shape
    cells = cells_of(element)
    low, high = (-np.inf, np.inf)

    @cache
    def value(done, r, c):
        inside = 0 <= r < height and 0 <= c < width
        if border == "ignore" and not inside:
            return None
        if done == 0:
            if inside:
                return float(image[r, c])
            if border in ("background", "object"):
                return 0 if border == "background" else white(image.dtype)
            return float(image[_folded(r, height, border), _folded(c, width, border)])
        sign = -1 if passes[done - 1] == "e" else 1
        seen = [(value(done - 1, r - sign * dr, c - sign * dc), h) for (dr, dc), h in cells.items()]
        found = [v + sign * h for v, h in seen if v is not None]
        return min(found, default=high) if sign < 0 else max(found, default=low)

    out = np.array([[value(len(passes), r, c) for c in range(width)] for r in range(height)], dtype=float)
    if image.dtype.kind != "f":
        out = np.nan_to_num(out, neginf=0, posinf=white(image.dtype))
    return out.astype(image.dtype) if element.heights is None else out


def shifted_minimum(image, element):
    """Flat erosion with the outside left out, one whole-picture shift for each cell: for larger pictures."""
    top = np.inf if image.dtype.kind == "f" else white(image.dtype)
    margin = max(element.shape)
    padded = np.pad(image, [(margin, margin)] * 2 + [(0, 0)] * (image.ndim - 2), constant_values=top)
    out = np.full_like(image, top)
    for dr, dc in cells_of(element):
        out = np.minimum(out, padded[margin + dr :, margin + dc :][: image.shape[0], : image.shape[1]])
    return out
