"""Install the zip afresh, and a clone over release 1.0, each in a folder outside the checkout."""

import asyncio
import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from homeassistant.const import __version__
from packaging.requirements import Requirement

from scripts.hass.process import HarnessError
from scripts.hass.requirements import MANIFEST
from scripts.hass.server import run_home_assistant

from .main_job import do_main_job
from .marketplace import check_repository
from .upgrade import upgrade

ROOT = Path(__file__).parents[2]
RELEASE_1_0 = "3f984a5980ba12cc0735fa8263e0a2880e82ff2b"


def _run(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def _uv(*arguments: str | Path) -> str:
    return _run(sys.executable, "-m", "uv", "--quiet", *arguments)


def _remove_requirements(python: Path) -> None:
    """Leave it to Home Assistant to install them, as it must for a user."""
    requirements = json.loads(MANIFEST.read_text(encoding="utf-8"))["requirements"]
    _uv("pip", "uninstall", "--python", python, *(Requirement(each).name for each in requirements))


def _unpack_release_1_0(folder: Path) -> None:
    archive = folder.with_suffix(".zip")
    try:
        _run("git", "-C", ROOT, "archive", f"--output={archive}", RELEASE_1_0, "custom_components")
    except subprocess.CalledProcessError as error:
        raise HarnessError("Release 1.0 isn't in this clone. Run: git fetch --unshallow") from error
    shutil.unpack_archive(archive, folder)


async def _try_afresh(folder: Path, python: Path) -> None:
    _remove_requirements(python)
    async with run_home_assistant(folder, own_python=python) as server:
        await do_main_job(server)
    print(f"The zip works in Home Assistant {__version__}", flush=True)


async def _try_upgrade(folder: Path, python: Path, clone: Path) -> None:
    _remove_requirements(python)
    async with run_home_assistant(folder, own_python=python) as server:
        await upgrade(server, clone / "custom_components")
    print("The clone takes over a configuration that release 1.0 made", flush=True)


def check(scratch: Path) -> None:
    """Raise unless both ways of installing work."""
    _unpack_release_1_0(scratch / "upgrade")

    # A copy of this environment, which Home Assistant may change.
    python = scratch / "environment/bin/python"
    _uv("venv", "--python", sys.executable, scratch / "environment")
    (scratch / "frozen.txt").write_text(_run(sys.executable, "-m", "uv", "pip", "freeze"))
    _uv("pip", "install", "--python", python, "--no-deps", "-r", scratch / "frozen.txt")

    shutil.unpack_archive(_run(ROOT / "scripts/package").strip(), scratch / "zip")
    asyncio.run(_try_afresh(scratch / "zip", python))

    _run("git", "clone", "--quiet", ROOT.as_uri(), scratch / "repository")
    check_repository(scratch / "repository")
    print("hacs.json and the manifest pass the Marketplace's checks", flush=True)
    asyncio.run(_try_upgrade(scratch / "upgrade", python, scratch / "repository"))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        try:
            check(Path(temporary))
        except HarnessError as error:
            sys.exit(str(error))
