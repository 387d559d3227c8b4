def weave(left, right):
    """Takes items from each side in turn.

    Args:
        left (str): The first thread.
        right (str): The second thread.

    Example:
        >>> threads = [
        >>>     "ace",
        >>>     "bdf",
        >>> ]
        >>> weave(*threads)
        'abcdef'

    Example:
        >>> for width in (1, 2):
        >>>     print(weave("x" * width, "o" * width))
        xo
        xoxo
    """
    return "".join(a + b for a, b in zip(left, right))


def rows(cloth, width):
    """Cuts a cloth into rows.

    Example:
        >>> cut = rows("abcdef", 2)
        >>> print(len(cut), "rows")
        >>> print(cut[-1])
        3 rows
        ef

    Example:
        >>> rows("abcdefgh", 1)
        ['a', 'b',
         ..., 'h']
        >>> rows("ab", 0)
        Traceback (most recent call last):
        ValueError: range() arg 3 must not be zero
    """
    return [cloth[at : at + width] for at in range(0, len(cloth), width)]


def knots(cloth):
    """Counts knots.

    Example:
        >>> cloth = '''
            x-x
            -x-
            '''
        >>> assert knots(cloth) == 3
        >>> knots("x" * 14)
        >>> knots("x" * 15)
        15

    Example:
        >>> print(knots("xx"))  # xdoctest: +IGNORE_WANT
        a few
        >>> # xdoctest: +REQUIRES(module:dye_works)
        >>> knots("")
        'dyed'

    Example:
        >>> # xdoctest: +REQUIRES(--show)
        >>> knots("")
        'shown'

    Example:
        >>> # xdoctest: +SKIP
        >>> knots("")
        'none'
        >>> # xdoctest: -SKIP
        >>> knots("xxxxxx")
        6

    Example:
        >>> # DISABLE_DOCTEST
        >>> knots("")
        'disabled'

    Ignore:
        >>> knots("")
        'a note'
    """
    return cloth.count("x")
