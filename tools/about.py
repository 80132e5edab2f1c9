"""The data of the page's About tab. It is one file, fetched when the tab is first opened."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

from morpholab.core.registry import OPERATIONS
from morpholab.teaching.about import about
from morpholab.teaching.about.symbols import SYMBOLS, symbols_in
from tools.listings import listings
from tools.mathml import to_mathml
from tools.packs import publish_json


def write_about(site: Path) -> dict[str, Any]:
    return publish_json(site, "study", "about", handbook())


def handbook() -> dict[str, Any]:
    """The data that web/src/features/explain/about/handbook.ts reads."""
    entries = {op: about(op) for op in OPERATIONS}
    sources = {op: f"{operation.function.__module__}.{op}" for op, operation in OPERATIONS.items()}
    blocks = to_mathml((one.tex for entry in entries.values() for one in entry.formulas), display=True)
    signs = to_mathml((symbol.tex for symbol in SYMBOLS), display=False)
    operations = {}
    for op, entry in entries.items():
        formulas = [
            {
                "math": blocks[one.tex],
                "when": one.when,
                "symbols": list(map(SYMBOLS.index, symbols_in(one.tex))),
            }
            for one in entry.formulas
        ]
        operations[op] = asdict(entry) | {"formulas": formulas, "source": sources[op]}
    return {
        "operations": operations,
        "symbols": [{"math": signs[symbol.tex], "meaning": symbol.meaning} for symbol in SYMBOLS],
        "listings": listings(sources.values()),
    }
