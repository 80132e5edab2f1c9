"""Requests that run the recipe on many files, a frame at a time."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from morpholab.bridge.requests import SPARE_BYTES, method, opened, result_cache, runnable
from morpholab.core.images import Array
from morpholab.core.messages import collect_notes
from morpholab.io.decode import count_frames, read, read_frames
from morpholab.io.measurements import encode_result
from morpholab.recipes import batch
from morpholab.recipes.adapt import run_with_conversions
from morpholab.recipes.model import INPUT
from morpholab.recipes.run import Output, run_to_end


@dataclass
class _Opened:
    """The file under way. It stays out of the cache of pictures, which a long batch would fill."""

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


_under_way: list[_Opened] = []


@method
def batch_stems(*, paths: list[str]) -> list[str]:
    return batch.stems_of(paths)


@method
def batch_open(file: bytes, *, id: str) -> int:
    """Make this the file under way, and count its frames."""
    _under_way.clear()
    count = count_frames(file)
    _under_way.append(_Opened(id, file, enumerate(read_frames(file))))
    return count


@method
def batch_frame(
    *,
    recipe: dict[str, Any],
    pictures: dict[str, str],
    id: str,
    path: str,
    stem: str,
    suffix: str,
    frame: int,
    frames: int,
) -> dict[str, Any] | None:
    """One frame's result; None if the worker is new, and the file must be opened again."""
    if not _under_way or _under_way[0].id != id:
        return None
    parsed, further = runnable(recipe), opened(pictures)
    with collect_notes() as notes, result_cache.keeping_only_used(SPARE_BYTES):
        given = further | {INPUT: Output(_under_way[0].at(frame), f"batch:{id}:{frame}")}
        _, (last, remarks), added = run_with_conversions(
            parsed, lambda attempt: run_to_end(attempt, given, result_cache)
        )
        file = encode_result(last.image, last.value, suffix, parsed.objects)
    name = batch.result_name(stem, suffix, frame, frames)
    return {
        "name": name,
        "file": file,
        "rows": batch.measured_rows(path, frame, name, last.image, last.value),
        "notes": [*notes, *added, *remarks],
    }


@method
def batch_table(*, rows: list[batch.Row]) -> dict[str, Any]:
    _under_way.clear()
    return {"name": batch.TABLE, "file": batch.table_file(rows)}
