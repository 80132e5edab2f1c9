"""The page's requests to Python, made natively."""

import hashlib
import json

from morpholab import bridge
from tests.files import npy

OPTIONS = {
    "step": None,
    "baseline": "previous",
    "composite": None,
    "histogram": False,
    "stretch": False,
    "inputHistogramOf": None,
}


def view(image, *steps, held=(), **options):
    """The scene of a recipe on a picture, and the buffers that go with it."""
    file = npy(image)
    id = hashlib.sha256(file).hexdigest()
    bridge.call("open_picture", json.dumps({"id": id}), [file])
    request = {"recipe": {"format": 1, "steps": steps}, "pictures": {"input": id}, "adapt": False}
    text, buffers = bridge.call("view", json.dumps(request | {"options": OPTIONS | options, "held": held}))
    return json.loads(text)["result"], buffers
