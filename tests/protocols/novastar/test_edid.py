import subprocess

import pytest

from custom_components.led_wall.protocols.novastar.edid import build_edid
from tests.helpers import program

from .test_codec import VECTORS

EXAMPLES = {vector["name"]: vector.get("edid") for vector in VECTORS}


@pytest.mark.parametrize(("width", "height"), [(1440, 900), (1920, 1080)])
def test_has_the_timing_of_the_vendors_example(width, height):
    example, ours = (
        bytes.fromhex(EXAMPLES[f"edid_{width}x{height}_60"]),
        build_edid(width, height, 60),
    )
    # Header, maker and product; version; the timing; its sync flags.
    for part in (slice(12), slice(18, 20), slice(54, 66), slice(71, 72)):
        assert ours[part] == example[part]


@pytest.mark.parametrize(
    "mode",
    [
        (800, 600, 60),
        (1366, 768, 50),
        (1440, 900, 60),
        (1920, 1080, 24),
        (1920, 1200, 60),
        (1280, 720, 120),
        (3840, 600, 60),
        (512, 3840, 60),
    ],
)
def test_edid_decode_finds_it_valid(mode):
    command = [program("edid-decode"), "--check"]
    report = subprocess.run(command, input=build_edid(*mode), capture_output=True, check=False)
    text = report.stdout.decode()
    assert "EDID conformity: PASS" in text, text
    size, hz = text.partition("DTD 1:")[2].split()[:2]
    assert (size, round(float(hz))) == (f"{mode[0]}x{mode[1]}", mode[2])
