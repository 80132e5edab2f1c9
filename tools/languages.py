"""The translations in web/languages. A file is `{"name", "direction", "texts": {English: translation}}`."""

import json
from typing import NamedTuple

from tools.environment import WEB

FOLDER = WEB / "languages"


class Language(NamedTuple):
    name: str
    direction: str
    texts: dict[str, str]


def translations() -> dict[str, Language]:
    return {
        path.stem: Language(**json.loads(path.read_text("utf-8"))) for path in sorted(FOLDER.glob("*.json"))
    }


def languages() -> dict[str, Language]:
    return {"en": Language("English", "ltr", {})} | translations()
