"""Keeps count of jars.

>>> Shelf(tea=3).count("tea")
3
"""

from .shelf import Shelf

__all__ = ["Shelf"]
