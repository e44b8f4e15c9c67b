"""Install the zip and a clone in turn, each in an empty folder outside the checkout."""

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

ROOT = Path(__file__).parents[2]


def _run(*command: str | Path) -> str:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def _uv(*arguments: str | Path) -> str:
    return _run(sys.executable, "-m", "uv", "--quiet", *arguments)


async def _try(folder: Path, python: Path) -> None:
    """Run the folder in a Home Assistant that must install our requirements itself."""
    requirements = json.loads(MANIFEST.read_text(encoding="utf-8"))["requirements"]
    _uv("pip", "uninstall", "--python", python, *(Requirement(each).name for each in requirements))
    async with run_home_assistant(folder, own_python=python) as server:
        await do_main_job(server)
    print(f"The {folder.name} works in Home Assistant {__version__}", flush=True)


def check(scratch: Path) -> None:
    """Raise unless both ways of installing work."""
    # A copy of this environment, which Home Assistant may change.
    python = scratch / "environment/bin/python"
    _uv("venv", "--python", sys.executable, scratch / "environment")
    (scratch / "frozen.txt").write_text(_run(sys.executable, "-m", "uv", "pip", "freeze"))
    _uv("pip", "install", "--python", python, "--no-deps", "-r", scratch / "frozen.txt")

    shutil.unpack_archive(_run(ROOT / "scripts/package").strip(), scratch / "zip")
    asyncio.run(_try(scratch / "zip", python))

    _run("git", "clone", "--quiet", ROOT.as_uri(), scratch / "repository")
    check_repository(scratch / "repository")
    print("hacs.json and the manifest pass the Marketplace's checks", flush=True)
    shutil.copytree(scratch / "repository/custom_components", scratch / "clone/custom_components")
    asyncio.run(_try(scratch / "clone", python))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        try:
            check(Path(temporary))
        except HarnessError as error:
            sys.exit(str(error))
