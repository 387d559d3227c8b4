try:
    import absent_charts as charts
except ImportError:
    charts = None

CACHE = None


def draw():
    """
    >>> draw()
    'bars'
    >>> CACHE.get(1)
    2
    """
    return charts.bars()
