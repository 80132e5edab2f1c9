"""The C, built for this machine with AddressSanitizer and UBSan. tests/browser runs the same cases."""

import os
import shutil
import subprocess
import sys

import numpy as np
import pytest

from morpholab.kernels.twins import PRIMITIVES, _for_c
from tests import twins
from tools import loops
from tools.environment import ROOT

COMPARE = """
import sys
from pathlib import Path
from morpholab.kernels.twins import c
from tests.comparing import differences

c.load(sys.argv[1])
for path in sys.argv[2:]:
    print(differences(Path(path).read_bytes()), flush=True)
"""


def test_every_primitive_has_a_twin_and_cases():
    assert sorted(twins.all_cases()) == sorted(map(twins.name_of, PRIMITIVES))
    assert [one for one in PRIMITIVES if one.compiled is one.python] == []


@pytest.mark.slow
def test_the_twins_equal_their_python_under_the_sanitizers(tmp_path):
    if sys.platform != "linux" or not shutil.which("gcc"):
        pytest.skip("the sanitizers are run with gcc on Linux")
    runtime = subprocess.check_output(["gcc", "-print-file-name=libasan.so"], text=True).strip()
    if "/" not in runtime:
        pytest.skip("gcc has no AddressSanitizer here")
    sanitizers = "-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all"
    library = loops.compiled("sanitized.so", ("gcc", "-O1", "-g", *sanitizers))
    files = [tmp_path / name for name in twins.all_cases()]
    for file in files:
        file.write_bytes(twins.with_results(file.name))
    settings = {"LD_PRELOAD": runtime, "ASAN_OPTIONS": "detect_leaks=0", "PYTHONPATH": str(ROOT / "pysrc")}
    done = subprocess.run(
        [sys.executable, "-c", COMPARE, library, *files],
        cwd=ROOT,
        env=os.environ | settings,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert done.stdout.splitlines() == ["[]"] * len(files)


@pytest.mark.parametrize("value", [np.zeros((3, 4)).T, np.zeros(4, ">u2"), 2**31])
def test_what_c_would_misread_never_reaches_it(value):
    with pytest.raises((ValueError, OverflowError), match="C takes"):
        _for_c(value)
