"""Steps of brightness that look even.

Light output is proportional to the level, but the eye sees roughly its square root.
"""

import math


def level_between(start: int, end: int, progress: float) -> int:
    """Return the last level passed on the way from one to another, at a progress from 0 to 1."""
    progress = min(max(progress, 0), 1)
    root = math.sqrt(start) + (math.sqrt(end) - math.sqrt(start)) * progress
    exact = round(root**2, 9)
    if end > start:
        return math.floor(exact)
    return math.ceil(exact)


def contrast(one: int, other: int) -> float:
    """Return how different two levels look."""
    return abs(math.sqrt(one) - math.sqrt(other))
