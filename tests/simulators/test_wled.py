import aiohttp
import pytest
from wled import WLED

from simulators.ddp import Packet
from simulators.wled import VERSIONS, Board, WledSimulator
from simulators.wled.board import NEVER
from tests.helpers import until

pytestmark = pytest.mark.parametrize("version", VERSIONS)

WHITE_PIXEL = Packet.read(bytes.fromhex("41000b01000000000003ffffff"))


async def test_home_assistants_own_client_reads_it(version):
    async def to_the_simulator(request, send):
        """The client knows only port 80."""
        request.url = request.url.with_port(sim.port)
        return await send(request)

    async with (
        WledSimulator(Board(version=version)) as sim,
        aiohttp.ClientSession(middlewares=[to_the_simulator]) as session,
    ):
        device = await WLED(sim.host, session=session).update()
    matrix, segment = device.info.leds.matrix, device.state.segments[0]
    assert (matrix.width, matrix.height) == (segment.stop, segment.stop_y) == (64, 32)
    assert (device.info.version, device.info.mac_address) == (VERSIONS[version], Board.mac)
    assert device.state.on
    assert device.info.uptime.total_seconds() >= 3600


def test_a_query_starts_live_mode_before_version_16(version):
    board = Board(version=version)
    board.receive(Packet.read(bytes.fromhex("420000fb000000000000")))
    assert board.live == (version != "16")


def test_only_0_14_waits_for_a_first_push(version):
    board = Board((1, 1), version)
    board.receive(Packet.read(bytes.fromhex("40000b01000000000003ffffff")))
    assert board.light.any() == (not version.startswith("0.14"))


async def test_before_version_16_any_command_darkens_a_stream_on_a_board_that_is_off(version):
    board = Board((1, 1), version, on=False, timeout=NEVER)
    board.receive(WHITE_PIXEL)
    assert board.light.any()
    board.set_state(on=False, fade=1)
    await until(lambda: not board.fading)
    board.receive(WHITE_PIXEL)
    assert board.light.any() == (version == "16")


def test_a_fade_of_0_is_kept_and_can_break_the_switch(version):
    board = Board((1, 1), version)
    board.set_state(on=False, fade=0)
    assert (board.transition == 7) == (version == "0.14.0")
    assert board.light.any() == (version == "0.14.2")
