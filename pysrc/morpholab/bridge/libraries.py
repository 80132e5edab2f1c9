"""The libraries that a user's code imports, and that the page installs only then."""

import importlib
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from morpholab.bridge.requests import MissingLibraryError, require
from morpholab.core.messages import Message, MorpholabError, note

_COMPANIONS = {"networkx": "NetworkX", "imageio": "imageio", "pywt": "PyWavelets"}
"""What parts of scikit-image import. It catches their ImportError, and rewords it or goes on without them."""
_ON_THE_SITE = Path(__file__).with_name("libraries.txt")
"""Written by the build: the modules that the page can install."""


class _Interruption(BaseException):
    """No `except ImportError` catches this, so no module is left set up for a library's absence."""


class _Watcher:
    """The last of the import system's finders, which therefore hears of each module that is not installed."""

    def __init__(self) -> None:
        self.wanted: list[str] = []
        self.absent: list[str] = []

    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        if name not in _COMPANIONS:
            return
        if _ON_THE_SITE.exists() and name in _ON_THE_SITE.read_text("utf-8").split():
            self.wanted.append(name)
            raise _Interruption
        self.absent.append(name)


@contextmanager
def fetching_libraries() -> Iterator[None]:
    """Code that imports a library is run again once the page has installed it, or told that it cannot."""
    importlib.invalidate_caches()
    sys.meta_path.append(watcher := _Watcher())
    failure = None
    try:
        yield
    except _Interruption:
        pass
    except MorpholabError as error:
        failure = error
    finally:
        sys.meta_path.remove(watcher)
    if watcher.wanted:  # also if a bare `except` has caught the interruption
        raise MissingLibraryError(watcher.wanted[0])
    if failure and isinstance(failure.__cause__, ImportError):
        missing = str(failure.__cause__.name).partition(".")[0]
        require({"scipy": ["scipy"], "skimage": ["scipy", "skimage"]}.get(missing, []))
    if watcher.absent:
        absence = Message(
            "This site was built without {library}, which the code tried to import. Run the code in Python "
            "on your computer, or ask the site's owner for the full build.",
            library=_COMPANIONS[watcher.absent[0]],
        )
        if failure:
            raise MorpholabError("{cause}\n{error}", cause=absence, error=failure.message) from failure
        note(absence.template, **absence.values)
    if failure:
        raise failure
