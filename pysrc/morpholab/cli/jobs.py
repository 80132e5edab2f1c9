"""The work of `morpholab run` on each file, in as many processes as there are cores."""

import os
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor
from dataclasses import dataclass, field
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import Any, TypeAlias

from morpholab.core.images import Array
from morpholab.core.messages import MorpholabError, collect_notes, out_of_memory
from morpholab.core.table import value_json
from morpholab.io import measurements
from morpholab.io.decode import count_frames, read, read_frames
from morpholab.io.files import make_folder, save
from morpholab.recipes import batch
from morpholab.recipes.adapt import run_with_conversions
from morpholab.recipes.model import Recipe
from morpholab.recipes.run import run

Identity: TypeAlias = tuple[int, int] | Path


def identity(path: Path) -> Identity:
    """Equal for all paths to one file: links, and names in another case on a case-insensitive system."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return path.absolute()
    return (status.st_dev, status.st_ino) if status.st_ino else path.resolve()


@dataclass(frozen=True)
class Job:
    source: Path
    folder: Path | None = None
    """None if only the table is wanted."""
    stem: str = ""
    suffix: str = ""
    is_single_file: bool = False
    """Whether the user gave the result's own path. Its folder must then exist already."""


@dataclass(frozen=True)
class Settings:
    recipe: Recipe
    pictures: dict[str, Array]
    frame: int | None
    """None means all frames."""
    protected: frozenset[Identity]

    def check_target(self, path: Path) -> None:
        if identity(path) in self.protected:
            raise MorpholabError(
                "{path} is an input and would be overwritten. Choose another output.", path=path
            )


@dataclass
class Outcome:
    rows: list[batch.Row] = field(default_factory=list)
    messages: dict[str, None] = field(default_factory=dict)
    """Notes and errors, in order and without duplicates."""
    printed: list[dict[str, Any]] = field(default_factory=list)

    def fail(self, job: Job, frame: int, error: Exception) -> None:
        reason = out_of_memory() if isinstance(error, MemoryError) else error
        self.rows.append(batch.failed_row(str(job.source), frame, str(reason)))
        self.messages[f"error in frame {frame}: {reason}" if frame else f"error: {reason}"] = None


def outcomes(jobs: list[Job], settings: Settings, processes: int | None) -> Iterator[tuple[Job, Outcome]]:
    """In the order of the jobs."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if (processes := min(processes or cores, len(jobs), 61)) == 1:  # Windows allows at most 61
        yield from ((job, run_job(job, settings)) for job in jobs)
        return
    done = 0
    while done < len(jobs):
        for outcome in _run_in_pool(jobs[done:], settings, processes):
            yield jobs[done], outcome
            done += 1
        if done < len(jobs):
            # The system killed a process, perhaps because of another file. Try this file again on its own.
            alone = list(_run_in_pool(jobs[done : done + 1], settings, 1))
            if not alone:
                alone.append(Outcome())
                alone[0].fail(jobs[done], 0, MemoryError())
            yield jobs[done], alone[0]
            done += 1


def _run_in_pool(jobs: list[Job], settings: Settings, processes: int) -> Iterator[Outcome]:
    from concurrent.futures import ProcessPoolExecutor  # the page's Python has no processes

    pool = ProcessPoolExecutor(processes, get_context("spawn"), _start_worker, (settings,))
    try:
        yield from pool.map(_run_in_worker, jobs)
    except BrokenExecutor:
        return
    finally:
        pool.shutdown(cancel_futures=True)


_worker_settings: list[Settings] = []
"""The settings in a worker process. They contain pictures, so they are sent only once."""


def _start_worker(settings: Settings) -> None:
    _worker_settings.append(settings)


def _run_in_worker(job: Job) -> Outcome:
    return run_job(job, _worker_settings[0])


def run_job(job: Job, settings: Settings) -> Outcome:
    outcome, frame, messages = Outcome(), settings.frame or 0, list[str]()
    with collect_notes() as notes:
        try:
            if settings.frame is None:
                images, frames = read_frames(job.source), count_frames(job.source)
            else:
                images, frames = iter([read(job.source, frame)]), 1
            for image in images:
                try:
                    messages += _run_frame(image, frame, frames, job, settings, outcome)
                except (MorpholabError, MemoryError) as error:
                    outcome.fail(job, frame, error)
                frame += 1
        except (MorpholabError, MemoryError) as error:
            outcome.fail(job, frame, error)
    outcome.messages = dict.fromkeys(map(str, (*notes, *messages))) | outcome.messages
    return outcome


def _run_frame(
    image: Array, frame: int, frames: int, job: Job, settings: Settings, outcome: Outcome
) -> list[str]:
    name = batch.result_name(job.stem, job.suffix, frame, frames) if job.folder else ""
    if job.folder:
        settings.check_target(job.folder / name)
    # The command has refused the recipe already if it holds code that is not allowed.
    attempt = partial(run, image=image, pictures=settings.pictures, allow_python=True)
    _, result, added = run_with_conversions(settings.recipe, attempt)
    if job.folder:
        data = measurements.encode_result(result.image, result.value, job.suffix, settings.recipe.objects)
        if not job.is_single_file:
            make_folder((job.folder / name).parent)
        save(job.folder / name, data)
    if result.value is not None and job.folder and job.suffix.lower() not in measurements.SUFFIXES:
        place = {"input": str(job.source)} | ({"frame": frame} if frames > 1 else {})
        outcome.printed.append(place | {"value": value_json(result.value)})
    outcome.rows += batch.measured_rows(str(job.source), frame, name, result.image, result.value)
    return [*added, *result.notes]
