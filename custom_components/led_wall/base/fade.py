"""The curve of a fade.

Light output is proportional to the level, but the eye sees roughly its square root. So a fade
changes the level's square root at a steady speed.
"""

import math


def fade_level(start: int, end: int, progress: float) -> int:
    """Return the last level that a fade has passed, at a progress from 0 to 1."""
    origin = math.sqrt(start)
    exact = round((origin + (math.sqrt(end) - origin) * min(max(progress, 0), 1)) ** 2, 9)
    return math.floor(exact) if end > start else math.ceil(exact)


def fade_steps(start: int, end: int, duration: float) -> list[tuple[float, int]]:
    """Return the time and value of every level after `start`, the last at `duration`."""
    step = 1 if end > start else -1
    origin = math.sqrt(start)
    return [
        (duration * (math.sqrt(level) - origin) / (math.sqrt(end) - origin), level)
        for level in range(start + step, end + step, step)
    ]
