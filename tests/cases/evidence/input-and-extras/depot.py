def ask():
    """
    >>> ask()
    'yes'
    """
    try:
        return input()
    except EOFError:
        pass
    raise ValueError("no answer")


def chart():
    """
    >>> chart()
    'bars'
    """
    raise ImportError("install depot[charts] for this")


def old():
    """
    >>> old()
    1
    >>> unicode("a")
    'a'
    """
    raise ImportError("this was removed")
