"""The page in one piece, and the single file.

web/src/widgets/sharing/copies.ts makes the same in the browser.

A copy is that page, then `<script id="copy">` with the JSON of web/src/engine/copy.ts, then each file in
base 85 in a `<script>` whose id is its hash. A course package has its files beside it instead.
"""

import json
import re
from base64 import b64encode
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from tools.environment import WEB

NAME = "morpholab.html"


def in_one_piece(bundle: Path) -> str:
    """The bundle's index.html with its style and script inside, after the loading screen."""
    (script,), (style,) = (
        [path.read_text("utf-8") for path in bundle.glob(f"assets/*.{kind}")] for kind in ("js", "css")
    )
    script = re.sub(r"<(?=/script|!--)", r"\\x3C", script, flags=re.IGNORECASE)
    page = re.sub(
        r'\s*(<script .*</script>|<link rel="(stylesheet|manifest|apple-touch-icon)"[^>]*>)',
        "",
        (bundle / "index.html").read_text("utf-8"),
    )
    icon = b64encode((WEB / "src" / "ui" / "logo.svg").read_bytes()).decode()
    page = re.sub(r'(?<=<link rel="icon" href=")[^"]*', f"data:image/svg+xml;base64,{icon}", page)
    return f'{page.split("</body>")[0]}<style>{style}</style><script type="module">{script}</script>'


def single_file(page: str, site: Path, facts: dict[str, Any], *, extras: bool) -> bytes:
    optional = {name for name, one in facts["runtime"]["extras"].items() if not one["isInEveryCopy"]}
    left_out = {"preview", "portable"} | (set() if extras else optional)
    files = {asset["sha256"]: site / asset["url"] for asset in _assets(facts, left_out)}
    copy = {"id": "built", "start": "", "files": list(files), "isPackage": False}
    pieces = [f'{page}<script id="copy" type="application/json">{json.dumps(copy)}</script>\n'.encode()]
    for digest, path in files.items():
        pieces += [
            f'<script id="{digest}" type="text/plain">'.encode(),
            _base85(path.read_bytes()),
            b"</script>\n",
        ]
    return b"".join(pieces)


def _assets(value: object, left_out: set[str]) -> Iterator[dict[str, Any]]:
    if isinstance(value, dict) and "sha256" in value:
        yield value
    elif isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from () if key in left_out else _assets(item, left_out)


def _base85(data: bytes) -> bytes:
    """Little-endian words, the lowest digit first, from "(" on; "~" replaces "<"."""
    words = np.frombuffer(data + bytes(-len(data) % 4), "<u4")
    letters = np.stack([(words // 85**digit % 85 + 40).astype(np.uint8) for digit in range(5)], axis=1)
    return letters.tobytes().replace(b"<", b"~")
