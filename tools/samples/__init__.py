"""The gallery. Each sample's first scene is computed here, with the real package."""

import io
import json
from pathlib import Path
from typing import Any

import PIL.Image

from morpholab import bridge
from morpholab.core.images import Array
from morpholab.io.display import scale_of, thumbnail
from morpholab.io.encode import encode
from tools.packs import pack, publish
from tools.samples.examples import SAMPLES, Sample


def write_samples(site: Path) -> list[dict[str, Any]]:
    return [_write(site, sample) for sample in SAMPLES]


def summary_of(sample: Sample) -> dict[str, Any]:
    names = ("id", "title", "group", "composite", "purpose", "credit", "recipe")
    return {name: getattr(sample, name) for name in names}


def _thumbnail(image: Array) -> bytes:
    with PIL.Image.open(io.BytesIO(thumbnail(image, scale_of(image), side=240))) as picture:
        picture.save(stream := io.BytesIO(), "WEBP", quality=65)
    return stream.getvalue()


def _write(site: Path, sample: Sample) -> dict[str, Any]:
    image, key = sample.make(), f"sample:{sample.id}"
    recipe = sample.recipe
    file = encode(image)
    bridge.call("open_picture", json.dumps({"id": key}), [file])
    # What the page asks for when it opens: the page shows this stored reply until Python has started.
    options = {
        "step": None,
        "baseline": "original",
        "composite": sample.composite,
        "histogram": False,
        "inputHistogramOf": None,
        "stretch": False,
    }
    request: dict[str, object] = {
        "recipe": recipe,
        "pictures": {"input": key},
        "adapt": False,
        "held": [],
        "options": options,
    }
    reply, buffers = bridge.call("view", json.dumps(request))
    if error := json.loads(reply)["result"]["error"]:
        raise ValueError(f"the recipe of the sample {sample.id} fails: {error['text']}")
    preview = pack({"reply": reply.encode(), **{str(n): data.tobytes() for n, data in enumerate(buffers)}})
    return {
        **summary_of(sample),
        "file": publish(site, "samples", sample.id, file, ".png"),
        "thumbnail": publish(site, "thumbnails", sample.id, _thumbnail(image), ".webp"),
        "preview": publish(site, "samples", sample.id, preview),
    }
