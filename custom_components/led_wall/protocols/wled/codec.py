"""WLED's JSON: our commands, what a board says, and what that means for our picture."""

import re
from dataclasses import dataclass
from typing import Any, Self

from ..ddp.colors import Colors
from ..ddp.sender import REPEAT_INTERVAL
from ..display import Problems, Size

type Json = Any

GAMMA = 2.2
MOST_LEDS = 65535
"""WLED counts its LEDs in 16 bits."""
_REARRANGING = ("rev", "mi", "rY", "mY", "tp", "spc")
"""A segment's keys for reverse, mirror, transpose and spacing."""
_REPEATS_PER_TIMEOUT = 3
"""One lost repeat must not end live mode."""
_SHORTEST_TIMEOUT = 0.3
_UPTIME_SLACK = 10.0
"""By how many seconds slow replies can make a board seem younger than it is."""

_NOT_TO_SYNC_GROUP = {"udpn": {"nn": True}}
_SHORT_FADE = {"tt": 1}
"""0.1 s, for this command alone. WLED would keep a fade of 0 in place of its owner's."""
SWITCH_OFF = {"on": False, **_SHORT_FADE, **_NOT_TO_SYNC_GROUP}
END_LIVE_MODE = {"live": False, **_SHORT_FADE, **_NOT_TO_SYNC_GROUP}


def hand_back(*, switch_on: bool) -> dict[str, Json]:
    """Return the command that brings WLED's own effect back, with its own fade."""
    command = {"live": False, **_NOT_TO_SYNC_GROUP}
    if switch_on:
        command["on"] = True
    return command


@dataclass(frozen=True, kw_only=True, slots=True)
class Status:
    """From `/json/si`."""

    mac: str
    """In lower case, with colons."""
    name: str
    version: str
    ip: str
    leds: int
    matrix: Size | None
    """None for a strip."""
    uptime: int
    """In seconds."""
    on: bool
    live: bool
    overridden: bool
    main_segment_is_whole: bool
    """Whether the main segment covers every LED, and rearranges none."""

    @classmethod
    def parse(cls, reply: Json) -> Self:
        """Read a reply. Anything but WLED's raises one of `MALFORMED`."""
        state = reply["state"]
        info = reply["info"]
        version = str(info["ver"])
        leds = int(info["leds"]["count"])
        matrix = None
        if sides := info["leds"].get("matrix"):
            matrix = (int(sides["w"]), int(sides["h"]))
        size = matrix or (leds, 1)
        width, height = size
        mac = info["mac"].lower()
        if min(size) < 1 or width * height > MOST_LEDS or not re.fullmatch("[0-9a-f]{12}", mac):
            raise ValueError(size)
        main = (seg for seg in state.get("seg", ()) if seg.get("id") == state.get("mainseg", 0))
        return cls(
            mac=":".join(re.findall("..", mac)),
            name=str(info.get("name") or "").strip() or "WLED",
            version=version,
            ip=str(info.get("ip", "")),
            leds=leds,
            matrix=matrix,
            uptime=int(info.get("uptime", 0)),
            on=bool(state["on"]),
            live=bool(info.get("live")),
            overridden=bool(state.get("lor")),
            main_segment_is_whole=any(_is_whole(segment, size, version) for segment in main),
        )

    def restarted_since(self, earlier: Status, seconds: float) -> bool:
        """Return whether the board has restarted since a reading that is some seconds old."""
        return self.uptime < earlier.uptime + max(seconds - _UPTIME_SLACK, 0)


def _is_whole(segment: Json, size: Size, version: str) -> bool:
    width = segment["stop"] - segment["start"]
    height = segment.get("stopY", 1) - segment.get("startY", 0)
    rearranged = segment.get("grp", 1) != 1 or any(map(segment.get, _REARRANGING))
    # "Expand 1D FX" makes older versions take a stream for a strip, and spread it over the matrix.
    expanded = height > 1 and segment.get("m12") and _is_before_16(version)
    return (width, height) == size and not rearranged and not expanded


def _is_before_16(version: str) -> bool:
    major = version.partition(".")[0]
    return major.isdecimal() and int(major) < 16


@dataclass(frozen=True, kw_only=True, slots=True)
class Settings:
    """From `/json/cfg`. The defaults are WLED's."""

    own_gamma: float | None = None
    """The curve that WLED applies to a stream, if any."""
    shift: int = 0
    """By how many LEDs WLED moves the picture."""
    main_segment_only: bool = False
    respects_layout: bool = True
    timeout: float = 2.5
    """How many seconds live mode outlasts the last packet."""

    @property
    def repeat_interval(self) -> float:
        """Return how often a still must be sent for live mode to last."""
        return min(REPEAT_INTERVAL, max(self.timeout, _SHORTEST_TIMEOUT) / _REPEATS_PER_TIMEOUT)

    @property
    def colors(self) -> Colors:
        """Return how to send colours, so that gamma is applied exactly once."""
        return Colors(self.own_gamma, self.own_gamma) if self.own_gamma else Colors(GAMMA)

    @classmethod
    def parse(cls, reply: Json) -> Self:
        """Read a reply. Anything but WLED's raises one of `MALFORMED`."""
        live = reply["if"]["live"]
        gamma = float(reply.get("light", {}).get("gc", {}).get("col", 1))
        return cls(
            own_gamma=gamma if gamma > 1 and not live.get("no-gc", True) else None,
            shift=int(live.get("offset", 0)) + int(live.get("dmx", {}).get("addr", 1)) // 3,
            main_segment_only=bool(live.get("mso")),
            respects_layout=bool(live.get("rlm", True)),
            timeout=int(live.get("timeout", 25)) / 10,
        )


MALFORMED = (ValueError, KeyError, TypeError, AttributeError, OverflowError, RecursionError)


def problems(status: Status, settings: Settings, arranged: int | None) -> Problems:
    """Return what spoils the picture. `arranged` is how many LEDs of a strip the user placed."""
    found = dict(settings_problems(status, settings))
    if status.overridden:
        found["wled_override"] = {}
    if not status.matrix and arranged != status.leds:
        found["wled_not_arranged"] = {"leds": str(status.leds)}
    return found


def settings_problems(status: Status, settings: Settings) -> Problems:
    """Return the problems that a change of the settings would end."""
    found: dict[str, dict[str, str]] = {}
    if settings.main_segment_only and not status.main_segment_is_whole:
        found["wled_main_segment"] = {}
    if settings.shift:
        found["wled_offset"] = {"leds": str(settings.shift)}
    if status.matrix and not settings.respects_layout:
        found["wled_layout_ignored"] = {}
    if settings.timeout < _SHORTEST_TIMEOUT:
        found["wled_timeout"] = {}
    return found
