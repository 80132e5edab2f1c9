"""The benchmark: `python3 -m tools.benchmark`. docs/performance.md has its method and figures."""
