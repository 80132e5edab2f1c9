"""A module to a file format.

Each has `recognises(data)` and `frames(data)`, and `encode(pixels)` where Pillow's writer will not do. They
check sizes before they allocate, and report damage as a `ValueError`, which `io.decode` words for the user.
"""
