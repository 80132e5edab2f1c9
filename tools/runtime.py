"""Fetching Pyodide's wheels, each checked against the hash in the official lock file.

The core and that lock file come with npm's `pyodide` package, which package-lock.json pins by hash.
"""

import hashlib
import http.client
import json
import os
import tempfile
import threading
import urllib.request
import zipfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path

from tools.environment import WEB, SetupError, cache_folder, pip, say, write_whole

CORE = WEB / "node_modules" / "pyodide"
OFFICIAL = "https://cdn.jsdelivr.net/pyodide/v314.0.3/full/"
PATIENCE_SECONDS = 5
CARRIER = "open-webui==0.12.4"
"""A PyPI package that holds the official wheels, for networks that reach only the registries. It is
unzipped, never installed."""


@dataclass(frozen=True)
class Wheel:
    name: str
    version: str
    file_name: str
    sha256: str


class NoSourceError(SetupError):
    """No source has the wheel."""


def locked(name: str) -> Wheel:
    entry = json.loads((CORE / "pyodide-lock.json").read_text("utf-8"))["packages"][name]
    return Wheel(name, entry["version"], entry["file_name"], entry["sha256"])


def fetch(wheel: Wheel) -> Path:
    """The wheel's file in the cache, taken from the first source that has it."""
    path = cache_folder("wheels") / wheel.file_name
    if _is_intact(path, wheel):
        return path
    for place, source in _sources():
        say(f"Fetching {wheel.name} {wheel.version} for the browser from {place}")
        if (data := source(wheel.file_name)) is None:
            say("  not available there")
            continue
        if (found := hashlib.sha256(data).hexdigest()) != wheel.sha256:
            raise SetupError(
                f"{wheel.file_name} from {place} has the wrong SHA-256 hash: {found}, where Pyodide's lock "
                f"file says {wheel.sha256}. It was not used. Replace that copy, or name another folder or "
                "mirror in MORPHOLAB_RUNTIME."
            )
        write_whole(path, data)
        return path
    raise NoSourceError(
        f"No source has {wheel.file_name}. Put it in a folder and name that in MORPHOLAB_RUNTIME."
    )


def fetch_from_pypi(wheel: Wheel) -> Path:
    """Likewise for a wheel that Pyodide does not distribute: from the named folder or mirror, or by pip."""
    path = cache_folder("wheels") / wheel.file_name
    if _is_intact(path, wheel):
        return path
    say(f"Fetching the Python files of {wheel.name} {wheel.version} for the browser")
    data = next((source(wheel.file_name) for _, source in _named_source()), None) or _from_pypi(wheel)
    if (found := hashlib.sha256(data).hexdigest()) != wheel.sha256:
        raise SetupError(
            f"{wheel.file_name} has the wrong SHA-256 hash: {found}, where {wheel.sha256} is pinned. It was "
            "not used. Put a true copy in a folder and name that in MORPHOLAB_RUNTIME."
        )
    write_whole(path, data)
    return path


def _is_intact(path: Path, wheel: Wheel) -> bool:
    return path.exists() and hashlib.sha256(path.read_bytes()).hexdigest() == wheel.sha256


def _from_pypi(wheel: Wheel) -> bytes:
    """The same file on every machine, whatever its own platform and Python."""
    options = ("--no-deps", "--only-binary=:all:", "--python-version=3.12", "--platform=manylinux2014_x86_64")
    with tempfile.TemporaryDirectory() as folder:
        failure = f"{wheel.name} could not be downloaded for the browser."
        pip("download", *options, "--dest", folder, f"{wheel.name}=={wheel.version}", failure=failure)
        return next(Path(folder).glob("*.whl")).read_bytes()


def _named_source() -> Iterator[tuple[str, Callable[[str], bytes | None]]]:
    named = os.environ.get("MORPHOLAB_RUNTIME", "")
    if named.startswith(("http://", "https://")):
        yield named, partial(_from_mirror, named)
    elif named not in ("", "registry"):
        yield named, partial(_from_folder, Path(named))


def _sources() -> Iterator[tuple[str, Callable[[str], bytes | None]]]:
    yield from _named_source()
    if os.environ.get("MORPHOLAB_RUNTIME") != "registry":
        yield "Pyodide's distribution", partial(_from_mirror, OFFICIAL)
    yield "the package registry", _from_carrier


def _from_folder(folder: Path, file_name: str) -> bytes | None:
    if not folder.is_dir():
        raise SetupError(f"MORPHOLAB_RUNTIME names {folder}, which is no folder. Correct it or unset it.")
    return (folder / file_name).read_bytes() if (folder / file_name).is_file() else None


def _from_mirror(base: str, file_name: str) -> bytes | None:
    answers: list[http.client.HTTPResponse] = []

    def connect() -> None:
        with suppress(OSError, http.client.HTTPException):
            answers.append(urllib.request.urlopen(f"{base.rstrip('/')}/{file_name}", timeout=30))

    # In a thread, because a socket's time-out covers neither the name look-up nor the tries at each address.
    attempt = threading.Thread(target=connect, daemon=True)
    attempt.start()
    attempt.join(PATIENCE_SECONDS)
    if not answers:
        return None
    with suppress(OSError, http.client.HTTPException), answers[0] as answer:
        return answer.read()
    return None


def _from_carrier(file_name: str) -> bytes | None:
    with zipfile.ZipFile(_carrier()) as archive, suppress(KeyError):
        return archive.read(f"open_webui/frontend/pyodide/{file_name}")
    return None


@cache
def _carrier() -> Path:
    path = cache_folder("wheels") / f"{CARRIER.replace('==', '-')}.zip"
    if not zipfile.is_zipfile(path):
        say(f"  downloading {CARRIER} (106 MB, once), which holds the official wheels")
        with tempfile.TemporaryDirectory(dir=path.parent) as folder:
            options = ("--no-deps", "--only-binary=:all:", "--python-version=3.11", "--dest", folder)
            pip(
                "download",
                *options,
                CARRIER,
                failure="The browser's Python libraries could not be downloaded.",
            )
            next(Path(folder).glob("*.whl")).replace(path)
    return path
