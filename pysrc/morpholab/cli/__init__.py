"""The `morpholab` command. Each subcommand is a module with `add_arguments` and `main`."""

import argparse
import io
import sys
from collections.abc import Sequence

from morpholab.cli import export, ops, run
from morpholab.core.messages import MorpholabError

_COMMANDS = {"run": run, "ops": ops, "export": export}


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # an old Windows code page cannot print ⊖
    parser = argparse.ArgumentParser(prog="morpholab", description="Run Morpholab recipes on picture files.")
    commands = parser.add_subparsers(dest="command", required=True)
    for name, module in _COMMANDS.items():
        module.add_arguments(commands.add_parser(name, help=module.__doc__, description=module.__doc__))
    arguments = parser.parse_args(argv)
    try:
        status: int = _COMMANDS[arguments.command].main(arguments)
    except MorpholabError as error:
        print(f"morpholab: {error}", file=sys.stderr)
        return 1
    return status
