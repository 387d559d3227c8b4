"""pytest is told to ignore this module.

>>> 1 / 2
0
"""
