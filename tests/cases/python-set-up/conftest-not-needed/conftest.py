open("ran", "w")


def names(doctest_namespace):
    pass
