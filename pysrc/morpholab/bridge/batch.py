"""Requests that run the recipe on many files, a frame at a time."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias, TypedDict

from morpholab.bridge.requests import SPARE_BYTES, cached_pictures, request, result_cache
from morpholab.bridge.types import (
    AnyJson,
    PictureIds,
    RecipeJson,
)
from morpholab.core.images import Array
from morpholab.core.messages import Message, collect_notes
from morpholab.io.decode import count_frames, read, read_frames
from morpholab.io.measurements import encode_result
from morpholab.recipes import batch
from morpholab.recipes.adapt import run_with_conversions
from morpholab.recipes.model import INPUT, parse
from morpholab.recipes.run import Output, run_to_end


@dataclass
class _OpenFile:
    """The file being processed. It stays out of the cache of pictures, which a long batch would fill."""

    id: str
    file: bytes
    frames: Iterator[tuple[int, Array]]
    latest: tuple[int, Array] | None = None

    def at(self, frame: int) -> Array:
        if self.latest is None or self.latest[0] < frame:
            self.latest = next(self.frames, None)
        if self.latest is None or self.latest[0] != frame:  # after a damaged frame, or a restart
            self.latest, self.frames = (frame, read(self.file, frame)), iter(())
        return self.latest[1]


_current: list[_OpenFile] = []

MeasuredRow: TypeAlias = dict[str, AnyJson]
"""A row of the batch's table. Its columns depend on the recipe's last measurement."""


class NamedResult(TypedDict):
    name: str
    file: bytes


class FrameResult(NamedResult):
    rows: list[MeasuredRow]
    notes: list[Message]


@request
def batch_stems(*, paths: list[str]) -> list[str]:
    """For each path, the name of its results without a suffix."""
    return batch.stems_of(paths)


@request
def batch_open(file: bytes, *, id: str) -> int:
    """Start on this file, and count its frames."""
    _current.clear()
    count = count_frames(file)
    _current.append(_OpenFile(id, file, enumerate(read_frames(file))))
    return count


@request
def batch_frame(
    *,
    recipe: RecipeJson,
    pictures: PictureIds,
    id: str,
    path: str,
    stem: str,
    suffix: str,
    frame: int,
    frames: int,
) -> FrameResult | None:
    """One frame's result; None if the worker is new, and the file must be opened again."""
    if not _current or _current[0].id != id:
        return None
    parsed, further = parse(recipe), cached_pictures(pictures)
    with collect_notes() as notes, result_cache.keeping_only_used(SPARE_BYTES):
        given = further | {INPUT: Output(_current[0].at(frame), f"batch:{id}:{frame}")}
        _, (last, step_notes), added = run_with_conversions(
            parsed, lambda attempt: run_to_end(attempt, given, result_cache)
        )
        file = encode_result(last.image, last.value, suffix, parsed.objects)
    name = batch.result_name(stem, suffix, frame, frames)
    return {
        "name": name,
        "file": file,
        "rows": batch.measured_rows(path, frame, name, last.image, last.value),
        "notes": [*notes, *added, *step_notes],
    }


@request
def batch_table(*, rows: list[MeasuredRow]) -> NamedResult:
    """End the batch, and write its table of measurements."""
    _current.clear()
    return {"name": batch.TABLE, "file": batch.table_file(rows)}
