"""A Linux pty behind a stable path, standing in for a USB serial adapter."""

import fcntl
import os
import struct
import tty
from pathlib import Path

from .link import Handler, Link

# termios.tcgetattr cannot report a non-standard rate such as 1048576.
TCGETS2 = 0x802C542A
TERMIOS2_OUTPUT_SPEED = struct.Struct("=40xI")


class SerialPort(Link):
    """Bytes sent at another rate than `baud` are lost; with `baud=None` any rate works."""

    def __init__(
        self,
        handler: Handler,
        path: Path | str,
        *,
        baud: int | None = None,
        line_rate: int | None = None,
    ) -> None:
        super().__init__(handler, line_rate)
        self.path = Path(path)
        self.baud = baud
        self._client_end: int | None = None

    @property
    def client_baud(self) -> int | None:
        """The rate that a client last set, or None while unplugged."""
        if self._client_end is None:
            return None
        settings = fcntl.ioctl(self._client_end, TCGETS2, bytes(TERMIOS2_OUTPUT_SPEED.size))
        return int(TERMIOS2_OUTPUT_SPEED.unpack(settings)[0])

    def intelligible(self) -> bool:
        """Whether the client's rate is the device's."""
        return self.baud is None or self.baud == self.client_baud

    def plug(self) -> None:
        """Make the path lead to a new pty."""
        if self._client_end is not None:
            return
        # A killed simulator leaves its link behind. Anything else there is not ours to replace.
        if self.path.is_symlink() and self.path.readlink().parent == Path("/dev/pts"):
            self.path.unlink()
        device_end, client_end = os.openpty()
        try:
            tty.setraw(client_end)
            self.path.symlink_to(os.ttyname(client_end))
        except OSError:
            os.close(device_end)
            os.close(client_end)
            raise
        # Held open, because our end fails with EIO whenever nobody has the client's end.
        self._client_end = client_end
        self._attach(device_end)

    def unplug(self) -> None:
        """Hang up on the client and remove the path."""
        if self._client_end is not None:
            self.path.unlink(missing_ok=True)
            self.drop()
            os.close(self._client_end)
            self._client_end = None
