"""Needs a library that is not installed.

>>> len(COLOURS)
8
"""

COLOURS = []
