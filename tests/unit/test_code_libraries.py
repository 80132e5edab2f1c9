"""A library that a user's code imports is asked for however the import is guarded."""

import pytest

import morpholab as ml
from morpholab.bridge import libraries
from morpholab.bridge.code import sandbox_step
from morpholab.bridge.requests import MissingLibraryError
from morpholab.io.formats import npy

PICTURE = npy.encode(ml.grid("10"))


@pytest.fixture
def on_the_site(tmp_path, monkeypatch):
    monkeypatch.setattr(libraries, "_OPTIONAL", {"not_installed": "The library"})
    monkeypatch.setattr(libraries, "_INSTALLABLE", tmp_path / "libraries.txt")
    return tmp_path / "libraries.txt"


@pytest.mark.parametrize("guard", ["except ImportError: raise ValueError", "except: pass", "finally: pass"])
def test_the_page_is_asked_for_a_library_that_the_site_has(guard, on_the_site):
    on_the_site.write_text("scipy not_installed")
    with pytest.raises(MissingLibraryError) as missing:
        sandbox_step(PICTURE, code=f"try: import not_installed.part\n{guard}")
    assert missing.value.name == "not_installed"


def test_an_absent_library_is_named_beside_the_error_that_hides_it(on_the_site):
    on_the_site.write_text("scipy")
    with pytest.raises(ml.MorpholabError, match=r"built without The library.*\nLine 3: NameError"):
        sandbox_step(PICTURE, code="try: import not_installed\nexcept ImportError: pass\nnot_installed.run()")
