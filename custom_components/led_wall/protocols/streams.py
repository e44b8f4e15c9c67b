"""Open serial ports and TCP connections, with errors that say what to check."""

import asyncio
import errno
import socket
import termios
from dataclasses import dataclass

import serialx

from ..base.errors import LinkError

CONNECT_TIMEOUT = 5.0
_LOCAL_OPEN_TIME = 1.0
"""Enough to open a port of this machine. One behind a URL can take longer."""

_PORT_ERRORS = {
    errno.ENOENT: "port_missing",
    errno.ENODEV: "port_missing",
    errno.EBUSY: "port_busy",
    errno.EACCES: "port_denied",
    errno.EPERM: "port_denied",
}


def port_name(device: str) -> str:
    """Return a serial port as it may be shown. The query of a port's URL may hold a password."""
    return device.partition("?")[0]


@dataclass(frozen=True)
class SerialPort:
    """A device path, or any URL that serialx opens."""

    device: str
    baud_rate: int

    async def open(self, protocol: asyncio.Protocol) -> asyncio.Transport:
        """Connect the protocol to the port, for our use alone."""
        opening = asyncio.create_task(self._open(protocol))
        try:
            await asyncio.wait([opening])
        except asyncio.CancelledError:
            # If serialx is cancelled while it opens a missing port, asyncio logs a traceback.
            await asyncio.wait([opening], timeout=_LOCAL_OPEN_TIME)
            if not opening.cancel() and opening.exception() is None:
                await close_transport(opening.result())
            raise
        return opening.result()

    async def _open(self, protocol: asyncio.Protocol) -> asyncio.Transport:
        try:
            async with asyncio.timeout(CONNECT_TIMEOUT):
                transport, _ = await serialx.create_serial_connection(
                    asyncio.get_running_loop(), lambda: protocol, self.device, self.baud_rate
                )
        except (OSError, ValueError, termios.error, serialx.SerialException) as err:
            key = _PORT_ERRORS.get(getattr(err, "errno", 0), "port_failed")
            raise LinkError(key) from err
        return transport


@dataclass(frozen=True)
class TcpPort:
    """A controller's network port, or a serial-to-TCP bridge."""

    host: str
    port: int

    async def open(self, protocol: asyncio.Protocol) -> asyncio.Transport:
        """Connect the protocol to the host."""
        try:
            async with asyncio.timeout(CONNECT_TIMEOUT):
                transport, _ = await asyncio.get_running_loop().create_connection(
                    lambda: protocol, self.host, self.port
                )
        except (socket.gaierror, ValueError) as err:
            raise LinkError("host_unknown") from err
        except OSError as err:
            raise LinkError("cannot_connect") from err
        return transport


type Endpoint = SerialPort | TcpPort


async def close_transport(transport: asyncio.Transport) -> None:
    """Close at once, and return when the port can be opened again."""
    transport.abort()
    if isinstance(transport, serialx.BaseSerialTransport):
        await transport.wait_closed()
    else:
        # asyncio closes the socket in the next turn of the loop.
        await asyncio.sleep(0)
