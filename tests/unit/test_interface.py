"""What programs rely on stays. Link keys and messages are held by the browser tests."""

import json

from tests import interface


def test_nothing_public_has_gone_or_changed_and_nothing_is_unrecorded():
    recorded, current = json.loads(interface.RECORD.read_text("utf-8")), interface.facts()
    assert interface.lacking(recorded, current) == []
    assert interface.lacking(current, recorded) == [], "run: python3 -m tests.interface"


def test_a_changed_default_and_a_lost_name_are_noticed():
    before = {"erosion": ["depth=1"], "dilation": []}
    assert interface.lacking(before, {"erosion": ["depth=2"]}) == ["erosion: depth=1", "dilation"]
