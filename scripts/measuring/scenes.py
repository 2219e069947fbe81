"""The places that the benchmarks run in."""

import math
import random

from throng import Point, Trip

# Where a Danish survey's coordinates would put the town.
EAST, NORTH = 725_000.0, 6_176_000.0


def rectangle(least: Point, most: Point) -> list[Point]:
    return [least, (most[0], least[1]), most, (least[0], most[1])]


def hall(people: int) -> tuple[Point, list[Trip]]:
    """A square with 0.5 people to the square metre, who all cross an empty 60 m to its east."""
    draw, side, rows = random.Random(1), math.sqrt(people / 0.5), math.ceil(math.sqrt(people))
    trips = []
    for index in range(people):
        y, x = ((n + 0.5) * side / rows + draw.uniform(-0.4, 0.4) for n in divmod(index, rows))
        trips.append((0.0, (x, y), (side + 59.5, y)))
    return (side + 60, side), trips


def town(people: int) -> tuple[list[list[Point]], list[Trip]]:
    """1.3 × 0.6 km, with 1,950 buildings of 12 corners each, and people who go anywhere in it."""
    draw, rings = random.Random(1), [rectangle((EAST, NORTH), (EAST + 1300, NORTH + 600))]
    for x in range(10, 1300, 20):
        for y in range(10, 600, 20):
            corners = [
                (draw.uniform(5, 8.5), math.tau * (n + draw.random() / 2) / 12) for n in range(12)
            ]
            rings.append(
                [(EAST + x + r * math.cos(a), NORTH + y + r * math.sin(a)) for r, a in corners]
            )

    def crossing() -> Point:
        x, y = (20 * draw.randrange(1, most) + draw.uniform(-2, 2) for most in (65, 30))
        return EAST + x, NORTH + y

    return rings, [(60 * n / people, crossing(), crossing()) for n in range(people)]
