"""The thread that sends pictures, with the timing that the modules need."""

import logging
import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from ...base.level import FULL
from ..display import Frame, Size
from ..tiles import Layout
from . import codec
from .network import Network
from .picture import PACKET, PAYLOAD, Packer, PixelFormat

_LOGGER = logging.getLogger(__name__)

# Both have a margin over the 40 ms and 10 ms that the modules need, for jitter on the way.
SYNC_GAP = 0.0405
SETTLE_TIME = 0.0105
PACKET_TIME = (PACKET + 66) * 8 / 96e6
"""Seconds for one packet with its Ethernet overhead, at just under a module's 100 Mbit/s."""
BURST = 41 * PACKET
"""Bytes sent without a pause. A switch must buffer 54 kB of them from a gigabit link. Smaller
bursts cost more CPU in waking up than in sending."""
_STREAM_PAUSE = 0.125
"""Frames less than this many seconds apart are a video: each is shown by the next one's sync."""
_RESEND_ROUNDS = 3


@dataclass(frozen=True, slots=True)
class Dialect:
    """The choices that differ between modules."""

    pixel_format: PixelFormat = PixelFormat.RGB888
    color_order: str = "RGB"
    hardware_dimming: bool = False
    frame_finish: bool = False
    line_number: int = codec.LINE_NUMBER

    def frame_interval(self, size: Size) -> float:
        """Return the shortest time between two frames of this size."""
        per_pixel = {PixelFormat.RGB888: 3, PixelFormat.RGB565: 2, PixelFormat.JPEG: 0.5}
        packets = math.ceil(size[0] * size[1] * per_pixel[self.pixel_format] / PAYLOAD)
        return max(SYNC_GAP, packets * PACKET_TIME + SETTLE_TIME)


@dataclass(frozen=True, slots=True)
class Picture:
    """What the wall is to show."""

    frame: Frame
    level: int
    numbers: bool = False


@dataclass(slots=True)
class _Work:
    """What is waiting. A newer picture replaces an older one."""

    picture: Picture | None = None
    sent: list[Callable[[], None]] = field(default_factory=list)
    configure: bool = False
    roll_call: bool = False


