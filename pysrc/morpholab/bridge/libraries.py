"""The libraries that a user's code imports, and that the page installs only then."""

import importlib
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from morpholab.bridge.requests import MissingLibraryError, require
from morpholab.core.messages import Message, MorpholabError, note

_OPTIONAL = {"networkx": "NetworkX", "imageio": "imageio", "pywt": "PyWavelets"}
"""Libraries that parts of scikit-image import. It hides their ImportError, so we must watch the import."""
_INSTALLABLE = Path(__file__).with_name("libraries.txt")
"""Written by the build: the modules that the page can install."""


class _Interruption(BaseException):
    """No `except ImportError` catches this, so no module records the library as missing."""


class _MissingModuleFinder:
    """Comes last in `sys.meta_path`, so it is asked only for modules that are not installed."""

    def __init__(self) -> None:
        self.to_install: list[str] = []
        self.unavailable: list[str] = []

    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        if name not in _OPTIONAL:
            return
        if _INSTALLABLE.exists() and name in _INSTALLABLE.read_text("utf-8").split():
            self.to_install.append(name)
            raise _Interruption
        self.unavailable.append(name)


@contextmanager
def fetching_libraries() -> Iterator[None]:
    """If the code imports a missing library, have the page install it and ask again, or say why it cannot."""
    importlib.invalidate_caches()
    sys.meta_path.append(finder := _MissingModuleFinder())
    failure = None
    try:
        yield
    except _Interruption:
        pass
    except MorpholabError as error:
        failure = error
    finally:
        sys.meta_path.remove(finder)
    if finder.to_install:  # also if a bare `except` has caught the interruption
        raise MissingLibraryError(finder.to_install[0])
    if failure and isinstance(failure.__cause__, ImportError):
        missing = str(failure.__cause__.name).partition(".")[0]
        require(["scipy", "skimage"] if missing == "skimage" else [missing])
    if finder.unavailable:
        explanation = Message(
            "This site was built without {library}, which the code tried to import. Run the code in Python "
            "on your computer, or ask the site's owner for the full build.",
            library=_OPTIONAL[finder.unavailable[0]],
        )
        if failure:
            raise MorpholabError("{cause}\n{error}", cause=explanation, error=failure.message) from failure
        note(explanation.template, **explanation.values)
    if failure:
        raise failure
