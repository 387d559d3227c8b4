RATE = 3


def cost(hours):
    """Set a day first::

        day = 8

    >>> cost(day)
    24

    .. testcode::

        week = 5 * cost(day)

    >>> if week > 100:
    >>>     size = "long"
    >>> else:
    >>>     size = "short"
    >>> size
    'long'

    ```js
    cost(1)  // 4
    ```

    ```python test="skip"
    open("ran", "w")  # 1
    ```

    <!--
    ```python
    open("ran", "w")  # 1
    ```
    -->
    """
    return hours * RATE


def other():
    """
    >>> "week" in globals()
    False
    """
