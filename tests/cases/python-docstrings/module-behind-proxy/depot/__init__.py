import sys


def crates():
    """
    >>> crates()
    3
    """
    return 2


class Proxy:
    def __init__(self, module):
        self.module = module

    def __getattr__(self, name):
        return getattr(self.module, name)


sys.modules[__name__] = Proxy(sys.modules[__name__])
