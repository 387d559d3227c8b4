import os
import warnings


class Empty(LookupError):
    pass


class Shelf:
    """Jars, by what they hold.

    >>> Shelf(oats=12)
    Shelf(oats=12)
    >>> iter(Shelf().jars)
    <dict_keyiterator object at 0x...>
    """

    def __init__(self, **jars):
        self.jars = jars

    def __repr__(self):
        return f"Shelf({', '.join(f'{name}={n}' for name, n in self.jars.items())})"

    def take(self, name):
        """Removes a jar.

        >>> stocked.take("salt")
        >>> stocked.count("salt")
        0
        >>> stocked.take("salt")
        Traceback (most recent call last):
            ...
        Empty: any words will do
        """
        if not self.count(name):
            raise Empty(name)
        self.jars[name] -= 1

    def count(self, name):
        """The fixture is made anew, so the salt is back.

        >>> stocked.count("salt")
        1
        """
        return self.jars.get(name, 0)

    @property
    def share(self):
        """The part of the shelf that each kind takes.

        >>> stocked.share  # doctest: +NUMBER
        {'rice': 0.667, 'salt': 0.333}
        >>> Shelf().share["rice"]  # doctest: +SKIP
        0.0
        """
        return {name: n / sum(self.jars.values()) for name, n in self.jars.items()}

    def size(self):
        """Warnings are errors in this project.

        >>> stocked.size()
        Traceback (most recent call last):
        DeprecationWarning: use count
        """
        warnings.warn("use count", DeprecationWarning, stacklevel=2)


def label(name, weight):
    """Prints a label.

    >>> label("rice", JAR)
    RICE
    <BLANKLINE>
    weight: 250
    """
    print(name.upper(), f"weight: {weight}", sep="\n\n")


def unit():
    """An automatic fixture sets the variable.

    >>> unit()
    'g'
    """
    return os.environ.get("PANTRY_UNIT", "oz")
