"""A WLED board on loopback: its JSON API and its DDP port."""

import asyncio
from collections import Counter
from typing import Self

import numpy as np
from aiohttp import web

from simulators.ddp import DdpPort, Packet
from simulators.http_port import HttpPort
from simulators.png import Picture
from simulators.tcp_port import HOST

from . import pages
from .board import Board

_EYE = 2.2
_HARMLESS = {"on", "live", "tt", "udpn"}
_NO_SYNC = {"nn": True}


class WledSimulator:
    """Port 0 picks a free one."""

    _udp: DdpPort

    def __init__(
        self, board: Board | None = None, *, host: str = HOST, port: int = 0, ddp_port: int = 0
    ) -> None:
        self.board = board or Board()
        self.host, self.port, self.ddp_port = host, port, ddp_port
        self.packets = self.reads = 0
        self.requests: Counter[str] = Counter()
        """How often each path was asked for, whatever the reply."""
        self.writes: list[pages.Json] = []
        self.hazards: list[str] = []
        self.busy = 0
        """This many requests get status 503."""
        self.busy_paths: set[str] = set()
        """Every request for these gets status 503."""
        self.reply_delay = 0.0
        self.replies: dict[str, bytes] = {}
        """For a path, a body to send in place of the true one."""
        self._sender = ""

    async def __aenter__(self) -> Self:
        self._http = HttpPort(self._handle, self.host, self.port)
        self._udp = DdpPort(self.host, self.ddp_port, self._receive)
        try:
            self._http.plug()
        except OSError:
            self._udp.close()
            raise
        self.port, self.ddp_port = self._http.port, self._udp.port
        return self

    async def __aexit__(self, *exc_info: object) -> None:
        self._udp.close()
        await self._http.close()

    @property
    def visible(self) -> Picture:
        """The LEDs' light as a picture for a screen."""
        picture: Picture = (255 * (self.board.light / 255) ** (1 / _EYE)).round().astype(np.uint8)
        return picture

    def unplug(self) -> None:
        """Leave the network."""
        self._http.unplug()

    def plug(self) -> None:
        """Join the network again."""
        self._http.plug()

    def power_cycle(self) -> None:
        """Start again, with WLED's own effect."""
        self.board.restart()

    def _receive(self, datagram: bytes, sender: str) -> None:
        if not self._http.plugged:
            return
        self.packets += 1
        self._sender = sender
        try:
            packet = Packet.read(datagram)
        except ValueError as err:
            self.hazards.append(str(err))
            return
        if packet.query:
            self.hazards.append("a DDP query")
        self.board.receive(packet)

    async def _handle(self, request: web.BaseRequest) -> web.Response:
        self.requests[request.path] += 1
        await asyncio.sleep(self.reply_delay)
        if self.busy or request.path in self.busy_paths:
            self.busy = max(self.busy - 1, 0)
            return web.json_response({"error": 3}, status=503)
        if request.method != "GET":
            return self._write(request.path, await request.json())
        self.reads += 1
        if request.path in self.replies:
            return web.Response(body=self.replies[request.path])
        info, state = pages.info(self.board, self.host, self._sender), pages.state(self.board)
        both = {"state": state, "info": info}
        page = {
            "/json": both | {"effects": ["Solid"], "palettes": ["Default"]},
            "/json/si": both,
            "/json/info": info,
            "/json/state": state,
            "/json/cfg": pages.config(self.board),
            "/presets.json": {"0": {}},
        }.get(request.path)
        return web.json_response(page) if page else web.Response(status=404)

    def _write(self, path: str, body: pages.Json) -> web.Response:
        self.writes.append(body)
        # `"live": true` switches the timeout off, and other keys and paths are the owner's.
        if path != "/json/state" or body.keys() - _HARMLESS or body.get("live"):
            self.hazards.append(f"{path} {body}")
        if body.get("tt") == 0:
            self.hazards.append("a fade of 0, which most versions keep")
        on = body.get("on", self.board.on)
        if on != self.board.on and body.get("udpn") != _NO_SYNC:
            self.hazards.append("a switch command that goes to the whole sync group")
        self.board.set_state(on=on, fade=body.get("tt"))
        if body.get("live") is False:
            self.board.leave_live()
        return web.json_response({"success": True})
