"""The wanted level, fades, and the rule that keeps a wall dim.

Nothing here knows a protocol, does I/O or reads a clock. Times are seconds since the epoch.
"""
