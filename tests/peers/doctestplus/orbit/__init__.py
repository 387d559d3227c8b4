import math
import warnings

__doctest_skip__ = ["launch"]
__doctest_requires__ = {"draw": ["star_charts"], "length": ["math"]}


def length(radius):
    """The length of a circular orbit.

    >>> length(1)
    6.2831853
    >>> [length(2), length(0.5)]
    [12.566371, 3.1415927]
    """
    return 2 * math.pi * radius


def period(radius):
    """Years, for a radius in astronomical units.

    >>> print(f"{period(5.2)} years")
    11.857824 years
    >>> period(0)  # doctest: +SHOW_WARNINGS
    0.0
    UserWarning: inside the sun
    >>> period(0.0)  # doctest: +IGNORE_WARNINGS
    0.0
    """
    if not radius:
        warnings.warn("inside the sun", stacklevel=2)
    return radius**1.5


def launch():
    """
    >>> launch()
    'lift-off'
    """


def draw():
    """
    >>> draw()
    'a chart'
    """
