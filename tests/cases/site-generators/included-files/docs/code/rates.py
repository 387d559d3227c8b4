RATE = 2


def double(n):
    return 2 * n


# --8<-- [start:wrong]
double(4)  # 9
# --8<-- [end:wrong]
