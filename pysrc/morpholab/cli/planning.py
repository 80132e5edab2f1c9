"""Which files `morpholab run` reads, and where their results go."""

import glob
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from morpholab.cli.jobs import Identity, Job, identity
from morpholab.core.messages import MorpholabError
from morpholab.io.files import make_folder
from morpholab.recipes import batch

_SYSTEM_FILES = ("thumbs.db", "desktop.ini")


class Plan(NamedTuple):
    jobs: list[Job]
    table: Path | None


def plan(inputs: list[Path], output: str, suffix: str, all_frames: bool) -> Plan:
    target = Path(output)
    is_file = bool(target.suffix) and not target.is_dir() and not output.endswith(("/", "\\"))
    found = [pair for given in inputs for pair in _files(given, target)]
    if not found:
        raise MorpholabError("There are no files in {path}. Check the name.", path=inputs[0])
    if not is_file:
        make_folder(target)
        stems = batch.stems_of([name for _, name in found])
        jobs = [Job(path, target, stem, suffix) for (path, _), stem in zip(found, stems, strict=True)]
        return Plan(jobs, target / batch.TABLE)
    if len(found) == 1 and not all_frames:
        return Plan(
            [Job(found[0][0], target.parent, target.stem, target.suffix[1:], is_single_file=True)], None
        )
    if target.suffix.lower() != ".csv":
        raise MorpholabError(
            "Several results cannot be saved in one file, {path}. Give a folder or a .csv file.", path=output
        )
    return Plan([Job(path) for path, _ in found], target)


def _files(given: Path, output: Path) -> Iterator[tuple[Path, str]]:
    """Each input file, with its name relative to the given folder."""
    if given.is_dir():
        # Skip earlier results, unless the user gave the output folder itself as an input.
        earlier = output.resolve() if given.resolve() in output.resolve().parents else None
        for path in sorted(given.rglob("*")):
            name = path.relative_to(given)
            is_hidden = path.name.lower() in _SYSTEM_FILES or any(part.startswith(".") for part in name.parts)
            if path.is_file() and not is_hidden and not (earlier and path.resolve().is_relative_to(earlier)):
                yield path, name.as_posix()
    else:  # Windows shells do not expand patterns
        matches = [] if given.exists() else sorted(glob.glob(str(given)))  # noqa: PTH207 - may be absolute
        yield from ((path, path.name) for path in map(Path, matches or [str(given)]))


def identities(paths: Iterable[Path]) -> frozenset[Identity]:
    return frozenset(map(identity, paths))
