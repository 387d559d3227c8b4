def crates():
    return 2
