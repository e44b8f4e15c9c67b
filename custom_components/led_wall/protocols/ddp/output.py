"""One receiver's share of the picture, and the socket that carries it."""

import errno
import socket
import sys

from ..display import Frame, Size
from ..placement import Placement
from .codec import DISPLAY_ID, PACKET, Packets
from .colors import Colors

type Address = tuple[str, int]
"""An IPv4 address, never a name, and a port."""

_UDP_SEGMENT = 103
"""A Linux option: the kernel cuts one large write into packets, which saves most of the CPU."""
_BATCH = 65507 // PACKET
_NO_SEGMENTING = (errno.EINVAL, errno.EIO, errno.EMSGSIZE, errno.ENOPROTOOPT, errno.EOPNOTSUPP)
"""How an old kernel, some adapters, and a route with a small MTU refuse that option."""
_SEND_BUFFER = 1 << 20
_SEND_TIMEOUT = 0.25


class Output:
    """Packs and sends frames for one receiver. Its methods block."""

    def __init__(
        self,
        shape: Size | Placement,
        colors: Colors,
        *,
        start_channel: int = 1,
        ddp_id: int = DISPLAY_ID,
        origin: tuple[int, int] = (0, 0),
    ) -> None:
        """Take plain rows of a size, or a placement, from `origin` in the picture."""
        self.address: Address | None = None
        """Can be changed at any time. Nothing is sent while it is None."""
        self.colors = colors
        self.frames_sent = self.frames_failed = 0
        self.error: str | None = None
        """Why the last frame could not leave this machine."""
        self._placement = shape if isinstance(shape, Placement) else None
        width, height = shape.size if isinstance(shape, Placement) else shape
        leds = len(self._placement.pixels) if self._placement else width * height
        x, y = origin
        self._window = slice(y, y + height), slice(x, x + width)
        self._packets = Packets(
            leds * colors.channels, start_channel - 1, rgbw=colors.rgbw, ddp_id=ddp_id
        )
        self.headers = self._packets.headers
        self._segmenting = sys.platform == "linux"
        self._writes: list[memoryview] = []
        self._socket: socket.socket | None = None

    def pack(self, frame: Frame, level: int) -> None:
        """Make the packets that `send` sends."""
        pixels = frame[self._window]
        if self._placement:
            pixels = self._placement.sample(pixels)
        self._packets.fill(self.colors.encode(pixels, level))

    def send(self, address: Address) -> None:
        """Send the packed frame. A failure raises nothing, and is kept in `error`."""
        try:
            sock = self._socket or self._open()
            for write in self._writes:
                sock.sendto(write, address)
        except OSError as err:
            if self._segmenting and err.errno in _NO_SEGMENTING:
                self._segmenting = False
                self.close()
                self.send(address)
            else:
                self.error = err.strerror or str(err)
                self.frames_failed += 1
        else:
            self.error = None
            self.frames_sent += 1

    def _open(self) -> socket.socket:
        # Without SO_BROADCAST the kernel refuses a broadcast too. The socket isn't connected, or
        # a receiver that was away would cost the first packet after its return.
        self._socket = sock = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self._writes = self._packets.batches(_BATCH if self._segmenting else 1)
        sock.settimeout(_SEND_TIMEOUT)
        sock.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, _SEND_BUFFER)
        if self._segmenting:
            sock.setsockopt(socket.IPPROTO_UDP, _UDP_SEGMENT, PACKET)
        return sock

    def close(self) -> None:
        """Close the socket. The next `send` opens another."""
        sock, self._socket = self._socket, None
        if sock:
            sock.close()
