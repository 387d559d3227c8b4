def first():
    """
    >>> shelf.append(slow)
    >>> shelf
    [True, False]
    """


def second():
    """
    >>> shelf
    [True]
    >>> getfixture("tmp_path").is_dir()
    False
    """
