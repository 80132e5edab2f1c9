"""TeX to MathML at build time, by Temml.

The result is a tree, which `ui/Formula.tsx` draws. As markup, Temml's `style` attributes would be refused
by the page's content security policy.
"""

import json
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import TypeAlias
from xml.etree import ElementTree

from tools.environment import WEB, SetupError, install_page_packages, node, quietly

Node: TypeAlias = "str | tuple[str, dict[str, str], list[Node]]"
"""Text, or a tag with its attributes and children."""


def to_mathml(formulas: Iterable[str], *, display: bool) -> dict[str, Node]:
    """Each formula's tree, by its TeX. Node starts once a call, so give many at a time.

    `display` is for formulas on a line of their own.
    """
    install_page_packages()
    unique = list(dict.fromkeys(formulas))
    with tempfile.TemporaryDirectory() as folder:
        request = Path(folder, "request.json")
        request.write_text(json.dumps({"formulas": unique, "display": display}))
        printed = quietly(node(), WEB / "scripts" / "mathml.js", request, failure="Temml failed; see above.")
    results = dict(zip(unique, json.loads(printed), strict=True))
    if faults := [f"{tex}\n  {result['error']}" for tex, result in results.items() if "error" in result]:
        raise SetupError("\n".join(["Correct the TeX of these formulas:", *faults]))
    return {tex: _tree(ElementTree.fromstring(result["mathml"])) for tex, result in results.items()}


def _tree(element: ElementTree.Element) -> Node:
    children: list[Node | None] = [element.text]
    for child in element:
        children += [_tree(child), child.tail]
    return element.tag, element.attrib, [child for child in children if child]
