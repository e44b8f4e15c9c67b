"""A loopback HTTP port that can be unplugged."""

import asyncio
import socket
from collections.abc import Awaitable, Callable

from aiohttp import web

from simulators.tcp_port import HOST

type Handler = Callable[[web.BaseRequest], Awaitable[web.StreamResponse]]


class HttpPort:
    """Serves any number of clients."""

    def __init__(self, handler: Handler, host: str = HOST, port: int = 0) -> None:
        self.host = host
        self.port = port
        self._server = web.Server(handler, access_log=None, handler_cancellation=True)
        self._listener: socket.socket | None = None
        self._accepting: set[asyncio.Task[object]] = set()

    @property
    def plugged(self) -> bool:
        """Return whether it listens."""
        return self._listener is not None

    def plug(self) -> None:
        """Listen, on the same port as before."""
        if self._listener is None:
            self._listener = listener = socket.create_server((self.host, self.port))
            listener.setblocking(False)  # noqa: FBT003
            self.port = listener.getsockname()[1]
            asyncio.get_running_loop().add_reader(listener, self._accept, listener)

    def unplug(self) -> None:
        """Drop the clients and refuse new ones."""
        if self._listener is not None:
            asyncio.get_running_loop().remove_reader(self._listener)
            self._listener.close()
            self._listener = None
        for connection in self._server.connections:
            connection.force_close()

    async def close(self) -> None:
        """Stop for good."""
        self.unplug()
        await asyncio.gather(*self._accepting, return_exceptions=True)
        self.unplug()
        await self._server.shutdown(1)

    def _accept(self, listener: socket.socket) -> None:
        try:
            client, _ = listener.accept()
        except BlockingIOError, ConnectionError:
            return
        loop = asyncio.get_running_loop()
        task = loop.create_task(loop.connect_accepted_socket(self._server, client))
        self._accepting.add(task)
        task.add_done_callback(self._accepting.discard)
