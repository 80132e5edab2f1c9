"""Whatever is past a limit is refused before it takes memory. The benchmark has the times."""

import json
import subprocess
import sys

import pytest

from tools.benchmark.limits import REFUSALS, SETUP
from tools.environment import ROOT

_UNDER_A_CAP = """
import json, resource
used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (used + 50_000_000,) * 2)
print(json.dumps([refusal(lambda: eval(call)) for call in json.loads(input())]))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the cap")
def test_each_limit_is_named_within_50_megabytes():
    calls = [call for call, _ in REFUSALS.values()]
    done = subprocess.run(
        [sys.executable, "-c", SETUP + _UNDER_A_CAP],
        input=json.dumps([*calls, "np.ones(60_000_000, np.uint8)"]),
        cwd=ROOT / "pysrc",
        capture_output=True,
        text=True,
        timeout=60,
    )
    assert done.returncode == 0, done.stderr
    *answers, control = json.loads(done.stdout)
    assert control == "out of memory"
    for (call, limit), answer in zip(REFUSALS.values(), answers, strict=True):
        assert limit in answer, call
