import argparse

from tools.environment import enter_venv, run_script


def main() -> int:
    parser = argparse.ArgumentParser(
        prog="python3 -m tools.benchmark", description="Compare Morpholab's speed with other libraries'."
    )
    parser.add_argument("--save", action="store_true", help="also rewrite the tables in docs/performance.md")
    parser.add_argument("tables", nargs="*", help="their names in docs/performance.md (default: all)")
    arguments = parser.parse_args()
    enter_venv("check")
    enter_venv("benchmark")

    from tools.benchmark.report import benchmark  # needs the packages that were just installed

    benchmark(arguments.tables, save=arguments.save)
    return 0


run_script(main)
