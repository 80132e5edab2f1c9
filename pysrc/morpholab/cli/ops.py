"""List the operations."""

import argparse
import json

from morpholab.core.registry import FAMILIES, list_operations


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON, with aliases and parameters")


def main(arguments: argparse.Namespace) -> int:
    operations = list_operations()
    if arguments.json:
        print(json.dumps(operations, indent=2))
        return 0
    width = max(len(operation["id"]) for operation in operations)
    for family, title in FAMILIES.items():
        if members := [operation for operation in operations if operation["family"] == family]:
            print(title)
        for operation in members:
            print(f"  {operation['id']:{width}}  {operation['summary']}")
    return 0
