"""What build.py, serve.py and tests/run.py call, and the benchmark."""
