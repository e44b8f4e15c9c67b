"""Child processes and their ports."""

import asyncio
import socket
import sys
from asyncio.subprocess import DEVNULL, STDOUT, Process
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager, suppress
from pathlib import Path

HOST = "127.0.0.1"
STOP_SECONDS = 20


class HarnessError(Exception):
    """Something could not be started or driven. The message is for a person."""


def free_port(port: int = 0, kind: socket.SocketKind = socket.SOCK_STREAM) -> int:
    """Return the loopback port if it is free, or any free one for 0."""
    with socket.socket(socket.AF_INET, kind) as probe:
        if kind == socket.SOCK_STREAM:
            # The last run's connections linger for a minute, and don't stop a server either.
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((HOST, port))
        except (OSError, OverflowError) as error:
            raise HarnessError(f"Port {port} can't be used: {error}.") from error
        return int(probe.getsockname()[1])


def exit_error(name: str, process: Process, log: Path) -> HarnessError:
    """Describe a process that ended by itself, with the end of its output."""
    tail = "\n".join(log.read_text(errors="replace").splitlines()[-15:])
    return HarnessError(f"{name} exited with code {process.returncode}. {log} ends:\n{tail}")


@asynccontextmanager
async def run_python(
    *arguments: str, log: Path, env: Mapping[str, str] | None = None, python: Path | None = None
) -> AsyncIterator[Process]:
    """Run Python as a child, with its output in a file, and stop it on leaving."""
    with log.open("ab") as output:
        process = await asyncio.create_subprocess_exec(
            python or sys.executable,
            "-u",
            *arguments,
            stdin=DEVNULL,
            stdout=output,
            stderr=STDOUT,
            env=env,
            # Out of Ctrl-C's reach, so that Home Assistant can stop before its walls vanish.
            start_new_session=True,
        )
    try:
        yield process
    finally:
        try:
            with suppress(ProcessLookupError, TimeoutError):
                process.terminate()
                await asyncio.wait_for(process.wait(), STOP_SECONDS)
        finally:
            with suppress(ProcessLookupError):
                process.kill()
            await process.wait()
