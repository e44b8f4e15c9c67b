"""A simple sun. Twilight lasts from about 05:37 to 06:23, and from 17:37 to 18:23."""

import math

HOUR = 3600
DAY = 24 * HOUR


def elevation(time):
    return -30 * math.cos(2 * math.pi * time / DAY)


def _time_of(degrees):
    """Return the time of day at which the rising sun is this high."""
    return math.acos(-degrees / 30) * DAY / (2 * math.pi)


SUNSET = DAY - _time_of(-0.833)
_TWILIGHT_EDGES = (_time_of(-3), _time_of(3), DAY - _time_of(3), DAY - _time_of(-3))


def is_night(time):
    return elevation(time) < -0.833


def is_twilight(time):
    return abs(elevation(time)) <= 3


def next_sunset(time):
    return time + (SUNSET - time) % DAY


def next_twilight_edge(time):
    """Return when twilight next begins or ends."""
    return time + min((edge - time) % DAY for edge in _TWILIGHT_EDGES)
