"""A controller behind a plain UART, which loses and damages bytes."""

import numpy as np
import pytest

from custom_components.led_wall.protocols.exchanges import ExchangeLog
from custom_components.led_wall.protocols.placement import Placement
from custom_components.led_wall.protocols.streams import SerialPort
from custom_components.led_wall.protocols.telecortex.client import TeleCortexWall
from custom_components.led_wall.protocols.telecortex.link import Board, Link
from simulators.telecortex import Firmware, TeleCortexSimulator
from simulators.telecortex.firmware import STOCK_PANELS
from tests.helpers import noise, until

BOARD = Board(12, STOCK_PANELS)
PICTURE = noise(137, 8)


@pytest.fixture(params=[False, True], ids=["current", "july"])
async def sim(tmp_path, request):
    firmware = Firmware(july=request.param, saved_id=BOARD.id)
    async with TeleCortexSimulator(tmp_path / "tty", firmware, columns=137) as sim:
        yield sim
    assert not sim.firmware.hazards


@pytest.fixture
def port(sim):
    return SerialPort(str(sim.serial.path), 57600)


@pytest.fixture
async def wall(port):
    """A wall that must stay available throughout."""
    wall = TeleCortexWall(port, BOARD, Placement((137, 8), np.arange(1096)), "RGB")
    await wall.start()
    changes = []
    wall.on_change = lambda: changes.append(wall.available)
    await wall.show(noise(137, 8, seed=5), 255)
    yield wall
    await wall.stop()
    assert not changes


async def test_the_rainbow_is_ended_before_long_lines_are_sent(sim, wall):
    await wall.show(PICTURE, 255)
    sim.rainbow_overruns = True
    sim.power_cycle(usb=False)
    await until(lambda: np.array_equal(sim.visible, PICTURE))
    assert not sim.bytes_missed


async def test_a_restart_whose_banner_is_lost_costs_one_error(sim, wall):
    sim.rainbow_overruns = True
    sim.firmware.boot()
    await wall.show(PICTURE, 255)
    assert np.array_equal(sim.visible, PICTURE)
    assert sim.bytes_missed
    assert wall.diagnostics()["errors"] == 1


async def test_nothing_is_sent_while_a_frame_goes_out_to_the_leds(sim, wall):
    sim.deaf_while_showing = True
    for seed in range(3):
        await wall.show(picture := noise(137, 8, seed=seed), 255)
        assert np.array_equal(sim.visible, picture)
    assert not sim.bytes_missed


async def test_a_damaged_id_is_not_another_controller(sim, wall):
    sim.misprints = [("S12", "S13")] * 5 + [("S12", "S72")]
    await wall.show(PICTURE, 255)
    assert np.array_equal(sim.visible, PICTURE)
    assert not sim.misprints
    assert wall.fault is None


@pytest.mark.parametrize(
    "misprint",
    [("S12", "S13"), ("maximum 4:", "maximum 5:"), ("maximum 4:", "maximum 3:"), ("315", "215")],
)
async def test_a_damaged_digit_does_not_change_the_survey(sim, port, misprint):
    sim.misprints = [misprint]
    async with Link.open(port, ExchangeLog()) as link:
        assert await link.survey() == BOARD
    assert not sim.misprints


@pytest.mark.parametrize("replies_before", range(3))
async def test_a_damaged_digit_does_not_undo_a_new_id(sim, wall, replies_before):
    sim.misprints = [("S42", "S42")] * replies_before + [("S42", "S43")]
    await wall.set_id(42)
    assert sim.firmware.id == sim.firmware.saved_id == wall.board.id == 42
    assert not sim.misprints


async def test_each_new_reason_for_an_outage_is_reported_once(sim, port):
    sim.serial.unplug()
    wall = TeleCortexWall(port, BOARD, Placement((137, 8), np.arange(1096)), "RGB")
    await wall.start()
    faults = [wall.fault]
    wall.on_change = lambda: faults.append(wall.fault)
    ours = sim.firmware
    sim.firmware = Firmware(saved_id=7)
    sim.serial.plug()
    await until(lambda: len(faults) > 1)
    first_refusal = wall.fault
    await until(lambda: wall.fault is not first_refusal)
    sim.firmware = ours
    await until(lambda: wall.available)
    await wall.stop()
    assert [fault and fault.key for fault in faults] == ["port_missing", "other_board", None]


def test_the_address_leaves_out_the_password_in_a_url():
    port = SerialPort("esphome://bridge.test:6053/?noise_psk=secret", 57600)
    wall = TeleCortexWall(port, BOARD, Placement((137, 8), np.arange(1096)), "RGB")
    assert wall.address == "esphome://bridge.test:6053/"
