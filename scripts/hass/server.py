"""A real Home Assistant in a child process."""

import asyncio
import os
import re
from asyncio.subprocess import Process
from collections.abc import AsyncIterator, Awaitable, Callable, Mapping
from contextlib import AsyncExitStack, asynccontextmanager, suppress
from pathlib import Path
from typing import Any

from aiohttp import ClientError, ClientSession
from homeassistant.const import RESTART_EXIT_CODE

from .client import Client
from .config import write_config
from .process import HOST, HarnessError, exit_error, free_port, run_python

START_SECONDS = 300


class Server:
    """A running Home Assistant. `run_home_assistant` makes one."""

    process: Process

    def __init__(
        self, folder: Path, port: int, session: ClientSession, own_python: Path | None
    ) -> None:
        self.folder = folder
        self.log = folder / "output.log"
        self.client = Client(session, f"http://{HOST}:{port}")
        self._port = port
        self._own_python = own_python
        self._running = AsyncExitStack()

    async def start(self) -> None:
        """Start the process, onboard the first time, and wait until it has finished starting."""
        free_port(self._port)
        self.process = await self._running.enter_async_context(
            run_python(
                # Find the configuration folder's custom_components, never the checkout's.
                "-P",
                str(Path(__file__).with_name("launch.py")),
                f"--config={self.folder}",
                "--log-no-color",
                *([] if self._own_python else ["--skip-pip"]),
                log=self.log,
                python=self._own_python,
                # Should another program take the port first, recovery mode falls back to this port
                # on every adapter. It is the same port, so that fails too and nothing is exposed.
                env=os.environ | {"SETUP_PORT": str(self._port)},
            )
        )
        if not self.client.token:
            await self._wait_until(lambda: self.client.request("GET", "/api/onboarding"))
            await self.client.onboard()
        await self._wait_until(self._has_started)
        if (await self.client.request("GET", "/api/config"))["recovery_mode"]:
            raise HarnessError(f"Home Assistant started in recovery mode. See {self.log}")

    async def stop(self) -> None:
        """Stop the process. It can be started again."""
        await self._running.aclose()

    async def kill(self) -> None:
        """End the process as `kill -9` does, with no chance to save. It can be started again."""
        with suppress(ProcessLookupError):
            self.process.kill()
        await self.process.wait()
        await self.stop()

    async def serve(self) -> None:
        """Wait until Home Assistant is shut down, starting it again when a user restarts it."""
        while await self.process.wait() == RESTART_EXIT_CODE:
            await self.stop()
            await self.start()
        if self.process.returncode:
            raise exit_error("Home Assistant", self.process, self.log)

    def complaints(self) -> list[str]:
        """Return the log's tracebacks, and its warnings and errors about the integration."""
        records = re.split(r"\n(?=\d{4}-\d\d-\d\d )", self.log.read_text(errors="replace"))
        return [
            record
            for record in records
            if "Traceback" in record
            # Core warns of every custom integration that it hasn't tested it.
            or (
                re.search("(?s)(WARNING|ERROR).*led_wall", record)
                and "not been tested" not in record
            )
        ]

    async def _has_started(self) -> bool:
        return bool((await self.client.request("GET", "/api/config"))["state"] == "RUNNING")

    async def _wait_until(self, ready: Callable[[], Awaitable[object]]) -> None:
        with suppress(TimeoutError):
            async with asyncio.timeout(START_SECONDS):
                while self.process.returncode is None:
                    with suppress(ClientError, HarnessError):
                        if await ready():
                            return
                    await asyncio.sleep(0.2)
                raise exit_error("Home Assistant", self.process, self.log)
        raise HarnessError(f"Home Assistant did not start in {START_SECONDS} s. See {self.log}")


@asynccontextmanager
async def run_home_assistant(
    folder: Path,
    *,
    port: int = 0,
    config: Mapping[str, Any] | None = None,
    own_python: Path | None = None,
) -> AsyncIterator[Server]:
    """Run this environment's Home Assistant on loopback, onboarded, from a new folder.

    The caller puts `custom_components` in the folder. Port 0 picks a free one. `config` adds to
    configuration.yaml. With `own_python`, it runs in that environment instead, and installs what is
    missing there.
    """
    port = free_port(port)
    write_config(folder, port, config or {})
    async with ClientSession() as session:
        server = Server(folder, port, session, own_python)
        try:
            await server.start()
            yield server
        finally:
            await server.stop()
