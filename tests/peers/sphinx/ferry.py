class Full(Exception):
    pass


class Boat:
    """A boat with some seats.

    >>> Boat(SEATS).free
    40
    """

    def __init__(self, seats):
        self.free = seats

    def board(self, people):
        """Takes seats.

        .. testcode::

           boat = Boat(9)
           boat.board(2)
           print(boat.free, "left")

        .. testoutput::

           7 left
        """
        if people > self.free:
            raise Full(f"only {self.free} seats")
        self.free -= people


def timetable(first, last):
    return [f"{hour:02}:15" for hour in range(first, last)]
