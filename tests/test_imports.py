"""PyAV is imported only for video. Each test starts an interpreter, because this one has PyAV."""

import subprocess
import sys
from pathlib import Path

from .pixel.videos import write_video

WATCH = """
import sys, threading

class Watcher:
    def find_spec(self, name, *_):
        if name == "av":
            on_loop = threading.current_thread() is threading.main_thread()
            print("PyAV in the main thread" if on_loop else "PyAV in a worker thread")

sys.meta_path.insert(0, Watcher())
"""
IMPORT_PLATFORMS = """
import importlib, pkgutil
from custom_components import led_wall

for module in pkgutil.iter_modules(led_wall.__path__):
    importlib.import_module(f"{led_wall.__name__}.{module.name}")
    print(module.name)
"""
PLAY = """
import asyncio
from pathlib import Path
from homeassistant.core import HomeAssistant
from custom_components.led_wall.pixel.access import LocalFile
from custom_components.led_wall.pixel.pictures import Loader
from custom_components.led_wall.playback.clock import Clock
from custom_components.led_wall.render.fit import Framing

async def play(path):
    loader = Loader(HomeAssistant(str(path.parent)), Framing((16, 8)), 0.04)
    content = await loader.async_load(LocalFile(path, (str(path.parent),)))
    clock = Clock()
    clock.run(running=True)
    await content.play(clock, lambda frame: print("frame", frame.shape))

asyncio.run(play(Path(sys.argv[1])))
"""


def run(code, *arguments):
    result = subprocess.run(
        [sys.executable, "-c", WATCH + code, *arguments],
        cwd=Path(__file__).parents[1],
        capture_output=True,
        text=True,
        timeout=120,
        check=False,
    )
    assert result.returncode == 0, result.stderr
    return result.stdout.splitlines()


def test_loading_the_integration_does_not_import_pyav():
    lines = run(IMPORT_PLATFORMS)
    assert {"config_flow", "camera", "kinds"} <= set(lines)
    assert [line for line in lines if "PyAV" in line] == []


def test_the_first_video_imports_pyav_off_the_event_loop(tmp_path):
    lines = run(PLAY, write_video(tmp_path / "red.mp4", ["red"]))
    assert lines == ["PyAV in a worker thread", "frame (8, 16, 3)"]
