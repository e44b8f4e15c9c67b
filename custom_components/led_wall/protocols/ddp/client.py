"""A wall of one or more DDP receivers that never answer."""

import asyncio
import logging
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, override

from ...base.errors import DeviceError, InputError, LedWallError, LinkError
from ...base.tasks import Tasks
from ..display import Display, Frame, Size
from .address import resolve
from .output import Output
from .sender import Sender

_LOGGER = logging.getLogger(__name__)

LOOK_UP_INTERVAL = 10.0


@dataclass(slots=True)
class Target:
    """Where an output goes."""

    host: str
    port: int
    output: Output
    fault: LedWallError | None = None
    """Why the last look-up gave no address."""

    async def look_up(self) -> None:
        """Follow the host's address."""
        try:
            self.output.address = await asyncio.to_thread(resolve, self.host), self.port
        except LinkError as err:
            # Keep the last address, so that the wall can be dimmed while a name server is down.
            self.fault = err
        except InputError as err:
            self.output.address, self.fault = None, err
        else:
            self.fault = None

    @property
    def reachable(self) -> bool:
        """Return whether its packets leave this machine."""
        return bool(self.output.address) and not self.output.error


class DdpWall(Display):
    """A silent receiver counts as present. One is missing only if its name or route is gone."""

    manufacturer = "DDP"

    def __init__(self, size: Size, targets: Sequence[Target], frame_rate: float) -> None:
        self.size = width, height = size
        self.model = f"{width} \N{MULTIPLICATION SIGN} {height}"
        self._targets = targets
        self._sender = Sender([target.output for target in targets], frame_rate)
        self.frame_interval = self._sender.frame_interval
        self._tasks = Tasks()

    @override
    async def start(self) -> None:
        await asyncio.gather(*(target.look_up() for target in self._targets))
        faults = [target.fault for target in self._targets if target.fault]
        if len(faults) == len(self._targets):
            raise DeviceError(faults[0].key, **faults[0].details)
        self._publish()
        for target in self._targets:
            self._tasks.start(self._watch(target))

    @override
    async def stop(self) -> None:
        await self._tasks.stop()
        await self._sender.stop()

    @override
    async def show(self, frame: Frame, level: int) -> None:
        await self._sender.show(frame, level)

    async def _watch(self, target: Target) -> None:
        while True:
            await asyncio.sleep(LOOK_UP_INTERVAL)
            await target.look_up()
            self._publish()

    def _publish(self) -> None:
        faults = {
            target.host: fault
            for target in self._targets
            if (fault := target.fault.key if target.fault else target.output.error)
        }
        for host in sorted(faults.keys() - self.missing):
            _LOGGER.warning("The receiver %s has no usable address: %s", host, faults[host])
        for host in sorted(self.missing - faults.keys()):
            _LOGGER.info("The receiver %s has a usable address again", host)
        available = any(target.reachable for target in self._targets)
        self._report(available=available, missing=tuple(sorted(faults)))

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
