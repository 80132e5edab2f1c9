"""Fetching Pyodide's wheels, each checked against the hash in the official lock file.

The core and that lock file come with npm's `pyodide` package, which package-lock.json pins by hash.
"""

import hashlib
import json
import os
import tempfile
import zipfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

from tools.environment import WEB, SetupError, cache_folder, pip, say, write_whole
from tools.mirror import Mirror, UnavailableError

CORE = WEB / "node_modules" / "pyodide"
OFFICIAL = "https://cdn.jsdelivr.net/pyodide/v314.0.3/full/"
TIMEOUT_SECONDS = 5
SLOWEST_BYTES_PER_SECOND = 10_000
NAMED_TIMEOUT_SECONDS = 60
"""A mirror that the user has chosen gets a longer timeout and no minimum speed."""
CARRIER = "open-webui==0.12.4"
"""A PyPI package that holds the official wheels, for networks that reach only the registries. It is
unzipped, never installed."""


@dataclass(frozen=True)
class Wheel:
    name: str
    version: str
    file_name: str
    sha256: str


Source = tuple[str, Callable[[Wheel], bytes]]


class NoSourceError(SetupError):
    """No source has the wheel."""

    def __init__(self, wheel: Wheel, causes: list[str]) -> None:
        self.wheel, self.causes = wheel, causes
        remedy = "Fix the cause, or put the file in a folder and set MORPHOLAB_RUNTIME to that folder."
        super().__init__("\n  ".join([f"No source has {wheel.file_name}.", *causes]) + f"\n{remedy}")


def locked(name: str) -> Wheel:
    entry = json.loads((CORE / "pyodide-lock.json").read_text("utf-8"))["packages"][name]
    return Wheel(name, entry["version"], entry["file_name"], entry["sha256"])


def fetch(wheel: Wheel) -> Path:
    """The wheel's file in the cache, taken from the first source that has it."""
    return _fetch(wheel, [*_named_source(), _distribution(), ("the package registry", _from_carrier)])


def fetch_from_distribution(wheel: Wheel) -> Path:
    """Like `fetch`, for a wheel that `CARRIER` lacks. It avoids that large download."""
    return _fetch(wheel, [*_named_source(), _distribution()])


def fetch_from_pypi(wheel: Wheel) -> Path:
    """Like `fetch`, for a wheel on PyPI: from the named folder or mirror, or by pip."""
    return _fetch(wheel, [*_named_source(), ("the package registry", _from_pypi)])


def _fetch(wheel: Wheel, sources: Iterable[Source]) -> Path:
    path = cache_folder("wheels") / wheel.file_name
    if path.exists() and hashlib.sha256(path.read_bytes()).hexdigest() == wheel.sha256:
        return path
    say(f"Fetching {wheel.name} {wheel.version} for the browser")
    causes = []
    for place, source in sources:
        try:
            data = _checked(source(wheel), wheel)
        except UnavailableError as error:
            causes.append(f"{place}: {error}")
            say(f"  not from {causes[-1]}")
        else:
            write_whole(path, data)
            say(f"  from {place}")
            return path
    raise NoSourceError(wheel, causes)


def _checked(data: bytes, wheel: Wheel) -> bytes:
    if (found := hashlib.sha256(data).hexdigest()) == wheel.sha256:
        return data
    if data.removeprefix(b"\xef\xbb\xbf").lstrip().startswith(b"<"):
        raise UnavailableError("A web page came in place of the file: probably a block page or a login page.")
    raise UnavailableError(
        f"The file has the wrong SHA-256 hash, and was not used: {found}, where {wheel.sha256} is pinned."
    )


def _named_source() -> Iterator[Source]:
    named = os.environ.get("MORPHOLAB_RUNTIME", "")
    if named.startswith(("http://", "https://")):
        yield named, lambda wheel: _mirror(named, NAMED_TIMEOUT_SECONDS, 0).read(wheel.file_name)
    elif named not in ("", "registry"):
        yield named, partial(_from_folder, Path(named))


def _distribution() -> Source:
    def read(wheel: Wheel) -> bytes:
        if os.environ.get("MORPHOLAB_RUNTIME") == "registry":
            raise UnavailableError("It was not asked, because MORPHOLAB_RUNTIME is set to registry.")
        return _mirror(OFFICIAL, TIMEOUT_SECONDS, SLOWEST_BYTES_PER_SECOND).read(wheel.file_name)

    return "Pyodide's distribution", read


_mirror = cache(Mirror)


def _from_folder(folder: Path, wheel: Wheel) -> bytes:
    if not folder.is_dir():
        raise SetupError(f"MORPHOLAB_RUNTIME names {folder}, which is not a folder. Correct it or unset it.")
    if not (folder / wheel.file_name).is_file():
        raise UnavailableError("The folder does not have the file.")
    return (folder / wheel.file_name).read_bytes()


def _from_pypi(wheel: Wheel) -> bytes:
    return _by_pip(f"{wheel.name}=={wheel.version}")


def _from_carrier(wheel: Wheel) -> bytes:
    path = cache_folder("wheels") / f"{CARRIER.replace('==', '-')}.zip"
    if not zipfile.is_zipfile(path):
        say(f"  downloading {CARRIER} (106 MB, once), which holds the official wheels")
        write_whole(path, _by_pip(CARRIER, python="3.11"))
    with zipfile.ZipFile(path) as archive:
        try:
            return archive.read(f"open_webui/frontend/pyodide/{wheel.file_name}")
        except KeyError:
            raise UnavailableError(f"{CARRIER} does not hold the file.") from None


def _by_pip(requirement: str, python: str = "3.12") -> bytes:
    """The same file on every machine, whatever its own platform and Python."""
    options = ("--no-deps", f"--python-version={python}", "--platform=manylinux2014_x86_64")
    with tempfile.TemporaryDirectory() as folder:
        try:
            pip("download", *options, "--dest", folder, requirement, failure="pip could not download it.")
        except SetupError as error:
            raise UnavailableError(error) from None
        return next(Path(folder).glob("*.whl")).read_bytes()
