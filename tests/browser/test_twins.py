"""Each twin, in WebAssembly, gives what its Python gives natively."""

import base64
import zlib
from pathlib import Path

import pytest

from tests import comparing, twins
from tools.page import run_python


@pytest.mark.parametrize("name", twins.all_cases())
def test_the_twin_equals_its_python(engine, name):
    packed = base64.b64encode(zlib.compress(twins.with_results(name), 1))
    program = f"""{Path(comparing.__file__).read_text("utf-8")}
import base64, json, zlib
json.dumps(differences(zlib.decompress(base64.b64decode({packed!r}))))
"""
    assert run_python(engine.page, program) == []
