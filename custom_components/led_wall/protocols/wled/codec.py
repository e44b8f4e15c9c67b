"""What WLED's JSON says about a board, and what that means for our picture."""

import re
from dataclasses import dataclass
from typing import Any, Self

from ..ddp.colors import Colors
from ..display import Problems, Size

type Json = Any

GAMMA = 2.2
MOST_LEDS = 65535
"""WLED counts its LEDs in 16 bits."""
_REARRANGING = ("rev", "mi", "rY", "mY", "tp", "spc")
"""A segment's keys for reverse, mirror, transpose and spacing."""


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
    on: bool
    overridden: bool
    main_segment_is_whole: bool
    """Whether the main segment covers every LED, and rearranges none."""

    @classmethod
    def parse(cls, reply: Json) -> Self:
        """Read a reply. Anything but WLED's raises one of `MALFORMED`."""
        state, info = reply["state"], reply["info"]
        leds, matrix = int(info["leds"]["count"]), info["leds"].get("matrix")
        size = width, height = (int(matrix["w"]), int(matrix["h"])) if matrix else (leds, 1)
        mac = info["mac"].lower()
        if min(size) < 1 or width * height > MOST_LEDS or not re.fullmatch("[0-9a-f]{12}", mac):
            raise ValueError(size)
        main = (seg for seg in state.get("seg", ()) if seg.get("id") == state.get("mainseg", 0))
        return cls(
            mac=":".join(re.findall("..", mac)),
            name=str(info.get("name") or "").strip() or "WLED",
            version=str(info["ver"]),
            ip=str(info.get("ip", "")),
            leds=leds,
            matrix=size if matrix else None,
            on=bool(state["on"]),
            overridden=bool(state.get("lor")),
            main_segment_is_whole=any(_is_whole(segment, size) for segment in main),
        )


def _is_whole(segment: Json, size: Size) -> bool:
    width = segment["stop"] - segment["start"]
    height = segment.get("stopY", 1) - segment.get("startY", 0)
    rearranged = segment.get("grp", 1) != 1 or any(map(segment.get, _REARRANGING))
    return (width, height) == size and not rearranged


@dataclass(frozen=True, kw_only=True, slots=True)
class Settings:
    """From `/json/cfg`."""

    own_gamma: float | None
    """The curve that WLED applies to a stream, if any."""
    shift: int
    """By how many LEDs WLED moves the picture."""
    main_segment_only: bool
    respects_layout: bool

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
        )


MALFORMED = (ValueError, KeyError, TypeError, AttributeError, OverflowError, RecursionError)


def problems(status: Status, settings: Settings, arranged: int | None) -> Problems:
    """Return what spoils the picture. `arranged` is how many LEDs of a strip the user placed."""
    found: dict[str, dict[str, str]] = {}
    if status.overridden:
        found["wled_override"] = {}
    if settings.main_segment_only and not status.main_segment_is_whole:
        found["wled_main_segment"] = {}
    if settings.shift:
        found["wled_offset"] = {"leds": str(settings.shift)}
    if status.matrix and not settings.respects_layout and not settings.main_segment_only:
        found["wled_layout_ignored"] = {}
    if not status.matrix and arranged != status.leds:
        found["wled_not_arranged"] = {"leds": str(status.leds)}
    return found
