def load():
    raise ValueError("broken")
