"""What build.py, serve.py and tests/run.py call, and the benchmark."""

import sys

# Here, because an older Python cannot even import the modules beside this one.
if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit(f"Error: Morpholab needs Python 3.11 or newer, but this is Python {sys.version.split()[0]}.")
