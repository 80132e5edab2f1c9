"""Reading and writing files, with errors that a user can understand."""

import os
import secrets
from pathlib import Path
from typing import TypeAlias

from morpholab.core.messages import MorpholabError

PathLike: TypeAlias = str | os.PathLike[str]


def load(path: PathLike, limit: int) -> bytes:
    """A file's bytes, if there are at most `limit` of them."""
    try:
        if Path(path).stat().st_size > limit:
            raise MorpholabError(
                "The file {path} is larger than the limit of {limit} MB. Use a smaller one.",
                path=path,
                limit=limit // 10**6,
            )
        return Path(path).read_bytes()
    except (OSError, ValueError) as error:
        raise MorpholabError(
            "Cannot open {path}: {reason}. Check the name.", path=path, reason=_reason(error)
        ) from None


def save(path: PathLike, data: bytes) -> None:
    """Write atomically: a failure never leaves a partial file."""
    partial = Path(path).with_name(f".{secrets.token_hex(6)}.part")
    try:
        try:
            partial.write_bytes(data)
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except (OSError, ValueError) as error:
        raise _unwritable(path, error) from None


def make_folder(path: Path) -> None:
    try:
        path.mkdir(parents=True, exist_ok=True)
    except (OSError, ValueError) as error:
        raise _unwritable(path, error) from None


def _unwritable(path: PathLike, error: Exception) -> MorpholabError:
    return MorpholabError(
        "Cannot write {path}: {reason}. Choose another location.", path=path, reason=_reason(error)
    )


def _reason(error: Exception) -> str:
    return getattr(error, "strerror", None) or str(error)
