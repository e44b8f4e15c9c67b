"""A segment of NuvoLED modules."""

import asyncio
import random
import struct
from collections import Counter, deque
from collections.abc import Callable
from enum import IntEnum
from typing import Self

from .frame import Frame, Picture, black, paste
from .module import Config, Mode, Module
from .udp_port import UdpPort

PORT = 2000
FIRST_ID = 0x170A31
LOOPBACK_BROADCAST = "127.255.255.255"
MAGIC = b"$$"
DATA_HEADER = struct.Struct(">BBHHB")
MIN_SYNC_GAP = 0.040
MIN_DATA_TO_SYNC = 0.010
LOG_SIZE = 10_000


class Message(IntEnum):
    """Message types."""

    REGISTRATION = 15
    DATA = 20
    FRAME_FINISH = 30
    RESEND = 35
    SYNC = 100
    CONFIG = 120
    CURVE = 127
    REGISTER_AGAIN = 130
    STATE = 140
    SAVE_CONFIG = 155


class NuvoLedSimulator:
    """One P4 module unless others are given. Port 0 picks a free port."""

    _udp: UdpPort
    _announcer: asyncio.Task[None]

    def __init__(
        self,
        *modules: Module,
        interface: str = "lo",
        port: int = PORT,
        broadcast: str = LOOPBACK_BROADCAST,
        registration_interval: float = 1.0,
    ) -> None:
        self.modules = list(modules) or [Module(FIRST_ID)]
        self.interface = interface
        self.port = port
        self.broadcast = broadcast
        self.registration_interval = registration_interval

        self.ignores_state = False
        self.ignores_dim = False
        self.silent = False
        self.drop_packets: set[int] = set()
        self.drop_rate = 0.0
        self.random = random.Random(0)

        self.config: Config | None = None
        self.pixel_format: int | None = None
        self.frames_shown = 0
        self.frames_incomplete = 0
        self.resend_requests = 0
        self.message_counts: Counter[int] = Counter()
        self.sync_gaps: deque[float] = deque(maxlen=LOG_SIZE)
        self.hazards: list[str] = []
        self.errors: list[str] = []

        self._incoming: Frame | None = None
        self._shifted: Frame | None = None
        # The modules that received every packet of each of those two frames.
        self._heard_incoming: set[Module] = set()
        self._heard_shifted: set[Module] = set()
        self._last_data = 0
        self._last_sync = 0

    async def __aenter__(self) -> Self:
        self._udp = UdpPort(self.interface, self.port, self._receive)
        self.port = self._udp.port
        self._announcer = asyncio.create_task(self._keep_registering())
        return self

    async def __aexit__(self, *exc_info: object) -> None:
        self._announcer.cancel()
        self._udp.close()
        await asyncio.wait([self._announcer])

    @property
    def picture(self) -> Picture:
        """What the modules have latched, each at its configured place."""
        return self._compose(lambda module: module.picture)

    @property
    def visible(self) -> Picture:
        """What a viewer sees, after mode and dim value."""
        return self._compose(lambda module: module.visible)

    def power_cycle(self, *modules: Module) -> None:
        """Make these modules, or all, lose picture, config and state, and register again."""
        for module in modules or self.modules:
            module.reset()
            self._heard_incoming.discard(module)
            self._heard_shifted.discard(module)
        self._register()

    def _compose(self, part: Callable[[Module], Picture]) -> Picture:
        if self.config is None:
            return black(sum(m.width for m in self.modules), max(m.height for m in self.modules))
        wall = black(self.config.width, self.config.height)
        for module in self.modules:
            if at := module.placement:
                paste(wall, part(module)[: at.height, : at.width], at.x, at.y)
        return wall

    @property
    def _online(self) -> list[Module]:
        return [] if self.silent else [module for module in self.modules if module.online]

    @property
    def _talking(self) -> list[Module]:
        return [module for module in self._online if not module.mute]

    def _send(self, kind: Message, body: bytes) -> None:
        try:
            self._udp.send(MAGIC + bytes([kind]) + body, self.broadcast)
        except OSError as err:
            _note(self.errors, f"cannot send: {err}")

    def _register(self) -> None:
        for module in self._talking:
            if module.registering:
                self._send(Message.REGISTRATION, module.registration())

    async def _keep_registering(self) -> None:
        while True:
            self._register()
            await asyncio.sleep(self.registration_interval)

    def _receive(self, datagram: bytes, arrival: int) -> None:
        if len(datagram) < 4 or not datagram.startswith(MAGIC):
            _note(self.errors, "not a NuvoLED message")
            return
        kind, body = datagram[2], datagram[3:]
        if kind in (Message.REGISTRATION, Message.RESEND):
            return  # Our own broadcasts come back to us.
        self.message_counts[kind] += 1
        try:
            self._handle(kind, body, arrival)
        except (ValueError, struct.error) as err:
            _note(self.errors, f"message {kind}: {err}")

    def _handle(self, kind: int, body: bytes, arrival: int) -> None:
        match kind:
            case Message.DATA:
                self._last_data = arrival
                self._data(body)
            case Message.SYNC:
                self._time_sync(arrival)
                self._sync(body[0])
            case Message.FRAME_FINISH:
                self._frame_finish(*struct.unpack(">BHx", body))
            case Message.CONFIG:
                self._configure(Config.decode(body))
            case Message.STATE:
                self._state(*struct.unpack("BB", body))
            case Message.REGISTER_AGAIN:
                for module in self._online:
                    module.registering = True
                self._register()
            case Message.SAVE_CONFIG | Message.CURVE:
                _note(self.hazards, f"message {kind} may write to flash")

    def _configure(self, config: Config) -> None:
        for module in self._online:
            self.config = config
            module.configure(config)

    def _state(self, mode: int, dim: int) -> None:
        if mode == Mode.ON and dim == 0:
            _note(self.hazards, "on with a dim value of 0")
        if dim > 100:
            raise ValueError(f"dim value {dim}")
        if not self.ignores_state:
            for module in self._online:
                module.mode = Mode(mode)
                module.dim = 100 if self.ignores_dim else dim

    def _data(self, body: bytes) -> None:
        count, pixel_format, index, total, units = DATA_HEADER.unpack_from(body)
        if index >= total:
            return  # One known sender adds an empty packet after the last.
        data = body[DATA_HEADER.size :]
        # A short last packet may lack the padding up to its last 32-byte unit.
        if not 0 <= units * 32 - len(data) < 32:
            raise ValueError(f"{len(data)} bytes announced as {units} units")
        frame = self._incoming
        if not frame or (frame.count, frame.pixel_format, frame.total) != (
            count,
            pixel_format,
            total,
        ):
            frame = self._incoming = Frame(count, pixel_format, total)
            self._heard_incoming = set(self.modules)
        self._heard_incoming.intersection_update(self._online)
        if index in self.drop_packets:
            self.drop_packets.remove(index)
        elif self.random.random() >= self.drop_rate:
            frame.packets[index] = data

    def _frame_finish(self, count: int, total: int) -> None:
        frame = self._incoming
        missing = (frame.missing if frame and frame.count == count else range(total))[:255]
        if missing:
            for _ in self._talking:
                self.resend_requests += 1
                body = struct.pack(f">BB{len(missing)}H", count, len(missing), *missing)
                self._send(Message.RESEND, body)

    def _time_sync(self, arrival: int) -> None:
        if self._last_sync:
            self.sync_gaps.append(gap := (arrival - self._last_sync) / 1e9)
            if gap < MIN_SYNC_GAP:
                _note(self.hazards, f"syncs {gap * 1000:.2f} ms apart")
        if (pause := (arrival - self._last_data) / 1e9) < MIN_DATA_TO_SYNC:
            _note(self.hazards, f"sync {pause * 1000:.2f} ms after data")
        self._last_sync = arrival

    def _sync(self, count: int) -> None:
        """Show the frame that an earlier sync shifted in, and shift in the newest."""
        frame, heard = self._shifted, self._heard_shifted.intersection(self._online)
        due = frame is not None and frame.count == count
        if due or self._incoming:
            self._shifted, self._heard_shifted = self._incoming, self._heard_incoming
            self._incoming, self._heard_incoming = None, set()
        modules = [module for module in heard if module.placement]
        if not (due and frame and modules and self.config):
            return
        if frame.missing:
            self.frames_incomplete += 1
            return
        picture = frame.decode(self.config.width, self.config.height)
        for module in modules:
            module.latch(picture)
        self.pixel_format = frame.pixel_format
        self.frames_shown += 1


def _note(log: list[str], text: str) -> None:
    if len(log) < LOG_SIZE:
        log.append(text)
