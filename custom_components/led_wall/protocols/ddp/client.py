"""A wall of one or more DDP receivers that never answer."""

import asyncio
import logging
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass
from typing import Any, override

from ...base.errors import DeviceError, InputError, LinkError
from ...base.tasks import Tasks
from ..display import Display, Frame, Size
from .address import resolve
from .output import Output
from .sender import Sender

_LOGGER = logging.getLogger(__name__)

LOOK_UP_INTERVAL = 10.0
_RETRIES_PER_INTERVAL = 5
"""A receiver that can't be reached is looked up this many times as often."""


@dataclass(slots=True)
class Target:
    """Where an output goes."""

    host: str
    port: int
    output: Output
    resolve_local: Callable[[str], Awaitable[str]] | None = None
    """Turns a name that only mDNS knows into its address, and returns any other host as it is."""
    fault: DeviceError | None = None
    """Why the last look-up gave no address."""

    async def look_up(self) -> None:
        """Follow the host's address."""
        host = self.host
        if self.resolve_local:
            host = await self.resolve_local(host)
        try:
            self.output.address = await asyncio.to_thread(resolve, host), self.port
        except LinkError as err:
            # Keep the last address, so that the wall can be dimmed while a name server is down.
            self.fault = err
        except InputError as err:
            self.output.address = None
            self.fault = DeviceError(err.key, **err.details)
        else:
            self.fault = None

    @property
    def reachable(self) -> bool:
        """Return whether its packets leave this machine."""
        return bool(self.output.address) and not self.output.error

    @property
    def trouble(self) -> str | None:
        """Return why its look-up or its last frame failed, if either did."""
        if self.fault:
            return self.fault.key
        return self.output.error


class DdpWall(Display):
    """A silent receiver counts as present. One is missing only if its name or route is gone."""

    manufacturer = "DDP"

    def __init__(self, size: Size, targets: Sequence[Target], frame_rate: float) -> None:
        self.size = width, height = size
        self.model = f"{width} \N{MULTIPLICATION SIGN} {height}"
        self.address = ", ".join(dict.fromkeys(target.host for target in targets))
        self._targets = targets
        self._sender = Sender([target.output for target in targets], self.exchanges, frame_rate)
        self.frame_interval = self._sender.frame_interval
        self._tasks = Tasks()
        self._logged_missing: set[str] = set()

    @override
    async def start(self) -> None:
        await asyncio.gather(*(target.look_up() for target in self._targets))
        self._publish()
        keys = {target.fault and target.fault.key for target in self._targets}
        if self.fault and keys == {"ddp_not_unicast"}:
            raise self.fault
        for target in self._targets:
            self._tasks.start(self._watch(target))

    @override
    async def stop(self) -> None:
        await self._tasks.stop()
        await self._sender.stop()

    @override
    async def show(self, frame: Frame, level: int) -> None:
        is_first = not self._sender.sending
        await self._sender.show(frame, level)
        if is_first:
            # Only sending shows whether there is a route.
            self._publish()

    async def _watch(self, target: Target) -> None:
        while True:
            self._log_change(target)
            if target.reachable:
                await asyncio.sleep(LOOK_UP_INTERVAL)
            else:
                await asyncio.sleep(LOOK_UP_INTERVAL / _RETRIES_PER_INTERVAL)
            await target.look_up()
            self._publish()

    def _publish(self) -> None:
        fault = None
        if not any(target.reachable for target in self._targets):
            faults = (target.fault for target in self._targets if target.fault)
            fault = next(faults, LinkError("cannot_connect"))
        missing = {target.host for target in self._targets if target.trouble}
        self._report(fault, tuple(sorted(missing)))

    def _log_change(self, target: Target) -> None:
        # If no receiver can be reached, the wall is logged as unavailable instead.
        if not self.available:
            return
        host = target.host
        is_missing = host in self.missing
        if is_missing and target.trouble and host not in self._logged_missing:
            self._logged_missing.add(host)
            _LOGGER.warning("The receiver %s has no usable address: %s", host, target.trouble)
        elif not is_missing and host in self._logged_missing:
            self._logged_missing.remove(host)
            _LOGGER.info("The receiver %s has a usable address again", host)

    @override
    def diagnostics(self) -> dict[str, Any]:
        return {
            "receivers": [
                {
                    "frames_sent": target.output.frames_sent,
                    "frames_failed": target.output.frames_failed,
                    "send_error": target.output.error,
                    "look_up_error": target.fault.key if target.fault else None,
                }
                for target in self._targets
            ]
        }
