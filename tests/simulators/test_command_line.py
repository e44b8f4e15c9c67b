import signal
import subprocess
import sys
from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("name", "option", "stop", "file_stays"),
    [
        ("novastar", "--port 0 --serial", signal.SIGTERM, False),
        ("nuvoled", "--port 0 --png", signal.SIGINT, True),
        ("telecortex", "--serial", signal.SIGINT, False),
    ],
)
def test_runs_until_a_signal(tmp_path, name, option, stop, file_stays):
    path = tmp_path / "wall"
    with subprocess.Popen(
        [sys.executable, "-m", f"simulators.{name}", *option.split(), path],
        cwd=Path(__file__).parents[2],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        try:
            assert "listening on" in process.stdout.readline()
            assert path.exists()
        finally:
            process.send_signal(stop)
        assert process.communicate() == ("", "")
    assert process.returncode == 0
    assert path.exists(follow_symlinks=False) == file_stays
