"""Run Home Assistant as `hass` does, but with a resolver that knows no other machine.

No setting does this. Home Assistant's own resolver opens mDNS on every adapter as soon as anything
asks for an HTTP client, and it fetches brand icons from the internet for whoever browses it.
"""

import socket
import sys
from typing import override
from unittest.mock import patch

from aiohttp.abc import ResolveResult
from aiohttp.resolver import ThreadedResolver

# Home Assistant has circular imports that resolve only if bootstrap is imported first.
import homeassistant.bootstrap  # noqa: F401  # isort: skip
from homeassistant.__main__ import main


class LoopbackResolver(ThreadedResolver):
    """Resolves localhost, and refuses every other name."""

    @override
    async def resolve(
        self, host: str, port: int = 0, family: socket.AddressFamily = socket.AF_INET
    ) -> list[ResolveResult]:
        if host != "localhost":
            raise OSError(socket.EAI_NONAME, "this Home Assistant stays on loopback")
        return await super().resolve(host, port, family)

    async def real_close(self) -> None:
        """Close; Home Assistant calls this as it stops."""
        await self.close()


if __name__ == "__main__":
    with patch(
        "homeassistant.helpers.aiohttp_client._async_make_resolver", lambda _: LoopbackResolver()
    ):
        sys.exit(main())
