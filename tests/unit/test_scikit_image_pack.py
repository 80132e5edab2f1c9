"""The pack that carries scikit-image to the page."""

import hashlib
import zipfile

import pytest

from tools import runtime, scikit_image
from tools.compile_archive import compile_archive
from tools.environment import SetupError


def archive(path, *names):
    with zipfile.ZipFile(path, "w") as wheel:
        for name in names:
            wheel.writestr(name, b"# content")
    return path


def test_a_foreign_compiled_module_imports_but_says_what_is_missing(tmp_path):
    names = "skimage/a.py", "skimage/_b.cpython-312.so", "skimage/data/coins.png", "skimage/tests/test_a.py"
    files = scikit_image.files([archive(tmp_path / "x-manylinux.whl", *names)])
    assert list(files) == ["skimage/a.py", "skimage/_b.py"]
    exec(files["skimage/_b.py"], module := {"__name__": "skimage._b"})
    with pytest.raises(NotImplementedError, match=r"skimage\._b\.thin is compiled code.*full build"):
        module["__getattr__"]("thin")()


def test_the_official_wheel_keeps_its_compiled_modules(tmp_path):
    assert list(scikit_image.files([archive(tmp_path / "x_wasm32.whl", "skimage/_b.so")])) == [
        "skimage/_b.so"
    ]


def test_only_the_stubs_that_are_read_at_run_time_stay(tmp_path):
    source = archive(tmp_path / "source.zip", "skimage/filters/__init__.pyi", "numpy/__init__.pyi")
    compile_archive(source, tmp_path / "target.zip")
    with zipfile.ZipFile(tmp_path / "target.zip") as target:
        assert target.namelist() == ["skimage/filters/__init__.pyi"]


def test_a_wheel_from_pypi_must_have_the_pinned_hash(tmp_path, monkeypatch):
    wheel = runtime.Wheel("tiny", "1.0", "tiny-1.0.whl", hashlib.sha256(b"right").hexdigest())
    monkeypatch.setenv("MORPHOLAB_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("MORPHOLAB_RUNTIME", str(tmp_path))
    monkeypatch.setattr(runtime, "_from_pypi", lambda _: b"wrong")
    with pytest.raises(SetupError, match="wrong SHA-256"):
        runtime.fetch_from_pypi(wheel)
    (tmp_path / wheel.file_name).write_bytes(b"right")
    assert runtime.fetch_from_pypi(wheel).read_bytes() == b"right"
