"""Café ✓.

>>> double(4)
8
"""


class Printer:
    def show(self):
        """Print two lines.

        >>> Printer().show()
        0
        """
        print("thé\n<b>\\")


def double(n):
    return 2 * n
