def first():
    """Take some stock::

        import math as maths
        stock = 3
    """


def second():
    """
    >>> maths.floor(1.5)
    1
    >>> stock
    4
    """
