"""The demo's walls, and the simulators that stand in for them."""

import asyncio
import socket
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from scripts.hass.process import HOST, HarnessError, exit_error, free_port, run_python


class LeftOutError(Exception):
    """A wall's simulator can't run here. The message says why."""


@dataclass(frozen=True)
class Link:
    """Where a simulator listens: as its arguments, as the flow's form, and in words."""

    arguments: tuple[str, ...]
    form: dict[str, Any]
    hint: str
    picture: Path | None = None


@dataclass(frozen=True)
class Wall:
    """A simulated wall. A spare one runs, but is left for the user to add."""

    name: str
    simulator: str
    menu: str
    link: Callable[[Wall, Path], Link]
    options: str = ""
    spare: bool = False
    answers: tuple[dict[str, Any], ...] = field(default=(), hash=False)
    """For the steps after the first form."""

    def file(self, folder: Path, suffix: str) -> Path:
        """Return the path of one of this wall's files."""
        return folder / f"{self.name.lower().replace(' ', '-')}{suffix}"


def _port(wall: Wall, default: int, kind: socket.SocketKind) -> int:
    """Leave the protocol's own port to the spare wall, so that the form's default is right."""
    try:
        return free_port(default if wall.spare else 0, kind)
    except HarnessError:
        return free_port(0, kind)


def _tcp(wall: Wall, _folder: Path) -> Link:
    port = _port(wall, 5200, socket.SOCK_STREAM)
    form = {"host": HOST, "port": port}
    return Link((f"--port={port}",), form, f"on the network, host {HOST}, port {port}")


def _http(wall: Wall, _folder: Path) -> Link:
    port = _port(wall, 8001, socket.SOCK_STREAM)
    return Link((f"--port={port}",), {"host": HOST, "port": port}, f"host {HOST}, port {port}")


def _udp(wall: Wall, folder: Path) -> Link:
    port = _port(wall, 2000, socket.SOCK_DGRAM)
    picture = wall.file(folder, ".png")
    form = {"interface": "lo", "advanced": {"port": port}}
    hint = f"adapter lo, port {port} (in the advanced section)"
    return Link((f"--port={port}", f"--png={picture}"), form, hint, picture)


def _wled(wall: Wall, folder: Path) -> Link:
    port, ddp_port = free_port(0, socket.SOCK_STREAM), _port(wall, 4048, socket.SOCK_DGRAM)
    picture = wall.file(folder, ".png")
    arguments = (f"--port={port}", f"--ddp-port={ddp_port}", f"--png={picture}")
    form = {"host": f"{HOST}:{port}", "advanced": {"ddp_port": ddp_port}}
    return Link(arguments, form, f"host {HOST}:{port}, DDP port {ddp_port}", picture)


def _ddp(wall: Wall, folder: Path) -> Link:
    port, picture = free_port(0, socket.SOCK_DGRAM), wall.file(folder, ".png")
    size = {"width": 128, "height": 64}
    arguments = (
        f"--{key}={value}" for key, value in {"port": port, "png": picture, **size}.items()
    )
    form = {"host": HOST, "port": port, **size}
    return Link(tuple(arguments), form, f"host {HOST}, port {port}", picture)


def _serial(wall: Wall, folder: Path) -> Link:
    device, picture = wall.file(folder, ".tty"), wall.file(folder, ".png")
    arguments = (f"--serial={device}", f"--png={picture}")
    return Link(arguments, {"device": str(device)}, f"enter the port by hand: {device}", picture)


def _ethernet(wall: Wall, folder: Path) -> Link:
    try:
        socket.socket(socket.AF_PACKET, socket.SOCK_DGRAM, 0).close()
    except OSError as error:
        raise LeftOutError("it needs CAP_NET_RAW, the right to open a packet socket") from error
    picture = wall.file(folder, ".png")
    return Link((f"--png={picture}",), {"interface": "lo"}, "adapter lo", picture)


STAGE = Wall("Stage wall", "novastar", "novastar_network", _tcp)
"""Its simulator runs inside the demo, which watches its level and cuts its power."""
SHOP = Wall("Shop sign", "nuvoled", "nuvoled", _udp, "--modules=2")
CLUB = Wall("Club wall", "ddp", "ddp", _ddp)
KITCHEN = Wall("Kitchen matrix", "wled", "wled", _wled, "--width=64 --height=32")
WALLS = (
    SHOP,
    CLUB,
    KITCHEN,
    Wall("Foyer", "coex", "novastar_coex", _http, "--cabinets=4x6"),
    Wall(
        "Church VX1000",
        "novastar",
        "novastar_network",
        _tcp,
        "--model=0x620C --cabinets=4,4,4,4,4,4,0,0,0,0 --absent-delay=0.05",
    ),
    Wall(
        "Bar front",
        "telecortex",
        "telecortex",
        _serial,
        "--panels=512,512,512,512 --columns=64",
        answers=({"shape": "grid"}, {"length": 64}),
    ),
    Wall("Hackerspace", "pwp", "pwp", _ethernet),
    Wall("Spare TeleCortex", "telecortex", "telecortex", _serial, "--july", spare=True),
    Wall("Spare NovaStar", "novastar", "novastar_network", _tcp, "--cabinets=2,2", spare=True),
    Wall(
        "Spare COEX",
        "coex",
        "novastar_coex",
        _http,
        "--cabinets=3,3 --cabinets=4 --name=Hall --mac=54:b5:6c:00:00:02",
        spare=True,
    ),
    Wall("Spare NuvoLED", "nuvoled", "nuvoled", _udp, "--modules=4", spare=True),
)


@asynccontextmanager
async def simulate(wall: Wall, folder: Path) -> AsyncIterator[Link]:
    """Run a wall's simulator, and yield once it listens."""
    link = wall.link(wall, folder)
    log = wall.file(folder, ".log")
    arguments = ("-m", f"simulators.{wall.simulator}", *link.arguments, *wall.options.split())
    async with run_python(*arguments, log=log) as process:
        while "listening" not in log.read_text():
            if process.returncode is not None:
                raise exit_error(f"The simulator for {wall.name}", process, log)
            await asyncio.sleep(0.05)
        yield link
