"""
>>> import warnings
>>> warnings.warn("old", FutureWarning)
Traceback (most recent call last):
FutureWarning: old
>>> warnings.warn("old", FutureWarning) or 1
1
>>> warnings.warn("odd")
Traceback (most recent call last):
UserWarning: odd
"""
