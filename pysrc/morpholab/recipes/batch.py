"""One recipe on many files. The page and the command line use the same result names and table."""

import re
from collections.abc import Iterable, Sequence
from itertools import count
from pathlib import PurePosixPath
from typing import Any, TypeAlias

import numpy as np

from morpholab.core.images import Array, finite_range
from morpholab.core.text import csv_text
from morpholab.io.measurements import csv_file, table_of

Row: TypeAlias = dict[str, Any]

TABLE = "measurements.csv"


def stems_of(paths: Sequence[str]) -> list[str]:
    """A relative name for each file's result, without a suffix. It is valid and unique on every system.

    >>> stems_of(["a.png", "A.tif", "../scans/what?.png"])
    ['a', 'A-2', 'scans/what_']
    """
    wanted = [_portable_path(path) for path in paths]
    # The frames of a file go into a folder of its name, so the names of folders are taken too.
    taken = {str(folder).casefold() for path in wanted for folder in path.parents}
    taken.add(PurePosixPath(TABLE).stem)
    stems = []
    for path in wanted:
        tries = (str(path) if n == 1 else f"{path}-{n}" for n in count(1))
        stems.append(next(stem for stem in tries if stem.casefold() not in taken))
        taken.add(stems[-1].casefold())
    return stems


def _portable_path(path: str) -> PurePosixPath:
    *folders, name = [part for part in re.split(r"[/\\]", path) if part.strip(". ")] or ["picture"]
    parts = [re.sub(r'[\x00-\x1f<>:"|?*]|[. ]$', "_", part) for part in (*folders, PurePosixPath(name).stem)]
    devices = r"(?i)^(?=(con|prn|aux|nul|com\d|lpt\d)(\.|$))"  # names that Windows reserves
    return PurePosixPath(*(re.sub(devices, "_", part) for part in parts))


def result_name(stem: str, suffix: str, frame: int, frames: int) -> str:
    """`frames` is the number of frames that are processed in this file."""
    return f"{stem}.{suffix}" if frames == 1 else f"{stem}/{frame:0{len(str(frames - 1))}}.{suffix}"


def measured_rows(file: str, frame: int, saved_as: str, image: Array, value: Any) -> list[Row]:
    """The measurement's rows or, if the recipe ends in a picture, a few statistics of the picture."""
    rows = [_statistics(image)] if value is None else table_of(value).to_json() or [{}]
    return [{"file": file, "frame": frame, "saved_as": saved_as, **row} for row in rows]


def _statistics(image: Array) -> Row:
    size = {"rows": image.shape[0], "columns": image.shape[1]}
    if image.dtype == np.bool_:
        return size | {"object_pixels": int(np.count_nonzero(image))}
    defined = image[np.isfinite(image)] if image.dtype.kind == "f" else image
    if defined.size == 0:
        return size
    low, high = finite_range(image)
    return size | {"minimum": low, "mean": float(defined.mean(dtype=np.float64)), "maximum": high}


def failed_row(file: str, frame: int, reason: str) -> Row:
    return {"file": file, "frame": frame, "failure": reason}


def table_file(rows: Iterable[Row]) -> bytes:
    rows = list(rows)
    names = dict.fromkeys(["file", "frame", "saved_as", *(name for row in rows for name in row)])
    names.pop("failure", None)
    return csv_file(csv_text([*names, "failure"], rows))
