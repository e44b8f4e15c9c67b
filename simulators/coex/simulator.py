"""A COEX controller's HTTP API and its announcement, with their bad habits."""

import asyncio
import ipaddress
import itertools
import json
import socket
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal, Self

from aiohttp import web

from simulators.http_port import HttpPort
from simulators.tcp_port import HOST

from .reads import READS
from .wall import NORMAL, Cabinet, Screen, Wall
from .writes import WRITES, Body, hazard

LAG = 0.3
ANNOUNCE_PORT = 54622
ANNOUNCE_INTERVAL = 3.0
_PREFIX = "/api/v1/"
_OLD_PATHS = ("device/cabinet", "device/input/sources", "device/monitor/info")

type Missing = Literal["404", "empty", "code"]


@dataclass(frozen=True)
class Write:
    """A PUT or POST that was accepted, and the event loop's time when it came."""

    path: str
    body: Body
    time: float


def loopback(address: str) -> str:
    """Return an address, or raise ValueError if it isn't an IPv4 loopback address."""
    if not ipaddress.IPv4Address(address).is_loopback:
        raise ValueError(f"{address} is not a loopback address")
    return address


def _envelope(data: object, code: int = 0, message: str = "Success") -> web.Response:
    return web.json_response({"code": code, "data": data, "message": message})


class CoexSimulator:
    """A controller on a loopback address. It announces itself only if it is told where to."""

    host = HOST

    def __init__(
        self,
        *screens: Screen,
        host: str = HOST,
        port: int = 0,
        lag: float = LAG,
        announce_to: tuple[str, int] | None = None,
        mac: str = Wall.mac,
    ) -> None:
        self.wall = Wall(list(screens) or [Screen()], mac)
        self.wall.wire()
        self.host, self.port = loopback(host), port
        self.lag = lag
        """Seconds until a write takes effect."""
        self.announce_interval = ANNOUNCE_INTERVAL
        self._announce_to = announce_to and (loopback(announce_to[0]), announce_to[1])

        self.requests: list[tuple[str, str]] = []
        self.writes: list[Write] = []
        self.hazards: list[str] = []

        self.missing: Missing = "empty"
        """How it answers for a path that it doesn't have."""
        self.lacks: set[str] = set()
        self.old_firmware = False
        self.needs_login = False
        self.lock_stops_reads = False
        self.ignores_writes = False
        self.cabinets_off = False
        """Whether absent cabinets lack power. If all do, the monitor page lists none."""
        self.reply_delay = 0.0
        self.stalls: set[str] = set()
        """Paths that never get an answer."""
        self.drops: set[str] = set()
        """Paths for which it closes the connection."""
        self.replies: dict[str, bytes] = {}
        """For a path, the body to send in place of the right one."""
        self.edits: dict[str, Callable[[Any], Any]] = {}
        """For a path, a function that returns other `data` in place of the right one."""

        self._empty: Iterator[object] = itertools.cycle([None, "", {}])
        self._tasks: set[asyncio.Task[None]] = set()
        self._started = time.monotonic() - self.wall.uptime
        self._http: HttpPort

    async def __aenter__(self) -> Self:
        self._http = HttpPort(self._handle, self.host, self.port)
        self._http.plug()
        self.port = self._http.port
        if self._announce_to:
            self._tasks.add(asyncio.create_task(self._announce(self._announce_to)))
        return self

    async def __aexit__(self, *_exception: object) -> None:
        await self._http.close()
        for task in self._tasks:
            task.cancel()
        await asyncio.gather(*self._tasks, return_exceptions=True)

    @property
    def screens(self) -> list[Screen]:
        """Return the screens."""
        return self.wall.screens

    @property
    def cabinets(self) -> list[Cabinet]:
        """Return the configured cabinets."""
        return self.wall.cabinets

    def unplug(self) -> None:
        """Go into standby: refuse connections, and stop announcing."""
        self._http.unplug()

    def plug(self) -> None:
        """Come out of standby."""
        self._http.plug()

    def power_cycle(self) -> None:
        """Restart the controller and the cabinets, lit and at full brightness."""
        self._started = time.monotonic()
        for screen in self.screens:
            screen.brightness, screen.mode = 1.0, NORMAL
        for cabinet in self.cabinets:
            cabinet.power_cycle()

    @property
    def announcement(self) -> bytes:
        """Return the datagram with which it announces itself."""
        row = {
            "apiPort": str(self.port),
            "mac": self.wall.mac,
            "authType": int(self.needs_login),
            "workMode": 0,
            "https": "9001",
        }
        return json.dumps({"data": [row]}, separators=(",", ":")).encode()

    async def _announce(self, target: tuple[str, int]) -> None:
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as sender:
            sender.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
            sender.bind((self.host, 0))
            while True:
                if self._http.plugged:
                    sender.sendto(self.announcement, target)
                await asyncio.sleep(self.announce_interval)

    async def _handle(self, request: web.BaseRequest) -> web.Response:
        method, path = request.method, request.path.removeprefix(_PREFIX)
        self.requests.append((method, path))
        content = await request.read()
        await asyncio.sleep(self.reply_delay)
        if path in self.stalls:
            await asyncio.Event().wait()
        if path in self.drops and request.transport:
            request.transport.abort()
        if self.needs_login:
            return web.Response(status=401)
        if path in self.replies:
            return web.Response(body=self.replies[path])
        if path in self.lacks or (self.old_firmware and path not in _OLD_PATHS):
            return self._missing()
        free = method == "GET" and (path == "device/hw/lock" or not self.lock_stops_reads)
        if self.wall.locked_by not in ("", request.remote) and not free:
            return _envelope(None, 3, "device locked")
        if method == "GET":
            return self._read(path, brief=request.query.get("isNeedCabinetInfo") == "1")
        return self._write(method, path, content if "json" in request.content_type else b"")

    def _missing(self) -> web.Response:
        if self.missing == "code":
            return _envelope(None, 6, "NotSupport")
        return web.Response(status=404 if self.missing == "404" else 200)

    def _read(self, path: str, *, brief: bool) -> web.Response:
        if path not in READS:
            return self._missing()
        self.wall.uptime = int(time.monotonic() - self._started)
        data = READS[path](self.wall)
        dark = self.cabinets_off and not any(screen.connected for screen in self.screens)
        if path == "device/monitor/info" and (brief or dark):
            data["cabinets"] = None
        if path == "screen" and brief:
            for canvas in (each for screen in data["screens"] for each in screen["canvases"]):
                canvas["cabinets"] = None
        return _envelope(self.edits[path](data) if path in self.edits else data)

    def _write(self, method: str, path: str, content: bytes) -> web.Response:
        body = None
        with suppress(ValueError):
            body = json.loads(content)
        if not isinstance(body, dict):
            return _envelope(None, 4, "AnalysisFailed")
        if harm := hazard(path, body):
            self.hazards.append(harm)
        elif (method, path) not in WRITES:
            return self._missing()
        elif path == "screen/layer/input" and "layers" not in body:
            return _envelope(None, 1, "InvalidParam")
        elif not self.ignores_writes:
            task = asyncio.create_task(self._carry_out(WRITES[method, path], body))
            self._tasks.add(task)
            task.add_done_callback(self._tasks.discard)
        self.writes.append(Write(path, body, asyncio.get_running_loop().time()))
        return _envelope(next(self._empty))

    async def _carry_out(self, write: Callable[[Wall, Body], None], body: Body) -> None:
        await asyncio.sleep(self.lag)
        with suppress(KeyError, TypeError):
            write(self.wall, body)
