"""When each level of a fade is due."""

import math


def fade_steps(start: int, end: int, duration: float) -> list[tuple[float, int]]:
    """Return the time and value of every level after `start`, the last at `duration`.

    A level is linear in light, and the eye is not: it sees roughly the square root.
    """
    step = 1 if end > start else -1
    origin = math.sqrt(start)
    return [
        (duration * (math.sqrt(level) - origin) / (math.sqrt(end) - origin), level)
        for level in range(start + step, end + step, step)
    ]
