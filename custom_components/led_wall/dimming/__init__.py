"""Decides how bright a wall should be.

Theory of operation
-------------------

Each light has one `Intent`, on both sorts of wall. It owns what is wanted, and why. It is told of
commands, of outages, and every few seconds of the time, the light sensor and the opening hours.

- `Wanted` is a value: a level, the fades that lead to it, and what hasn't reached the wall yet.
- `Planner` turns the owner's `Plan` into a brightness for the present moment, from the `Sun` or a
  light sensor. The intent follows it, unless a level was set by hand.

A pixel wall is sent `Intent.level` with every frame, and needs nothing more.

A controlled wall holds its level by itself, so a power cut or a person can change it. Each of its
lights also has a `Keeper`, which owns what we know of the wall: the levels that we left on it, the
level that it starts at, and whether we have been watching. For each reading the keeper describes
the `Situation`, and the table in `rule.py` decides whether the wall or the intent is right.

`record.py` says how the intent and the keeper are stored.

Nothing here knows a protocol, does I/O or reads a clock. Times are seconds since the epoch. The
classes that read, write and store are the `Dimmer` in `common/` and its two subclasses.
"""
