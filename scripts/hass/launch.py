"""Run Home Assistant as `hass` does, but with no adapter but loopback, and no name but localhost.

The setup form broadcasts on the adapters that Home Assistant has enabled. A stored choice of
adapters isn't enough: a user of the demo can change it, and an unknown name enables the real one.

No setting replaces the resolver. Home Assistant's own opens mDNS on every adapter as soon as
anything asks for an HTTP client, and it fetches brand icons from the internet for its visitors.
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
from homeassistant.components.network.models import Adapter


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


async def only_loopback() -> list[Adapter]:
    """Stand in for the network integration's list of this machine's adapters."""
    loopback = Adapter(
        name="lo",
        index=1,
        enabled=True,
        auto=True,
        default=True,
        ipv4=[{"address": "127.0.0.1", "network_prefix": 8}],
        ipv6=[],
    )
    return [loopback]


if __name__ == "__main__":
    with (
        patch(
            "homeassistant.helpers.aiohttp_client._async_make_resolver",
            lambda _: LoopbackResolver(),
        ),
        patch("homeassistant.components.network.network.async_load_adapters", only_loopback),
    ):
        sys.exit(main())
