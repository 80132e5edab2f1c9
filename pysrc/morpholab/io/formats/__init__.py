"""One module for each file format.

Each has `recognises(data)` and `frames(data)`, and `encode(pixels)` where Pillow's writer is not enough.
They check sizes before they allocate. They report damage as a `ValueError`, which `io.decode` turns into a
message for the user.
"""
