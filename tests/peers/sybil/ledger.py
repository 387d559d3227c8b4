def balance(entries):
    """Adds up entries.

    >>> balance(opening)
    70
    """
    return sum(amount for _, amount in entries)


def load(path):
    with open(path) as file:
        return [(name, int(amount)) for name, amount in map(str.split, file)]
