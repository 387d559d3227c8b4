def net(n):
    """
    >>> net(10)
    8
    >>> net(0)
    1
    """
    return n * 4 // 5


def gross(n):
    """Adds the tax."""
    return n * 5 // 4


def start():
    return 1
