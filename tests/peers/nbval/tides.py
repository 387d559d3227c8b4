def height(hour):
    return 6 - abs(hour % 12 - 6)
