"""The simulator against replies of the real firmware, built for a PC."""

import itertools
import json
from pathlib import Path

import pytest

from simulators.telecortex import Firmware

FILE = Path(__file__).parents[1] / "fixtures/telecortex_transcripts.json"
TRANSCRIPTS = {each["name"]: each for each in json.loads(FILE.read_text())}


def test_boot():
    def stable(lines):
        return [line.partition(" SRAM")[0] for line in lines if line[:4] not in ("IDLE", ";LOO")]

    assert stable(Firmware().boot()) == stable(TRANSCRIPTS["boot"]["receive"])


@pytest.mark.parametrize("name", list(TRANSCRIPTS)[1:])
def test_transcript(name):
    transcript = TRANSCRIPTS[name]
    panels = (316, 260) if "length 0" in transcript["firmware"] else (316, 260, 260, 260)
    firmware = Firmware(panels, july="july" in transcript["firmware"])
    lines = [f"{line}\n".encode() for line in transcript["send"]]
    together = {"line": 1, "first": 3, "one": len(lines)}[transcript["pacing"].split()[0]]
    replies = [firmware.feed(data) for data in (b"".join(lines[:together]), *lines[together:])]

    assert list(itertools.chain(*replies)) == transcript["receive"]
    if counts := transcript.get("replies_per_line"):
        assert list(map(len, replies)) == counts
    for panel, runs in transcript.get("shown_runs", {}).items():
        shown = firmware.leds.shown[sum(panels[: int(panel)]) :][: panels[int(panel)]]
        colors = (pixel.tobytes().hex() for pixel in shown)
        assert [[color, len(list(run))] for color, run in itertools.groupby(colors)] == runs


def test_the_slot_count_as_a_panel_is_a_hazard():
    firmware = Firmware()
    assert firmware.feed(b"M2602 Q4 VAAAA\n") == []
    assert firmware.hazards