class Sender(threading.Thread):
    """Sends everything, so that no message lands in the middle of a frame.

    The public methods are for the event loop, and never block.
    """

    def __init__(self, network: Network, layout: Layout, dialect: Dialect) -> None:
        super().__init__(name="led_wall NuvoLED sender", daemon=True)
        self.frames_sent = 0
        self.packets_resent = 0
        self.error: OSError | None = None
        """Set once the socket has refused to send, as it does when its adapter is gone."""
        self._network = network
        self._layout = layout
        self._dialect = dialect
        self._config = codec.config(layout, dialect.line_number)
        self._packer = Packer(dialect.pixel_format, dialect.color_order)
        self._changed = threading.Condition()
        self._work: _Work | None = None
        self._wanted_again: set[int] = set()
        self._stopping = False
        self._picture: Picture | None = None
        self._state = b""
        self._count = 0
        self._last_frame = -math.inf
        self._line_free = -math.inf
        """When the last packet sent so far will have reached a module."""
        # An earlier sender, before a reload, may have sent a sync just now.
        self._last_sync = time.monotonic()
        self._closing_sync: float | None = None

    def show(self, picture: Picture, sent: Callable[[], None] | None = None) -> None:
        """Send a picture, and then call `sent` from this thread."""
        with self._changed:
            work = self._post()
            work.picture = picture
            if sent:
                work.sent.append(sent)

    def configure(self, sent: Callable[[], None] | None = None) -> None:
        """Send the config, the state and the picture again, and then call `sent`."""
        with self._changed:
            work = self._post()
            work.configure = True
            if sent:
                work.sent.append(sent)

    def roll_call(self) -> None:
        """Ask the modules to register."""
        with self._changed:
            self._post().roll_call = True

    def resend(self, request: codec.ResendRequest) -> None:
        """Send packets again, if their frame isn't shown yet."""
        with self._changed:
            if request.count == self._count:
                self._wanted_again.update(request.packets)

    def finish(self) -> None:
        """End the thread once all that is waiting is on the wall."""
        with self._changed:
            self._stopping = True
            self._changed.notify()

    def _post(self) -> _Work:
        self._work = self._work or _Work()
        self._changed.notify()
        return self._work

    def run(self) -> None:
        """Work until told to finish."""
        while True:
            with self._changed:
                due = self._closing_sync
                self._changed.wait_for(
                    lambda: self._work or self._stopping,
                    None if due is None else due - time.monotonic(),
                )
                work, self._work = self._work, None
            if work is None and due is None:
                return
            try:
                if work:
                    self._do(work)
                else:
                    # The display runs one frame behind, so the last frame needs one more sync.
                    self._closing_sync = None
                    self._sync(self._count)
            except OSError as err:
                _LOGGER.debug("Sending failed: %s", err)
                self.error = err

    def _do(self, work: _Work) -> None:
        try:
            if work.picture:
                self._picture = work.picture
            if work.roll_call:
                self._network.send(codec.register_again())
            if work.configure:
                self._state = b""
                self._network.send(self._config)
            if not (self._picture and (work.picture or work.configure)):
                return
            started = time.monotonic()
            packets = self._send_data(self._picture)
        except OSError as err:
            # Set it here too, so that the callers below can see it.
            self.error = err
            raise
        finally:
            # Before the sync, so that the next frame is waiting by the time it is sent.
            for sent in work.sent:
                sent()
        self._settle(packets)
        self._sync(self._count - 1)
        streaming = started - self._last_frame < _STREAM_PAUSE
        self._closing_sync = self._last_sync + (_STREAM_PAUSE if streaming else SYNC_GAP)
        self._last_frame = started
        self.frames_sent += 1

    def _send_data(self, picture: Picture) -> memoryview:
        percent = 100
        if self._dialect.hardware_dimming and picture.level:
            # Never 0, which would be "on" and dark.
            percent = max(1, round(picture.level * 100 / FULL))
            picture = replace(picture, level=FULL)
        mode = codec.Mode.NUMBERS if picture.numbers else codec.Mode(picture.level > 0)
        # Without hardware dimming, send 100 %, so it doesn't matter if the firmware obeys it.
        state = codec.state(mode, percent if picture.level else 0)
        if state != self._state:
            # Twice, like the maker's player: nothing acknowledges it.
            self._network.send(state)
            self._network.send(state)
            self._state = state
        with self._changed:
            self._count = (self._count + 1) % 256
            self._wanted_again.clear()
        # Level 0 gives a black picture: not every firmware is known to obey the state message.
        packets = self._packer.pack(self._layout.orient(picture.frame), picture.level, self._count)
        self._send_paced([packets[at : at + BURST] for at in range(0, len(packets), BURST)])
        return packets

    def _send_paced(self, bursts: list[memoryview]) -> None:
        due = time.monotonic()
        for burst in bursts:
            duration = len(burst) / PACKET * PACKET_TIME
            # After a delay, catch up by no more than half a burst.
            due = max(due, time.monotonic() - duration / 2)
            _sleep_until(due)
            self._network.send_burst(burst)
            due += duration
            self._line_free = max(self._line_free, time.monotonic()) + duration

    def _settle(self, packets: memoryview) -> None:
        """Give the modules time to take the data in, and to ask for what they missed."""
        total = math.ceil(len(packets) / PACKET)
        if self._dialect.frame_finish:
            for _ in range(_RESEND_ROUNDS):
                self._network.send(codec.frame_finish(self._count, total))
                _sleep_until(self._settled())
                with self._changed:
                    wanted = sorted(index for index in self._wanted_again if index < total)
                    self._wanted_again.clear()
                if not wanted:
                    return
                self.packets_resent += len(wanted)
                self._send_paced([packets[n * PACKET : (n + 1) * PACKET] for n in wanted])
        _sleep_until(max(self._settled(), self._last_sync + SYNC_GAP))

    def _settled(self) -> float:
        # A burst leaves us at once, but takes up to 5 ms more to pass the modules' slower link.
        return max(time.monotonic(), self._line_free) + SETTLE_TIME

    def _sync(self, count: int) -> None:
        _sleep_until(self._last_sync + SYNC_GAP)
        self._network.send(codec.sync(count))
        self._last_sync = time.monotonic()


def _sleep_until(moment: float) -> None:
    if (delay := moment - time.monotonic()) > 0:
        time.sleep(delay)
